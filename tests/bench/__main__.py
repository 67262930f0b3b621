"""Every benchmark of docs/performance.md, one after the other."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.servers import Postgres, Redis

ELECTIONS = Path(__file__).resolve().parents[3] / "shared/elections"
BURLINGTON, MEATH = "00005-00000002.toi", "00001-00000003.soi"


def run(title, module, *arguments, **environment):
    print(f"\n== {title}", flush=True)
    command = [sys.executable, "-m", module, *map(str, arguments)]
    subprocess.run(command, check=True, env=os.environ | environment)


def main(folder):
    ten, fifty, load = folder / "10.jsonl", folder / "50.jsonl", "tests.bench.load"
    run("Embedded stack", load, "--ballots", 3000, "--record", ten)
    run("With 500 observers", load, "--ballots", 1000, "--idle", 0, "--observers", 500)
    with Postgres(durable=True) as postgres, Redis() as redis:
        stack = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        run("PostgreSQL and Redis", load, "--ballots", 3000, "--idle", 0, **stack)
    run("50 options", load, "--ballots", 1000, "--idle", 0, "--options", 50, "--record", fifty)
    run("Verifying", "tests.bench.verifying", ten, fifty)
    run("The booth", "tests.bench.booth")
    run("Opening", "tests.bench.opening")
    if not ELECTIONS.is_dir():
        print("\nBurlington and Meath are left out: ../shared/elections is absent.")
        return
    for name in (BURLINGTON, MEATH):
        run(name, "portal", "simulate", ELECTIONS / name, "--record", folder / "real.jsonl")
    run("Verifying Meath", "tests.bench.verifying", folder / "real.jsonl")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ace-bench-") as scratch:
        main(Path(scratch))
