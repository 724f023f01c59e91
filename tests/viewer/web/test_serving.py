"""`ashwatch serve`, as a process with no display."""

import io
import os
import re
import signal
import subprocess
from contextlib import ExitStack, closing

import numpy as np
import psutil
import pytest
from PIL import Image

from scenes import load_scene
from scenes.classroom.register import unfinished
from tests.helpers import ASHWATCH, call, until
from tests.scenes.link.linked import LIMITED
from tests.scenes.packets.ground_software import GroundSoftware, kind
from tests.viewer.web.visitors import Served


@pytest.fixture
def start(data_folder):
    def started(*words):
        environment = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
        process = psutil.Popen(
            [*ASHWATCH, "serve", *map(str, words)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env=environment,
        )
        stack.callback(lambda: process.poll() is None and (process.kill(), process.communicate()))
        said = ""
        while "Ctrl-C" not in said:
            line = process.stdout.readline()
            assert line, said
            said += line
        address, secret = re.search(r"(http\S+)instructor#(\S+)", said).groups()
        return process, Served(address, secret, re.findall(r"^ +\d+ +(\w{6}) *$", said, re.MULTILINE)), said

    with ExitStack() as stack:
        yield started


def test_a_killed_server_resumes_with_no_accepted_command_lost(start):
    words = ("etna-pass", *(word for each in LIMITED for word in ("--set", each)))
    process, served, _ = start(*words, "--port", 0)
    assert {each.laddr.ip for each in process.net_connections()} == {"127.0.0.1"}
    token = served.join()
    for at_s in range(1000, 1005):
        assert served.send(token, "schedule", execute_at_s=at_s, order={"command": "take_picture"}).status == 200
    served.watch(token, lambda sections: len(sections["history"]["queue"]) == 5)
    process.kill()
    process.communicate()

    process, again, said = start(*words, "--port", served.place[1])
    assert "Resuming the class" in said and again == served
    history = again.watch(token, lambda sections: len(sections["history"]["queue"]) == 5)["history"]
    assert [(each[2], each[4]) for each in history["sent"]] == [("accepted", "A")] * 5
    process.send_signal(signal.SIGINT)
    assert "The same command resumes it." in process.communicate()[0] and process.returncode == 0 and unfinished()


def test_one_crew_starts_at_once_with_a_packet_port_and_a_projector(start):
    process, served, said = start("etna-pass", "--host", "127.0.0.2", "--port", 0, "--packets", 0)
    assert {each.laddr.ip for each in process.net_connections()} == {"127.0.0.1", "127.0.0.2"}  # packets stay put
    assert served.ask("/api/telemetry").status == 401
    assert until(lambda: served.ask(f"/api/telemetry?code={served.codes[0]}").json["values"])["battery_percent"] > 0
    ground = GroundSoftware(int(re.search(r"on port (\d+)", said)[1]), load_scene("etna-pass"))
    with closing(ground.socket):
        assert kind(ground.reports(ground.send(17, 1))[-1]) == (1, 7)

    assert served.ask("/api/instructor/projector", token=served.secret).refusal[0] == 503
    served.instruct("project", crew=1, view="orbit")
    picture = np.asarray(
        Image.open(io.BytesIO(served.ask("/api/instructor/projector", token=served.secret).body)), float
    )
    assert (
        picture.shape == (720, 1280, 3) and picture[300:420, 580:700].mean() > 3 * picture[:, -120:-20].mean()
    )  # the Earth, in space
    process.terminate()
    assert "Traceback" not in process.communicate()[0] and process.returncode == 0 and not unfinished()


def test_it_stops_when_told_and_refuses_what_it_cannot_serve(data_folder, capsys):
    assert call("serve", "drill-detumble", "--port", 0, "--crews", 2, "--quit-after", 0) == 0
    assert "flown with a stick" in capsys.readouterr().err and not unfinished()
    for words, cause in (
        (["tour-wheels"], "a tour is for watching"),
        (["etna-pass", "--playback", 0], "give --packets too"),
        (["etna-pass", "--port", 0, "--crews", 21], "at most 20"),
        (["etna-pass", "--host", "1:2:x" * 30], "give an address of this computer"),
    ):
        assert call("serve", *words) == 2 and cause in capsys.readouterr().err
    assert len(list((data_folder / "classes").iterdir())) == 1
