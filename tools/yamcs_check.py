"""Flies `operations` from a real Yamcs server, with the configuration in `examples/yamcs`. `make yamcs` runs it."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from yamcs.client import YamcsClient, YamcsError

ROOT = Path(__file__).parents[1]
ASHWATCH = (sys.executable, str(ROOT / "main.py"))
SCENE = ("operations", "--set", "link.playback=[]", "--set", "spacecraft.computer.record_s=1")
PORTS = ("8090", "10025", "10026")  # as the configuration has them
PATIENCE_S, STORED_FOR_S = 180.0, 8.0
Found = TypeVar("Found")


def until(what: str, find: Callable[[], Found]) -> Found:
    deadline_s = time.monotonic() + PATIENCE_S
    while time.monotonic() < deadline_s:
        with suppress(YamcsError):  # while it starts
            if found := find():
                print(f"ok: {what}", flush=True)
                return found
        time.sleep(0.2)
    raise SystemExit(f"FAILED: {what}")


def free_ports() -> list[str]:
    with ExitStack() as stack:
        return [str(stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]) for _ in PORTS]


@contextmanager
def running(*words: str, folder: Path, log: Path) -> Iterator[None]:
    with log.open("wb") as output:
        environment = os.environ | {"ASHWATCH_DATA": str(folder / "data")}
        process = subprocess.Popen(words, cwd=folder, env=environment, stdout=output, stderr=output)
        try:
            yield
        except BaseException:
            print(log.read_text(encoding="utf-8", errors="replace")[-3000:], file=sys.stderr)
            raise
        finally:
            process.terminate()
            process.wait()


def configure(folder: Path, ports: list[str]) -> None:
    shutil.copytree(ROOT / "examples" / "yamcs", folder, dirs_exist_ok=True)
    for path in (folder / "etc").iterdir():
        text = path.read_text(encoding="utf-8")
        for usual, free in zip(PORTS, ports, strict=True):
            text = text.replace(f"port: {usual}\n", f"port: {free}\n")
        path.write_text(text, encoding="utf-8")
    (folder / "ashwatch.xml").write_bytes(subprocess.check_output([*ASHWATCH, "dictionary", *SCENE]))


def operate(client: Any) -> None:
    processor, archive = client.get_processor("ashwatch", "realtime"), client.get_archive("ashwatch")

    def value(name: str) -> Any:
        found = processor.get_parameter_value(f"/ashwatch/{name}")
        return found and found.eng_value

    def send(name: str, must_fail: bool = False, **arguments: Any) -> None:
        command = connection.issue(f"/ashwatch/{name}", arguments)
        until(
            f"{name} is {'reported to have failed' if must_fail else 'verified'}",
            lambda: command.is_complete() and command.is_success() != must_fail,
        )
        if not must_fail:
            until("  and its acceptance was seen", lambda: command.acknowledgments["Verifier_Accepted"].status == "OK")

    def played_back() -> int:
        return sum(each.link == "playback" for each in archive.list_packets("/ashwatch/housekeeping"))

    until(
        "housekeeping is decoded, in the first contact", lambda: value("battery_percent") and value("uplink_margin_db")
    )
    until(
        "its time is the scene's", lambda: processor.get_parameter_value("/ashwatch/mode").generation_time.year == 2026
    )
    connection = processor.create_command_connection()
    send("ping")
    send("set_mode", mode="sun")
    until("the telemetry shows the new mode", lambda: value("mode") == "sun")
    until("an event tells of it", lambda: any(each.message == "Mode is now sun" for each in archive.list_events()))
    send("reset_computer", must_fail=True)
    until("the report says that it was not armed", lambda: "not armed" in value("failure_text"))
    send("schedule_set_mode", execute_at_s=value("t_s") + STORED_FOR_S, mode="nadir")
    until("the stored command has its entry", lambda: value("schedule_entry") == 1)
    until("it runs at its time", lambda: value("mode") == "nadir" and value("t_s") >= value("schedule_execute_at_s"))
    send("play_back")
    until("the recorder's frames reach the archive by the second link", played_back)
    connection.cancel()


def main(jars: Path) -> None:
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        folder, (web, packets, playback) = Path(name), (ports := free_ports())
        configure(folder, ports)
        serve = (*ASHWATCH, "serve", *SCENE, "--port", "0", "--packets", packets, "--playback", playback)
        stack.enter_context(running(*serve, folder=folder, log=folder / "ashwatch.log"))
        java = ("java", "-cp", str(jars.resolve() / "*"), "org.yamcs.YamcsServer", "--etc-dir", "etc")
        stack.enter_context(running(*java, folder=folder, log=folder / "yamcs.log"))
        client = YamcsClient(f"127.0.0.1:{web}")
        until("Yamcs has read the dictionary", lambda: any(each.state == "RUNNING" for each in client.list_instances()))
        operate(client)
    print("Yamcs flew the spacecraft.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
