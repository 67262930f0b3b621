"""Turns a JSON list of voters, as Belenios, Helios or `ace roll check` write it, into rows."""

import json
import re

from portal.rolls.limits import MAX_COLUMNS, MAX_VOTERS
from portal.rolls.reading import RollError
from portal.rolls.table import Table, make_row
from portal.rolls.text import quoted, single_line

# JSON has no comments, but a file that starts with one should be told so.
_OPENING = re.compile(r'\s*+(?:(?://|#|/\*).*+\s*+)*+(?:\[\s*+[\[\]{"]|\{\s*+["}])')


def is_json(text: str) -> bool:
    return _OPENING.match(text) is not None


def read_json_list(text: str) -> Table:
    entries = [
        entry if isinstance(entry, dict) else {"address": _cell(entry)} for entry in _entries(text)
    ]
    keys = list(dict.fromkeys(key for entry in entries for key in entry))
    if len(keys) > MAX_COLUMNS:
        raise RollError(f"the entries have more than {MAX_COLUMNS} different fields")
    rows = [
        make_row(number, (_cell(entry.get(key)) for key in keys))
        for number, entry in enumerate(entries, 1)
    ]
    return Table(
        [row for row in rows if row.cells],
        headers=tuple(keys),
        notes=("The list is JSON, so line numbers count its entries.",),
        weights_optional=True,
    )


def _entries(text: str) -> list[object]:
    try:
        # Numbers stay text, so that they are neither rounded nor too long to convert.
        document = json.loads(
            text, parse_int=str, parse_float=str, object_pairs_hook=_fields, strict=False
        )
    except json.JSONDecodeError as error:
        raise RollError(
            f"line {error.lineno}: not valid JSON at character {error.colno} ({error.msg})"
        ) from None
    except RecursionError:
        raise RollError("the JSON is nested too deeply to be a voter list") from None
    entries = document.get("voters") if isinstance(document, dict) else document
    if not isinstance(entries, list):
        raise RollError('the JSON should be a list of voters, such as [{"address": "..."}]')
    if len(entries) > MAX_VOTERS:
        raise RollError(f"the list has more than {MAX_VOTERS:,} voters")
    return entries


def _fields(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if fields.setdefault(single_line(key).lower(), value) is not value:
            raise RollError(f"an entry in the JSON has the field {quoted(key)} twice")
    return fields


def _cell(value: object) -> str:
    if isinstance(value, list | dict):
        return "(nested data)"
    return "" if value is None else str(value)
