"""One question, from plain words to the protocol's terms and back."""

from collections import Counter
from typing import Any

from django import forms

from ace import limits
from ace.charter import check_ballot
from ace.errors import Refusal
from ace.questions import Borda, Choose, Method, Motion, Option, Question, Score
from portal.elections.drafts import MOTION_ANSWERS
from portal.elections.forms.details import DescriptionField, NameField
from portal.elections.wording import sentence

SEPARATOR = " | "
KINDS = {
    "one": "Choose one option",
    "several": "Choose several options",
    "score": "Give each option a score",
    "borda": "Rank all options (Borda count)",
    "motion": "Vote yes, no or abstain on a motion",
}
MAJORITIES = {
    "half": ("More than half", Motion(1, 2, at_least=False)),
    "two-thirds": ("At least two thirds", Motion(2, 3, at_least=True)),
    "three-quarters": ("At least three quarters", Motion(3, 4, at_least=True)),
}
# The fields that each kind uses, beyond those that all do. The others are hidden and ignored.
_LISTED = ("options", "seats", "reveal", "shuffle")
USES = {
    "one": (*_LISTED, "blank"),
    "several": (*_LISTED, "least", "most", "blank"),
    "score": (*_LISTED, "top"),
    "borda": (*_LISTED, "blank"),
    "motion": ("majority", "bound", "numerator", "denominator", "reveal_motion", "blank"),
}
_OTHER_MAJORITY = ("bound", "numerator", "denominator")


def _radios(label: str, choices: dict[str, str], help_text: str = "") -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label,
        help_text=help_text,
        choices=list(choices.items()),
        initial=next(iter(choices)),
        widget=forms.RadioSelect,
    )


def _number(label: str, initial: int, least: int, most: int, hint: str = "") -> forms.IntegerField:
    return forms.IntegerField(
        label=label, help_text=hint, initial=initial, min_value=least, max_value=most
    )


class QuestionForm(forms.Form):
    title = NameField(label="Question", help_text="Such as “Who should be treasurer?”")
    description = DescriptionField()
    kind = _radios("How do voters answer?", KINDS)
    options = forms.CharField(
        label="Options",
        help_text=f"One on each line. To describe one, write: Name{SEPARATOR}description",
        widget=forms.Textarea({"rows": 6, "dir": "auto"}),
    )
    least = _number("Fewest choices", 1, 0, limits.OPTIONS_PER_QUESTION)
    most = _number("Most choices", 2, 1, limits.OPTIONS_PER_QUESTION)
    top = _number("Highest score", 5, 1, limits.SCORE, "The lowest is 0.")
    seats = _number("Seats", 1, 1, limits.OPTIONS_PER_QUESTION, "How many options win.")
    majority = _radios(
        "What share of yes and no votes must be yes?",
        {key: label for key, (label, _) in MAJORITIES.items()} | {"other": "Another fraction"},
        "Abstentions count for neither side.",
    )
    bound = _radios("Yes must be", {"at-least": "At least", "more-than": "More than"})
    numerator = _number("This many votes", 3, 1, limits.MAJORITY_DENOMINATOR)
    denominator = _number("Out of every", 5, 1, limits.MAJORITY_DENOMINATOR)
    reveal = _radios(
        "What does the result show?",
        {
            "winners": "Only who won",
            "ranking": "The order of all options",
            "counts": "Exact counts",
        },
        "What it does not show is never published, and you will not see it either. "
        "A tie is announced as a tie.",
    )
    reveal_motion = _radios(
        "What does the motion's result show?",
        {"passed": "Only whether it passed", "counts": "The counts of yes, no and abstain"},
        "What it does not show is never published, and you will not see it either.",
    )
    blank = forms.BooleanField(label="Allow a blank answer", required=False)
    shuffle = forms.BooleanField(label="Shuffle the options for each voter", required=False)
    question: Question

    def __init__(self, question: Question | None, **options: Any) -> None:
        super().__init__(initial=_as_fields(question) if question else None, **options)

    def full_clean(self) -> None:
        """Validate only what the chosen kind uses."""
        every = self.fields
        unused = {name for names in USES.values() for name in names}
        unused -= set(USES.get(self.data.get("kind", ""), ()))
        if self.data.get("majority") != "other":
            unused.update(_OTHER_MAJORITY)
        self.fields = {name: field for name, field in every.items() if name not in unused}
        super().full_clean()
        self.fields = every

    def rows(self) -> list[tuple[forms.BoundField, str]]:
        """Each field with the kinds that use it, by which the stylesheet shows and hides it."""
        return [
            (field, "other" if field.name in _OTHER_MAJORITY else _kinds_using(field.name))
            for field in self
        ]

    def clean_options(self) -> tuple[Option, ...]:
        lines = [line for line in self.cleaned_data["options"].splitlines() if line.strip()]
        if len(lines) > limits.OPTIONS_PER_QUESTION:
            raise forms.ValidationError(f"List at most {limits.OPTIONS_PER_QUESTION} options.")
        options = tuple(_option(line) for line in lines)
        name, times = Counter(option.name for option in options).most_common(1)[0]
        if times > 1:
            raise forms.ValidationError(f"“{name}” is listed {times} times.")
        return options

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        self.question = Question(
            title=data["title"],
            description=data["description"],
            options=data.get("options") or tuple(map(Option, MOTION_ANSWERS)),
            method=_method(data),
            blank=data.get("blank", False),
            shuffle=data.get("shuffle", False),
            seats=data.get("seats", 1),
            reveal=data.get("reveal") or data["reveal_motion"],
        )
        try:
            check_ballot((self.question,))
        except Refusal as refusal:
            raise forms.ValidationError(sentence(refusal.detail)) from None


