"""The TypeScript protocol in Chromium, against the real board and talliers."""

import json
import subprocess

import pytest

from ace.codes import ballot_code
from ace.inspection import check_audit, check_counted
from ace.links import read_link
from ace.questions import Borda
from tests.support.election import question
from tests.support.typescript import NODE, ROOT, assert_typescript_agrees
from tests.vectors.generate import FOLDER

BUNDLE = """require("esbuild").buildSync({
    entryPoints: ["tests/ts/ace/browser.ts"], bundle: true, globalName: "ace", external: ["crypto"]
})"""


@pytest.fixture(scope="module")
def bundle():
    return subprocess.check_output([NODE, "--input-type=commonjs", "-e", BUNDLE], cwd=ROOT).decode()


@pytest.fixture
def device(new_page, bundle, portal_url):
    page = new_page(allow=["status of 404"])
    page.goto(f"{portal_url}/api/v1/health")
    page.evaluate(f"() => {{ {bundle}; globalThis.ace = ace }}")
    return page


def test_chromium_judges_odd_signatures_as_openssl_does(device):
    for case in json.loads((FOLDER / "ed25519.json").read_text())["cases"]:
        outcome = device.evaluate("input => ace.OPERATIONS.ed25519(input)", case["input"])
        assert outcome.get("rule") == case.get("rule"), case["name"]


def test_ballot_made_in_chromium_passes_an_audit_and_is_counted(device, new_election):
    questions = question(), question(method=Borda(), reveal="counts")
    election = new_election(questions=questions, weights=[3, 1], threshold=2)
    charter, board, votes = election.charter, election.board, [0, 1, 0, 0, 2, 1]
    with election.running():
        audit, code = (
            device.evaluate("given => ace.attempt(...given)", [str(election.link(1)), votes, kind])
            for kind in ("audit", "cast")
        )
    link = read_link(audit)
    assert list(link.votes) == votes
    check_audit(charter, board.attempt(1, link.attempt), link.votes, link.randomness)
    assert code == ballot_code(check_counted(charter, board.voter(1).latest))

    election.vote({2: [1, 0, 0, 2, 1, 0]})
    election.finish()
    record = election.record()
    report = assert_typescript_agrees(record)
    assert report["questions"][0]["elected"] == ["Birch"]
    assert report["questions"][1]["counts"] == {"Ash": 2, "Birch": 7, "Cedar": 3}
    seen = device.evaluate("url => ace.observe(url)", board.link.api)
    assert (seen["report"], seen["weight"], seen["entries"]) == (report, 4, report["entries"])
    assert seen["progress"][-1] == [report["entries"], len(record)]
