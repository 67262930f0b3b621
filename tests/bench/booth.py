"""The booth in Chromium, from "review" until the board has taken the ballot."""

import statistics

from playwright.sync_api import sync_playwright

from ace.questions import Borda, Choose, Option, Question
from portal.rehearsal.stage import staged
from tests.booth import pages
from tests.browser.fixtures import launch

VOTERS = 7
CHOOSING_MS = 2_000
ELAPSED = """() => {
    const at = (name) => performance.getEntriesByName(name)[0]?.startTime;
    return at("ace:ballot-sent") - at("ace:review");
}"""


def choose_one(page, options):
    page.get_by_label(options[0].name).check()


def rank_all(page, options):
    for place, option in enumerate(options, 1):
        page.get_by_label(option.name).select_option(str(place))


def milliseconds(browser, link, fill, options):
    """On a fresh device, with nothing cached."""
    with browser.new_context(locale="en-GB") as device:
        page = device.new_page()
        pages.open_link(page, link)
        fill(page, options)
        page.wait_for_timeout(CHOOSING_MS)
        pages.choose(page)
        pages.ballot_code(page)
        return page.evaluate(ELAPSED)


def main():
    ballots = {
        "choose 1 of 10": (Choose(1, 1), 10, choose_one),
        "Borda of 11": (Borda(), 11, rank_all),
    }
    with staged(3) as stage:
        runs = {}
        for name, (method, count, fill) in ballots.items():
            options = tuple(Option(f"Option {n:02}") for n in range(count))
            questions = (Question(title=name, options=options, method=method),)
            links = stage.open_election(VOTERS, 3, title=name, questions=questions, threshold=3)
            runs[name] = links, fill, options
        with sync_playwright() as playwright:
            browser = launch(playwright)
            for name, (links, fill, options) in runs.items():
                times = [milliseconds(browser, link, fill, options) for link in links]
                print(f"{name}: median {statistics.median(times):.0f} ms, most {max(times):.0f}")


if __name__ == "__main__":
    main()
