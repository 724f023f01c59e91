"""A class with its web server, for `ashwatch serve` and for the window alike."""

import gc
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from scenes.classroom.classroom import Classroom
from scenes.classroom.crew_flight import Outcome
from scenes.common.networks import LoopThread
from viewer.web.routes import Projector
from viewer.web.server import WebServer, class_socket


def write_page(path: Path, outcome: Outcome) -> None:
    from viewer.reports.debrief import write_crew_debrief  # Matplotlib's figures are slow to import

    write_crew_debrief(path, outcome)


class Hosting:
    def __init__(
        self, make_class: Callable[[], Classroom], host: str, port: int | None, projector: Projector | None
    ) -> None:
        """The port is taken first, so that no class is begun that nobody could join."""
        with ExitStack() as undoing:
            listener = undoing.enter_context(class_socket(host, port))
            self.classroom = make_class()
            undoing.callback(self.classroom.close, False)
            self.server, self._loop = WebServer(self.classroom, host, listener, projector), LoopThread()
            undoing.callback(self._loop.close)
            self._loop.run(self.server.open())
            undoing.pop_all()
        gc.collect()
        gc.freeze()  # or each full collection goes through Numba's objects too, and stops every seat for 0.2 s

    def close(self, is_for_good: bool) -> None:
        gc.unfreeze()
        try:
            self._loop.run(self.server.close())
            self._loop.close()
        finally:
            self.classroom.close(is_for_good)
