"""Start Qt, prepare behind a progress message, run the window, and write what was asked for at exit."""

import os
import signal
import sys
import time
import traceback
from argparse import Namespace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QApplication, QProgressBar, QWidget

from physics.kernel.compiler import is_compiled
from scenes.common.errors import Failure
from scenes.common.files import write_json
from scenes.loading.resolving import LoadedScene
from scenes.results.recording import Recording
from scenes.runtime.user_law import UserLaw
from viewer.common import preparing
from viewer.common.words import COMPILING
from viewer.world.maps import are_baked

if TYPE_CHECKING:
    from scenes.packets.port import PacketPort
    from viewer.app.base_window import BaseWindow

USUAL_COMPILE_S = 45.0
BAKING = "Preparing the maps. This happens only once."


def launch(
    source: LoadedScene | Recording, law: UserLaw | None, options: Namespace, port: "PacketPort | None" = None
) -> None:
    os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
    probe = preparing.start(preparing.PROBE)
    needs = ((COMPILING, preparing.COMPILE, is_compiled()), (BAKING, preparing.BAKE, are_baked()))
    chores = {words: preparing.start(code) for words, code, is_done in needs if not is_done}
    try:
        application = _application()
        application.setDesktopFileName("ashwatch")  # by which Wayland finds the icon
        from viewer.app.kiosk import Kiosk  # VTK loads while the others work
        from viewer.app.window import Window
        from viewer.graphics.contexts import context_for_windows
        from viewer.widgets.theme import apply_theme
        from viewer.world.picture import World

        apply_theme(application)
        preparing.require_opengl(probe, may_use_qt=True)
        if chores:
            _wait_for(list(chores.values()), next(iter(chores)))
    finally:
        for each in (probe, *chores.values()):
            each.kill()
            each.wait()
    world = World(context_for_windows(), options.texture)
    try:
        if getattr(options, "kiosk", False) and isinstance(source, LoadedScene):
            _run(application, Kiosk(world, source, law, options), options)
        else:
            _run(application, Window(world, source, law, options, port), options)
    finally:
        world.canvas.close()


@cache
def _application() -> QApplication:
    """It is kept to the end, so that no window outlives it."""
    return QApplication(["ashwatch"])


def _wait_for(chores: list[Any], words: str) -> None:
    from viewer.widgets import column, label

    print(words, file=sys.stderr)
    splash, bar, started_s = QWidget(), QProgressBar(), time.monotonic()
    splash.setWindowTitle("Getting ready")
    splash.setLayout(column(label("Ashwatch", "title"), label(words), bar, margin=28))
    splash.show()
    while any(each.poll() is None for each in chores):
        bar.setValue(int(100 * np.tanh(1.5 * (time.monotonic() - started_s) / USUAL_COMPILE_S)))
        QApplication.processEvents()
        if not splash.isVisible():
            raise KeyboardInterrupt
        time.sleep(0.05)
    splash.hide()


def _run(application: QApplication, window: "BaseWindow", options: Namespace) -> None:
    first_frame_s, failures = list[float](), list[BaseException]()  # by the wall's clock, and by this thread's

    def report(kind: type[BaseException], error: BaseException, trace: Any) -> None:
        """PyQt would abort, and lose the flight."""
        failures.append(error)
        traceback.print_exception(kind, error, trace)
        if len(failures) > 20:
            QTimer.singleShot(0, window.close)

    def finish() -> None:
        if options.stats and first_frame_s:
            write_json(options.stats, _statistics(window, options.started_s, *first_frame_s))
        if options.screenshot and not window.screenshot().save(str(options.screenshot), "PNG"):
            failures.append(OSError(f"{options.screenshot} could not be written"))

    def on_first_frame() -> None:
        first_frame_s.extend([time.perf_counter(), time.thread_time()])
        if options.quit_after is not None:
            QTimer.singleShot(min(2**31 - 1, round(1e3 * options.quit_after)), Qt.TimerType.PreciseTimer, window.close)

    sys.excepthook = report
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, lambda *_: QTimer.singleShot(0, window.close))
    window.first_frame.connect(on_first_frame)
    window.closing.connect(finish)
    window.closing.connect(lambda: application.exit())
    window.show()
    application.exec()
    if failures:
        raise Failure(f"the window met an error: {failures[0]}")


def _statistics(window: "BaseWindow", started_s: float, first_frame_s: float, first_busy_s: float) -> dict[str, float]:
    frames_ms, late_ms = (
        1e3 * np.array(list(each) or [0.0]) for each in (window.frame_times_s, window.room.tick_lateness_s)
    )
    return {
        "frames": window.frames,
        "frame_ms_median": float(np.median(frames_ms)),
        "frame_ms_p95": float(np.percentile(frames_ms, 95)),
        "frame_busy_ms_mean": 1e3 * (time.thread_time() - first_busy_s) / window.frames,
        "first_frame_s": first_frame_s - started_s,
        "tick_late_ms_p99": float(np.percentile(late_ms, 99)),
        "sim_s": window.room.seat.latest.t_s,
        "wall_s": time.perf_counter() - first_frame_s,
    }
