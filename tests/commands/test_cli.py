"""What all commands share."""

import os
import subprocess
import sys
from importlib.metadata import version

from django.core.management import get_commands

from portal import cli
from portal.cli import main
from portal.terminal import election_lines
from tests.support.election import question


def test_the_version_is_aces_own(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"ace {version('ace-portal')}\n"


def test_a_misspelt_command_is_corrected_and_none_of_djangos_is_taken_for_one(capsys, monkeypatch):
    monkeypatch.setattr(cli, "_run_django", lambda words: 0)
    assert main(["verfy", "record.jsonl"]) == 2
    assert "did you mean `ace verify`?" in capsys.readouterr().err
    assert {main([name]) for name in get_commands()} == {0}


def test_an_unknown_command_makes_no_data_folder(tmp_path):
    ran = subprocess.run(
        [sys.executable, "-m", "portal", "frobnicate"],
        env=os.environ | {"ACE_DATA": str(tmp_path / "data")},
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "there is no such command" in ran.stderr


def test_check_takes_a_link_that_was_cut_short_for_a_link(capsys):
    assert main(["check", "vote.example.org/check/"]) == 2
    assert "not a whole link" in capsys.readouterr().err


def test_an_error_cannot_steer_the_terminal(tmp_path, capsys):
    assert main(["verify", str(tmp_path / "absent\x1b[2J")]) == 2
    assert "absent [2J" in capsys.readouterr().err


def test_a_tallier_is_shown_the_seats_that_it_endorses(new_election):
    election = new_election(talliers=2, questions=(question(seats=2),), opened=False)
    lines = election_lines(election.charter, election.state)
    assert "Question:    Which tree? (choose 1; 2 seats; reveals winners)" in lines
