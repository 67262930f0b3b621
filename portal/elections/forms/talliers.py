"""Who counts, and how many of them it takes."""

from typing import Any

from django import forms

from ace import limits
from portal.elections import drafts
from portal.elections.forms.details import NameField
from portal.elections.models import Election


class TallierForm(forms.Form):
    name = NameField(label="Name", help_text="A person or a body, such as “Auditor”. It is public.")
    standby = forms.BooleanField(
        label="Keep as a stand-by",
        help_text="Called in only if too few talliers remain. Everyone must then vote again.",
        required=False,
    )

    def __init__(self, election: Election, **options: Any) -> None:
        super().__init__(**options)
        self.taken = [tallier.name.casefold() for tallier in election.talliers.all()]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name.casefold() in self.taken:
            raise forms.ValidationError("Another tallier has this name.")
        if len(self.taken) >= limits.TALLIERS:
            raise forms.ValidationError(f"An election has at most {limits.TALLIERS} talliers.")
        return name


class ThresholdForm(forms.Form):
    threshold = forms.TypedChoiceField(
        label="How many talliers does it take?",
        help_text="This many can produce the result without the others, so the others may fail. "
        "This many could also read the votes, if they conspired. We recommend any 2 of 3.",
        coerce=int,
        widget=forms.RadioSelect,
    )
    designated = forms.TypedChoiceField(
        label="Who announces the result?",
        help_text="This tallier's program sees the counts, even those that stay secret.",
        coerce=int,
    )

    def __init__(self, election: Election, **options: Any) -> None:
        active = list(election.talliers.filter(standby=False))
        initial = {"threshold": election.threshold, "designated": drafts.designated(election)}
        super().__init__(initial=initial, **options)
        count = len(active)
        choices = {
            "threshold": [(t, _threshold_in_words(t, count)) for t in range(2, count + 1)],
            "designated": [(tallier.pk, tallier.name) for tallier in active],
        }
        for name, field in self.fields.items():
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices[name]


def _threshold_in_words(threshold: int, count: int) -> str:
    if threshold == count:
        return f"All {count}: none may fail"
    return f"Any {threshold} of {count}: {count - threshold} may fail"
