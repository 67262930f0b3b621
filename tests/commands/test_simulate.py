"""`ace simulate`, then `ace verify`, on real elections."""

import json
from collections import Counter

import pytest

from portal.cli import main
from portal.rehearsal.preflib import METHODS, read_profile
from tests.commands.shell import ace, verdict

LONG = pytest.mark.long
T_SHIRT = "00012-00000001.soc"
HEADER = "# ALTERNATIVE NAME 1: Ash\n# ALTERNATIVE NAME 2: Birch\n# ALTERNATIVE NAME 3: Cedar\n"


@pytest.fixture
def expected(shared):
    return json.loads((shared / "elections/expected.json").read_text())


@pytest.fixture
def rehearse(tmp_path):
    def run(ballots, *flags):
        rehearsal = ace("simulate", ballots, *flags, "--record", tmp_path / "record.jsonl")
        assert rehearsal.returncode == 0, rehearsal.stderr
        assert '"type":"audit"' in (tmp_path / "record.jsonl").read_text()
        return verdict(tmp_path / "record.jsonl")

    return run


@pytest.mark.parametrize(
    ("name", "method"),
    [
        pytest.param("00002-00000001.soi", "plurality", id="Debian 2002"),
        pytest.param("00007-00000084.soi", "plurality", id="the tie in ERS 84", marks=LONG),
        pytest.param("00026-00000001.cat", "approval", id="the French approval vote", marks=LONG),
    ],
)
def test_a_real_election_gives_its_known_outcome(shared, expected, rehearse, name, method):
    report = rehearse(shared / "elections" / name, "--method", method)
    first = expected[name][method]["winners"]
    outcome = {"elected": first, "tied": []} if len(first) == 1 else {"elected": [], "tied": first}
    assert (report["valid"], report["ballots"]) == (True, expected[name]["voters"])
    assert report["questions"] == [outcome]


@pytest.mark.parametrize(
    "reveal", [pytest.param("winners", marks=LONG), "ranking", pytest.param("counts", marks=LONG)]
)
def test_the_t_shirt_vote_reveals_what_its_rule_says(shared, expected, rehearse, reveal):
    known = expected[T_SHIRT]
    counts = dict(zip(known["alternatives"], known["borda"]["counts"], strict=True))
    ranking = [[name] for name, _ in Counter(counts).most_common()]
    revealed = {"winners": {}, "ranking": {"ranking": ranking}, "counts": {"counts": counts}}
    report = rehearse(shared / "elections" / T_SHIRT, "--method", "borda", "--reveal", reveal)
    assert report["questions"] == [
        {"elected": known["borda"]["winners"], "tied": [], **revealed[reveal]}
    ]


def test_seats_talliers_threshold_and_limit_are_obeyed(tmp_path, rehearse):
    (tmp_path / "trees.toi").write_text(HEADER + "3: 3,1\n2: 1\n1: {1,2},3\n9: 2\n")
    flags = "--seats", 2, "--talliers", 4, "--threshold", 2, "--limit", 6
    report = rehearse(tmp_path / "trees.toi", *flags)
    assert report["ballots"] == 6
    assert report["questions"] == [{"elected": ["Ash", "Cedar"], "tied": []}]


def test_an_approval_vote_can_end_in_a_tie(tmp_path, rehearse):
    (tmp_path / "trees.cat").write_text(HEADER + "2: {1,3},2\n1: {1,2,3},{}\n1: 2,{1,3}\n")
    report = rehearse(tmp_path / "trees.cat", "--method", "approval")
    assert report["ballots"] == 4
    assert report["questions"] == [{"elected": [], "tied": ["Ash", "Cedar"]}]


def test_the_reader_counts_every_shared_election_as_preflibtools_does(shared, expected):
    for name, known in expected.items():
        profile = read_profile(shared / "elections" / name)
        assert list(profile.alternatives) == known["alternatives"]
        for method in set(known) & set(METHODS):
            votes = [METHODS[method][1](p, len(profile.alternatives)) for p in profile.preferences]
            assert list(map(sum, zip(*votes, strict=True))) == known[method]["counts"]


@pytest.mark.parametrize(
    ("ballots", "flags", "cause"),
    [
        ("", [], "holds no ballots"),
        ("2: 1,4\n", [], "line 4: alternative 4"),
        ("2: 1,1\n", [], "line 4: an alternative stands twice"),
        ("two: 1\n", [], "line 4: expected ballots"),
        ("999999999: 1\n", [], "more than 1,000,000 voters"),
        ("2: 1,2\n", ["--method", "borda"], "rank every alternative"),
        ("2: 1\n", ["--seats", "4"], "more seats than options"),
        ("2: 1\n", ["--threshold", "4"], "threshold"),
        ("2: 1\n", ["--record", "/no/such/folder/record"], "No such file"),
    ],
)
def test_bad_input_is_refused_before_anything_starts(tmp_path, capsys, ballots, flags, cause):
    (tmp_path / "trees.soi").write_text(HEADER + ballots)
    assert main(["simulate", str(tmp_path / "trees.soi"), *flags]) == 2
    assert cause in capsys.readouterr().err
