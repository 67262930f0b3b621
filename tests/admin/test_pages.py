"""Every page in every state: accessible, fit for a phone, and with users' text as text."""

import pytest
from playwright.sync_api import expect

from ace.questions import Motion
from portal.elections import invitations, joining
from tests.admin.support import addresses, send_mail
from tests.browser.checks import assert_accessible, assert_fits_phone
from tests.support.election import question

HOSTILE = "<img src=x onerror=alert(1)>"
FIRST, SECOND, THIRD = addresses(3)


@pytest.fixture
def signed_in(new_page, portal_url):
    def sign_in(election, **options):
        page = new_page(base_url=portal_url, allow=["status of 409"], **options)
        session = election.client.cookies["sessionid"].value
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": portal_url}])
        return page

    return sign_in


def inspect(page, path=None):
    if path:
        page.goto(path)
    assert_accessible(page)
    assert_fits_phone(page)
    assert page.locator("img[src=x]").count() == 0


def test_the_pages_of_a_draft(draft, signed_in):
    election = draft(title=HOSTILE, questions=[question(HOSTILE, "ب" * 99)], delivery="registrar")
    election.row.talliers.create(name=HOSTILE)
    election.post("add-voters", pasted=f"name,email\n{HOSTILE},a@example.org\n{HOSTILE},b")
    upload, page = election.row.uploads.last().pk, signed_in(election)
    for name in (
        "overview",
        "questions",
        "voters",
        "talliers",
        "threshold",
        "registrar",
        "settings",
    ):
        inspect(page, election.path(name))
    for path in (election.path("upload", upload), election.path("columns", upload), "/admin/"):
        inspect(page, path)
    for name in ("edit", "add-question", "add-voters"):
        page.goto(election.path(name))
        page.locator("main input[type=text], main textarea").first.clear()
        page.locator("main .button").click()
        expect(page.get_by_text("There is a problem")).to_be_visible()
        inspect(page)
    invitation = joining.link("tallier", election.row.talliers.last().invitation)
    inspect(page, invitation)
    expect(page.get_by_text(f"ace tallier join '{invitation}'")).to_be_visible()
    inspect(page, "/admin/sign-in/")


def test_the_pages_of_a_running_election_in_the_dark(draft, signed_in, inbox):
    motion = question(
        "Yes", "No", "Abstain", method=Motion(1, 2, False), reveal="passed", title="?"
    )
    election = draft(title=HOSTILE, questions=[question(HOSTILE, "Birch", reveal="counts"), motion])
    election.row.voters.update(name=HOSTILE)
    page = signed_in(election, color_scheme="dark")
    election.publish()
    inspect(page, election.path("overview"))
    page.goto("about:blank")
    election.post("withdraw")
    election.open()
    inbox.answers[THIRD] = [f"550 {HOSTILE}"]
    send_mail()
    election.vote_as(FIRST, [1, 0, 1, 0, 0])
    for name in ("overview", "voters", "talliers", "letters", "remind", "edit"):
        inspect(page, election.path(name))
    inspect(page, election.path("remove-tallier", 1))
    inspect(page, election.row.lost_code_url)
    inspect(page, invitations.replacement_link(election.listed(SECOND)))
    election.post("close")
    inspect(page, election.path("overview"))
    election.settle()
    expect(page.get_by_text("The result is published")).to_be_visible()
    inspect(page, election.path("result"))
    expect(page.get_by_role("listitem").filter(has_text="Elected").first).to_contain_text(HOSTILE)


def test_a_pasted_list_too_long_for_a_form_field_still_arrives(draft, signed_in):
    election = draft(voters=0, talliers=0)
    page = signed_in(election)
    page.goto(election.path("add-voters"))
    paste = """field => { field.hidden = true; field.value = 'é@example.org\\n'.repeat(200000) }"""
    page.get_by_label("Or paste the list").evaluate(paste)
    page.get_by_role("button", name="Preview the list").click()
    expect(page.get_by_text("Reading the list")).to_be_visible()
    upload = election.row.uploads.get()
    assert upload.uploadcontent.data.decode("utf-8-sig") == "é@example.org\n" * 200_000
    upload.delete()
