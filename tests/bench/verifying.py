"""`ace verify` on records, against the bare arithmetic of their ballots."""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time

import psutil
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from py_arkworks_bls12381 import G1Point

from ace.algebra import random_scalars
from ace.group import to_scalar

BALLOTS = 1000


def bare_arithmetic():
    """CPU seconds for 6 point decodings, 6 terms of one large product and 2 Ed25519 checks."""
    scalars = list(map(to_scalar, random_scalars(6 * BALLOTS)))
    encodings = [(G1Point() * scalar).to_compressed_bytes() for scalar in scalars]
    key, message = Ed25519PrivateKey.generate(), bytes(150)
    public, signature = key.public_key(), key.sign(message)
    began = time.process_time()
    G1Point.multiexp_unchecked(list(map(G1Point.from_compressed_bytes, encodings)), scalars)
    for _ in range(2 * BALLOTS):
        public.verify(signature, message)
    return (time.process_time() - began) / BALLOTS


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def resident_bytes(process):
    try:
        return sum(each.memory_info().rss for each in (process, *process.children(True)))
    except psutil.Error:
        return 0


def measure(record):
    """Start-up and worker processes are counted."""
    bare, before, began, peak = bare_arithmetic(), children_cpu(), time.monotonic(), 0
    with tempfile.TemporaryFile() as output:
        command = [sys.executable, "-m", "portal", "verify", "--json", record]
        verify = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while verify.poll() is None:
            peak = max(peak, resident_bytes(verify))
            time.sleep(0.1)
        output.seek(0)
        ballots = json.load(output)["ballots"]
    wall, cpu = time.monotonic() - began, (children_cpu() - before) / ballots
    bare = (bare + bare_arithmetic()) / 2
    return {
        "ballots": ballots,
        "seconds": wall,
        "MB": peak / 1e6,
        "CPU ms a ballot": 1000 * cpu,
        "bare ms a ballot": 1000 * bare,
        "times the bare": cpu / bare,
    }


def report(name, values):
    print(f"  {name}: {statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})")


def main():
    """The records take turns, so that a machine whose speed drifts favours none."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="+")
    parser.add_argument("--runs", type=int, default=9)
    arguments = parser.parse_args()
    rounds = [list(map(measure, arguments.records)) for _ in range(arguments.runs)]
    for n, record in enumerate(arguments.records):
        print(f"verify {record}, median and range of {len(rounds)} runs")
        for name in rounds[0][n]:
            report(name, [runs[n][name] for runs in rounds])
        if n:
            costs = [[run["CPU ms a ballot"] for run in runs] for runs in rounds]
            report("times the first record", [each[n] / each[0] for each in costs])


if __name__ == "__main__":
    main()
