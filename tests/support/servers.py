"""Throw-away PostgreSQL and Redis servers, so that no test touches or kills the machine's own."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg

START_SECONDS = 120
# Signals the server when the test's pipe closes, so that even a killed test leaves none behind.
TIED = 'signal=$1; shift; "$@" & read _; kill -s "$signal" $!; wait'


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def installed(program, package):
    """Debian keeps PostgreSQL's server programs off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
    if found := debian[-1] if debian else shutil.which(program):
        return str(found)
    raise RuntimeError(f"these tests need the program {program}: install the package {package}")


class _Server:
    stop_signal = "TERM"
    user = None

    def __init__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="ace-server-"))
        self.log = self.folder / "log"
        self._process = None

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error):
        if self._process:
            self._process.communicate()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _launch(self, *command):
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                ["sh", "-c", TIED, "sh", self.stop_signal, *map(str, command)],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                user=self.user,
                start_new_session=True,
            )
        self._await(answers=True)

    def _await(self, *, answers):
        deadline = time.monotonic() + START_SECONDS
        while self._answers() != answers:
            assert time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.05)


class Postgres(_Server):
    """It skips fsync unless `durable`: tests kill processes, never the machine."""

    stop_signal = "QUIT"
    # PostgreSQL refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None

    def __init__(self, *, durable=False):
        self._programs = Path(installed("initdb", "postgresql")).parent
        self._durable = durable
        super().__init__()
        self.url = self.url_of("postgres")

    def start(self):
        if self.user:
            shutil.chown(self.folder, self.user)
        layout = ["--username=ace", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
        made = subprocess.run(
            [self._programs / "initdb", *layout, "data"],
            cwd=self.folder,
            user=self.user,
            capture_output=True,
            text=True,
        )
        assert made.returncode == 0, made.stderr
        address = ["-h", "127.0.0.1", "-p", self.port, "-k", ""]
        fsync = f"--fsync={self._durable}"
        self._launch(self._programs / "postgres", "-D", "data", *address, fsync)

    def url_of(self, name):
        return f"postgres://ace@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        """The URL of an empty database."""
        name = f"ace_{secrets.token_hex(6)}"
        self.query(f"CREATE DATABASE {name}")
        return self.url_of(name)

    def cut_connections(self):
        """End every client's connection, wherever it is in its work, and say how many."""
        others = "backend_type = 'client backend' AND pid <> pg_backend_pid()"
        cut = self.query(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}")
        return len(cut)

    def query(self, statement):
        with psycopg.connect(self.url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def _answers(self):
        try:
            return bool(self.query("SELECT 1"))
        except psycopg.OperationalError:
            return False


class Redis(_Server):
    """It keeps nothing on disk, so it comes back from `kill` empty."""

    def __init__(self):
        self._program = installed("redis-server", "redis-server")
        super().__init__()
        self.url = self.url_of(0)

    def start(self):
        self._launch(self._program, "--bind", "127.0.0.1", "--port", self.port, "--save", "")

    def url_of(self, number):
        return f"redis://127.0.0.1:{self.port}/{number}"

    def kill(self):
        os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._process = None
        self._await(answers=False)

    def _answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
