"""Listen on this machine alone, and serve the page until Ctrl-C."""

import asyncio
import errno
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn

from strutfit.app.guard import Guard
from strutfit.app.pool import Pool
from strutfit.app.routes import application
from wallspec.core.errors import InputError
from wallspec.core.units import conversion

HOST = "127.0.0.1"
USUAL_PORT = 8642


def listen(port: int | None) -> socket.socket:
    """With no `port`, the usual one or else any that is free."""
    if port is None:
        with suppress(InputError):
            return listen(USUAL_PORT)
        return listen(0)
    if not 0 <= port <= 65535:
        raise InputError(f"--port {port}: give a number from 1 to 65535, or 0 for any free port.")
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        busy = error.errno == errno.EADDRINUSE
        cause = "is in use, perhaps by another strutfit app" if busy else "may not be used here"
        raise InputError(
            f"--port {port}: that port {cause}. Give another, or leave --port out for a free one."
        ) from None
    # Otherwise each short answer waits 40 ms for the browser's acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class Server(uvicorn.Server):
    """`on_start` is called with the page's address, once it answers there."""

    def __init__(
        self, listener: socket.socket, launched: Path | None, on_start: Callable[[str], None]
    ) -> None:
        port = listener.getsockname()[1]
        self._address, self._on_start = f"http://{HOST}:{port}/", on_start
        self._listener, self._pool = listener, Pool(launched)
        config = uvicorn.Config(
            Guard(application(self._pool, launched), port),
            log_config=None,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        super().__init__(config)

    def serve_until_stopped(self) -> None:
        # asyncio's own loop, since on Windows no other can start a process.
        with self._listener, suppress(KeyboardInterrupt):
            asyncio.run(self.serve([self._listener]))

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await self._pool.add_worker()
        await super().startup(sockets)
        self._on_start(self._address)
        # The units take half a second to load, which the first "3 m" should not wait for.
        asyncio.get_running_loop().run_in_executor(None, conversion, "m", "mm")

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await self._pool.close()  # first, or a running job would hold its connection open
        await super().shutdown(sockets)
