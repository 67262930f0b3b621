"""What a voter does in the booth and on a second device. Talliers must move meanwhile."""

from playwright.sync_api import expect


def expect_screen(page, name):
    """Looks often at first: `expect` soon backs off to a second between looks."""
    for _ in range(100):
        if page.locator("#screen").get_attribute("data-screen") == name:
            return
        page.wait_for_timeout(40)
    expect(page.locator("#screen")).to_have_attribute("data-screen", name)


def press(page, label):
    page.get_by_role("button", name=label, exact=True).click()


def enter(page, text):
    page.get_by_role("textbox").fill(text)
    press(page, "Continue")


def open_link(page, link):
    page.goto(str(link))
    expect_screen(page, "choose")


def choose(page, *names):
    """Tick these options, and go on to the review."""
    for name in names:
        page.get_by_label(name).check()
    press(page, "Review my choices")
    expect_screen(page, "review")


def ballot_code(page):
    """On the review, this waits until the talliers have prepared the ballot."""
    return page.locator(".code-display").inner_text()


def check_link(page):
    """What the QR code holds."""
    return page.locator(".check-link").text_content()


def audit(page):
    """Test the ballot, go on to a fresh one, and return the link for a second device."""
    press(page, "Test this ballot")
    expect_screen(page, "test-passed")
    link = check_link(page)
    press(page, "Continue with a fresh ballot")
    expect_screen(page, "review")
    return link


def cast(page):
    """Return the ballot code that was shown before the decision."""
    code = ballot_code(page)
    press(page, "Cast my ballot")
    return code


def wait_for_counted(page):
    expect_screen(page, "counted")
    return ballot_code(page)


def vote(page, link, *names):
    """From the link to "counted"; returns the ballot code."""
    open_link(page, link)
    choose(page, *names)
    code = cast(page)
    assert wait_for_counted(page) == code
    return code
