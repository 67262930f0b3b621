"""What an administrator does. It runs in a process of its own, on a deployment's database."""

import os

from django.db import connection

from ace.codes import new_voting_code, voting_key
from ace.entries import Credential
from portal.boot import start_django
from portal.children import exit_with_supervisor


def begin(environment):
    exit_with_supervisor()
    os.environ.update(environment)
    start_django(migrate=True)


def call(name, *arguments, **fields):
    """Call a function of `portal.authority`, on a new connection as a page would."""
    from portal import authority

    connection.close()
    return getattr(authority, name)(*arguments, **fields)


def enrol(fingerprint, weights):
    """Post the roll, and return the voting codes."""
    codes = [new_voting_code(fingerprint) for _ in weights]
    keys = [voting_key(fingerprint, code).public for code in codes]
    call("post_roll", fingerprint, list(map(Credential, keys, weights)))
    return codes
