"""Voter lists, from the upload to the election."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.elections import uploads
from portal.elections.forms import voters as voter_forms
from tests.admin.support import addresses, text_of

pytestmark = pytest.mark.stack


def upload(election, content, **more):
    field = "pasted" if isinstance(content, str) else "file"
    value = content if isinstance(content, str) else SimpleUploadedFile("members.csv", content)
    page = election.post("add-voters", **{field: value}, **more)
    return election.row.uploads.last().pk, text_of(page)


def listed(election):
    return dict(election.row.voters.values_list("email", "weight"))


def test_refused_lines_are_left_out_only_with_consent(draft):
    election = draft(voters=0, talliers=0)
    number, preview = upload(election, "a@example.org\nb at example.org\nA@example.org")
    assert "To add: 1 Merged: 1 Refused: 1 Line 2:" in preview
    assert "Tick this" in text_of(election.post("upload", number, revision=0))
    assert not listed(election)
    election.post("upload", number, revision=0, leave_out="on")
    assert listed(election) == {"a@example.org": 1}


def test_a_column_becomes_a_weight_only_when_the_administrator_says_so(draft):
    election = draft(voters=0, talliers=0)
    number, preview = upload(election, b"Number;Email\n12;a@example.org\n30;b@example.org")
    assert "Number Not used" in preview
    [note] = uploads.reading_of(election.row.uploads.get()).notes
    assert note in preview.replace("&quot;", '"')
    wrong = election.post("columns", number, column0="weight", column1="ignore")
    assert "could not be read" in text_of(wrong)
    election.post("columns", number, column0="weight", column1="email")
    assert "preview has changed" in text_of(election.post("upload", number, revision=0))
    election.post("upload", number, revision=2)
    assert listed(election) == {"a@example.org": 12, "b@example.org": 30}


def test_a_second_list_never_changes_a_listed_voter_silently(draft):
    election = draft(voters=2, talliers=0)
    rows = "email,weight\nplot1@example.org,1\nplot2@example.org,9\nnew@example.org,2"
    number, preview = upload(election, rows)
    assert "Line 3: plot2@example.org is already on the list with weight 1, not 9" in preview
    election.post("upload", number, revision=0, leave_out="on")
    assert listed(election) == dict.fromkeys(addresses(2), 1) | {"new@example.org": 2}
    election.post("discard", number)
    assert listed(election) == dict.fromkeys(addresses(2), 1)


def test_an_import_can_replace_the_list(draft):
    election = draft(talliers=0)
    number, preview = upload(election, "plot1@example.org", replaces="on")
    assert "removes the 3 voters" in preview
    assert len(listed(election)) == 3
    election.post("upload", number, revision=0)
    assert listed(election) == {"plot1@example.org": 1}


def test_a_large_list_is_imported_in_the_background_and_resumes_after_a_crash(draft, monkeypatch):
    election = draft(voters=0)
    number, page = upload(election, "\n".join(addresses(5_500)))
    assert "Reading the list" in page
    uploads.work_off()
    assert "0 of 5,500" in text_of(election.post("upload", number, revision=0))
    import_chunk = uploads._import_chunk
    with monkeypatch.context() as patch:
        patch.setattr(uploads, "_import_chunk", lambda *given: import_chunk(*given) and 1 / 0)
        with pytest.raises(ZeroDivisionError):
            uploads.work_off()
    assert "2,000 of 5,500" in text_of(election.get("upload", number))
    assert election.post("open").status_code == 409
    uploads.work_off()
    assert listed(election).keys() == set(addresses(5_500))


def test_what_is_not_a_list_is_refused_with_its_cause(draft, monkeypatch):
    election = draft(talliers=0)
    assert "PDF" in upload(election, b"%PDF-1.7\n")[1]
    assert "Either choose a file" in text_of(election.post("add-voters"))
    monkeypatch.setattr(voter_forms, "MAX_UPLOAD_BYTES", 10)
    assert "larger than 50 MB" in upload(election, b"a@example.org\n")[1]
    assert len(listed(election)) == 3
