import pytest

from portal.rolls import Column, Role, RollError, read_roll
from tests.rolls.lists import BO, INES, notes, voters


@pytest.mark.parametrize(
    "header",
    [
        "Surname;First_Name;E-mail Address;Voting weight",
        "NOM;Prénom;Courriel;Nombre de voix",
        "Name;Vorname;E-Mail (privat);Stimmen",
        "Apellidos;Nombre;Correo electrónico;Peso",
    ],
)
def test_headers_are_understood_in_four_languages(header):
    assert voters(f"{header}\nPeña;Inés;{INES};4") == [(INES, "Inés Peña", 4)]


def test_full_name_is_not_doubled_by_its_parts():
    assert voters(f"name,first name,email\nInés Peña,Inés,{INES}") == [(INES, "Inés Peña", 1)]


@pytest.mark.parametrize(
    "text",
    [
        f"email,Membership no\n{INES},17\n{BO},4",
        f"email,Member\n{INES},17\n{BO},4",
        f"email,Shares\n{INES},17\n{BO},4",
        f"{INES},17\n{BO},4",
        f"{INES},Inés,17\n{BO},Bo,4",
        f"{INES},ines,10417\n{BO},bo,10233",
        f"{INES},17,3\n{BO},4,9",
    ],
)
def test_other_numbers_are_not_weights_and_the_note_says_how_to_make_them_so(text):
    assert [weight for _, _, weight in voters(text)] == [1, 1]
    assert "mark it as the weight" in notes(text)


def test_postal_address_is_not_mistaken_for_the_email_column():
    assert voters(f"Address,Contact\n1 High St,{INES}") == [(INES, "", 1)]


def test_second_column_of_addresses_is_pointed_out():
    text = f"Sponsor,Email\n{BO},{INES}"
    assert voters(text) == [(INES, "", 1)]
    assert "holds addresses too" in notes(text)


def test_names_without_a_header_are_found_by_content_with_a_note():
    text = f"7,Inés,Peña,{INES}\n8,Bo,Lund,{BO}"
    assert voters(text) == [(INES, "Inés Peña", 1), (BO, "Bo Lund", 1)]
    assert "taken as the last name" in notes(text)


def test_preview_shows_the_columns_and_takes_corrections():
    text = f"Who,Email,Shares\nInés,{INES},17\nBo,{BO},4"
    assert read_roll(text).columns[2] == Column("Shares", ("17", "4"), Role.IGNORE)
    corrected = voters(text, columns=[Role.NAME, Role.EMAIL, Role.WEIGHT])
    assert corrected == [(INES, "Inés", 17), (BO, "Bo", 4)]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (["email"], "has 3 columns"),
        (["name", "name", "ignore"], "exactly one"),
        (["email", "email", "ignore"], "exactly one"),
        (["email", "weight", "weight"], "at most one"),
        (["email", "age", "name"], "role is one of"),
    ],
)
def test_corrections_that_cannot_work_are_refused(columns, cause):
    with pytest.raises(RollError, match=cause):
        read_roll(f"{INES},a,b", columns=columns)
