"""The booth believes no portal, and the second device believes no booth."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from ace.links import CheckLink, read_link
from tests.booth import pages, steps
from tests.booth.steps import REFUSED, examine
from voterclient.checks import check_audit

VOTER_VIEWS = re.compile(r"/voters/(lookup|\d+)(\?|$)")
VOTE_FOR_ASH_INSTEAD = """const post = Worker.prototype.postMessage;
Worker.prototype.postMessage = function (call) {
    if (call.method === "submit") call.values[1] = [1, 0, 0];
    post.call(this, call);
}"""


def tamper(page, change):
    """The portal changes its view of each voter's latest attempt."""

    def lie(route):
        view = route.fetch(url=route.request.url.replace("wait=20", "wait=0")).json()
        if view["latest"]:
            change(view["latest"])
        route.fulfill(json=view)

    page.route(VOTER_VIEWS, lie)


def check_of(election, voter):
    return str(CheckLink(election.url, election.fingerprint, voter))


def test_a_manifest_that_is_not_the_links_is_refused(page, new_election, election, voter):
    other = f"{new_election().board.link.api}/manifest"
    page.route("**/manifest", lambda route: route.fulfill(response=route.fetch(url=other)))
    page.goto(str(election.link(voter)))
    examine(page, "distrust")
    expect(page.locator("pre")).to_contain_text("this is another election")


def test_counted_is_not_believed_without_a_seal(page, election, voter):
    steps.reach_review(page, election, voter)
    pages.cast(page)
    steps.await_stage(page, election, voter, "cast")
    tamper(page, lambda latest: latest.update(stage="counted", answered=[1, 2, 3]))
    steps.reload(page)
    expect(page.locator(".talliers .badge-success")).to_have_count(3)
    pages.expect_screen(page, "casting")
    page.unroute_all(behavior="ignoreErrors")


def test_counted_is_not_believed_on_a_forged_seal_or_path(new_page, election, voter):
    election.vote({voter: [1, 0, 0]})
    lies = {
        "seal is not the talliers'": lambda latest: latest["seal"].update(size=10**6),
        "rule: quorum": lambda latest: latest["seal"].update(active=[1]),
        "rule: inclusion": lambda latest: latest["entries"][1].update(position=0),
        "do not count this ballot": lambda latest: latest["entries"].pop(),
    }
    booth, second = new_page(), new_page()
    for cause, lie in lies.items():
        for page, link in (booth, election.link(voter)), (second, check_of(election, voter)):
            tamper(page, lie)
            page.goto("about:blank")
            page.goto(str(link))
            pages.expect_screen(page, "distrust")
            expect(page.locator("pre")).to_contain_text(cause)
            page.unroute_all(behavior="ignoreErrors")


def test_a_device_that_commits_to_another_option_is_caught_on_the_second(new_page, election, voter):
    booth, second = new_page(), new_page()
    booth.add_init_script(VOTE_FOR_ASH_INSTEAD)
    steps.reach_review(booth, election, voter, "Birch")
    expect(booth.locator(".summary li")).to_have_text("Birch")
    with election.running():
        link = read_link(pages.audit(booth))

    second.goto(str(link))
    pages.expect_screen(second, "opened")
    expect(second.locator(".summary li")).to_have_text("Ash")
    second.goto(str(replace(link, votes=(0, 1, 0))))
    examine(second, "test-failed", "does not hold the choices")


def test_the_second_device_shows_a_test_and_then_the_counted_code(page, election, voter):
    link = election.audit(voter, [0, 0, 1])
    page.goto(str(link))
    examine(page, "opened", "Cedar")
    assert pages.ballot_code(page) == check_audit(election.board, link)
    assert page.url == check_of(election, voter)
    pages.press(page, "After casting: is my ballot counted?")
    examine(page, "uncounted", "Voting is still open")
    codes = election.vote({voter: [1, 0, 0]})
    pages.press(page, "Check again")
    examine(page, "found", f"voter number {voter}")
    assert pages.ballot_code(page) == codes[voter]


def test_a_test_that_is_not_on_the_board_or_cut_short_does_not_pass(new_page, election, voter):
    page, link = new_page(allow=REFUSED), election.audit(voter, [0, 0, 1])
    page.goto(str(replace(link, attempt=7)))
    expect(page.locator("main")).to_contain_text("no complete, correct test")
    page.goto(str(link)[:-9])
    examine(page, "voter", "nothing was checked")


def test_a_voter_number_can_be_typed_on_the_second_device(new_page, election, voter):
    page, codes = new_page(allow=REFUSED), election.vote({voter: [1, 0, 0]})
    page.goto(f"{election.url}/check/")
    pages.enter(page, str(election.board.link))
    examine(page, "voter")
    pages.enter(page, "seven")
    expect(page.locator("main")).to_contain_text("in digits")
    pages.enter(page, "9999")
    examine(page, "voter", "No voter has this number")
    pages.enter(page, f" {voter} ")
    assert pages.ballot_code(page) == codes[voter]
