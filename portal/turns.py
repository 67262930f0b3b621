"""Pages take turns at PostgreSQL.

Django gives every page request a thread and a connection of its own, so a crowd opening its
invitations would use up the server's connections, and leave none for the ballots.
"""

import threading
from collections.abc import Callable

from django.db import connection
from django.http import HttpRequest, HttpResponseBase

PAGES_AT_ONCE = 8

Handler = Callable[[HttpRequest], HttpResponseBase]


def take_turns(get_response: Handler) -> Handler:
    """A turn covers neither upload nor download, so a slow browser cannot hold one."""
    turns = threading.Semaphore(PAGES_AT_ONCE)

    def handle(request: HttpRequest) -> HttpResponseBase:
        with turns:
            try:
                return get_response(request)
            finally:
                connection.close()

    return handle
