"""The test process's stack: embedded or, with ACE_TEST_STACK=servers, PostgreSQL and Redis."""

import atexit
import os
import secrets
from contextlib import ExitStack
from functools import cache

from tallier import home
from tests.support.servers import Postgres, Redis

STACK = os.environ.get("ACE_TEST_STACK") or "embedded"
assert STACK in ("embedded", "servers"), "ACE_TEST_STACK must be embedded or servers"
ON_SERVERS = STACK == "servers"


@cache
def _servers():
    running = ExitStack()
    atexit.register(running.close)
    return running.enter_context(Postgres()), running.enter_context(Redis())


def portal_environment():
    """What a process needs in order to share the test's own portal database."""
    if not ON_SERVERS:
        return {}
    postgres, redis = _servers()
    return {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}


def store_url(folder):
    """The store of the tallier with this folder. A schema is much quicker made than a database."""
    if not ON_SERVERS:
        return home.embedded_store(folder)
    postgres, note = _servers()[0], folder / "schema"
    if not note.exists():
        note.write_text(f"tallier_{secrets.token_hex(6)}")
        postgres.query(f"CREATE SCHEMA {note.read_text()}")
    return f"{postgres.url}?options=-csearch_path%3D{note.read_text()}"
