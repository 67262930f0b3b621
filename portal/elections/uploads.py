"""Voter lists, from the upload through the preview into the election.

A small list is dealt with in its request and a large one by the scheduler. Every step can be
repeated or resumed, by any process.
"""

from dataclasses import replace

import msgspec
from django.db import transaction

from ace import limits
from ace.errors import Refusal
from portal.elections import bulk, registry
from portal.elections.models import Election, Upload, UploadContent
from portal.rolls import Merged, Reading, Refused, Role, RollError, read_roll

CHUNK = limits.VOTERS_PER_ENTRY
SMALL_BYTES = 100_000
PENDING = (Upload.State.READING, Upload.State.IMPORTING)


def receive(election: Election, data: bytes, file_name: str, *, replaces: bool) -> Upload:
    """An election previews one list at a time."""
    election.uploads.filter(state__in=[Upload.State.READING, Upload.State.READ]).delete()
    upload = election.uploads.create(file_name=file_name, replaces=replaces)
    UploadContent.objects.create(upload=upload, data=data)
    _read_now_if_small(upload)
    return upload


def correct(upload: Upload, options: dict[str, object]) -> None:
    upload.options, upload.state = options, Upload.State.READING
    upload.revision += 1
    upload.save()
    _read_now_if_small(upload)


def _read_now_if_small(upload: Upload) -> None:
    if len(upload.uploadcontent.data) <= SMALL_BYTES:
        transaction.on_commit(lambda: _read(upload))


def confirm(upload: Upload) -> None:
    election = upload.election
    if upload.replaces and election.stage == Election.Stage.DRAFT:
        election.voters.all().delete()
        election.uploads.exclude(pk=upload.pk).delete()
    upload.state = Upload.State.IMPORTING
    upload.save()
    if upload.total <= CHUNK:
        transaction.on_commit(lambda: _import(upload))


def reading_of(upload: Upload) -> Reading | None:
    """The last successful reading, which a failed correction leaves in place."""
    stored = UploadContent.objects.filter(upload=upload).values_list("reading", flat=True).first()
    return msgspec.msgpack.decode(stored, type=Reading) if stored else None


def effect_of(upload: Upload) -> Reading | None:
    """What importing it would do, given the voters already listed."""
    reading = None if upload.problem else reading_of(upload)
    if reading is None or upload.replaces:
        return reading
    weights = dict(upload.election.voters.values_list("email", "weight"))
    voters, merged, refused = [], list(reading.merged), list(reading.refused)
    for voter in reading.voters:
        weight = weights.get(voter.email)
        if weight is None:
            voters.append(voter)
        elif weight == voter.weight:
            merged.append(Merged(voter.line, f"{voter.email} is already on the election's list"))
        else:
            reason = (
                f"{voter.email} is already on the list with weight {weight}, not {voter.weight}"
            )
            refused.append(Refused((voter.line,), reason))
    merged.sort(key=lambda each: each.line)
    refused.sort(key=lambda each: each.lines)
    return replace(reading, voters=tuple(voters), merged=tuple(merged), refused=tuple(refused))


def work_off() -> None:
    for upload in Upload.objects.filter(state__in=PENDING):
        (_read if upload.state == Upload.State.READING else _import)(upload)


def _read(upload: Upload) -> None:
    data = UploadContent.objects.filter(upload=upload).values_list("data", flat=True).first()
    if data is None:
        return
    options, problem, reading = dict(upload.options), "", None
    if "columns" in options:
        options["columns"] = [Role(role) for role in options["columns"]]
    try:
        reading = read_roll(bytes(data) if upload.file_name else str(data, "utf-8"), **options)
    except RollError as error:
        problem = str(error)
    unchanged = Upload.objects.filter(pk=upload.pk, state="reading", revision=upload.revision)
    total, encoded = len(reading.voters) if reading else 0, msgspec.msgpack.encode(reading)
    with transaction.atomic():
        if unchanged.update(state=Upload.State.READ, problem=problem, total=total) and reading:
            UploadContent.objects.filter(upload=upload).update(reading=encoded)


def _import(upload: Upload) -> None:
    reading = reading_of(upload)
    while reading and _import_chunk(upload, reading):
        pass


@transaction.atomic
def _import_chunk(stale: Upload, reading: Reading) -> bool:
    """Returns whether there is more to do."""
    election = Election.objects.select_for_update(no_key=True).filter(uploads=stale).first()
    upload = Upload.objects.filter(pk=stale.pk, state=Upload.State.IMPORTING).first()
    if election is None or upload is None:
        return False
    chunk = reading.voters[upload.done : upload.done + CHUNK]
    rows = [(voter.email, voter.name, voter.weight) for voter in chunk]
    try:
        if election.stage == Election.Stage.DRAFT:
            bulk.insert_voters(upload, rows)
        else:
            registry.add_late(upload, rows)
        upload.done += len(chunk)
    except Refusal as refusal:
        upload.problem = refusal.detail
    if upload.problem or upload.done == upload.total:
        upload.state = Upload.State.IMPORTED
        UploadContent.objects.filter(upload=upload).delete()
    upload.save()
    return upload.state == Upload.State.IMPORTING
