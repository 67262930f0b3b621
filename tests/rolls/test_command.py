import json
import subprocess
import sys
from pathlib import Path

from portal.cli import main
from portal.commands.roll import check
from tests.rolls.lists import BO, INES, voters


def run(tmp_path, capsys, content, **options):
    path = tmp_path / "members.csv"
    path.write_bytes(content.encode("cp1252"))
    return check(path, **options), *capsys.readouterr()


def test_json_stands_alone_on_standard_output_and_can_be_read_back(tmp_path, capsys):
    status, out, err = run(tmp_path, capsys, f"email,name,town\n{INES},Inés,Vigo", as_json=True)
    assert (status, json.loads(out)) == (
        0,
        {"voters": [{"email": INES, "name": "Inés", "weight": 1}]},
    )
    assert "town" in err
    assert voters(out) == [(INES, "Inés", 1)]


def test_summary_gives_the_count_and_total_weight(tmp_path, capsys):
    status, out, _ = run(tmp_path, capsys, f"email,weight\n{INES},2\n{BO},5", as_json=False)
    assert (status, out.splitlines()[0]) == (0, "2 voters, total weight 7")


def test_every_faulty_line_is_listed_and_no_voter_is_printed(tmp_path, capsys):
    status, out, err = run(tmp_path, capsys, f"email\nx@\n{INES}\ny@@z", as_json=True)
    assert (status, out) == (1, "")
    assert "line 2:" in err
    assert "line 4:" in err


def test_wrong_encoding_fails_with_its_line(tmp_path, capsys):
    status, _, err = run(tmp_path, capsys, f"email\n{INES},Inés", as_json=True, encoding="utf-8")
    assert status == 1
    assert "line 2: the text is not valid utf-8" in err


def test_roll_check_reads_in_the_encoding_it_is_given(tmp_path, capsys):
    path = tmp_path / "list.csv"
    path.write_bytes("name,email\nГруша,a@example.org".encode("cp1251"))
    assert main(["roll", "check", str(path), "--json", "--encoding", "cp1251"]) == 0
    read = json.loads(capsys.readouterr().out)["voters"]
    assert read == [{"email": "a@example.org", "name": "Груша", "weight": 1}]


def test_missing_file_fails_with_its_name(tmp_path, capsys):
    assert check(tmp_path / "absent.csv", as_json=True) == 1
    assert "absent.csv" in capsys.readouterr().err


def test_reader_does_not_load_django():
    code = "import sys, portal.commands.roll; sys.exit('django' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=False
    )
    assert result.returncode == 0
