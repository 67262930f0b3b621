import pytest

from portal.rolls import RollError, read_roll
from tests.rolls.lists import BO, INES, notes, refusals, voters

BOTH = [(INES, "Inés Peña", 1), (BO, "Bo Lund", 1)]
ROWS = f"{INES},Inés Peña\n{BO},Bo Lund\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " , "])
def test_usual_separators_and_line_endings_give_the_same_voters(separator, ending):
    assert voters(f"email,name\n{ROWS}".replace(",", separator).replace("\n", ending)) == BOTH


def test_declared_separator_is_obeyed_and_counts_as_a_line():
    [voter] = read_roll(f"sep=~\nname~email\nPeña, Inés~{INES}").voters
    assert (voter.name, voter.line) == ("Peña, Inés", 3)


def test_commas_in_names_do_not_hide_the_semicolon():
    assert voters(f"Peña, Inés, Dr;{INES}") == [(INES, "Peña, Inés, Dr", 1)]


def test_quoted_newline_joins_the_name_and_keeps_later_line_numbers_true():
    reading = read_roll(f'email,name\n{INES},"Inés\nPeña"\n\n,\n{BO},Bo')
    assert [(voter.name, voter.line) for voter in reading.voters] == [("Inés Peña", 2), ("Bo", 6)]


@pytest.mark.parametrize("rest", [f"{BO},Bo", f'{BO},"Bo"\n', BO])
def test_open_quote_cannot_swallow_the_voters_below(rest):
    with pytest.raises(RollError, match="line 2: a quotation mark"):
        read_roll(f'email,name\n{INES},"Inés\n{rest}')


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"Members\nas of May,2031\n\nemail,name\n{ROWS}", "Line 2 was skipped as a title"),
        (f"Members\n{ROWS}", "Line 1 was skipped as a title"),
        (f"osoite,nimi\n{ROWS}", "Line 1 was taken as the header"),
        (f"email,name\n{ROWS}Total,2", "footer: line 4"),
        (f"email,name\n# board\n{ROWS}", "comment or a rule: line 2"),
        (f"email,name\n{ROWS}email,name", "repeat of the header: line 4"),
        (f"|email|name|\n|--|--|\n|{INES}|Inés Peña|\n|{BO}|Bo Lund|", "rule: line 2"),
    ],
)
def test_rows_that_are_not_voters_are_skipped_with_a_note(text, note):
    assert voters(text) == BOTH
    assert note in notes(text)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (f"kim.club.example\n{INES}", 1),
        (f"kim at club.example\n{INES}", 1),
        (f"kim@club example,Kim\n{ROWS}", 1),
        (f",Kim,Berg\n{ROWS}", 1),
        (f"email,name\n,Kim\n{ROWS}", 2),
        (f"email,name\n{ROWS},Kim", 4),
        (f"name,email\nBo,{BO}\nSum Yee,", 3),
        (f"kim@club.example,Kim\nemail,name\n{ROWS}", 1),
    ],
)
def test_member_without_a_usable_address_is_never_taken_for_a_title_or_footer(text, line):
    assert [refused.lines for refused in read_roll(text).refused] == [(line,)]


@pytest.mark.parametrize(
    "text",
    [f"email,weight\n{BO},2\n{INES},1,200", f"{BO},bo,2\n{INES},ines,1,200"],
)
def test_stray_separator_does_not_shorten_a_weight(text):
    [refusal] = refusals(text)
    assert "put quotation marks" in refusal


def test_second_address_on_a_line_is_neither_lost_nor_given_a_vote():
    text = f"a@club.example\n{INES},{BO}\nb@club.example"
    [refusal] = refusals(text)
    assert refusal.startswith("line 2: a second address")


def test_marks_left_by_a_chat_program_or_terminal_are_removed():
    assert voters(f"```csv\nemail,name\n{BO},\x1b[1mBo\x1b[0m\n```") == [(BO, "Bo", 1)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [(" \n,,\n", "empty"), ("email,name\n", "no voters"), ("Inés\nBo", "no e-mail address")],
)
def test_list_without_voters_is_refused_with_the_cause(text, cause):
    with pytest.raises(RollError, match=cause):
        read_roll(text)
