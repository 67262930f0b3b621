"""Fixtures that any test may use: a live portal, and elections on it."""

import threading
import time

import pytest
import uvicorn


def wait_until(condition, seconds=120):
    """Return the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


@pytest.fixture(scope="session")
def portal_url(database):
    """The real web server, in a thread of the test process and on the test's database."""
    from django.conf import settings

    from portal import server

    listener = server.listen()
    web = uvicorn.Server(server.configure())
    thread = threading.Thread(target=web.run, args=([listener],), daemon=True)
    thread.start()
    wait_until(lambda: web.started)
    settings.PUBLIC_URL = f"http://127.0.0.1:{listener.getsockname()[1]}"
    settings.CSRF_TRUSTED_ORIGINS = [settings.PUBLIC_URL]
    yield settings.PUBLIC_URL
    web.should_exit = True
    thread.join(10)


@pytest.fixture
def new_election(portal_url, tmp_path_factory):
    """Makes a `LiveElection`, or one of another kind, and tidies it away afterwards."""
    from tests.support.election import LiveElection

    made = []

    def make(kind=LiveElection, **options):
        made.append(kind(portal_url, tmp_path_factory.mktemp("talliers"), **options))
        return made[-1]

    yield make
    for election in made:
        election.dispose()
