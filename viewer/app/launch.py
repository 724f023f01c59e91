"""Start Qt, prepare behind the start screen, run the window, and write what was asked for at exit."""

import importlib
import os
import signal
import subprocess
import sys
import time
import traceback
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from PyQt6.QtCore import QEventLoop, Qt, QTimer
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import QApplication, QWidget

from physics.kernel.compiler import is_compiled
from scenes.common.errors import Failure
from scenes.common.files import write_json
from scenes.flying.flights import Source, loaded_of
from scenes.loading.resolving import LoadedScene
from scenes.runtime.user_law import UserLaw
from viewer.app.lobby import Lobby
from viewer.common import preparing
from viewer.common.cards import GAME
from viewer.common.words import COMPILING
from viewer.widgets.theme import apply_theme
from viewer.world.maps import are_baked

if TYPE_CHECKING:
    from scenes.packets.port import PacketPort
    from viewer.app.base_window import BaseWindow

BAKING = "Preparing the maps. This happens only once."
POLL_MS, SHOWS_WITHIN_S = 50, 10.0


def launch(source: Source, law: UserLaw | None, options: Namespace, port: "PacketPort | None" = None) -> None:
    os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
    is_kiosk = getattr(options, "kiosk", False) and isinstance(source, LoadedScene)
    with ExitStack() as children:
        lobby = _get_ready(source, options, children, may_choose=not is_kiosk and law is None)
    if lobby and not lobby.isVisible():
        return
    from viewer.app.kiosk import Kiosk
    from viewer.app.window import Window
    from viewer.graphics.contexts import context_for_windows
    from viewer.world.picture import World

    if lobby and (lobby.chosen or lobby.wants_game):
        source, options.is_returning, options.menu = lobby.chosen or source, False, False
    world = World(context_for_windows(), options.texture)
    try:
        if is_kiosk and isinstance(source, LoadedScene):
            _run(Kiosk(world, source, law, options), options, lobby)
            return
        window = Window(world, source, law, options, port)
        if lobby and not options.size:
            window.restoreGeometry(lobby.saveGeometry())
        if lobby and lobby.wants_game:
            window.choose(GAME)
        _run(window, options, lobby)
    finally:
        world.canvas.close()


@cache
def _application() -> QApplication:
    """It is kept to the end, so that no window outlives it."""
    application = QApplication(["ashwatch"])
    application.setDesktopFileName("ashwatch")  # by which Wayland finds the icon
    apply_theme(application)
    return application


def _close_on_signals(window: QWidget) -> None:
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, lambda *_: QTimer.singleShot(0, window.close))


def _get_ready(source: Source, options: Namespace, children: ExitStack, may_choose: bool) -> Lobby | None:
    """The start screen comes first, where there is anything to wait for. If it comes back closed, the user has left."""

    def start(code: str) -> "subprocess.Popen[bytes]":
        child = preparing.start(code)
        children.callback(child.wait)
        children.callback(child.kill)
        return child

    if is_compiled() and are_baked():
        probe = start(preparing.PROBE)
        _application()
        importlib.import_module("viewer.app.window")  # VTK loads while the probe works
        preparing.require_opengl(probe, may_use_qt=True)
        return None
    print(BAKING if is_compiled() else COMPILING, file=sys.stderr)
    chores = [] if is_compiled() else [start(preparing.COMPILE)]
    _application()
    (lobby := Lobby(None if getattr(options, "menu", False) else loaded_of(source), may_choose)).show()
    children.callback(lobby.let_go_of_pads)
    _close_on_signals(lobby)  # or the compile would outlive us
    _wait(lobby, lambda: lobby.shown_s is not None or time.perf_counter() > options.started_s + SHOWS_WITHIN_S, options)
    chores += [] if are_baked() else [start(preparing.BAKE)]  # only now, since a laptop may have but two cores
    probe = start(preparing.PROBE)
    if _wait(lobby, lambda: probe.poll() is not None, options):
        preparing.require_opengl(probe, may_use_qt=True)
    _wait(lobby, lambda: all(each.poll() is not None for each in chores), options)
    return lobby


def _wait(lobby: Lobby, is_done: Callable[[], bool], options: Namespace) -> bool:
    """False if the lobby has been closed. With `--menu` it is the first frame, so `--quit-after` counts from it."""
    (timer := QTimer()).start(POLL_MS)
    has_end = getattr(options, "menu", False) and options.quit_after is not None
    while lobby.isVisible() and not is_done():
        lobby.show_progress()
        lobby.read_pads()
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        if has_end and lobby.shown_s and time.perf_counter() > lobby.shown_s + options.quit_after:
            _write_outputs(options, lobby.grab, lambda: _statistics_of(lobby, options.started_s))
            lobby.close()
    timer.stop()
    return lobby.isVisible()


def _write_outputs(options: Namespace, picture: Callable[[], QPixmap], statistics: Callable[[], object]) -> None:
    if options.stats:
        write_json(options.stats, statistics())
    if options.screenshot and not picture().save(str(options.screenshot), "PNG"):
        raise Failure(f"{options.screenshot} could not be written")


def _run(window: "BaseWindow", options: Namespace, lobby: Lobby | None) -> None:
    application = _application()
    first_frame_s, failures = list[float](), list[BaseException]()  # by the wall's clock, and by this thread's

    def report(kind: type[BaseException], error: BaseException, trace: Any) -> None:
        """PyQt would abort, and lose the flight."""
        failures.append(error)
        traceback.print_exception(kind, error, trace)
        if len(failures) > 20:
            QTimer.singleShot(0, window.close)

    def finish() -> None:
        def statistics() -> dict[str, float]:
            shown = {"start_screen_s": lobby.shown_s - options.started_s} if lobby and lobby.shown_s else {}
            return (_statistics(window, options.started_s, *first_frame_s) if first_frame_s else {}) | shown

        try:
            _write_outputs(options, window.screenshot, statistics)
        except Failure as error:
            failures.append(error)

    def on_first_frame() -> None:
        first_frame_s.extend([time.perf_counter(), time.thread_time()])
        if options.quit_after is not None:
            QTimer.singleShot(min(2**31 - 1, round(1e3 * options.quit_after)), Qt.TimerType.PreciseTimer, window.close)

    sys.excepthook = report
    _close_on_signals(window)
    window.first_frame.connect(on_first_frame)
    window.closing.connect(finish)
    window.closing.connect(lambda: application.exit())
    window.show()
    if lobby:
        lobby.hide()
        lobby.deleteLater()
    application.exec()
    if failures:
        raise Failure(f"the window met an error: {failures[0]}")


def _statistics_of(lobby: Lobby, started_s: float) -> dict[str, float]:
    """Of a launch that ended before there was anything to fly."""
    shown_s = lobby.shown_s or started_s
    idle = dict.fromkeys(("frame_ms_median", "frame_ms_p95", "frame_busy_ms_mean", "tick_late_ms_p99", "sim_s"), 0.0)
    times_s = dict.fromkeys(("first_frame_s", "start_screen_s"), shown_s - started_s)
    return {"frames": 1, **idle, **times_s, "wall_s": time.perf_counter() - shown_s}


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
