"""Times as administrators enter them, on a time zone's wall clock, and as the board counts them."""

from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones


@cache
def zone_choices() -> list[tuple[str, str]]:
    places = (name for name in available_timezones() if "/" in name and not name.startswith("Etc"))
    return [(name, name.replace("_", " ")) for name in ["UTC", *sorted(places)]]


def instant(wall_clock: datetime, zone: str) -> datetime:
    """Raises ValueError, in words fit to show, for a time that a clock change skips or repeats."""
    if not 2000 <= wall_clock.year < 9000:
        raise ValueError("Check the year.")
    early, late = (wall_clock.replace(tzinfo=ZoneInfo(zone), fold=fold) for fold in (0, 1))
    gap = late.timestamp() - early.timestamp()
    if gap:
        fault = "happens twice" if gap > 0 else "does not exist"
        raise ValueError(f"The clocks change then in {zone}, so this time {fault}. Choose another.")
    return early.astimezone(UTC)


def on_wall_clock(moment: datetime, zone: str) -> datetime:
    return moment.astimezone(ZoneInfo(zone)).replace(tzinfo=None)


def seconds(moment: datetime | None) -> int | None:
    return None if moment is None else int(moment.timestamp())


def from_seconds(time: int | None) -> datetime | None:
    return None if time is None else datetime.fromtimestamp(time, UTC)
