"""Lists from mail programs, Helios and Belenios."""

import pytest

from portal.rolls import RollError, read_roll
from tests.rolls.lists import BO, INES, notes, refusals, voters


@pytest.mark.parametrize(
    "text",
    [
        f"Inés Peña <{INES}>, Bo <{BO}>",
        f"To: \"Inés Peña\" <{INES}>;\nCc: 'Bo' <{BO}>;",
        f"Inés Peña <{INES}>\nBo <{BO}>\n",
        f"Inés Peña <{INES}> Bo <{BO}>",
        f'"Inés Peña"\n <{INES}>, Bo\n <{BO}>',
        f"=?utf-8?q?In=C3=A9s_Pe=C3=B1a?= <{INES}>, Bo <mailto:{BO}>",
        f"{INES} (Inés Peña), {BO} (Bo)",
    ],
)
def test_recipients_are_read_as_mail_programs_write_them(text):
    assert voters(text) == [(INES, "Inés Peña", 1), (BO, "Bo", 1)]


@pytest.mark.parametrize(
    "text", [f"{INES}, {BO}", f"{INES};{BO};", f"{INES} {BO}", f'"{INES}" <{INES}>, {BO}']
)
def test_bare_addresses_on_one_line_are_all_read(text):
    assert voters(text) == [(INES, "", 1), (BO, "", 1)]


@pytest.mark.parametrize("name", ["Peña, Inés", '"Peña, Inés"'])
def test_comma_in_a_name_does_not_split_the_recipient(name):
    assert voters(f"{name} <{INES}>; Bo <{BO}>") == [(INES, "Peña, Inés", 1), (BO, "Bo", 1)]


@pytest.mark.parametrize(
    "broken", ["kim.club.example", "Kim <kim>", "Kim <kim@club.example", "Kim"]
)
@pytest.mark.parametrize("order", ["{0}; {1}; {2}", "{1}; {0}; {2}", "{1}; {2}; {0}"])
def test_broken_recipient_is_refused_and_the_others_are_kept(broken, order):
    reading = read_roll(order.format(broken, f"Inés <{INES}>", f"Bo <{BO}>"))
    assert [voter.email for voter in reading.voters] == [INES, BO]
    assert len(reading.refused) == 1


def test_recipient_in_a_table_keeps_the_other_columns():
    assert voters(f"weight,email\n3,Inés <{INES}>") == [(INES, "Inés", 3)]


@pytest.mark.parametrize("start", ["password,u1,", "password,login@club.example,", "u1,"])
def test_helios_login_is_neither_name_nor_address(start):
    assert voters(f"{start}{INES},Inés Peña") == [(INES, "Inés Peña", 1)]


def test_helios_voter_without_an_address_is_refused():
    assert refusals(f"password,u1,{INES},Inés\ngithub,bolund")[0].startswith("line 2: no e-mail")


@pytest.mark.parametrize(
    "text",
    [
        f"{INES},,5\n{BO}",
        f"{INES},{INES},5\n{BO},{BO}",
        f"{INES},ipena,5\n{BO},blund,",
        f'[{{"address": "{INES}", "login": "ipena", "weight": "5"}}, {{"address": "{BO}"}}]',
        f'[{{"address": "{INES}", "weight": 5}}, "{BO}"]',
    ],
)
def test_belenios_weight_is_one_where_it_is_left_out(text):
    assert voters(text) == [(INES, "", 5), (BO, "", 1)]
    assert "No weight is given on line 2" in notes(text)


@pytest.mark.parametrize("weight", ["true", "1.5", "[2]", "NaN"])
def test_json_weight_must_be_a_whole_number(weight):
    assert "whole number" in refusals(f'[{{"address": "{INES}", "weight": {weight}}}]')[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'[\n{{"address": "{INES}"\n', "line 3: not valid JSON"),
        (f'// members\n["{INES}"]', "line 1: not valid JSON"),
        ('{"questions": []}', "should be a list"),
        (f'[{{"address": "{INES}", "address": "{BO}"}}]', "twice"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_faulty_json_is_refused_with_the_cause(text, cause):
    with pytest.raises(RollError, match=cause):
        read_roll(text)
