"""Makes one voter of each row, and one voter of each address."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from portal.rolls import limits
from portal.rolls.addresses import holds_address, parse_address, split_mailbox
from portal.rolls.reading import Merged, Refused, Role, RollError, Voter
from portal.rolls.table import Row
from portal.rolls.text import name_lines, quoted
from portal.rolls.weights import parse_weight


@dataclass
class Roll:
    voters: list[Voter] = field(default_factory=list)
    merged: list[Merged] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def collect_voters(
    rows: Sequence[Row],
    roles: Sequence[Role],
    *,
    max_cells: int,
    weights_optional: bool,
    one_address_only: bool,
) -> Roll:
    """`roles` holds exactly one `Role.EMAIL` and at most one `Role.WEIGHT`."""
    email_column = roles.index(Role.EMAIL)
    weight_column = roles.index(Role.WEIGHT) if Role.WEIGHT in roles else None
    name_columns = [
        index
        for part in (Role.FIRST_NAME, Role.NAME, Role.LAST_NAME)
        for index, role in enumerate(roles)
        if role is part
    ]
    roll = Roll()
    by_address: dict[str, list[Voter]] = {}
    unweighted = []
    for row in rows:
        try:
            if len(row.cells) > max_cells:
                raise RollError(
                    f"{len(row.cells)} cells where {max_cells} are expected; "
                    "put quotation marks around a value that contains the separator"
                )
            email, name = _identity(row, email_column, name_columns)
            if one_address_only:
                _refuse_second_address(row, email)
            weight = 1
            if weight_column is not None:
                if cell := row.cell(weight_column):
                    weight = parse_weight(cell)
                elif weights_optional:
                    unweighted.append(row.line)
                else:
                    raise RollError("the weight is missing")
        except RollError as fault:
            roll.refused.append(Refused((row.line,), str(fault)))
        else:
            by_address.setdefault(email, []).append(Voter(email, name, weight, row.line))
    for mentions in by_address.values():
        _add_once(roll, mentions)
    if unweighted:
        roll.notes.append(f"No weight is given on {name_lines(unweighted)}, so it is 1.")
    total = sum(voter.weight for voter in roll.voters)
    if total > limits.MAX_TOTAL_WEIGHT:
        raise RollError(
            f"the weights add up to {total:,}, above the limit of {limits.MAX_TOTAL_WEIGHT:,}"
        )
    return roll


def _identity(row: Row, email_column: int, name_columns: Sequence[int]) -> tuple[str, str]:
    display_name, address = split_mailbox(row.cell(email_column))
    if not address:
        raise RollError(f"no e-mail address in column {email_column + 1} of {quoted(row.text)}")
    email = parse_address(address)
    name = " ".join(filter(None, map(row.cell, name_columns))) or display_name
    if len(name) > limits.MAX_NAME_LENGTH:
        raise RollError(f"the name is longer than {limits.MAX_NAME_LENGTH} characters")
    return email, name


def _refuse_second_address(row: Row, email: str) -> None:
    for cell in row.cells[1:]:
        if holds_address(cell) and cell.lower() != email:
            raise RollError(
                f"a second address, {quoted(cell)}; "
                "give each voter a line of their own, or add a header that names the columns"
            )


def _add_once(roll: Roll, mentions: Sequence[Voter]) -> None:
    voter, *repeats = mentions
    if other := next((repeat for repeat in repeats if repeat.weight != voter.weight), None):
        reason = f"{voter.email} has different weights, {voter.weight} and {other.weight}"
        roll.refused.append(Refused(tuple(mention.line for mention in mentions), reason))
        return
    for repeat in repeats:
        voter = replace(voter, name=voter.name or repeat.name)
        reason = f"{voter.email} is already on line {voter.line}"
        if repeat.name.casefold() not in ("", voter.name.casefold()):
            reason += (
                f" as {quoted(voter.name)}; if {quoted(repeat.name)} is another person, "
                "they need an address of their own"
            )
        roll.merged.append(Merged(repeat.line, reason))
    roll.voters.append(voter)
