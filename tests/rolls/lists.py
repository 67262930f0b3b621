"""Builds small voter lists, and reduces readings to what a test compares."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from portal.rolls import read_roll

INES, BO = "ines@club.example", "bo@club.example"


def voters(data, **options):
    """(email, name, weight) of each voter in a list that must have no faults."""
    reading = read_roll(data, **options)
    assert reading.refused == ()
    return [(voter.email, voter.name, voter.weight) for voter in reading.voters]


def refusals(data, **options):
    return [str(refused) for refused in read_roll(data, **options).refused]


def notes(data, **options):
    return "\n".join(read_roll(data, **options).notes)


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_edited(data, old, new):
    """The workbook with its first sheet's XML changed, for what openpyxl cannot write."""
    parts, sheet = unzipped(data), "xl/worksheets/sheet1.xml"
    assert old in parts[sheet]
    return zipped(parts | {sheet: parts[sheet].replace(old, new, 1)})
