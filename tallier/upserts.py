"""Inserts many rows, on either database. A row that exists gets the `updated` columns alone."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sqlalchemy import Connection, Dialect, Table
from sqlalchemy.dialects import sqlite
from sqlalchemy.sql import Executable


def upsert(db: Connection, table: Table, rows: Sequence[dict[str, Any]], *updated: str) -> None:
    """The rows name the same columns and, if any is `updated`, have distinct keys."""
    if not rows:
        return
    if db.dialect.name == "sqlite":
        db.execute(_row_by_row(table, updated), rows)
    else:
        names = tuple(rows[0])
        columns = tuple([row[name] for row in rows] for name in names)
        db.exec_driver_sql(_from_arrays(db.dialect, table, names, updated), columns)


@cache
def _row_by_row(table: Table, updated: tuple[str, ...]) -> Executable:
    statement = sqlite.insert(table)
    if not updated:
        return statement.on_conflict_do_nothing()
    values = {name: statement.excluded[name] for name in updated}
    return statement.on_conflict_do_update(index_elements=list(table.primary_key), set_=values)


def _from_arrays(
    dialect: Dialect, table: Table, names: tuple[str, ...], updated: tuple[str, ...]
) -> str:
    """One binary array a column costs less than rows do. SQLAlchemy would send it as text."""
    arrays = ", ".join(f"%b::{table.c[name].type.compile(dialect)}[]" for name in names)
    key = ", ".join(column.name for column in table.primary_key)
    changes = ", ".join(f"{name} = excluded.{name}" for name in updated)
    return (
        f"INSERT INTO {table.name} ({', '.join(names)}) SELECT * FROM unnest({arrays})"
        f" ON CONFLICT ({key}) DO {f'UPDATE SET {changes}' if updated else 'NOTHING'}"
    )
