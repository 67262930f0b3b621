"""Turns the cells of a worksheet into text, including addresses that hide behind links."""

import re
from collections.abc import Iterator
from functools import cached_property
from io import BytesIO
from itertools import repeat
from typing import Any
from urllib.parse import unquote

from defusedxml.ElementTree import iterparse
from openpyxl import Workbook, load_workbook
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from portal.rolls.limits import MAX_LINES, MAX_WORKBOOK_CELLS
from portal.rolls.reading import RollError
from portal.rolls.table import Row, Table, make_row

_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ >]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"')
_LINK_FORMULA = re.compile(r'=HYPERLINK\(\s*"(mailto:[^"]*)"\s*[,;)]', re.IGNORECASE)
_ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-F]_")


class Worksheets:
    """The sheets of a workbook whose size has been checked, read as streams."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._reader = ExcelReader(BytesIO(data), read_only=True, data_only=True, keep_links=False)
        self._reader.read()
        self._paths = {sheet.name: part.target for sheet, part in self._reader.parser.find_sheets()}
        self._cells_left = MAX_WORKBOOK_CELLS
        self.titles = [sheet.title for sheet in self._reader.wb.worksheets]

    def is_visible(self, title: str) -> bool:
        return self._reader.wb[title].sheet_state == "visible"

    def table(self, title: str) -> Table:
        notes: set[str] = set()
        rows = list(self.rows(title, notes))
        if _HIDDEN_ROW.search(self._xml(title)):
            notes.add("The sheet has hidden or filtered rows. They were read like the others.")
        return Table(rows, notes=tuple(sorted(notes)))

    def rows(self, title: str, notes: set[str] | None = None) -> Iterator[Row]:
        notes = set() if notes is None else notes
        links: dict[tuple[int, int], str] | None = None
        for line, (cells, formulas) in enumerate(self._cells_and_formulas(title), 1):
            self._cells_left -= len(cells) + 1
            if line > MAX_LINES or self._cells_left < 0:
                raise RollError("the workbook has too many rows or cells; save the list as CSV")
            values = [_text(cell.value) for cell in cells]
            for index, formula in formulas.items():
                # A formula whose saved result is empty text has the type "str".
                if not values[index] and cells[index].data_type == "n":
                    values[index] = formula
                    notes.add(
                        "Some formulas have no saved result and were read as text. "
                        "Open the workbook and save it again to calculate them."
                    )
            if any(values) and not any("@" in v and v[0] != "=" for v in values):
                links = self._mail_links(title) if links is None else links
                for index, label in enumerate(values):
                    written = _LINK_FORMULA.match(formulas.get(index, ""))
                    if link := written[1] if written else links.get((line, index + 1)):
                        values[index] = _mailbox(label, link)
                        notes.add("Where a row shows no address, the one it links to was used.")
            row = make_row(line, values)
            if row.cells:
                yield row

    @cached_property
    def _formulas(self) -> Workbook:
        """openpyxl gives either results or formulas, so the latter take a second copy."""
        return load_workbook(BytesIO(self._data), read_only=True, keep_links=False)

    def _xml(self, title: str) -> bytes:
        return self._reader.archive.read(self._paths[title])

    def _cells_and_formulas(self, title: str) -> Iterator[tuple[tuple[Any, ...], dict[int, str]]]:
        has_formulas = _FORMULA_TAG.search(self._xml(title))
        sources = _all_cells(self._formulas[title]) if has_formulas else repeat(())
        for cells, source in zip(_all_cells(self._reader.wb[title]), sources, strict=False):
            yield cells, {i: str(c.value) for i, c in enumerate(source) if c.data_type == "f"}

    def _mail_links(self, title: str) -> dict[tuple[int, int], str]:
        """Targets by row and column. openpyxl leaves links out when it streams a sheet."""
        folder, _, part = self._paths[title].rpartition("/")
        archive, relations = self._reader.archive, f"{folder}/_rels/{part}.rels"
        if relations not in archive.namelist():
            return {}
        targets = {
            relation.id: relation.target
            for relation in get_dependents(archive, relations)
            if relation.target.lower().startswith("mailto:")
        }
        links = {}
        if targets:
            for _, element in iterparse(BytesIO(self._xml(title))):
                target = targets.get(element.get(f"{{{REL_NS}}}id"))
                if target and element.tag == f"{{{SHEET_MAIN_NS}}}hyperlink":
                    links[coordinate_to_tuple(element.attrib["ref"].partition(":")[0])] = target
                element.clear()
        return links


def _all_cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs state too small a size for the sheet, which would cut voters off.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPED_CONTROL.sub(" ", value)
    if isinstance(value, float):
        # Excel shows 15 digits, which hides the rounding error in a result such as 0.1 * 30.
        return f"{value:.15g}"
    return "" if value is None else str(value)


def _mailbox(label: str, link: str) -> str:
    address = unquote(link.partition(":")[2].partition("?")[0])
    return address if label.startswith("=") else f"{label} <{address}>"
