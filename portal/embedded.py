"""The whole portal in one process: what `ace serve` and `ace demo` share."""

import os
import signal
import socket
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from portal import server
from portal.boot import start_django
from portal.children import exit_with_parent
from portal.terminal import say


def prepare(data: Path | None, host: str, port: int, url: str | None) -> socket.socket:
    """Take the port, then start Django with the address that links should carry."""
    exit_with_parent()
    # Stopping by `kill` or a service manager tidies up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    listener = server.listen(host, port)
    os.environ["ACE_URL"] = url or _address_of(listener)
    start_django(data, migrate=True)
    return listener


def serve(listener: socket.socket, greeting: Callable[[], Sequence[str]]) -> None:
    """`greeting` runs beside the server, so it may wait for talliers."""
    from portal import scheduler

    def greet() -> None:
        say(*greeting(), "", "Ctrl-C stops the portal.")

    with scheduler.running(_address_of(listener)):
        threading.Thread(target=greet, daemon=True).start()
        server.serve(listener)


def _address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": server.LOOPBACK, "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
