"""Turnout over time, as the outline of a chart 100 units wide and high."""

from collections.abc import Sequence
from dataclasses import dataclass

from bulletin.pages.times import in_words
from portal.elections import times


@dataclass(frozen=True)
class Chart:
    path: str
    ballots: int
    start: str
    end: str


def turnout_chart(points: Sequence[tuple[int, int]], zone: str) -> Chart | None:
    """From (time, ballots by then); None before the first ballot."""
    if len(points) < 2:
        return None
    (start, _), (end, ballots) = points[0], points[-1]
    # The last step ends short of the edge, so that it can be seen.
    across, up = 96 / max(1, end - start), 100 / max(1, ballots)
    steps = "".join(f"H{across * (at - start):.2f}V{100 - up * count:.2f}" for at, count in points)
    first, last = (in_words(times.from_seconds(time), zone) for time in (start, end))
    return Chart(f"M0 100{steps}H100", ballots, first, last)
