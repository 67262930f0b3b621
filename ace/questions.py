"""What a ballot asks, and what each result reveals."""

from typing import Annotated, Literal

from msgspec import Meta

from ace import limits
from ace.errors import require
from ace.fields import Count, Data, Name, Ordinal, Text


class Choose(Data, frozen=True, tag="choose"):
    """Between `least` and `most` options get one vote each."""

    least: Count
    most: Ordinal


class Score(Data, frozen=True, tag="score"):
    """Each option gets 0 to `top` points."""

    top: Annotated[int, Meta(ge=1, le=limits.SCORE)]


class Borda(Data, frozen=True, tag="borda"):
    """The options get n−1 points down to 0, in the voter's order."""


class Motion(Data, frozen=True, tag="motion"):
    """Yes, no or abstain. Yes must exceed the fraction of yes and no, or reach it if `at_least`."""

    numerator: Ordinal
    denominator: Annotated[int, Meta(ge=1, le=limits.MAJORITY_DENOMINATOR)]
    at_least: bool


Method = Choose | Score | Borda | Motion
Reveal = Literal["winners", "ranking", "passed", "counts"]


class Option(Data, frozen=True):
    name: Name
    description: Text = ""


class Question(Data, frozen=True, kw_only=True):
    title: Name
    description: Text = ""
    options: Annotated[
        tuple[Option, ...], Meta(min_length=1, max_length=limits.OPTIONS_PER_QUESTION)
    ]
    method: Method
    blank: bool = False
    shuffle: bool = False
    seats: Ordinal = 1
    reveal: Reveal = "winners"


def check_question(question: Question) -> None:
    def need(condition: bool, detail: str) -> None:
        require(condition, "question", f"“{question.title}”: {detail}")

    count = len(question.options)
    need(len({option.name for option in question.options}) == count, "two options share a name")
    need(question.seats <= count, "there are more seats than options")
    match question.method:
        case Choose(least, most):
            need(least <= most <= count, "the number of choices does not fit the options")
        case Borda():
            need(count >= 2, "a ranking needs two options")
        case Motion(numerator, denominator, at_least):
            need(count == 3 and question.seats == 1, "a motion has yes, no, abstain and one seat")
            need(numerator < denominator + at_least, "the majority cannot be reached")
    if isinstance(question.method, Motion):
        need(question.reveal in ("passed", "counts"), "a motion reveals passed or counts")
    else:
        need(question.reveal != "passed", "only a motion can pass")
