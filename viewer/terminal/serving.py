"""`serve` and `dictionary`."""

import math
import signal
import threading
import time
from argparse import Namespace
from contextlib import ExitStack, closing

from scenes.classroom.classroom import Classroom, key_of
from scenes.classroom.crew_flight import check_flyable
from scenes.classroom.register import read_register, unfinished
from scenes.common.errors import counted
from scenes.loading.resolving import LoadedScene
from scenes.packets.xtce import xtce_of
from viewer.common.words import clock
from viewer.terminal.console import print_table, ready_kernel, say
from viewer.terminal.flights import packet_port, scene_from
from viewer.web.hosting import Hosting, write_page
from viewer.world.projecting import Projector, Showing

NO_STICK = "Warning: this drill is flown with a stick, which a browser's console does not have."
ON_LOOPBACK = "Only this computer can join. To open the class to the room's network, add --host 0.0.0.0"
WAIT_S = 0.1


def dictionary(arguments: Namespace) -> None:
    print(xtce_of(scene_from(arguments).scene))


def _classroom(arguments: Namespace, loaded: LoadedScene) -> Classroom:
    is_seeded = arguments.seed is not None
    ready_kernel()
    if not arguments.new and (folder := unfinished(key_of(loaded, arguments.crews, is_seeded))):
        classroom = Classroom.resume(folder, write_page)
        reached = clock(max(each.seat.heard[1] for each in classroom.crews))
        say(f"Resuming the class of {classroom.register.utc} UTC, at {reached}. To start afresh, add --new.")
        return classroom
    if not arguments.new and (folder := unfinished()):
        last = read_register(folder)
        crews = counted(len(last.crews), "crew")
        say(f"This is a new class. '{last.title}', with {crews}, can still be resumed by its own command.")
    return Classroom.begin(loaded, arguments.crews, is_seeded, write_page)


def _announce(hosting: Hosting) -> None:
    server, classroom = hosting.server, hosting.classroom
    print(f"Trainees open {' or '.join(server.addresses)} and give their crew's code.")
    print_table("", ("Crew", "Code"), [(str(each.number), each.entry.code) for each in classroom.crews])
    print(f"The instructor opens this, and keeps it secret:\n{server.instructors_address}", flush=True)
    waiting = sum(each.entry.is_frozen for each in classroom.crews)
    say(*[ON_LOOPBACK] * (not server.is_open))
    say(*[f"Start the {counted(waiting, 'waiting crew')} from the instructor's page."] * bool(waiting))
    say(f"The recordings and debriefs go to {classroom.folder}", "Ctrl-C stops the server.")


def serve(arguments: Namespace) -> None:
    loaded, stopping = scene_from(arguments), threading.Event()
    check_flyable(loaded.scene)
    say(*[NO_STICK] * bool(loaded.scene.drill and loaded.scene.drill.answer_stick != "none"))
    with ExitStack() as stack:
        port = stack.enter_context(packet_port(arguments, loaded.scene))
        projector = stack.enter_context(closing(Projector()))
        hosting = Hosting(lambda: _classroom(arguments, loaded), arguments.host, arguments.port, projector.request)
        classroom = hosting.classroom
        end_s = time.monotonic() + (math.inf if arguments.quit_after is None else arguments.quit_after)
        stack.callback(lambda: _close(hosting, is_on_time=time.monotonic() >= end_s))
        for each in (signal.SIGINT, signal.SIGTERM):
            stack.callback(signal.signal, each, signal.signal(each, lambda *_: stopping.set()))
        if port:
            port.follow(lambda: classroom.crews[0].seat)
            stack.callback(port.follow, lambda: None)
        _announce(hosting)
        while not stopping.is_set() and time.monotonic() < end_s:
            projector.answer(lambda: _showing(classroom), WAIT_S)


def _showing(classroom: Classroom) -> Showing | None:
    crew = classroom.projected
    return Showing(crew.flight.room.instructors_seat, classroom.view, crew.title) if crew else None


def _close(hosting: Hosting, is_on_time: bool) -> None:
    is_kept = hosting.classroom.is_under_way and not is_on_time
    hosting.close(is_for_good=not is_kept)
    say(*["The class is kept. The same command resumes it."] * is_kept)
