"""Answers as a voter types them at a terminal."""

import re

from ace.errors import Refusal, require
from ace.methods import ballot_bits
from ace.questions import Borda, Choose, Motion, Question, Score


def how_to_answer(question: Question) -> str:
    match question.method:
        case Score(top):
            how = f"Type each option's points, 0 to {top}, in the order above"
        case Borda():
            how = "Type every option's number, best first"
        case Choose(1, 1) | Motion():
            how = "Type the number of your choice"
        case Choose(least, most):
            count = most if least == most else f"{least} to {most}"
            how = f"Type the numbers of your {count} choices"
    return how + (", or “blank”" if _is_allowed(question, [0] * len(question.options)) else "")


def read_answer(question: Question, typed: str) -> list[int]:
    """Each option's points."""
    count, words = len(question.options), typed.replace(",", " ").split()
    if typed.strip().lower() == "blank":
        answer = [0] * count
    else:
        are_numbers = words and all(re.fullmatch(r"[0-9]{1,4}", word) for word in words)
        require(are_numbers, "choice", "type numbers, with spaces between them")
        answer = _points(question, list(map(int, words)))
    require(_is_allowed(question, answer), "choice", "that answer breaks the question's rule")
    return answer


def _points(question: Question, numbers: list[int]) -> list[int]:
    count = len(question.options)
    if isinstance(question.method, Score | Borda):
        require(len(numbers) == count, "choice", f"type {count} numbers")
    if isinstance(question.method, Score):
        return numbers
    options = range(1, count + 1)
    require(set(numbers) <= set(options), "choice", f"the options are numbered 1 to {count}")
    require(len(set(numbers)) == len(numbers), "choice", "an option stands twice")
    if isinstance(question.method, Borda):
        return [count - 1 - numbers.index(option) for option in options]
    return [int(option in numbers) for option in options]


def _is_allowed(question: Question, answer: list[int]) -> bool:
    try:
        ballot_bits([question], answer)
    except Refusal:
        return False
    return True
