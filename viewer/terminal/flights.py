"""`fly`, `run`, `replay`, `render` and `tour`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from physics.kernel.linking import PLAIN_NUMBA, links_whole
from scenes.analysis.campaigns.dispersing import dispersed
from scenes.common.errors import BadInput, Failure, inside
from scenes.common.files import claim, write_whole
from scenes.common.networks import LOOPBACK
from scenes.flying.flights import Source, flight_from, fullest_replay_of, loaded_of
from scenes.flying.running import CCSDS_RESULTS, GROUND, RESULTS, run_to_folder
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import tour_text
from scenes.recordings.playback import end_tick_of
from scenes.recordings.recording import Recording, is_recording, read_recording
from scenes.recordings.thinning import recorded_row_s
from scenes.results.ash_files import ash_paths
from scenes.results.czml import CZML, CZML_ROWS, write_czml
from scenes.results.rows import REPORT_ROWS, KeptRows, fields_of
from scenes.results.summary import INDICATOR_TITLES
from scenes.runtime.flight import Flight
from scenes.runtime.user_law import UserLaw, read_law
from scenes.schema.conditions import parse_condition
from scenes.schema.scene import Scene
from scenes.schema.training import VIEWS
from scenes.training.alarms import level_of
from scenes.training.guide import Guide
from viewer.common.leaving_off import where_left_off
from viewer.common.preparing import has_display
from viewer.common.sentences import order_text, sentence
from viewer.common.settings import Settings
from viewer.common.words import (
    MODE_HEADS,
    clock,
    departure_text,
    figure,
    finding,
    link_outcome,
    measured_text,
    mode_rows,
    verdict,
)
from viewer.terminal.console import print_table, printable, progress_bar, ready_kernel, say
from viewer.terminal.languages import choose_language

if TYPE_CHECKING:
    from scenes.packets.port import PacketPort

MOST_ALARMS = 8


def scene_from(arguments: Namespace) -> LoadedScene:
    options = Options(arguments.orbit, arguments.satellite, arguments.advisory, arguments.set, arguments.seed)
    loaded = load(arguments.scene or DEFAULT_SCENE, options)
    if getattr(arguments, "controller", None):
        loaded.scene = loaded.scene.with_custom_law()
    if getattr(arguments, "run", None):
        loaded.scene = dispersed(loaded.scene, arguments.run)
    say(*loaded.notes)
    return loaded


def law_from(arguments: Namespace) -> UserLaw | None:
    return read_law(arguments.controller) if arguments.controller else None


def _recording_from(path: Path, law: UserLaw | None) -> Recording:
    recording = read_recording(path)
    if not recording.track:
        with inside(path):
            recording.check_law(law)
    say(*recording.loaded.to_tell)
    return recording


def _check_view(arguments: Namespace) -> None:
    if arguments.view is not None:
        arguments.view = arguments.view.lower()
        if arguments.view not in VIEWS:
            raise BadInput(f"--view: it must be one of {', '.join(VIEWS)}")


@contextmanager
def packet_port(arguments: Namespace, scene: Scene) -> Iterator["PacketPort | None"]:
    """If it was asked for."""
    if getattr(arguments, "packets", None) is None:
        if getattr(arguments, "playback", None) is not None or getattr(arguments, "packets_host", None):
            raise BadInput("--playback and --packets-host are for the packet port; give --packets too")
        yield None
        return
    from scenes.packets.gateway import Wording
    from scenes.packets.port import Ports, opened_port

    wanted = Ports(arguments.packets, arguments.playback, arguments.packets_host or LOOPBACK)
    with opened_port(scene, wanted, Wording(sentence, order_text)) as (port, ports):
        played = "" if ports.playback is None else f", and playback on port {ports.playback}"
        say(f"Ground software connects to {ports.host} on port {ports.packets}{played}.")
        yield port


def _open_window(arguments: Namespace, source: Source, law: UserLaw | None) -> None:
    _check_view(arguments)
    choose_language(arguments)
    claim(filter(None, [arguments.record]), arguments.force)
    claim(filter(None, [arguments.screenshot, arguments.stats]), force=True)
    if not has_display():
        raise Failure("there is no display to open a window on; `ashwatch run` and `ashwatch render` need none")
    from viewer.app.launch import launch

    with packet_port(arguments, loaded_of(source).scene) as port:
        launch(source, law, arguments, port)


def fly(arguments: Namespace) -> None:
    if arguments.kiosk and arguments.packets is not None:
        raise BadInput("--packets: a kiosk is for visitors, and takes no commands from outside; leave one of them out")
    if arguments.kiosk:
        arguments.scene = arguments.scene or "tour-mission"
    if arguments.is_bare:
        arguments.is_returning = not (settings := Settings.load()).first_flight_task
        _open_window(arguments, where_left_off(settings), None)
    else:
        _open_window(arguments, scene_from(arguments), law_from(arguments))


def run(arguments: Namespace) -> None:
    loaded, law = scene_from(arguments), law_from(arguments)
    if arguments.solution and not loaded.scene.drill:
        raise BadInput("--solution: this scene is not a drill; `ashwatch scenes` lists those that are")
    if arguments.solution and loaded.scene.drill and not loaded.scene.drill.has_answer:
        raise BadInput("--solution: this drill has no model answer; add [[drill.answer]]")
    _claim_results(arguments, loaded)
    flight, guide = flight_from(loaded, law, recorded_row_s(loaded.scene.time), arguments.solution)
    _write_results(arguments, loaded, flight, loaded.scene.time.last_tick, guide)


def _warn_of_unused(arguments: Namespace, names: str, why: str) -> None:
    """Released scripts may pass them, so they are not refused."""
    for name in names.split():
        if (value := getattr(arguments, name)) is not None and value is not False and value != []:
            say(f"Warning: --{name.replace('_', '-')} is not used, since {why}.")


def replay(arguments: Namespace) -> None:
    law = law_from(arguments)
    if arguments.out is None:
        _warn_of_unused(arguments, "report ccsds czml", "there is no --out to write to")
    else:
        _warn_of_unused(arguments, "record screenshot stats quit_after", "--out opens no window")
    recording = _recording_from(arguments.file, law)
    if arguments.out is None:
        _open_window(arguments, recording, law)
        return
    _claim_results(arguments, recording.loaded)
    told = len(remarks := recording.loaded.remarks)
    flight = fullest_replay_of(recording, law, recorded_row_s(recording.loaded.scene.time))
    say(*remarks[told:])
    _write_results(arguments, recording.loaded, flight, end_tick_of(flight))


def render(arguments: Namespace) -> None:
    _check_view(arguments)
    choose_language(arguments)
    if arguments.out.suffix.lower() not in (".png", ".mp4", ".gif", ".wav"):
        raise BadInput(f"{arguments.out}: its name must end in .png for a still, .mp4 or .gif for a film, or .wav")
    law, path = law_from(arguments), Path(arguments.scene)
    source = _recording_from(path, law) if is_recording(path) else scene_from(arguments)
    if isinstance(source, Recording):
        _warn_of_unused(arguments, "set seed orbit satellite advisory run", "a recording holds its own scene")
    claim([arguments.out], arguments.force)
    ready_kernel()
    from viewer.world.filming import render_to_file

    with progress_bar("Rendering") as progress:
        render_to_file(source, law, arguments, progress)
    say(f"Wrote {arguments.out}")


def tour(arguments: Namespace) -> None:
    from scenes.analysis.walkthrough.directing import walkthrough_of

    choose_language(arguments)
    loaded, law = scene_from(arguments), law_from(arguments)
    claim([out := arguments.out or Path(f"{Path(arguments.scene).stem}-tour.toml")], arguments.force)
    ready_kernel()
    with progress_bar("Flying ahead") as progress:
        told = walkthrough_of(loaded.scene, law, progress)
    write_whole(out, tour_text(told))
    begin_s = 0.0
    for step in told.tour.steps if told.tour else ():
        print(printable(f"{clock(begin_s):>9}  {step.caption}"))
        begin_s = parse_condition(step.until or "").earliest_s
    say(f"The tour is in {out}. `ashwatch fly` plays it, and `ashwatch render` films it.")


def _claim_results(arguments: Namespace, loaded: LoadedScene) -> None:
    names = [*RESULTS, *(CCSDS_RESULTS if arguments.ccsds else ()), *(["report.html"] if arguments.report else ())]
    names += [GROUND] * loaded.scene.link.contact_limited + [CZML] * arguments.czml
    claim((arguments.out / name for name in names), arguments.force)
    claim(ash_paths(arguments.out) if loaded.scene.flight.seeker else (), arguments.force)
    extras = (*CCSDS_RESULTS, "report.html", GROUND, CZML)
    if left := [name for name in extras if name not in names and (arguments.out / name).exists()]:
        say(f"Warning: these are from an earlier flight, and stay as they are: {', '.join(left)}.")
    ready_kernel()


def _write_results(
    arguments: Namespace, loaded: LoadedScene, flight: Flight, end_tick: int, guide: Guide | None = None
) -> None:
    kept, for_the_globe = KeptRows(REPORT_ROWS), KeptRows(CZML_ROWS)
    if arguments.czml:
        flight.listen(for_the_globe)  # which needs close rows, however sparse the telemetry
    with progress_bar("Flying") as progress:
        also = [kept] if arguments.report else []
        summary = run_to_folder(loaded, flight, end_tick, arguments.out, guide, arguments.ccsds, also, progress)
    if arguments.czml:
        write_czml(arguments.out / CZML, flight, fields_of(for_the_globe.all()))
    if arguments.report:
        from viewer.reports.flight import write_flight_report

        write_flight_report(arguments.out / "report.html", flight, kept.all(), summary)
    _print_outcome(flight, summary)
    say(f"The results are in {arguments.out}")
    if summary["halted"] or summary["interrupted"]:
        raise Failure(summary["halted"] or f"interrupted at {flight.t_s:g} s")


def _print_outcome(flight: Flight, summary: dict[str, Any]) -> None:
    checks = [(key, each) for key, each in summary["requirements"].items() if each["met"] is not None]
    if checks:
        rows = [
            (INDICATOR_TITLES[key], figure(each["limit"]), measured_text(each), verdict(each["met"]))
            for key, each in checks
        ]
        print_table("", ("Requirement", "Limit", "Measured", ""), rows)
    else:
        print("No requirement was judged: no mode that points lasted longer than requirements.settle_s.")
    print_table("", MODE_HEADS, mode_rows(summary))
    print(summary["mission"]["text"])
    if ash := summary.get("ash"):
        print(printable(finding(ash)))
    for event in [each for each in flight.events if level_of(each) == "warning"][:MOST_ALARMS]:
        print(f"At {clock(event['t_s'])}: {sentence(event)}")
    if link := summary.get("link"):
        print(link_outcome(link))
        for event in [each for each in flight.events if "refused" in each or each["name"] == "command_failed"][
            :MOST_ALARMS
        ]:
            print(printable(f"At {clock(event['t_s'])}: {sentence(event)}"))
    if drill := summary.get("drill"):
        print(f"Drill {'passed' if drill['passed'] else 'failed'}, with {drill['score']:g} points of 100.")
        for loss in drill["losses"]:
            print(printable(f"  −{loss['points']:.3g}: {loss['reason']}"))
    if (departed_s := summary["departed_s"]) is not None:
        say(f"Warning: {departure_text(departed_s)}")
        if links_whole():
            say(f"If the first release recorded it, try again with {PLAIN_NUMBA}=1, which rounds as that did.")
