"""Voter lists and single voters."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from portal.accounts.forms import AddressField
from portal.elections.models import Election, Upload, Voter
from portal.rolls import ENCODINGS, Reading, Role
from portal.rolls.limits import MAX_UPLOAD_BYTES

_TOO_LARGE = f"The list is larger than {MAX_UPLOAD_BYTES // 10**6} MB."
_ROLES = {
    Role.EMAIL: "E-mail address",
    Role.NAME: "Name",
    Role.FIRST_NAME: "First name",
    Role.LAST_NAME: "Last name",
    Role.WEIGHT: "Weight of the vote",
    Role.IGNORE: "Not used",
}


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Upload a file",
        help_text="A spreadsheet (xlsx or CSV), a text file, or a list from Helios or Belenios.",
        required=False,
        max_length=255,
        widget=forms.FileInput({"data-most-bytes": MAX_UPLOAD_BYTES, "data-too-large": _TOO_LARGE}),
    )
    pasted = forms.CharField(
        label="Or paste the list",
        help_text="One address on each line, rows from a spreadsheet, or a mail program's list.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
    )

    replaces = forms.BooleanField(label="Replace the voters already listed", required=False)

    def __init__(self, election: Election, **options: Any) -> None:
        super().__init__(**options)
        if election.stage != Election.Stage.DRAFT or not election.voters.exists():
            del self.fields["replaces"]

    def clean(self) -> None:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "").strip()
        if not self.errors and bool(file) == bool(pasted):
            raise forms.ValidationError("Either choose a file or paste a list.")
        if file and file.size > MAX_UPLOAD_BYTES:
            self.add_error("file", _TOO_LARGE)

    def content(self) -> tuple[bytes, str]:
        file: UploadedFile[bytes] | None = self.cleaned_data["file"]
        return (
            (file.read(), file.name or "list")
            if file
            else (self.cleaned_data["pasted"].encode(), "")
        )


class CorrectionForm(forms.Form):
    """Offers whatever can be corrected about this reading."""

    def __init__(self, upload: Upload, reading: Reading | None, **options: Any) -> None:
        super().__init__(**options)
        self.columns = reading.columns if reading else ()
        for place, column in enumerate(self.columns):
            self.fields[f"column{place}"] = forms.ChoiceField(
                label=column.header or f"Column {place + 1}",
                help_text=", ".join(column.samples),
                choices=list(_ROLES.items()),
                initial=column.role,
            )
        if reading and len(reading.sheets) > 1:
            sheets = [(sheet, sheet) for sheet in reading.sheets]
            self.fields["sheet"] = forms.ChoiceField(choices=sheets, initial=reading.sheet)
        if upload.file_name and not (reading and reading.sheets):
            used = reading.encoding if reading else None
            known = {"": "Detect it"} | ({used: used} if used else {}) | ENCODINGS
            self.fields["encoding"] = forms.ChoiceField(
                label="Character set",
                help_text="Change it if accents in names look wrong.",
                choices=list(known.items()),
                initial=used,
                required=False,
            )

    def options(self) -> dict[str, object]:
        data = self.cleaned_data
        chosen = {name: data[name] for name in ("sheet", "encoding") if data.get(name)}
        # Another sheet has other columns, which are detected afresh.
        if self.columns and "sheet" not in self.changed_data:
            chosen["columns"] = [data[f"column{place}"] for place in range(len(self.columns))]
        return chosen


class ImportForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    leave_out = forms.BooleanField(
        label="Leave out the refused lines",
        help_text="Those people get no vote, unless you add them afterwards.",
        error_messages={"required": "Tick this, or mend the lines and upload the list again."},
    )

    def __init__(self, upload: Upload, reading: Reading, **options: Any) -> None:
        super().__init__(initial={"revision": upload.revision}, **options)
        if not reading.refused:
            del self.fields["leave_out"]

    def clean_revision(self) -> None:
        if self.cleaned_data["revision"] != self.initial["revision"]:
            raise forms.ValidationError("The preview has changed. Reload it, and check it again.")


class SearchForm(forms.Form):
    search = forms.CharField(label="Name or address", required=False, max_length=254)
    status = forms.ChoiceField(
        label="Invitation", choices=[("", "Any"), *Voter.Status.choices], required=False
    )


class ResendForm(forms.Form):
    email = AddressField(label="E-mail address", help_text="Correct it here if it was wrong.")
    by_letter = forms.BooleanField(label="Print a letter instead of sending mail", required=False)

    def __init__(self, voter: Voter, **options: Any) -> None:
        by_letter = voter.election.delivery == Election.Delivery.LETTERS
        super().__init__(initial={"email": voter.email, "by_letter": by_letter}, **options)
        self.others = voter.election.voters.exclude(pk=voter.pk)

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if self.others.filter(email=email).exists():
            raise forms.ValidationError("Another voter has this address.")
        return email


class PrintedForm(forms.Form):
    """Names the letters on the page by their voters' public keys."""

    keys = forms.RegexField(r"^[0-9a-f]{64}( [0-9a-f]{64})*\Z", widget=forms.HiddenInput)

    def clean_keys(self) -> list[bytes]:
        return [bytes.fromhex(key) for key in self.cleaned_data["keys"].split()]
