"""Writes to a whole roll at once, in SQL that SQLite and PostgreSQL share.

For 100,000 voters the ORM would spend longer on these statements than the codes take to make.
"""

from collections.abc import Iterable, Sequence

from django.db import connection
from django.utils import timezone

from bulletin.sql import write_rows
from portal.elections.models import Upload, Voter


def insert_voters(upload: Upload, rows: Iterable[tuple[str, str, int]]) -> None:
    """Rows are (address, name, weight). An address that is already listed stays as it is."""
    write_rows(
        "INSERT INTO elections_voter"
        " (election_id, upload_id, email, name, weight, status, replaced, problem)"
        " VALUES (%s, %s, %s, %s, %s, %s, FALSE, '') ON CONFLICT DO NOTHING",
        [(upload.election_id, upload.pk, *row, Voter.Status.LISTED.value) for row in rows],
    )


def store_codes(rows: Sequence[tuple[int, bytes, bytes, int]]) -> None:
    """Rows are (pseudonym, key, encrypted code, voter's row)."""
    write_rows("UPDATE elections_voter SET pseudonym = %s, key = %s, code = %s WHERE id = %s", rows)


def queue_mail(kind: str, voters: Iterable[int]) -> None:
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    write_rows(
        "INSERT INTO mail_mail (kind, voter_id, due, urgent, tries, problem)"
        " VALUES (%s, %s, %s, FALSE, 0, '')",
        [(str(kind), voter, now) for voter in voters],
    )
