"""Plain SQL that SQLite and PostgreSQL share, on Django's connection.

Building the board's queries with the ORM would cost more than the ballots' cryptography.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection


def query(sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
    with _cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall()) if cursor.description else []


def write_rows(sql: str, rows: Sequence[Sequence[Any]]) -> None:
    if len(rows) == 1:
        query(sql, *rows[0])
    elif rows:
        with _cursor() as cursor:
            cursor.executemany(sql, rows)


def integers(values: Iterable[int]) -> str:
    """A list for IN (…), which may not be empty."""
    return ",".join(f"{value:d}" for value in values) or "NULL"


@contextmanager
def _cursor() -> Iterator[Any]:
    """Django's own cursor writes the values into the text, which PostgreSQL then plans anew."""
    if connection.vendor != "postgresql":
        with connection.cursor() as cursor:
            yield cursor
        return
    from psycopg import Cursor

    connection.ensure_connection()
    connection.validate_no_broken_transaction()
    with connection.wrap_database_errors, Cursor(connection.connection) as prepared:
        yield prepared
