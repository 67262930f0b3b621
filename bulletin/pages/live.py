"""What the live board's script starts from; bulletin/ts/board/data.ts gives the same shape."""

from typing import Any

import msgspec

from bulletin import reading
from bulletin.pages import transcript, wording
from bulletin.pages.overview import overview_of
from bulletin.storage import Head


def script_data(head: Head, place: transcript.Place) -> dict[str, Any]:
    overview, manifest = overview_of(head), head.charter.manifest
    return {
        "fingerprint": overview.fingerprint,
        "zone": overview.zone.key,
        "opens": manifest.opens,
        "talliers": [{"name": each.name, "hosted": each.hosted} for each in manifest.talliers],
        "status": msgspec.to_builtins(reading.status_of(head)),
        "place": msgspec.to_builtins(place),
        "rowsPerPage": transcript.ROWS,
        "filters": {name: each._asdict() for name, each in transcript.FILTERS.items()},
        "phases": {name: badge._asdict() for name, badge in wording.PHASES.items()},
        "grounds": wording.GROUNDS,
        "failures": wording.FAILURES,
    }
