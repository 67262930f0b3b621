"""An election's title, schedule and rules."""

from datetime import datetime
from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone

from ace import limits
from portal.accounts.forms import AddressField
from portal.elections import times
from portal.elections.checklist import SENSIBLE_LEAST_BALLOTS
from portal.elections.models import Election

_WALL_CLOCK = "%Y-%m-%dT%H:%M"


class NameField(forms.CharField):
    """One line of text that fits the manifest."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=limits.NAME_CHARACTERS, **options)
        self.widget.attrs["dir"] = "auto"

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())


class DescriptionField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        widget = forms.Textarea({"rows": 3, "dir": "auto"})
        options |= {"label": "Description (optional)", "required": False, "widget": widget}
        super().__init__(max_length=limits.TEXT_CHARACTERS, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class WallClockField(forms.Field):
    """A time without a zone. The form, which knows the zone, turns it into an instant."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, _WALL_CLOCK)

    def to_python(self, value: Any) -> datetime | None:
        try:
            return datetime.strptime(value, _WALL_CLOCK) if value else None  # noqa: DTZ007
        except ValueError:
            raise forms.ValidationError("Enter a date and a time.") from None


def place_in_zone(form: forms.BaseForm, field: str, zone: str) -> datetime | None:
    wall_clock = form.cleaned_data.get(field)
    try:
        form.cleaned_data[field] = moment = wall_clock and times.instant(wall_clock, zone)
    except ValueError as error:
        form.add_error(field, str(error))
        return None
    return moment if isinstance(moment, datetime) else None


class NewElectionForm(forms.Form):
    title = NameField(label="Title", help_text="Such as “Committee election 2027”.")
    description = DescriptionField(help_text="Voters see it above the ballot. It is public.")
    language = forms.ChoiceField(label="Language of invitations", choices=settings.LANGUAGES)
    time_zone = forms.ChoiceField(
        label="Time zone",
        help_text="Every time is entered and shown in it.",
        choices=times.zone_choices,
        widget=forms.Select({"data-guess-zone": True}),
    )


class SettingsForm(NewElectionForm):
    opens = WallClockField(
        label="Opening time (optional)",
        help_text="Leave it empty to open as soon as you say so.",
        required=False,
    )
    closes = WallClockField(
        label="Closing time (optional)",
        help_text="Once voting is open you can move it later, but never earlier. "
        "Leave it empty to close by hand.",
        required=False,
    )
    least_ballots = forms.IntegerField(
        label="Least number of ballots",
        help_text="With fewer, nothing is counted, since the result would give votes away. We "
        f"recommend {SENSIBLE_LEAST_BALLOTS}. It is not a quorum: ballots of late voters and of "
        "voters whose code was replaced are counted in the result, but not towards this number.",
        min_value=1,
        max_value=limits.VOTERS,
    )
    contact = AddressField(
        label="Address for voters' questions (optional)",
        help_text="It appears in invitations and on the page for lost codes.",
        required=False,
    )
    listed = forms.BooleanField(
        label="List this election on the portal's front page",
        help_text="Listed or not, anyone with its link can see its questions and result.",
        required=False,
    )

    def __init__(self, election: Election, **options: Any) -> None:
        initial = {field: getattr(election, field) for field in self.base_fields}
        for field in ("opens", "closes"):
            if initial[field]:
                initial[field] = times.on_wall_clock(initial[field], election.time_zone)
        super().__init__(initial=initial, **options)
        self.fields["time_zone"].widget.attrs.clear()

    def clean(self) -> None:
        zone = self.cleaned_data.get("time_zone", "UTC")
        opens, closes = (place_in_zone(self, field, zone) for field in ("opens", "closes"))
        if closes and closes <= timezone.now():
            self.add_error("closes", "This time has passed.")
        elif opens and closes and closes <= opens:
            self.add_error("closes", "It must be later than the opening time.")


class ExtendForm(forms.Form):
    closes = WallClockField(label="New closing time")

    def __init__(self, election: Election, **options: Any) -> None:
        assert election.closes is not None
        self.zone, self.present = election.time_zone, election.closes
        super().__init__(
            initial={"closes": times.on_wall_clock(self.present, self.zone)}, **options
        )
        self.fields["closes"].help_text = f"In {self.zone}."

    def clean(self) -> None:
        closes = place_in_zone(self, "closes", self.zone)
        if closes and closes <= self.present:
            self.add_error("closes", "It must be later than the present closing time.")


class CopyForm(forms.Form):
    title = NameField(label="Title of the copy")
    voters = forms.BooleanField(label="Copy the list of voters too", required=False, initial=True)


class DeliveryForm(forms.Form):
    delivery = forms.ChoiceField(
        label="How do voters get their codes?",
        help_text="Whoever makes the codes could vote with one that goes unused. A separate "
        "registrar takes that trust away from this portal's operator.",
        choices=Election.Delivery.choices,
        widget=forms.RadioSelect,
    )


class ReminderForm(forms.Form):
    """Holds what the administrator confirmed, so that a second click or tab sends nothing more."""

    count = forms.IntegerField(widget=forms.HiddenInput)
    last = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, election: Election, count: int, **options: Any) -> None:
        super().__init__(initial={"count": count, "last": str(election.reminded)}, **options)

    def clean(self) -> None:
        if self.cleaned_data.get("last") != self.initial["last"]:
            fault = "A reminder has just been sent. Confirm again only if you want another."
        elif self.cleaned_data.get("count", 0) < self.initial["count"]:
            fault = "There are now more people to write to. Check the number, and confirm again."
        else:
            return
        self.data = self.initial
        raise forms.ValidationError(fault)
