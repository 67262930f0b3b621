import pytest

from portal.rolls import RollError, read_roll
from tests.rolls.lists import BO, INES, notes, voters

LIST = f"email,name\n{INES},Inés Peña\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_with_or_without_a_byte_order_mark(encoding, mark):
    data = (mark + LIST).encode(encoding)
    assert voters(data) == [(INES, "Inés Peña", 1)]
    assert read_roll(data).encoding == encoding


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Inés Peña", "Jörg Weiß", "Søren Ågård", "Sean O\u2019Brien", "Éloïse"]),
        ("cp1252", ["René"]),
        ("mac-roman", ["Inés Peña", "Jörg Weiß", "Hélène Côté"]),
        ("mac-roman", ["René"]),
        ("cp850", ["Inés Peña", "Jörg Müller", "Hélène Côté"]),
        ("cp1250", ["Łukasz Żółć", "Jiří Dvořák", "Małgorzata Bąk"]),
        ("cp1254", ["Ayşe Y\u0131lmaz", "Çağlar Öztürk"]),
        ("cp1251", ["Иван Петров", "Мария Смирнова", "Дмитрий Кузнецов"]),
        ("cp932", ["山田 太郎", "佐藤 はなこ", "鈴木 いちろう"]),
    ],
)
def test_code_page_is_recognised_and_the_guess_is_noted(encoding, names):
    rows = "".join(f"m{number}@club.example;{name}\n" for number, name in enumerate(names))
    data = f"email;name\n{rows}".encode(encoding)
    assert [name for _, name, _ in voters(data)] == names
    assert f"read as {encoding}" in notes(data)


def test_chosen_encoding_replaces_the_guess():
    data = f"email,name\n{INES},Čeněk".encode("cp852")
    assert voters(data, encoding="cp852") == [(INES, "Čeněk", 1)]
    assert notes(data, encoding="cp852") == ""


def test_byte_order_mark_overrules_the_chosen_encoding_with_a_note():
    assert "marked as utf-8" in notes(LIST.encode("utf-8-sig"), encoding="cp1252")


@pytest.mark.parametrize("name", ["klingon", "zlib", "rot13", "unicode_escape", "", "a\0"])
def test_only_character_sets_can_be_chosen(name):
    with pytest.raises(RollError, match="not a known encoding"):
        read_roll(LIST.encode(), encoding=name)


def test_file_in_two_encodings_is_refused_at_the_odd_line():
    with pytest.raises(RollError, match=r"line 3: .* not UTF-8"):
        read_roll(LIST.encode() + f"{BO},Bö\n".encode("cp1252"))


def test_names_garbled_before_the_upload_are_pointed_out():
    assert "garbled" in notes(LIST.encode().decode("cp1252"))
