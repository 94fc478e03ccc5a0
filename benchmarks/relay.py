"""A slow, distant link between two loopback ports."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

BITS_PER_S = 9600

_DELAY_S = 0.3  # each way
_SLICE_BYTES = 16


@contextmanager
def thin_link(server_port: int, narrowed: threading.Event) -> Iterator[int]:
    """The port at which the server can be reached through the link. It is fast until `narrowed` is set."""

    async def join(client_in: asyncio.StreamReader, client_out: asyncio.StreamWriter) -> None:
        server_in, server_out = await asyncio.open_connection("127.0.0.1", server_port)
        await asyncio.gather(_carry(client_in, server_out, narrowed), _carry(server_in, client_out, narrowed))

    async def serve(server: asyncio.Server) -> None:
        async with server:
            await done.wait()

    done = asyncio.Event()
    with asyncio.Runner() as runner:
        server = runner.run(asyncio.start_server(join, "127.0.0.1", 0))
        thread = threading.Thread(target=runner.run, args=(serve(server),), daemon=True)
        thread.start()
        try:
            yield server.sockets[0].getsockname()[1]
        finally:
            runner.get_loop().call_soon_threadsafe(done.set)
            thread.join()


async def _carry(source: asyncio.StreamReader, sink: asyncio.StreamWriter, narrowed: threading.Event) -> None:
    """Bytes queue for the wire, cross it at its rate, and come out after the delay."""
    loop, free_s = asyncio.get_running_loop(), 0.0

    def deliver(data: bytes) -> None:
        if not sink.is_closing():
            sink.write(data)

    with suppress(ConnectionError, asyncio.CancelledError):
        while data := await source.read(_SLICE_BYTES):
            if narrowed.is_set():
                free_s = max(free_s, loop.time()) + 8 * len(data) / BITS_PER_S
                loop.call_at(free_s + _DELAY_S, deliver, data)
            else:
                deliver(data)
    sink.close()
