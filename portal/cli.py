"""The `ace` command line. A command's module loads on demand, so `ace verify` needs no Django."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from portal import garbage
from portal.commands.errors import CommandError

COMMANDS = {
    "demo": "serve a sample election on this machine",
    "serve": "run the portal",
    "tallier": "hold a share of each vote for an election",
    "registrar": "make and send voting codes, so that the portal never sees one",
    "roll": "check a voter list",
    "vote": "vote from a terminal",
    "check": "check a tested or counted ballot on a second device",
    "verify": "check an election's record",
    "mirror": "follow a live board and keep a copy",
    "simulate": "rehearse an election from a PrefLib file",
    "web": "production: serve pages, the API and the feed",
    "worker": "production: send mail",
    "scheduler": "production: open, close and tally on time",
}
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] in ("-h", "--help"):
        print(_overview())
        return 0
    if words == ["--version"]:
        return _print_version()
    name, *rest = words
    garbage.collect_seldom()
    try:
        if name not in COMMANDS:
            _require_django_command(name)
        if name not in COMMANDS or _is_django_check(name, rest):
            return _run_django(words)
        command = importlib.import_module(f"portal.commands.{name}")
        parser = argparse.ArgumentParser(prog=f"ace {name}", description=command.__doc__)
        command.configure(parser)
        return int(command.run(parser.parse_args(rest)))
    except CommandError as error:
        from portal.terminal import plain

        # The message may quote a portal, a record or a file.
        print(plain(f"ace {name}: {error}"), file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return INTERRUPTED


def _overview() -> str:
    rows = "\n".join(f"  {name:<10} {summary}" for name, summary in COMMANDS.items())
    return (
        f"usage: ace COMMAND [--help]\n\n{rows}\n\n"
        "Also: `ace hashes` (the booth's), `ace rebuild`, and Django's own commands, such as\n"
        "`ace migrate` and `ace check --deploy`."
    )


def _print_version() -> int:
    from importlib.metadata import version

    print(f"ace {version('ace-portal')}")
    return 0


def _require_django_command(name: str) -> None:
    from difflib import get_close_matches

    from portal.installed import django_commands

    if name not in (known := django_commands()):
        near = get_close_matches(name, [*COMMANDS, *known], 1, cutoff=0.75)
        advice = f"did you mean `ace {near[0]}`?" if near else "`ace --help` lists them"
        raise CommandError(f"there is no such command; {advice}", 2)


def _is_django_check(name: str, rest: list[str]) -> bool:
    """`ace check LINK` checks a ballot; with options alone it is Django's system check."""
    is_ours = any("://" in word or word in ("-h", "--help") for word in rest)
    return name == "check" and not is_ours and (not rest or rest[0].startswith("-"))


def _run_django(words: list[str]) -> int:
    from django.core.management import execute_from_command_line

    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    os.umask(0o077)
    execute_from_command_line(["ace", *words])
    return 0
