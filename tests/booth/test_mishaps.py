"""Double clicks, reloads, lost connections and second tabs."""

import json

from playwright.sync_api import expect

from tests.booth import pages, steps
from tests.booth.steps import REFUSED, UNREACHABLE, examine

ENTRIES = "**/entries"
CLICK_ALL = """labels => labels
    .map((label) => [...document.querySelectorAll("button")].find((b) => b.innerText === label))
    .forEach((button) => button.click())"""


def test_double_clicks_make_one_ballot_and_one_decision(page, election, voter):
    posts = []
    page.on("request", lambda request: request.url.endswith("/entries") and posts.append(request))
    pages.open_link(page, election.link(voter))
    page.get_by_label("Ash").check()
    page.get_by_role("button", name="Review my choices").dblclick()
    pages.expect_screen(page, "review")
    page.evaluate(CLICK_ALL, ["Cast my ballot"])
    code = steps.prepare(page, election, voter)
    pages.expect_screen(page, "review")
    page.evaluate(CLICK_ALL, ["Cast my ballot", "Cast my ballot", "Test this ballot"])
    assert steps.count(page, election, voter) == code
    assert steps.entries_by(election, voter) == ["submit", "cast"]
    assert len(posts) == 2


def test_a_reload_at_any_step_carries_on_from_there(page, election, voter):
    page.on("dialog", lambda dialog: dialog.accept())
    pages.open_link(page, election.link(voter))
    page.get_by_label("Cedar").check()
    page.reload()
    expect(page.get_by_label("Cedar")).to_be_checked()

    pages.choose(page)
    steps.await_stage(page, election, voter, "blinding")
    page.reload()
    steps.prepare(page, election, voter, attempt=2)
    page.reload()
    tested = steps.prepare(page, election, voter, attempt=3)

    pages.press(page, "Test this ballot")
    steps.await_stage(page, election, voter, "audited", attempt=3)
    page.reload()
    pages.expect_screen(page, "testing")
    election.turn()
    pages.expect_screen(page, "test-passed")
    page.reload()
    assert pages.ballot_code(page) == tested
    expect(page.locator(".summary li")).to_have_text("Cedar")

    pages.press(page, "Continue with a fresh ballot")
    steps.prepare(page, election, voter, attempt=4)
    code = pages.cast(page)
    steps.await_stage(page, election, voter, "cast", attempt=4)
    page.reload()
    expect(page.get_by_role("heading", name="Casting your ballot")).to_be_visible()
    assert steps.count(page, election, voter, attempt=4) == code
    page.reload()
    assert pages.wait_for_counted(page) == code
    assert steps.entries_by(election, voter) == [*["submit"] * 3, "audit", "submit", "cast"]


def test_an_undecided_ballot_is_never_stored_so_no_copy_of_the_tab_can_answer_for_it(
    page, election, voter
):
    steps.reach_review(page, election, voter)
    (notes,) = map(json.loads, json.loads(steps.stored(page))[0].values())
    assert set(notes) == {"voter", "key", "votingCode", "answers", "isReviewing"}
    pages.cast(page)
    pages.expect_screen(page, "casting")
    (notes,) = map(json.loads, json.loads(steps.stored(page))[0].values())
    assert notes["decided"]["secrets"] == ""


def test_a_lost_reply_is_followed_by_the_same_bytes(new_page, election, voter):
    page, bodies = new_page(allow=UNREACHABLE), []

    def lose_replies(route):
        bodies.append(route.request.post_data)
        reply = route.fetch()
        if len(bodies) == 1:
            route.abort()
        elif len(bodies) == 2:
            route.fulfill(status=200, content_type="text/html", body="<h1>Hotel Wi-Fi</h1>")
        else:
            route.fulfill(response=reply)

    page.route(ENTRIES, lose_replies)
    steps.reach_review(page, election, voter)
    assert bodies == [bodies[0]] * 3
    steps.cast_and_count(page, election, voter)
    assert steps.entries_by(election, voter) == ["submit", "cast"]


