"""The button that writes a tour of the present mission, and then plays it."""

from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event

from scenes.common.files import write_whole
from scenes.common.folders import new_tour_path
from scenes.flying.manager import FlightManager
from scenes.languages import tr
from scenes.loading.writing import tour_text
from scenes.schema.scene import Scene
from viewer.app.files import Files
from viewer.panels.banners import NoticeBanner


class Abandoned(Exception):  # noqa: N818
    """The flight that was to be told has been left."""


class Walkthroughs:
    """The mission is flown ahead on a thread of its own, while the present flight goes on."""

    def __init__(self, flights: FlightManager, files: Files) -> None:
        self._flights, self._files = flights, files
        self._worker, self._is_abandoned = ThreadPoolExecutor(1, "reports"), Event()
        self._coming: Future[Scene] | None = None
        self._share = 0.0

    def begin(self, notice: NoticeBanner) -> None:
        from scenes.analysis.walkthrough.directing import walkthrough_of

        if self._flights.room.loaded.scene.drill:
            notice.tell("A tour would give this drill away. Choose a free flight.")
        elif self._coming is None:
            room, self._share = self._flights.room, 0.0
            self._is_abandoned = is_abandoned = Event()

            def note(share: float) -> None:
                if is_abandoned.is_set():
                    raise Abandoned
                self._share = share

            self._coming = self._worker.submit(walkthrough_of, room.loaded.scene, room.seat.law, note)

    def attend(self, notice: NoticeBanner) -> None:
        if self._coming is None:
            return
        if not self._coming.done():
            notice.tell(tr("Flying the mission ahead, to write its tour: {share:.0f} %", share=100 * self._share))
            return
        done, self._coming = self._coming, None
        notice.hide()
        with self._files.complaints():
            write_whole(path := new_tour_path(), tour_text(done.result()))
            self._flights.open(path)

    def abandon(self) -> None:
        self._is_abandoned.set()
        self._coming = None

    def close(self) -> None:
        self.abandon()
        self._worker.shutdown()
