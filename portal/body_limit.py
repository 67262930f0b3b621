"""Refuses an oversized request before it is read; Django would spool all of it first."""

from collections.abc import Awaitable, Callable
from typing import Any

from ace import wire
from ace.api import Problem

Application = Callable[[Any, Any, Any], Awaitable[None]]


def limit_body(application: Application, most: int) -> Application:
    problem = wire.encode(Problem("limit", f"a request may be at most {most // 2**20} MiB"))

    async def limited(scope: Any, receive: Any, send: Any) -> None:
        received = 0

        async def refuse() -> None:
            headers = [(b"content-type", b"application/json"), (b"connection", b"close")]
            await send({"type": "http.response.start", "status": 413, "headers": headers})
            await send({"type": "http.response.body", "body": problem})

        async def counting() -> Any:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received <= most:
                return message
            await refuse()
            return {"type": "http.disconnect"}

        if int(dict(scope["headers"]).get(b"content-length", 0)) > most:
            await refuse()
        else:
            await application(scope, counting, send)

    return limited