def test_a_cast_that_never_arrived_is_sent_again_unchanged_after_a_reload(
    new_page, election, voter
):
    page = new_page(allow=UNREACHABLE)
    steps.reach_review(page, election, voter)
    page.route(ENTRIES, lambda route: route.fulfill(status=502, body="Bad gateway"))
    with page.expect_request(ENTRIES) as first:
        code = pages.cast(page)
    expect(page.locator("#connection")).to_be_visible()
    examine(page, "casting", "The connection is lost")
    steps.reload(page)
    with page.expect_request(ENTRIES) as again:
        page.unroute(ENTRIES)
    assert again.value.post_data == first.value.post_data
    assert steps.count(page, election, voter) == code


def test_a_device_that_goes_offline_at_each_step_carries_on_by_itself(new_page, election, voter):
    page = new_page(allow=UNREACHABLE)

    def while_offline(action):
        page.context.set_offline(True)
        action()
        expect(page.locator("#connection")).to_be_visible()
        expect(page.locator("main")).to_contain_text("Not counted yet")
        page.context.set_offline(False)
        expect(page.locator("#connection")).to_be_hidden()

    pages.open_link(page, election.link(voter))
    with election.running():
        while_offline(lambda: pages.choose(page, "Ash"))
        pages.ballot_code(page)
        while_offline(lambda: pages.press(page, "Test this ballot"))
        pages.press(page, "Continue with a fresh ballot")
        pages.expect_screen(page, "review")
        code = pages.ballot_code(page)
        while_offline(lambda: pages.cast(page))
        assert pages.wait_for_counted(page) == code
    assert steps.entries_by(election, voter) == ["submit", "audit", "submit", "cast"]


def test_of_two_tabs_one_votes_and_the_other_says_so_and_forgets(new_context, election, voter):
    device = new_context()
    first, second = device.new_page(), device.new_page()
    steps.reach_review(first, election, voter, "Ash")
    pages.open_link(second, election.link(voter))
    pages.choose(second, "Cedar")
    examine(first, "displaced", "another tab")
    pages.press(first, "Continue here")
    pages.expect_screen(second, "displaced")
    steps.prepare(first, election, voter, attempt=3)
    code = pages.cast(first)
    examine(second, "casting", "A ballot has been cast with your code")
    assert steps.count(first, election, voter, attempt=3) == code
    examine(second, "used", "not the one from this page")
    assert pages.ballot_code(second) == code
    assert "marks" not in steps.stored(second)


def test_a_cast_that_loses_a_race_with_another_device_is_not_called_counted(
    new_page, election, voter
):
    page, held = new_page(allow=REFUSED), []
    steps.reach_review(page, election, voter)
    page.route(ENTRIES, lambda route: held.append(route))
    pages.cast(page)
    pages.expect_screen(page, "casting")
    codes = election.vote({voter: [1, 0, 0]})
    pages.expect_screen(page, "used")
    with page.expect_response(ENTRIES) as late:
        held[0].continue_()
    assert late.value.status == 409
    assert pages.ballot_code(page) == codes[voter]


def test_the_rate_limit_is_explained_and_waited_out(new_page, election, voter, monkeypatch):
    page = new_page(allow=REFUSED)
    page.clock.install()
    election.voter(voter).submit([1, 0, 0])
    pages.open_link(page, election.link(voter))
    with monkeypatch.context() as patch:
        patch.setattr("bulletin.limits.ATTEMPTS_PER_MINUTE", 1)
        pages.choose(page, "Ash")
        examine(page, "review", "many ballots in a short time")
    page.clock.fast_forward(3_000)
    steps.prepare(page, election, voter, attempt=2)
    expect(page.locator(".notice-warning:visible")).to_have_count(0)


def test_a_booth_that_did_not_load_whole_keeps_the_code_for_another_try(new_page, election, voter):
    page = new_page(allow=UNREACHABLE)
    page.route("**/booth.worker.js*", lambda route: route.abort(), times=1)
    page.goto(str(election.link(voter)))
    examine(page, "fault", "Check your connection")
    pages.press(page, "Try again")
    pages.expect_screen(page, "choose")
