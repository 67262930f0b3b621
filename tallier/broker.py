"""How Celery uses Redis, for tasks that may be lost because a database says what is due."""

REDIS_OPTIONS = {
    # A worker whose acknowledgement fails, because Redis died during the task, never takes another.
    "ack_emulation": False,
    # The default is to wait for ever on a Redis that vanishes without closing its sockets.
    "socket_timeout": 10,
    "socket_connect_timeout": 5,
    "socket_keepalive": True,
}


def queue_of(signing_key: bytes) -> str:
    return f"tallier.{signing_key.hex()}"
