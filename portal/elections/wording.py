"""The protocol's terms, in an administrator's words."""

from typing import assert_never

from django.template.defaultfilters import pluralize
from django.utils.text import capfirst

from ace.questions import Borda, Choose, Motion, Question, Score

REVEALS = {
    "winners": "Only who won. The counts stay secret.",
    "ranking": "The order of all options. The counts stay secret.",
    "passed": "Only whether it passed. The counts stay secret.",
    "counts": "The exact counts.",
}
# A label and a badge for each stage of a draft and each phase of a board.
STATES = {
    "draft": ("Draft", ""),
    "opening": ("Opening", "info"),
    "voting": ("Open", "success"),
    "closed": ("Counting", "info"),
    "frozen": ("Counting", "info"),
    "finished": ("Finished", ""),
    "abandoned": ("No result", "error"),
}


def sentence(detail: str) -> str:
    return f"{capfirst(detail).rstrip('.')}."


def rule_of(question: Question) -> str:
    blank = " Blank answers are allowed." if question.blank else ""
    seats = f" {question.seats} seat{pluralize(question.seats)}."
    match question.method:
        case Choose(least, most):
            number = most if least == most else f"{least} to {most}"
            return f"Choose {number}.{seats}{blank}"
        case Score(top):
            return f"Score each option from 0 to {top}.{seats}"
        case Borda():
            return f"Rank all options (Borda count).{seats}{blank}"
        case Motion(numerator, denominator, at_least):
            bound = f"{'at least' if at_least else 'more than'} {numerator}/{denominator}"
            return f"Passes if yes is {bound} of yes and no together.{blank}"
        case unknown:
            assert_never(unknown)
