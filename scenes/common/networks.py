"""What the servers share: a listening socket, the addresses that reach it, and a thread for their event loop."""

import asyncio
import errno
import ipaddress
import socket
import threading
from collections.abc import Coroutine
from typing import Any, TypeVar

from scenes.common.errors import BadInput, quoted

LOOPBACK, EVERY_NETWORK = "127.0.0.1", "0.0.0.0"
Result = TypeVar("Result")


class PortInUse(BadInput):
    pass


def listening(host: str, port: int, option: str) -> socket.socket:
    """`option` is how the user chose the port."""
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=128
        )
    except (OSError, TypeError, ValueError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise PortInUse(f"{option}: another program is listening on port {port}; choose another") from None
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        remedy = "give an address of this computer, and a port above 1023"
        raise BadInput(f"port {port} of {quoted(host)} cannot be opened ({cause}); {remedy}") from None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def addresses_of(host: str) -> list[str]:
    """By which others can reach a server that listens there, the likeliest first."""
    if host not in (EVERY_NETWORK, "::"):
        return [f"[{host}]" if ":" in host else host]
    import psutil

    states = psutil.net_if_stats()
    cards = (each for name, each in psutil.net_if_addrs().items() if name in states and states[name].isup)
    found = [ipaddress.IPv4Address(each.address) for card in cards for each in card if each.family == socket.AF_INET]
    # Containers and virtual machines mostly take 172.x, and a room's router seldom does.
    found.sort(key=lambda each: (each.is_loopback, each.is_link_local, each.packed[0] == 172))
    return [str(each) for each in found if not each.is_loopback] or [LOOPBACK]


class LoopThread:
    """An event loop beside the window, or beside the terminal's wait."""

    def __init__(self) -> None:
        self._ready = threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve()), name="network", daemon=True)
        self._thread.start()
        self._ready.wait()

    async def _serve(self) -> None:
        self._loop, self._closing = asyncio.get_running_loop(), asyncio.Event()
        self._ready.set()
        await self._closing.wait()

    def run(self, work: Coroutine[Any, Any, Result]) -> Result:
        """Waits for it, and raises whatever it does."""
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join()
