"""The portal's settings for production, and its manners towards PostgreSQL and Redis."""

import json
import logging
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor

import httpx
import psycopg
import pytest
from django.conf import settings
from django.db import IntegrityError, OperationalError
from redis import Redis

from bulletin import reading
from portal.turns import PAGES_AT_ONCE
from tallier import tasks
from tallier.faults import retried_later
from tests.faults.deployment import Deployment
from tests.support.processes import Command
from tests.support.servers import free_port

BALLOTS = """\
# DATA TYPE: soi
# TITLE: Tree of the year
# NUMBER ALTERNATIVES: 3
# NUMBER VOTERS: 12
# ALTERNATIVE NAME 1: Ash
# ALTERNATIVE NAME 2: Birch
# ALTERNATIVE NAME 3: Cedar
6: 2,1
4: 1,3,2
2: 3
"""


@pytest.fixture
def ace(tmp_path):
    """Runs a command to its end, and returns what it printed."""

    def run(*words, status=0, **environment):
        command = Command(tmp_path / "log", *words, ACE_DATA=str(tmp_path / "data"), **environment)
        try:
            return command.finish(status)
        finally:
            command.stop()

    return run


@pytest.fixture
def ballots(tmp_path):
    (tmp_path / "trees.soi").write_text(BALLOTS)
    return tmp_path / "trees.soi"


def test_the_deployment_check_is_clean_with_an_https_address(ace):
    servers = {"DATABASE_URL": "postgres:///ace", "REDIS_URL": f"redis://127.0.0.1:{free_port()}"}
    output = ace("check", "--deploy", ACE_URL="https://vote.example.org", **servers)
    assert output == "System check identified no issues (0 silenced).\n"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://ace:sesame@127.0.0.1/ace"),
        ("DATABASE_URL", "postgres://ace:ses/ame@127.0.0.1/ace"),
        ("REDIS_URL", "sesame@127.0.0.1"),
    ],
)
def test_a_wrong_server_address_is_named_but_not_quoted(ace, name, value):
    [line] = ace("migrate", status=1, **{name: value}).splitlines()
    assert name in line
    assert "ses" not in line


def test_a_rehearsal_on_the_servers_is_right_and_leaves_nothing_there(
    ace, ballots, postgres, redis, tmp_path
):
    def databases():
        return postgres.query("SELECT datname FROM pg_database ORDER BY datname")

    before, record = databases(), tmp_path / "record.jsonl"
    options = "--reveal", "counts", "--record", record
    output = ace("simulate", ballots, *options, DATABASE_URL=postgres.url, REDIS_URL=redis.url)
    [question] = json.loads(ace("verify", record, "--json"))["questions"]
    assert question["counts"] == {"Ash": 4, "Birch": 6, "Cedar": 2}
    assert "Traceback" not in output
    assert databases() == before
    with Redis.from_url(redis.url) as client:
        assert {"cmdstat_brpop", "cmdstat_publish"} <= client.info("commandstats").keys()
        assert client.keys() == []


@pytest.mark.parametrize(("name", "scheme"), [("DATABASE_URL", "postgres"), ("REDIS_URL", "redis")])
def test_a_rehearsal_says_which_server_it_cannot_reach(ace, ballots, name, scheme):
    absent = f"{scheme}://ace:sesame@127.0.0.1:{free_port()}/0"
    output = ace("simulate", ballots, status=1, **{name: absent})
    assert f"{name}'s server" in output
    assert "sesame" not in output


def test_pages_take_turns_at_the_database_and_health_follows_it(tmp_path, postgres):
    url = postgres.new_database()
    database, crowd = url.rpartition("/")[2], 5 * PAGES_AT_ONCE

    def status(path):
        try:
            return client.get(deployment.url + path).status_code
        except httpx.ConnectError:
            return None

    def blocked():
        return len(postgres.query("SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"))

    with Deployment(tmp_path, DATABASE_URL=url) as deployment, httpx.Client(timeout=120) as client:
        deployment.start_portal("web", "web", "--port", deployment.port)
        deployment.wait(lambda: status("/api/v1/health") == 200)

        with ThreadPoolExecutor(crowd) as browsers, psycopg.connect(url) as holder:
            holder.execute("LOCK TABLE bulletin_board")
            answers = browsers.map(status, ["/"] * crowd)
            deployment.wait(lambda: blocked() >= PAGES_AT_ONCE)
            # The API answers in the meantime, so the crowd has had time to arrive.
            assert {status("/api/v1/unknown") for _ in range(crowd)} == {404}
            assert blocked() == PAGES_AT_ONCE
        assert set(answers) == {200}

        postgres.query(f"ALTER DATABASE {database} ALLOW_CONNECTIONS false")
        postgres.cut_connections()
        deployment.wait(lambda: status("/api/v1/health") == 503)
        assert status("/") == 500
        postgres.query(f"ALTER DATABASE {database} ALLOW_CONNECTIONS true")
        assert (status("/api/v1/health"), status("/")) == (200, 200)
        assert "Traceback" not in deployment.output()


@pytest.mark.parametrize("options", ["", "?ssl_ca_certs=authority.pem"])
def test_a_tallier_checks_the_certificate_of_its_broker(new_election, options):
    app = tasks.make_app(new_election().talliers[1], f"rediss://127.0.0.1:{free_port()}/0{options}")
    assert app.connection().ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED


def test_a_record_download_survives_a_cut_connection(new_election, monkeypatch):
    election, entries, cut = new_election(), reading.entries, threading.Event()
    whole = election.record()

    def entries_or_cut(head, start):
        if start and not cut.is_set():
            cut.set()
            raise OperationalError
        return entries(head, start)

    monkeypatch.setattr(reading, "entries", entries_or_cut)
    assert election.record() == whole
    assert cut.is_set()


@pytest.mark.parametrize("kind", [IntegrityError, OperationalError])
def test_the_portal_logs_nothing_that_a_database_error_quotes(kind):
    [console] = [
        each for each in logging.getLogger().handlers if each.name in settings.LOGGING["handlers"]
    ]
    row = "Failing row contains (ash@example.org)"
    try:
        try:
            raise kind(row)
        except kind as error:
            raise RuntimeError(error) from error
    except RuntimeError as error:
        failure = {
            "msg": "a task raised %r",
            "args": (error,),
            "exc_info": (RuntimeError, error, None),
        }
    record = logging.makeLogRecord(failure)
    assert console.filter(record)
    assert kind.__name__ in console.format(record)
    assert "example.org" not in console.format(record)


def test_a_tallier_outlives_an_unexpected_error_and_logs_no_share(new_election, caplog):
    election = new_election()
    share = b"a share".hex()
    with retried_later(), election.talliers[1].store.open(election.fingerprint) as ledger:
        ledger.enqueue({share: None})
        ledger.mark_sent(share, 2**70)
    assert "will try again" in caplog.text
    assert share not in caplog.text
