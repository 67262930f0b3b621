"""Importing 100,000 voters and opening, through the pages of a real `ace serve`."""

import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.support.fixtures import wait_until
from tests.support.processes import Browserless, Command
from tests.support.servers import free_port

VOTERS = 100_000
ELECTION = "/admin/elections/1/"


def draft(data, port):
    token = (data / "welcome-link.txt").read_text().strip().partition("#")[2]
    admin = Browserless(f"http://127.0.0.1:{port}")
    admin.post("/admin/welcome/", token=token, email="a@example.org", password="quiet meadow lamp")
    admin.post("/admin/elections/new/", title="Pond", language="en", time_zone="UTC")
    motion = {"kind": "motion", "majority": "half", "reveal_motion": "passed"}
    admin.post(f"{ELECTION}questions/new/", title="Build it?", **motion)
    admin.post(f"{ELECTION}talliers/host/")
    return admin


def measure(admin, database):
    def reach(what, table, column, value):
        query = f"SELECT 1 FROM elections_{table} WHERE {column} = ?"
        wait_until(lambda: database.execute(query, [value]).fetchall(), 900)
        print(f"  {what} after {time.monotonic() - began:.1f} s")

    rows = "".join(f"member{n}@example.org,Member {n}\n" for n in range(VOTERS))
    print(f"{VOTERS} voters:")
    began = time.monotonic()
    admin.post(f"{ELECTION}lists/new/", files={"file": ("members.csv", f"email,name\n{rows}")})
    reach("previewed", "upload", "state", "read")
    admin.post(f"{ELECTION}lists/1/", revision=0)
    reach("imported", "upload", "state", "imported")
    admin.post(f"{ELECTION}open/")
    reach("open", "election", "stage", "opened")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        data, port = Path(scratch) / "data", free_port()
        portal = Command(Path(scratch) / "serve.log", "serve", "--data", data, "--port", port)
        try:
            portal.expect("first administrator")
            with closing(sqlite3.connect(data / "portal.sqlite3")) as database:
                measure(draft(data, port), database)
        finally:
            portal.stop()


if __name__ == "__main__":
    main()
