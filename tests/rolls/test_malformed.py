"""Whatever comes in, the reader gives a sound `Reading` or a `RollError`."""

import json

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from portal.rolls import ENCODINGS, Role, RollError, limits, parse_address, read_roll
from tests.rolls.lists import BO, INES, saved, unzipped, workbook, zipped

seeded = settings(
    derandomize=True, deadline=None, max_examples=200, suppress_health_check=list(HealthCheck)
)

WORDS = [INES, BO, "email", "name", "weight", "Prénom", "password", "Inés", "Total", "3", "1.234"]
SYNTAX = [*",;\t|\n\r\"'<>@()[]{}\\# \0\ud800\ufeff", "sep=;\n", "To:", "mailto:", "=?x?b?a?="]
pieces = st.sampled_from(WORDS) | st.sampled_from(SYNTAX) | st.text(max_size=3)
cells = st.sampled_from(["", *WORDS]) | st.lists(pieces, max_size=3).map("".join)
tables = st.lists(st.lists(cells, max_size=5).map(",".join), max_size=6).map("\n".join)
texts = tables | st.lists(pieces, max_size=30).map("".join)
documents = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | cells,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(cells, inner, max_size=3),
    max_leaves=8,
)
WORKBOOK = saved(workbook(Members=[("email", "weight"), (INES, 2), (BO, "=1+1")]))


def assert_sound(data, **options):
    try:
        reading = read_roll(data, **options)
    except RollError as error:
        assert str(error).encode()
        return
    assert reading.voters or reading.refused
    assert len({voter.email for voter in reading.voters}) == len(reading.voters)
    for voter in reading.voters:
        assert parse_address(voter.email) == voter.email == voter.email.lower()
        assert 1 <= voter.weight <= limits.MAX_TOTAL_WEIGHT
    shown = [*reading.notes, *map(str, reading.refused), *(voter.name for voter in reading.voters)]
    assert not any(byte < 32 for text in shown for byte in text.encode())


def damaged(data, position, junk):
    position %= len(data)
    return data[:position] + junk + data[position + len(junk) :]


@seeded
@given(texts, st.none() | st.lists(st.sampled_from(Role), max_size=4))
def test_malformed_text_never_crashes_the_reader(text, columns):
    assert_sound(text)
    assert_sound(text, columns=columns)


@seeded
@given(texts, st.sampled_from(list(ENCODINGS)), st.binary(), st.sampled_from(list(ENCODINGS)))
def test_malformed_bytes_never_crash_the_reader(text, written_as, junk, read_as):
    data = text.encode(written_as, "replace") + junk
    assert_sound(data)
    assert_sound(data, encoding=read_as)


@seeded
@given(st.lists(documents, max_size=3))
def test_malformed_json_never_crashes_the_reader(entries):
    assert_sound(json.dumps(entries))


@settings(seeded, max_examples=60)
@given(st.sampled_from(list(unzipped(WORKBOOK))), st.integers(0, 9_999), st.binary(max_size=4))
def test_damaged_workbook_never_crashes_the_reader(part, position, junk):
    parts = unzipped(WORKBOOK)
    assert_sound(zipped(parts | {part: damaged(parts[part], position, junk)}))
    assert_sound(damaged(WORKBOOK, position, junk))
