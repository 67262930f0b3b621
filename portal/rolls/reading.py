"""What the reader hands back."""

from dataclasses import dataclass
from enum import StrEnum

from portal.rolls.text import name_lines


class RollError(ValueError):
    """A list or a value cannot be read. The message names the cause and is fit to show."""


class Role(StrEnum):
    """What a column is used for. Values suit a form's choices and labels."""

    EMAIL = "email"
    NAME = "name"
    FIRST_NAME = "first name"
    LAST_NAME = "last name"
    WEIGHT = "weight"
    IGNORE = "ignore"


@dataclass(frozen=True, slots=True)
class Voter:
    email: str  # lower case
    name: str  # one line, possibly empty
    weight: int
    line: int


@dataclass(frozen=True, slots=True)
class Merged:
    """A line that repeats an earlier voter, who is listed once."""

    line: int
    reason: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.reason}"


@dataclass(frozen=True, slots=True)
class Refused:
    """One line that gives no voter, or several that contradict each other."""

    lines: tuple[int, ...]
    reason: str

    def __str__(self) -> str:
        return f"{name_lines(self.lines)}: {self.reason}"


@dataclass(frozen=True, slots=True)
class Column:
    header: str  # empty if the list has none
    samples: tuple[str, ...]
    role: Role


@dataclass(frozen=True, slots=True)
class Reading:
    voters: tuple[Voter, ...]
    merged: tuple[Merged, ...]
    refused: tuple[Refused, ...]
    notes: tuple[str, ...]
    columns: tuple[Column, ...]
    encoding: str | None
    sheet: str | None
    sheets: tuple[str, ...]

    @property
    def total_weight(self) -> int:
        return sum(voter.weight for voter in self.voters)
