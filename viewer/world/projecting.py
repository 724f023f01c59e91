"""The 3D view of a live flight with no display, for a projector's browser."""

import io
import queue
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from scenes.common.errors import Failure
from scenes.flying.seat import Seat

if TYPE_CHECKING:
    from viewer.world.picture import World
    from viewer.world.studio import Tripod

SIZE, BUSY_SHARE = (1280, 720), 0.5  # it draws for at most this share of the time, so that the flights keep theirs


class Showing(NamedTuple):
    seat: Seat
    view: str
    caption: str


class Projector:
    """Any thread may ask for a picture. The main one draws it, as Qt requires, and loads nothing until then."""

    def __init__(self) -> None:
        self._requests: queue.SimpleQueue[Future[bytes]] = queue.SimpleQueue()
        self._studio, self._drawn_s = ExitStack(), 0.0
        self._world: World | None = None
        self._shown: tuple[Seat, Tripod] | None = None

    def request(self) -> Future[bytes]:
        self._requests.put(wanted := Future[bytes]())
        return wanted

    def answer(self, showing: Callable[[], Showing | None], wait_s: float) -> None:
        """The next request, if one comes in that time."""
        try:
            wanted = self._requests.get(timeout=wait_s)
        except queue.Empty:
            return
        if not wanted.set_running_or_notify_cancel():
            return
        try:
            wanted.set_result(self._draw(showing()))
        except Exception as error:  # the class goes on without it
            wanted.set_exception(error)
        else:
            time.sleep(min(1.0, (time.monotonic() - self._drawn_s) * (1 / BUSY_SHARE - 1)))

    def _draw(self, showing: Showing | None) -> bytes:
        if showing is None:
            raise Failure("no crew is on the projector: choose one on the instructor's page")
        from PIL import Image

        from viewer.world.look import Look
        from viewer.world.quality import LOW
        from viewer.world.studio import Tripod, studio

        seat, view, caption = showing
        self._world = self._world or self._studio.enter_context(studio(None))
        if self._shown is None or self._shown[0] is not seat:
            if self._shown:
                self._shown[1].close()
            self._shown = (
                seat,
                Tripod(self._world, seat.scene, seat.eruption, Look(view, quality=LOW, caption=caption), SIZE),
            )
        tripod, last_s, self._drawn_s = self._shown[1], self._drawn_s, time.monotonic()
        if tripod.look.view != view:
            tripod.show(view)
        image, data = tripod.frame(seat.latest, self._drawn_s - last_s), io.BytesIO()
        pixels = image.constBits().asstring(image.sizeInBytes())  # type: ignore[union-attr]
        Image.frombuffer("RGB", SIZE, pixels, "raw", "BGRX").save(data, "JPEG", quality=85)
        return data.getvalue()

    def close(self) -> None:
        self._shown = self._world = None
        self._studio.close()
