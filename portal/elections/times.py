"""Times as people write and read them: on the wall clock of a named time zone."""

from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.utils.formats import date_format
from django.utils.translation import pgettext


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


def in_words(moment: datetime | None, zone: str) -> str:
    """In the active language, such as "25 October 2026, 18:00 (Europe/Paris, UTC+01:00)"."""
    if moment is None:
        return ""
    local = moment.astimezone(ZoneInfo(zone))
    offset = f"{local:%z}"
    place = zone if zone == "UTC" else f"{zone.replace('_', ' ')}, UTC{offset[:3]}:{offset[3:5]}"
    day = date_format(local, pgettext("Django date format", "j F Y"))
    return f"{day}, {local:%H:%M} ({place})"


def seconds(moment: datetime | None) -> int | None:
    return None if moment is None else int(moment.timestamp())


def from_seconds(time: int | None) -> datetime | None:
    return None if time is None else datetime.fromtimestamp(time, UTC)
