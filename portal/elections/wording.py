"""The protocol's terms, in an administrator's words."""

from typing import assert_never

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
    seats = " There is one seat." if question.seats == 1 else f" There are {question.seats} seats."
    match question.method:
        case Choose(least, most):
            number = most if least == most else f"{least} to {most}"
            return f"Voters choose {number} of {len(question.options)}.{seats}{blank}"
        case Score(top):
            return f"Voters score each option from 0 to {top}.{seats}"
        case Borda():
            return f"Voters rank all options (Borda count).{seats}{blank}"
        case Motion(numerator, denominator, at_least):
            bound = f"{'at least' if at_least else 'more than'} {numerator}/{denominator}"
            return f"Passes if yes is {bound} of yes and no together.{blank}"
        case unknown:
            assert_never(unknown)
