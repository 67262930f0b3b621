"""Every board test also checks that the server logged no error."""

import logging
import time
from types import SimpleNamespace

import pytest

from bulletin import clerk, draft


@pytest.fixture(autouse=True)
def no_error_is_logged(caplog):
    yield
    records = caplog.get_records("call")
    assert [r.getMessage() for r in records if r.levelno >= logging.ERROR or r.exc_info] == []


@pytest.fixture
def clock(monkeypatch):
    """The board's time, which stands still until the test sets `now`."""
    fake = SimpleNamespace(now=int(time.time()))
    fake.time = lambda: fake.now
    for module in (draft, clerk):
        monkeypatch.setattr(module, "time", fake)
    return fake
