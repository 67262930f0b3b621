"""What every page must satisfy in every state."""

from functools import cache
from pathlib import Path

AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"
RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
PHONE = {"width": 320, "height": 640}
# Without preload, axe fetches no stylesheet of its own accord.
RUN_AXE = "rules => axe.run({runOnly: rules, preload: false, resultTypes: ['violations']})"
FIND_OVERFLOW = """() => {
    const page = document.documentElement;
    if (page.scrollWidth <= page.clientWidth) return [];
    const wide = [...document.body.querySelectorAll("*")]
        .filter((each) => each.getBoundingClientRect().right > page.clientWidth)
        .map((each) => each.cloneNode().outerHTML);
    return [`${page.scrollWidth} px`, ...wide.slice(0, 5)];
}"""


@cache
def _axe_source():
    assert AXE.is_file(), "axe-core is not installed; run `python scripts/build.py`"
    return AXE.read_text(encoding="utf-8")


def assert_accessible(page):
    """axe finds nothing. It enters through the debugger, so the page's policy stays in force."""
    if not page.evaluate("'axe' in window"):
        debugger = page.context.new_cdp_session(page)
        debugger.send("Runtime.evaluate", {"expression": _axe_source()})
        debugger.detach()
    findings = [
        f"{violation['id']}: {node['html']}\n{node['failureSummary']}"
        for violation in page.evaluate(RUN_AXE, RULES)["violations"]
        for node in violation["nodes"]
    ]
    assert not findings, "\n\n".join(findings)


def assert_fits_phone(page):
    """At 320 px nothing makes the page scroll sideways."""
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    overflow = page.evaluate(FIND_OVERFLOW)
    page.set_viewport_size(size)
    assert not overflow, f"the page is too wide: {overflow}"
