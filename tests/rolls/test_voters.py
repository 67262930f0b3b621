import pytest

from portal.rolls import RollError, parse_address, read_roll
from tests.rolls.lists import BO, INES, refusals, voters


@pytest.mark.parametrize(
    "cell",
    [INES.upper(), f"\xa0{INES}\u200b", f"mailto:{INES}", f"<{INES}>", f"'{INES}'", f'="{INES}"'],
)
def test_address_is_freed_of_case_and_wrapping(cell):
    assert voters(f"email,name\n{cell},Inés") == [(INES, "Inés", 1)]


def test_both_spellings_of_an_international_domain_compare_equal():
    assert parse_address("Bo@BÜRO.example") == parse_address("bo@xn--bro-hoa.example")


@pytest.mark.parametrize(
    "address",
    [
        "bo@club",
        "bo..lund@club.example",
        "bo lund@club.example",
        "bö@club.example",
        "bo@club.example.",
        "bo@[127.0.0.1]",
        f"#{BO}",
        f"{BO}\nBcc: {INES}",
        "b" * 65 + "@club.example",
    ],
)
def test_mistyped_address_is_refused_and_not_repaired(address):
    with pytest.raises(RollError, match="not an e-mail address"):
        parse_address(address)


def test_cell_with_two_addresses_is_refused():
    [refusal] = refusals(f'email,name\n"{BO}; Inés <{INES}>",Bo')
    assert refusal.startswith("line 2:")


def test_name_becomes_one_composed_line_without_hidden_characters():
    text = f'email,name\n{INES}," Ine\u0301s\r\n\x00\u202ePeña\u2028\tRuiz\x1b "'
    assert voters(text) == [(INES, "Inés Peña Ruiz", 1)]


def weighted(cell):
    return f"email;weight\n{INES};{cell}"


@pytest.mark.parametrize(
    ("cell", "weight"),
    [
        ("007", 7),
        ("3.0", 3),
        ("1.200E+03", 1200),
        ("3,00", 3),
        ("1\u202f200", 1200),
        ("1'200", 1200),
        ("1,200.00", 1200),
        ("1.200,00", 1200),
        ("1.234.000", 1_234_000),
        ("12,34,567", 1_234_567),
    ],
)
def test_weight_with_one_meaning_is_read(cell, weight):
    assert voters(weighted(cell)) == [(INES, "", weight)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *[(cell, "could be a decimal") for cell in ("1.234", "1,234", "1.000")],
        *[(cell, "whole number") for cell in ("2.5", "0", "-1", "two", "5%", "1.234,567", "²")],
        ("1.23E+11", "rounded"),
        ("1000000000001", "above the limit"),
        ("9" * 50, "too long"),
        ("", "missing"),
    ],
)
def test_doubtful_weight_is_refused_with_the_cause(cell, cause):
    [refusal] = refusals(weighted(cell))
    assert refusal.startswith("line 2:")
    assert cause in refusal


def test_repeated_address_is_one_voter_who_keeps_the_first_name_given():
    reading = read_roll(f"email,name\n{BO},\n{BO.upper()},Bo\n{BO},Kim")
    assert [(voter.name, voter.weight, voter.line) for voter in reading.voters] == [("Bo", 1, 2)]
    assert [merged.line for merged in reading.merged] == [3, 4]
    assert '"Kim" is another person' in reading.merged[1].reason


def test_address_with_two_weights_gets_neither():
    reading = read_roll(f"email,weight\n{BO},1\n{INES},1\n{BO},2")
    assert [voter.email for voter in reading.voters] == [INES]
    assert [refused.lines for refused in reading.refused] == [(2, 4)]
