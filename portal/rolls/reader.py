"""From an upload to a `Reading`: decode, split into rows, find the columns, make the voters."""

import re
from collections import Counter
from collections.abc import Sequence

from portal.rolls import file_kinds, limits
from portal.rolls.columns import find_columns
from portal.rolls.decoding import decode
from portal.rolls.delimited import read_delimited
from portal.rolls.json_list import is_json, read_json_list
from portal.rolls.layout import Layout, find_layout
from portal.rolls.mail_list import is_mail_list, read_mail_list
from portal.rolls.reading import Reading, Role, RollError, Voter
from portal.rolls.table import Table
from portal.rolls.text import name_lines
from portal.rolls.voters import collect_voters
from portal.rolls.workbook import read_workbook

# A replacement character, or UTF-8 that was once read as a Western code page.
_GARBLED = re.compile("\ufffd|[ÃÂ][\xa1-\xbf]|â€")
# Chat programs and wikis wrap a copied list in these.
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def read_roll(
    data: bytes | str,
    *,
    columns: Sequence[Role] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Reading:
    """Read an uploaded file (bytes) or pasted text (str).

    `columns` gives a role to each of `Reading.columns`: one EMAIL, at most one WEIGHT, and any
    number of name columns, which are joined. `encoding` applies to text files and `sheet` to
    workbooks. Whatever is left out is detected.

    Raises `RollError` if the list as a whole cannot be read, or if the options do not fit it.
    """
    if len(data) > limits.MAX_UPLOAD_BYTES:
        raise RollError(f"the list is larger than {limits.MAX_UPLOAD_BYTES // 10**6} MB")
    if isinstance(data, str):
        return _interpret(_split_text(data), columns)
    if file_kinds.is_zip(data):
        return _interpret(read_workbook(data, sheet), columns)
    file_kinds.refuse_other_files(data)
    decoded = decode(data, encoding)
    return _interpret(_split_text(decoded.text), columns, decoded.encoding, decoded.notes)


def _split_text(text: str) -> Table:
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = _CODE_FENCE.sub("", text)
    file_kinds.refuse_other_text(text)
    if is_json(text):
        return read_json_list(text)
    if text.count("\n") > limits.MAX_LINES:
        raise RollError(f"the list has more than {limits.MAX_LINES:,} lines")
    return read_mail_list(text) if is_mail_list(text) else read_delimited(text)


def _interpret(
    table: Table,
    chosen_roles: Sequence[Role] | None,
    encoding: str | None = None,
    encoding_notes: Sequence[str] = (),
) -> Reading:
    if not table.rows:
        raise RollError("the list is empty")
    layout = find_layout(table)
    if not layout.body:
        raise RollError("the list has a header, but no voters below it")
    if len(layout.body) > limits.MAX_VOTERS:
        raise RollError(f"the list has more than {limits.MAX_VOTERS:,} voters")
    columns, column_notes = find_columns(layout, chosen_roles)
    roles = [column.role for column in columns]
    roll = collect_voters(
        layout.body,
        roles,
        max_cells=_expected_cells(layout, roles) if table.separated else len(roles),
        # Belenios leaves out a weight of 1. Under a header, a gap is more likely an oversight.
        weights_optional=table.weights_optional or not layout.headers,
        # With no header, nothing says whether a second address is a spare or the next voter.
        one_address_only=not layout.headers and chosen_roles is None and roles[0] is Role.EMAIL,
    )
    notes = (*encoding_notes, *table.notes, *layout.notes, *column_notes, *roll.notes)
    return Reading(
        voters=tuple(roll.voters),
        merged=tuple(sorted(roll.merged, key=lambda merged: merged.line)),
        refused=tuple(sorted(layout.refused + roll.refused, key=lambda refused: refused.lines)),
        notes=(*notes, *_garbled_name_notes(roll.voters)),
        columns=columns,
        encoding=encoding,
        sheet=table.sheet,
        sheets=table.sheets,
    )


def _expected_cells(layout: Layout, roles: Sequence[Role]) -> int:
    """A row with more cells has a stray separator, which would turn a weight of 1,200 into 1."""
    last_used = max(index for index, role in enumerate(roles) if role is not Role.IGNORE) + 1
    if Role.WEIGHT in roles:
        return max(len(layout.headers), last_used)
    if not layout.headers:
        return len(roles)
    usual_width = Counter(len(row.cells) for row in layout.body).most_common(1)[0][0]
    return max(len(layout.headers), last_used, usual_width)


def _garbled_name_notes(voters: Sequence[Voter]) -> list[str]:
    lines = [voter.line for voter in voters if _GARBLED.search(voter.name)]
    note = "Names look garbled by a wrong encoding, and were kept as they are, on"
    return [f"{note} {name_lines(lines)}."] if lines else []
