"""The command line: it parses, calls in, and turns errors into messages."""

import argparse
import atexit
import gc
import importlib
import math
import os
import re
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

from viewer.common import streams

VERSION = "1.0.0"
INTERRUPTED = "ashwatch: interrupted"
OF_THE_WINDOW = {  # options that say nothing of what to fly, or how
    *("language", "no_terminal", "quality", "size", "texture", "quit_after", "screenshot", "stats"),
}


def number(kind: Callable[[str], float], low: float, high: float = math.inf) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if low <= (value := kind(text)) <= high and math.isfinite(value):
                return value
        except (ValueError, OverflowError):
            pass
        span = f"from {low:g} to {high:.10g}" if high < math.inf else f"of at least {low:g}"
        noun = "whole number" if kind is int else "number"
        raise argparse.ArgumentTypeError(f"it must be a {noun} {span}, not '{text}'")

    return parse


PORT = number(int, 0, 65535)


def size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,4})[x×](\d{1,4})", text.lower())
    if not match or not all(64 <= int(each) <= 8192 for each in match.groups()):
        raise argparse.ArgumentTypeError(f"write it like 1280x720, each from 64 to 8192, not '{text}'")
    return int(match[1]), int(match[2])


def add_scene_options(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    add = parser.add_argument
    add("scene", metavar="SCENE", help="a built-in name or a path", nargs="?" if optional else None)
    add("--orbit", type=Path, metavar="FILE", help="elements, a state vector or an ephemeris")
    add("--satellite", metavar="NAME_OR_ID", help="which one, if the file holds several")
    add("--advisory", type=Path, metavar="FILE", help="a Volcanic Ash Advisory, a SIGMET or a VONA")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="change a scene key; repeatable")
    add("--seed", type=number(int, 0), metavar="N", help="of every random draw")


def add_flight_options(parser: argparse.ArgumentParser, one_run: bool = True) -> None:
    parser.add_argument("--controller", type=Path, metavar="FILE.py", help="fly your own control law")
    parser.add_argument("--force", action="store_true", help="overwrite earlier results")
    if one_run:
        parser.add_argument("--run", type=number(int, 1), metavar="N", help="fly this run of the scene's campaign")


def add_result_options(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument("--out", type=Path, required=required, metavar="DIR", help="where the results go")
    parser.add_argument("--report", action="store_true", help="add report.html")
    parser.add_argument("--ccsds", action="store_true", help="add orbit.oem and attitude.aem")
    parser.add_argument("--czml", action="store_true", help="add flight.czml, for a web globe")


def add_worker_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="where the results go")
    parser.add_argument("--workers", type=number(int, 1, 512), metavar="N", help="default: one for each core")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")


