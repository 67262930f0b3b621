"""How Celery uses Redis, for tasks that may be lost because a database says what is due."""

REDIS_OPTIONS = {
    # A worker whose acknowledgement fails, because Redis died during the task, never takes another.
    "ack_emulation": False,
    # The default is to wait for ever on a Redis that vanishes without closing its sockets.
    "socket_timeout": 10,
    "socket_connect_timeout": 5,
    "socket_keepalive": True,
}


def with_verified_tls(url: str) -> str:
    """Unless told otherwise, Celery accepts any certificate."""
    if not url.startswith("rediss://") or "ssl_cert_reqs=" in url:
        return url
    return f"{url}{'&' if '?' in url else '?'}ssl_cert_reqs=required"


def queue_of(signing_key: bytes) -> str:
    return f"tallier.{signing_key.hex()}"
