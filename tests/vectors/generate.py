"""Writes the vectors. The cases state their own rules; only the outputs come from the Python."""

import json
from pathlib import Path

from ace import wire
from tests.vectors import attempts, operations, primitives

FOLDER = Path(__file__).parent
MAKERS = [
    *(primitives.frames, primitives.generators, primitives.points, primitives.scalars),
    *(primitives.ed25519, primitives.ballots, primitives.results, primitives.entries),
    *(primitives.voting_codes, primitives.ballot_codes, primitives.urls),
    *(attempts.manifests, attempts.checkpoints, attempts.seals, attempts.proofs),
    *(attempts.drafts, attempts.envelopes, attempts.audits, attempts.counted),
]


def vectors_of(maker):
    """`...` stands for the election's manifest, which the file then gives once, under `common`."""
    common, cases = {}, []
    for name, rule, given in maker():
        if given.get("manifest") is ...:
            common = {"manifest": attempts.election()[0].lines[0].decode()}
        own = json.loads(wire.encode({key: given[key] for key in given if key not in common}))
        outcome = operations.run(maker.__name__, common | own)
        assert outcome.get("rule") == rule, f"{maker.__name__}, {name}: {outcome}"
        cases.append(json.dumps({"name": name, "input": own, **outcome}))
    listed = ",\n".join(cases)
    return f'{{"common": {json.dumps(common)},\n"cases": [\n{listed}\n]}}\n'


if __name__ == "__main__":
    for maker in MAKERS:
        (FOLDER / f"{maker.__name__}.json").write_text(vectors_of(maker))