def add_language_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", metavar="CODE", help="of what visitors read, such as it (default: the system's)")


def add_picture_options(parser: argparse.ArgumentParser, quality: str) -> None:
    add_language_option(parser)
    add = parser.add_argument
    add("--size", type=size, metavar="WxH", help="of the 3D view, in pixels")
    add("--view", metavar="NAME", help="chase, orbit, target, payload or cutaway")
    add("--quality", choices=("low", "high", "auto"), default=quality, help=f"of the picture (default: {quality})")
    add("--warp", type=number(float, 0.1, 5000), metavar="N", help="simulated seconds in one second")
    add("--texture", type=Path, metavar="IMAGE", help="a sharper map of the whole Earth, twice as wide as high")


def add_window_options(parser: argparse.ArgumentParser) -> None:
    add_picture_options(parser, "auto")
    add = parser.add_argument
    add("--record", type=Path, metavar="FILE", help="record the flight here too")
    add("--quit-after", type=number(float, 0), metavar="S", help="wall seconds from the first frame")
    add("--screenshot", type=Path, metavar="PNG", help="of the whole window, at exit")
    add("--stats", type=Path, metavar="JSON", help="frame and tick timings, at exit")


def add_packet_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--packets", type=PORT, metavar="PORT", help="for ground software: CCSDS Space Packets with PUS-C, over TCP")
    add("--playback", type=PORT, metavar="PORT", help="send what the recorder plays back to this port instead")
    add("--packets-host", metavar="ADDRESS", help="of those ports, which have no login (default: 127.0.0.1)")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ashwatch", description="Fly a CubeSat as its camera tracks an ash cloud.")
    parser.add_argument("--version", action="version", version=f"Ashwatch {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, module: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose)
        added.set_defaults(module=f"viewer.terminal.{module}")
        return added

    fly = command(
        "fly", "flights", "open the window; with no command, it opens at a first lesson, or where you left off"
    )
    add_scene_options(fly, optional=True)
    add_flight_options(fly)
    add_window_options(fly)
    add_packet_options(fly)
    fly.add_argument("--kiosk", action="store_true", help="full screen, for visitors")
    fly.add_argument(
        "--no-terminal", action="store_true", help="for launchers: keep a log, and show a failure in a dialog"
    )
    fly.add_argument("--menu", action="store_true", help="begin at the start screen")

    run = command("run", "flights", "fly at full speed with no window, and write the results")
    add_scene_options(run)
    add_flight_options(run)
    add_result_options(run, required=True)
    run.add_argument("--solution", action="store_true", help="fly a drill's model answer")

    replay = command(
        "replay", "flights", "play a recording as it was flown: in the window, or with --out into a folder"
    )
    replay.add_argument("file", type=Path, metavar="FILE")
    add_flight_options(replay, one_run=False)
    add_result_options(replay, required=False)
    add_window_options(replay)

    render = command("render", "flights", "a still, a film or the sound of a scene, tour or recording, with no display")
    add_scene_options(render)
    add_flight_options(render)
    add_picture_options(render, "high")
    render.add_argument("--out", type=Path, required=True, metavar="FILE", help="ending in .png, .mp4, .gif or .wav")
    render.add_argument("--mute", action="store_true", help="leave the sound out of an MP4")
    render.add_argument("--at", type=number(float, 0), metavar="S", help="the moment of a still, or a film's start")
    render.add_argument("--length", type=number(float, 0.1, 36000), metavar="S", help="of the film")
    render.add_argument("--fps", type=number(int, 1, 120), default=24, metavar="N", help="frames a second")

    tour = command("tour", "flights", "fly a scene ahead, and write a tour of what happens in it")
    add_scene_options(tour)
    add_flight_options(tour)
    add_language_option(tour)
    tour.add_argument("--out", type=Path, metavar="FILE", help="the tour (default: SCENE-tour.toml, in this folder)")

    serve = command("serve", "serving", "fly in real time with no window, for a class in browsers or ground software")
    add_scene_options(serve)
    add = serve.add_argument
    add("--port", type=PORT, metavar="N", help="of the class's pages (default: 8765, or the next that is free)")
    add("--host", default="127.0.0.1", metavar="ADDRESS", help="0.0.0.0 opens it to the network (default: 127.0.0.1)")
    add("--crews", type=number(int, 1), default=1, metavar="N", help="each with its own spacecraft")
    add("--new", action="store_true", help="start afresh, although this class was cut off and could be resumed")
    add("--quit-after", type=number(float, 0), metavar="S", help="wall seconds")
    add_packet_options(serve)
    add_scene_options(command("dictionary", "serving", "print the XTCE of the packets, for ground software"))

    campaign = command("campaign", "campaigns", "fly many dispersed runs of a scene")
    add_scene_options(campaign)
    add_flight_options(campaign, one_run=False)
    campaign.add_argument("--runs", type=number(int, 1, 1_000_000), required=True, metavar="N")
    add_worker_options(campaign)

    prove = command("prove", "proving", "fly random missions of random CubeSats, and judge each from the truth")
    prove.add_argument(
        "--missions", type=number(int, 1, 100_000), default=500, metavar="N", help="to fly (default: 500)"
    )
    prove.add_argument(
        "--days", type=number(float, 1, 30), default=7.0, metavar="N", help="of the longest (default: 7)"
    )
    prove.add_argument("--seed", type=number(int, 0), metavar="N", help="default: a fresh one")
    prove.add_argument("--force", action="store_true", help="overwrite earlier results")
    add_worker_options(prove)

    design = command("design", "queries", "size the actuators, and work out the budgets and margins")
    add_scene_options(design)
    design.add_argument("--out", type=Path, metavar="DIR", help="where design.html goes")
    design.add_argument("--force", action="store_true", help="overwrite it")

    check = command("check", "queries", "say what is understood from a scene, orbit file, advisory or recording")
    check.add_argument("file", metavar="FILE")
    check.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="change a scene key; repeatable")
    check.add_argument("--json", action="store_true", help="for programs")
    command("scenes", "queries", "list the built-in scenes").add_argument("--json", action="store_true")
    verify = command("verify", "verifying", "fly the four papers, and print their figures beside ours")
    verify.add_argument("--markdown", action="store_true", help="as the tables of docs/validation.md")
    languages = command("languages", "languages", "list the languages, or start a catalogue of your own")
    languages.add_argument("code", nargs="?", metavar="CODE", help="of the language to add or to correct, such as is")
    command("schema", "queries", "print the scene format's JSON Schema")
    purpose = "report the renderer, screen, frame time, sticks, folders and versions, and what to do about any problem"
    command("doctor", "doctor", purpose).set_defaults(version=VERSION)
    shortcut = command("shortcut", "shortcuts", "add Ashwatch to the desktop's applications, on Linux or macOS")
    shortcut.add_argument("--remove", action="store_true", help="take it away again")
    return parser


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    if has_no_command := not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "fly")
    streams.spell_out_what_cannot_be_encoded()
    arguments = (parser := build_parser()).parse_args(words)
    usual = vars(parser.parse_args(["fly"])) if has_no_command else {}
    given = {name for name, value in usual.items() if getattr(arguments, name) != value}
    arguments.is_bare, arguments.started_s = has_no_command and given <= OF_THE_WINDOW, time.perf_counter()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and no matrix here is large
    atexit.register(gc.freeze)  # or the exit spends half a second looking through Numba's objects for garbage
    return _run_with_no_terminal(arguments) if getattr(arguments, "no_terminal", False) else _run(arguments)


def _run_with_no_terminal(arguments: argparse.Namespace) -> int:
    from scenes.common.folders import data_folder

    streams.send_to(log := data_folder() / "last-launch.log")
    try:
        status = _run(arguments)
    except Exception:
        traceback.print_exc()
        status = 1
    reason = log.read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
    if status and reason != INTERRUPTED:
        from viewer.app.alert import alert

        alert(reason.removeprefix("ashwatch: "), log)
    return status


def _run(arguments: argparse.Namespace) -> int:
    try:
        return _call(arguments)
    except KeyboardInterrupt:
        print(INTERRUPTED, file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"ashwatch: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
    return 1


def _call(arguments: argparse.Namespace) -> int:
    from scenes.common.errors import BadInput, Failure  # after parsing, so that --help is instant

    try:
        getattr(importlib.import_module(arguments.module), arguments.command)(arguments)
    except (BadInput, Failure) as error:
        print(f"ashwatch: {error}", file=sys.stderr)
        return 2 if isinstance(error, BadInput) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
