"""Writes the fixtures of a new format: `python -m tests.release.make_fixtures`.

A released format's folder is never written again. Its keys and password guard nothing else.
"""

import json
import signal
import sqlite3
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

import psutil

from ace import entries
from ace.aggregates import aggregate_bytes
from ace.algebra import pack
from ace.entries import Audit, Cast, Dispute, Item, Refuse
from ace.fields import VOTER
from ace.hashing import FORMAT
from ace.links import read_link
from ace.questions import Borda, Choose, Motion, Score
from tests.support.fixtures import wait_until
from tests.support.processes import Command
from tests.vectors.player import Player, question
from tests.vectors.stories import too_few_ballots
from voterclient.board import Board
from voterclient.voter import Voter

FOLDER = Path(__file__).with_name(f"format-{FORMAT}")


def every_entry():
    """All types but `abandon`, which cannot share a log with `result`."""
    questions = [
        question(Choose(1, 1), 2, blank=True),
        question(Score(2), 2, reveal="counts"),
        question(Borda(), 2, reveal="ranking"),
        question(Motion(1, 2, False), reveal="passed"),
    ]
    first, second = [1, 0, 2, 0, 1, 0, 1, 0, 0], [0, 1, 1, 2, 0, 1, 0, 1, 0]
    story = Player(questions, [3, 1], talliers=2, standbys=2, closes=1_000).open()
    story.vote({1: second, 2: second})
    story.act(entries.CloseEarly)
    story.act(entries.Remove, 1)
    story.post(entries.Round(2, (2, 3, 4), 2, 1_000))
    story.act(entries.Extend, 2_000)
    story.act(entries.Add, (story.credential(3),))
    story.act(entries.Rekey, 3, None)

    audited = story.decide(Audit, 1, first)
    for j in (2, 3, 4):
        story.opening(audited, j)
    story.post(Refuse(2, 2, Item(*story.submit(1, first).name), VOTER))
    cheated = story.decide(Cast, 2, second)
    commitment = story.message(cheated, "commitment", 2, cheated.draft.commitment(2))
    share = story.message(cheated, "share", 2, pack(range(10)))
    story.post(Dispute(2, 2, Item(*cheated.name), (commitment, share)))
    story.vote({1: first, 2: second})

    story.act(entries.Designate, 3)
    story.post(entries.Close(2, 2_000))
    story.post(entries.Freeze(2, 2, 4))
    story.post(entries.Aggregate(4, 2, 3))
    story.post(entries.RefuseAggregate(3, 2, 4))
    signature = story.rings[4].signer.sign(aggregate_bytes(story.charter, story.election, 4, b""))
    story.post(entries.DisputeAggregate(3, 2, 4, b"", signature))
    return story.finish()


def half_an_election(data):
    """Two ballots counted, one cast with its envelopes still on the board, and voters to come."""
    demo = Command(data.with_name("demo.log"), "demo", "--port", 0, "--data", data)
    email, password = demo.expect(r"E-mail address: (.*)\n  Password: (.*)\n").groups()
    links = [read_link(word) for word in demo.output.split() if "/vote/#" in word]
    voters = [Voter(Board(link), link.code) for link in links]
    voters[0].vote([0, 0, 1, 1, 0, 0])
    voters[1].vote([1, 0, 0, 0, 1, 0])
    votes = [0, 0, 1, 1, 0, 0]
    prepared = voters[2].await_blinds(voters[2].submit(votes), votes)
    talliers = psutil.Process(demo.process.pid).children()
    talliers[0].send_signal(signal.SIGSTOP)
    voters[2].cast(prepared)
    wait_until(lambda: len(voters[2].look().latest.answered) == 2)
    demo.kill()
    talliers[0].kill()
    psutil.wait_procs(talliers)
    return {
        "email": email,
        "password": password,
        "overview": demo.expect(r"/admin/\S+")[0],
        "fingerprint": links[0].fingerprint.hex(),
        "cast": {"voter": links[2].voter, "ballot code": prepared.code},
        "unused codes": [link.code for link in links[3:]],
    }


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def main():
    FOLDER.mkdir()
    for name, story in {"finished": every_entry(), "abandoned": too_few_ballots()}.items():
        (FOLDER / f"{name}.jsonl").write_bytes(story.record(story.lines, story.seal(story.lines)))
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch) / "data"
        notes = half_an_election(data)
        for database in list(data.rglob("*.sqlite3")):
            with closing(sqlite3.connect(database)) as connection:
                connection.execute("VACUUM")
        with tarfile.open(FOLDER / "portal.tar.xz", "w:xz") as archive:
            archive.add(data, "data", filter=anonymous)
    (FOLDER / "portal.json").write_text(json.dumps(notes, indent=2) + "\n")


if __name__ == "__main__":
    main()
