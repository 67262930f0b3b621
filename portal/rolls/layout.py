"""Separates the voters' rows from the header, and from titles, comments and totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from portal.rolls.addresses import holds_address, resembles_address
from portal.rolls.headings import mentions_email, role_of_heading
from portal.rolls.reading import Refused, Role, RollError
from portal.rolls.table import Row, Table
from portal.rolls.text import name_lines, quoted
from portal.rolls.weights import resembles_number

_MAX_TITLE_ROWS = 30
_RULE = re.compile(r"[-=_+:*, ]+")
_FOOTER = re.compile(
    r"(?:(?:grand |sub)?totals?|totaux|summe|gesamt|insgesamt|anzahl)\b"
    r"|(?:suma?|count)(?:$|[:, ]+\d)"  # these are also names
    r"|(?:exported|generated|printed|created|source|end of|exporté|exportiert|erstellt)\b"
    r"|\(?\d+ (?:rows?|records?|members|voters|lignes|membres|mitglieder|filas|socios)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    headers: tuple[str, ...]  # empty if the list has none
    body: list[Row]
    refused: list[Refused]
    notes: list[str]


def find_layout(table: Table) -> Layout:
    rows = table.rows
    if table.headers is not None:
        return Layout(table.headers, rows, [], [])
    first_address = next((i for i, row in enumerate(rows) if _has_address(row)), len(rows))
    header = _named_header(rows, first_address)
    if header is None and first_address == len(rows):
        raise RollError("no e-mail address was found in the list")
    notes = []
    if header is not None:
        start = header + 1
    else:
        start = _first_voter(rows, first_address)
        if start and _could_be_header(rows[start - 1], rows[start]):
            header = start - 1
            notes.append(f"Line {rows[header].line} was taken as the header: {_show(rows[header])}")
    headers = () if header is None else rows[header].cells
    refused = []
    for row in rows[: start if header is None else header]:
        if _has_address(row):
            refused.append(Refused((row.line,), "an address above the header; move or delete it"))
        else:
            notes.append(f"Line {row.line} was skipped as a title: {_show(row)}")
    return Layout(headers, _without_furniture(rows[start:], headers, notes), refused, notes)


def _show(row: Row) -> str:
    return f"{quoted(row.text)}."


def _has_address(row: Row) -> bool:
    return any(map(holds_address, row.cells))


def _named_header(rows: Sequence[Row], first_address: int) -> int | None:
    """The row with the most known headings above the addresses, or else one just among them."""
    top = rows[:_MAX_TITLE_ROWS]
    scores = [_heading_count(row) for row in top[:first_address]]
    if any(scores):
        return max(range(len(scores)), key=lambda index: (scores[index], index))
    for index, row in enumerate(top):
        if not _has_address(row) and Role.EMAIL in map(role_of_heading, row.cells):
            return index
    return None


def _heading_count(row: Row) -> int:
    if any(map(resembles_address, row.cells)) and Role.EMAIL not in map(role_of_heading, row.cells):
        return 0
    known = sum(role_of_heading(cell) is not None for cell in row.cells)
    return known or (len(row.cells) > 1 and any(map(mentions_email, row.cells)))


def _first_voter(rows: Sequence[Row], first_address: int) -> int:
    """Without a header, the voters may begin with one whose address is mistyped or missing."""
    column = [holds_address(cell) for cell in rows[first_address].cells].index(True)
    for index, row in enumerate(rows[: min(first_address, _MAX_TITLE_ROWS)]):
        is_sentence = row.cell(column).count(" ") > 2
        is_mistyped = resembles_address(row.cell(column)) and not is_sentence
        shares_line = row.line == rows[first_address].line
        is_missing = not row.cell(column) and row.line + 1 == rows[first_address].line
        if is_mistyped or shares_line or (is_missing and len(row.cells) > 1):
            return index
    return min(first_address, _MAX_TITLE_ROWS)


def _could_be_header(row: Row, first_voter: Row) -> bool:
    return len(row.cells) >= max(2, len(first_voter.cells)) and not any(
        map(resembles_number, row.cells)
    )


def _without_furniture(rows: Sequence[Row], headers: Sequence[str], notes: list[str]) -> list[Row]:
    """Any other row without an address stays, to be refused: it may be a member."""
    last_address = next((row.line for row in reversed(rows) if _has_address(row)), 0)
    body: list[Row] = []
    skipped: dict[str, list[int]] = {}
    for row in rows:
        text = row.text
        if "@" in text:
            body.append(row)
        elif row.cells == headers:
            skipped.setdefault("a repeat of the header", []).append(row.line)
        elif _RULE.fullmatch(text) or (text.startswith(("# ", "//")) and row.cells[0]):
            skipped.setdefault("a comment or a rule", []).append(row.line)
        elif row.line > last_address and _FOOTER.match(text):
            skipped.setdefault("a total or a footer", []).append(row.line)
        else:
            body.append(row)
    notes.extend(f"Skipped as {kind}: {name_lines(lines)}." for kind, lines in skipped.items())
    return body
