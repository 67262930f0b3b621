"""Serve the pages, the API and the feed. Run `ace migrate` first."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from portal import server
from portal.boot import start_django
from portal.children import exit_with_parent


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, metavar="DIR", help="the portal's folder")
    parser.add_argument("--host", default=server.LOOPBACK)
    parser.add_argument("--port", type=int, default=8000, metavar="N")
    parser.add_argument("--processes", type=int, default=1, metavar="N")


def run(arguments: Namespace) -> int:
    exit_with_parent()
    listener = server.listen(arguments.host, arguments.port)
    start_django(arguments.data)
    server.serve(listener, max(1, arguments.processes))
    return 0
