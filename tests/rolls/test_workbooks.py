import pytest

from portal.rolls import RollError, read_roll
from tests.rolls.lists import (
    BO,
    INES,
    notes,
    refusals,
    saved,
    voters,
    with_sheet_edited,
    workbook,
    zipped,
)

HEADER = ("Name", "Email", "Weight")
ROWS = [HEADER, ("Inés", INES, 2), ("Bo", BO, 70_000_000_000.0)]
BOTH = [(INES, "Inés", 2), (BO, "Bo", 70_000_000_000)]


def test_numeric_cells_are_weights_and_lines_are_row_numbers():
    data = saved(workbook(Members=[("Members",), (), *ROWS]))
    assert voters(data) == BOTH
    assert [voter.line for voter in read_roll(data).voters] == [4, 5]


def test_first_visible_list_is_read_and_other_sheets_are_named_and_can_be_chosen():
    former = [(f"old{number}@club.example",) for number in range(5)]
    book = workbook(Cover=[("Ask", BO)], Hidden=former, Members=ROWS, Former=former)
    book["Hidden"].sheet_state = "hidden"
    data = saved(book)
    assert voters(data) == BOTH
    assert '"Former" was not, although it holds addresses' in notes(data)
    assert read_roll(data).sheets == ("Cover", "Hidden", "Members", "Former")
    assert len(voters(data, sheet="Former")) == 5
    with pytest.raises(RollError, match="no sheet named"):
        read_roll(data, sheet="Absent")


def test_link_gives_the_address_only_where_none_is_shown():
    formula = '=HYPERLINK("mailto:kim@club.example","write")'
    book = workbook(Members=[HEADER, ("Inés", "write", 1), ("Bo", BO, 1), ("Kim", formula, 1)])
    book.active["B2"].hyperlink = f"mailto:{INES}?subject=Hello"
    book.active["B3"].hyperlink = "mailto:stale@club.example"
    assert voters(saved(book)) == [(INES, "Inés", 1), (BO, "Bo", 1), ("kim@club.example", "Kim", 1)]
    assert "links to" in notes(saved(book))


def test_formula_counts_by_its_saved_result_and_is_refused_without_one():
    data = saved(workbook(Members=[HEADER, ("Bo", BO, "=0.1*30")]))
    assert refusals(data)[0].startswith("line 2:")
    assert "no saved result" in notes(data)
    calculated = with_sheet_edited(data, b"</f>", b"</f><v>3.0000000000000004</v>")
    assert voters(calculated) == [(BO, "Bo", 3)]


def test_hidden_rows_are_read_with_a_note():
    book = workbook(Members=ROWS)
    book.active.row_dimensions[2].hidden = True
    assert voters(saved(book)) == BOTH
    assert "hidden or filtered" in notes(saved(book))


def test_understated_sheet_size_cuts_nobody_off():
    assert voters(with_sheet_edited(saved(workbook(Members=ROWS)), b"A1:C3", b"A1:B2")) == BOTH


def test_xml_entities_are_not_expanded():
    declaration = b'<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
    data = with_sheet_edited(saved(workbook(Members=ROWS)), b"<worksheet", declaration)
    with pytest.raises(RollError, match="damaged"):
        read_roll(data)


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls"),
        (zipped({"mimetype": "", "content.xml": ""}), "ods"),
        (zipped({"word/document.xml": ""}), "not an xlsx"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (bytes(range(256)), "binary"),
        (saved(workbook(Members=ROWS))[:-99], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_kinds_of_file_are_refused_by_name(data, kind):
    with pytest.raises(RollError, match=kind):
        read_roll(data)
