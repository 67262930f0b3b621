"""`ace rebuild FINGERPRINT`"""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from ace.charter import read_charter
from ace.errors import Refusal
from ace.replay import Replay
from bulletin import storage
from bulletin.models import Attempt, Board, Entry, Voter, VoterKey


class Command(BaseCommand):
    help = "Judge an election's log again, and rewrite the tables that are derived from it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("fingerprint")

    @transaction.atomic
    def handle(self, *args: Any, fingerprint: str, **options: Any) -> None:
        board = Board.objects.select_for_update().filter(fingerprint=fingerprint).first()
        if board is None:
            raise CommandError("this portal has no such election")
        for projection in (Attempt, Voter, VoterKey):
            projection.objects.filter(board=board).delete()
        log = Entry.objects.filter(board=board).order_by("position")
        rows = log.values_list("line", "time").iterator()
        manifest = next(rows)[0].encode()
        replay = Replay(read_charter(manifest), manifest)
        for line, time in rows:
            try:
                storage.project(board.pk, {}, [replay.append(line.encode())], time)
            except Refusal as refusal:
                raise CommandError(f"entry {replay.election.size}: {refusal}") from None
        board.size, board.phase = replay.election.size, replay.election.phase
        board.state, board.frontier = storage.pack(replay.election), replay.frontier.encode()
        board.save()
        self.stdout.write(f"Rebuilt from {board.size:,} entries.")
