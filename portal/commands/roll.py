"""Check a voter list with the reader that the portal uses. Nothing is imported."""

import json
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from portal.rolls import Reading, RollError, read_roll
from portal.rolls.limits import MAX_UPLOAD_BYTES

_VOTERS_SHOWN = 10


def configure(parser: ArgumentParser) -> None:
    action = parser.add_subparsers(required=True, dest="action").add_parser("check", help=__doc__)
    action.add_argument("file", type=Path, metavar="FILE")
    action.add_argument("--json", action="store_true", help="print the voters as JSON")
    action.add_argument("--encoding", metavar="NAME", help="such as cp1252; detected if left out")


def run(arguments: Namespace) -> int:
    return check(arguments.file, arguments.json, arguments.encoding)


def check(path: Path, as_json: bool, encoding: str | None = None) -> int:
    """Print the voters and return 0, or print every fault and return 1.

    Only the result goes to standard output. Notes, merges and faults go to standard error.
    """
    try:
        with path.open("rb") as file:
            reading = read_roll(file.read(MAX_UPLOAD_BYTES + 1), encoding=encoding)
    except OSError as error:
        print(f"{path}: {error.strerror}", file=sys.stderr)
        return 1
    except RollError as error:
        print(f"{path}: {error}", file=sys.stderr)
        return 1
    for note in reading.notes:
        print(f"note: {note}", file=sys.stderr)
    for merged in reading.merged:
        print(f"merged: {merged}", file=sys.stderr)
    for refused in reading.refused:
        print(f"{path}: {refused}", file=sys.stderr)
    if reading.refused:
        return 1
    print(_as_json(reading) if as_json else _printable(_summary(reading)))
    return 0


def _as_json(reading: Reading) -> str:
    voters = [{"email": v.email, "name": v.name, "weight": v.weight} for v in reading.voters]
    return json.dumps({"voters": voters})


def _summary(reading: Reading) -> str:
    count = len(reading.voters)
    lines = [f"{count:,} voter{'' if count == 1 else 's'}, total weight {reading.total_weight:,}"]
    for voter in reading.voters[:_VOTERS_SHOWN]:
        mailbox = f"{voter.name} <{voter.email}>" if voter.name else voter.email
        lines.append(f"  {mailbox}" + (f", weight {voter.weight:,}" if voter.weight > 1 else ""))
    if count > _VOTERS_SHOWN:
        lines.append(f"  and {count - _VOTERS_SHOWN:,} more")
    return "\n".join(lines)


def _printable(text: str) -> str:
    """A terminal that lacks some name's letters should not make the check fail."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)
