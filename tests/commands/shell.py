"""Runs `ace` as its user would."""

import json
import subprocess
import sys

ACE = [sys.executable, "-P", "-m", "portal"]


def ace(*words, typed="", **options):
    command = [*ACE, *map(str, words)]
    return subprocess.run(command, input=typed, capture_output=True, text=True, **options)


def verdict(record, *flags):
    return json.loads(ace("verify", record, "--json", *flags).stdout)
