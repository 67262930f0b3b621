"""What every Python client makes of the portal's answer."""

import pytest

from ace.api import Posted, read_reply
from ace.errors import Unreachable
from tests.protocol.support import refused

PROBLEM = b'{"rule":"stale","detail":"too late"}'


def test_a_reply_is_its_value_or_its_refusal():
    assert read_reply(200, b'{"position":7,"added later":1}', Posted) == Posted(7)
    with refused("stale", "too late"):
        read_reply(409, PROBLEM, Posted)


@pytest.mark.parametrize(
    ("status", "body"), [(200, b"<html>"), (302, b""), (404, b"<html>"), (503, PROBLEM)]
)
def test_anything_else_is_no_answer_and_names_its_status(status, body):
    with pytest.raises(Unreachable, match=str(status)):
        read_reply(status, body, Posted)