def _kinds_using(field: str) -> str:
    return " ".join(kind for kind, fields in USES.items() if field in fields)


def _option(line: str) -> Option:
    name, _, description = (" ".join(part.split()) for part in line.partition(SEPARATOR))
    if not 0 < len(name) <= limits.NAME_CHARACTERS or len(description) > limits.TEXT_CHARACTERS:
        raise forms.ValidationError(
            f"“{line[:40]}…” needs a name of 1 to {limits.NAME_CHARACTERS} characters, "
            f"and a description of at most {limits.TEXT_CHARACTERS:,}."
        )
    return Option(name, description)


def _method(data: dict[str, Any]) -> Method:
    match data["kind"]:
        case "one":
            return Choose(1, 1)
        case "several":
            return Choose(data["least"], data["most"])
        case "score":
            return Score(data["top"])
        case "borda":
            return Borda()
    if data["majority"] in MAJORITIES:
        return MAJORITIES[data["majority"]][1]
    return Motion(data["numerator"], data["denominator"], data["bound"] == "at-least")


def _as_fields(question: Question) -> dict[str, Any]:
    fields = {name: getattr(question, name) for name in ("title", "description", "blank")}
    method = question.method
    if isinstance(method, Motion):
        named = (key for key, (_, motion) in MAJORITIES.items() if motion == method)
        return fields | {
            "kind": "motion",
            "majority": next(named, "other"),
            "bound": "at-least" if method.at_least else "more-than",
            "numerator": method.numerator,
            "denominator": method.denominator,
            "reveal_motion": question.reveal,
        }
    fields |= {name: getattr(question, name) for name in ("seats", "reveal", "shuffle")}
    fields["options"] = "\n".join(
        SEPARATOR.join(filter(None, (each.name, each.description))) for each in question.options
    )
    match method:
        case Choose(1, 1):
            return fields | {"kind": "one"}
        case Choose(least, most):
            return fields | {"kind": "several", "least": least, "most": most}
        case Score(top):
            return fields | {"kind": "score", "top": top}
    return fields | {"kind": "borda"}
