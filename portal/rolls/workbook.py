"""Opens an xlsx workbook within limits, and picks the sheet that holds the voters."""

import warnings
from dataclasses import replace
from io import BytesIO
from itertools import islice
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from openpyxl.reader.excel import ExcelReader

from portal.rolls import limits
from portal.rolls.addresses import holds_address
from portal.rolls.file_kinds import wrong_kind
from portal.rolls.reading import RollError
from portal.rolls.table import Table
from portal.rolls.text import quoted, single_line
from portal.rolls.worksheet import Worksheets

_ROWS_SAMPLED = 200


def read_workbook(data: bytes, sheet: str | None) -> Table:
    try:
        with ZipFile(BytesIO(data)) as archive:
            _check_archive(archive, len(data))
        # openpyxl warns about styles and extensions, which have no bearing on the values.
        with warnings.catch_warnings(action="ignore"):
            return _read_sheet(data, sheet)
    except RollError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file
        raise RollError("the workbook is damaged; open it and save it again") from error


def _check_archive(archive: ZipFile, packed_size: int) -> None:
    parts = archive.infolist()
    if len(parts) > limits.MAX_WORKBOOK_PARTS:
        raise RollError(f"the workbook has more than {limits.MAX_WORKBOOK_PARTS:,} parts")
    allowed = max(limits.ALWAYS_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * packed_size)
    if sum(part.file_size for part in parts) > min(allowed, limits.MAX_UNPACKED_BYTES):
        raise RollError("the workbook is too large once unpacked; save the list as CSV")
    names = set(archive.namelist())
    if {"mimetype", "content.xml"} <= names:
        raise wrong_kind("an OpenDocument file (.ods or .odt)")
    if "xl/workbook.bin" in names:
        raise wrong_kind("a binary workbook (.xlsb)")
    is_office_packing = all(part.compress_type in (ZIP_STORED, ZIP_DEFLATED) for part in parts)
    if not is_office_packing or not any(name.startswith("xl/") for name in names):
        raise wrong_kind("an archive or a document, not an xlsx workbook")
    # Read at once, a part that understates its size is unpacked whole before it is checked.
    # Read in steps, it is cut off at the stated size and fails its checksum.
    for part in parts:
        with archive.open(part) as stream:
            while stream.read(1 << 20):
                pass


def _read_sheet(data: bytes, wanted: str | None) -> Table:
    reader = ExcelReader(BytesIO(data), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    if len(reader.parser.sheets) > limits.MAX_SHEETS:
        raise RollError(f"the workbook has more than {limits.MAX_SHEETS} sheets")
    worksheets = Worksheets(data)
    titles = {single_line(title): title for title in worksheets.titles}
    if wanted is not None and wanted not in titles:
        raise RollError(f"the workbook has no sheet named {quoted(wanted)}")
    addresses = {
        name: sum(
            any(map(holds_address, row.cells))
            for row in islice(worksheets.rows(title), _ROWS_SAMPLED)
        )
        for name, title in titles.items()
    }
    # The first visible list, passing over a cover sheet with one contact address.
    chosen = wanted or max(
        titles,
        key=lambda name: (
            addresses[name] > 0,
            worksheets.is_visible(titles[name]),
            addresses[name] > 1,
        ),
    )
    table = worksheets.table(titles[chosen])
    notes = [
        f"Sheet {quoted(chosen)} was read, and sheet {quoted(name)} was not"
        + (", although it holds addresses too." if addresses[name] else ".")
        for name in titles
        if name != chosen
    ]
    return replace(table, notes=(*notes, *table.notes), sheet=chosen, sheets=tuple(titles))
