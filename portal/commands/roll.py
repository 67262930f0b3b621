"""Check a voter list with the reader that the portal uses. Nothing is imported."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from portal.rolls.command import check


def configure(parser: ArgumentParser) -> None:
    action = parser.add_subparsers(required=True, dest="action").add_parser("check", help=__doc__)
    action.add_argument("file", type=Path, metavar="FILE")
    action.add_argument("--json", action="store_true", help="print the voters as JSON")
    action.add_argument("--encoding", metavar="NAME", help="such as cp1252; detected if left out")


def run(arguments: Namespace) -> int:
    return check(arguments.file, arguments.json, arguments.encoding)
