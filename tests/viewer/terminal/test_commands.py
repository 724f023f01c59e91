import json
import re
import resource
import signal
import subprocess
import time

import ccsds_ndm
import pytest

from scenes import load_scene
from tests.helpers import ASHWATCH, ROOT, ashwatch, call, events, numbers, read_table

LONG = ("--set", "time.duration_s=5e6")


def test_an_option_that_goes_unused_and_a_result_that_is_stale_are_warned_of(tmp_path, capsys):
    (tmp_path / "report.html").write_text("An earlier one")
    assert call("replay", ROOT / "tests/released/second/drill.ashrun", "--out", tmp_path, "--quit-after", 0) == 0
    said = capsys.readouterr().err
    assert "--quit-after is not used" in said and "stay as they are: report.html" in said and "--stats" not in said


def test_run_writes_its_results_and_a_replay_writes_the_same(tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    assert (
        call(
            "run",
            "etna-pass",
            "--out",
            one,
            "--set",
            "time.duration_s=400.5",
            "--set",
            events((300, "fail_wheel", {"wheel": 2})),
        )
        == 0
    )
    rows, summary = read_table(one / "telemetry.csv"), json.loads((one / "summary.json").read_text())
    assert numbers(rows, "t_s").ravel().tolist() == [*range(401), 400.5]
    assert rows[61]["utc"] == "2026-06-21T09:31:01.000000Z"
    assert [(each["source"], each["name"]) for each in summary["events"] if each.get("wheel") == 2] == [
        ("script", "fail_wheel"),
        ("flight", "wheel_isolated"),
    ]
    assert call("replay", one / "run.ashrun", "--out", other) == 0
    assert all((one / name).read_bytes() == (other / name).read_bytes() for name in ("telemetry.csv", "summary.json"))
    assert call("run", "etna-pass", "--out", one) == 2
    assert read_table(one / "telemetry.csv") == rows
    assert call("run", "etna-pass", "--out", one, "--force") == 0


def test_run_imports_neither_qt_nor_vtk(tmp_path):
    result = ashwatch("run", "etna-pass", "--out", tmp_path, "--report", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert result.returncode == 0 and "numba" in result.stderr
    assert not re.search(r"PyQt|vtk|pyvista|pygame", result.stderr)


def assert_readable(folder):
    rows = read_table(folder / "telemetry.csv")
    assert len(rows) > 100 and None not in rows[-1].values()
    assert ccsds_ndm.from_file(str(folder / "attitude.aem")).segments
    assert call("check", folder / "run.ashrun") == 0


def test_ctrl_c_leaves_everything_readable(tmp_path):
    with subprocess.Popen(
        [*ASHWATCH, "run", "etna-pass", "--out", tmp_path, "--ccsds", *LONG],
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        text=True,
    ) as process:
        while process.poll() is None and not (
            (tmp_path / "telemetry.csv").exists() and (tmp_path / "telemetry.csv").stat().st_size > 1e5
        ):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.stderr.read() and process.wait() == 1
    assert_readable(tmp_path)


def test_a_full_disk_leaves_everything_readable(tmp_path):
    result = ashwatch(
        "run",
        "etna-pass",
        "--out",
        tmp_path,
        "--ccsds",
        *LONG,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**7, 10**7)),
    )
    assert result.returncode == 1 and "telemetry.csv" in result.stderr and "Traceback" not in result.stderr
    assert_readable(tmp_path)


def test_a_diverged_run_says_so_and_keeps_its_results(tmp_path, capsys):
    assert (
        call(
            "run", "etna-pass", "--out", tmp_path, "--set", events((5, "torque", {"torque_nm": [1, 0, 0], "for_s": 9}))
        )
        == 1
    )
    assert "too fast" in capsys.readouterr().err
    assert len(read_table(tmp_path / "telemetry.csv")) >= 6


def test_the_example_law_meets_the_requirements_and_only_the_flag_loads_it(tmp_path):
    law = ROOT / "examples" / "my_law.py"
    assert call("run", "etna-pass", "--out", tmp_path, "--controller", law) == 0
    checks = json.loads((tmp_path / "summary.json").read_text())["requirements"]
    assert [each["met"] for each in checks.values() if each["limit"]] == [True] * 4
    assert call("replay", tmp_path / "run.ashrun", "--out", tmp_path / "played") == 0
    assert json.loads((tmp_path / "played" / "summary.json").read_text())["requirements"] == checks
    assert call("replay", tmp_path / "run.ashrun", "--out", tmp_path / "again", "--controller", law) == 0
    assert (tmp_path / "telemetry.csv").read_bytes() == (tmp_path / "again" / "telemetry.csv").read_bytes()


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("x = (", 2, "SyntaxError"),
        ("x = estimate.atitude", 2, "did you mean 'attitude'"),
        ("x = 0.5 * reference.angle_error_rad", 2, "np.array"),
        ("x = memory[99]", 1, "IndexError"),
        ("x = 1 / memory[0]", 1, "divide"),
    ],
)
def test_an_error_in_a_law_points_at_its_line(line, status, words, tmp_path, capsys):
    (law := tmp_path / "law.py").write_text(
        f"def control(estimate, reference, memory):\n    y = 0.0\n    {line}\n    return x, y, y\n"
    )
    assert call("run", "etna-pass", "--out", tmp_path, "--controller", law) == status
    assert re.search(f"law.py: line 3: .*{words}", capsys.readouterr().err)


@pytest.mark.parametrize("scene", ["etna-pass", "westfall-roll", "mandal-pid"])
def test_design_prints_its_tables_and_draws_a_bode_plot(scene, tmp_path, capsys):
    assert call("design", scene, "--out", tmp_path) == 0
    assert "Phase margin" in capsys.readouterr().out
    assert "Bode" in (tmp_path / "design.html").read_text()


def test_design_fails_wheels_that_cannot_fly_the_pass(capsys):
    weak = ("--set", "spacecraft.wheels.max_torque_nm=1e-5")
    assert call("design", "etna-pass") == 0 and "MISSED" not in capsys.readouterr().out
    assert call("design", "etna-pass", *weak) == 0 and re.search("overhead pass.*MISSED", capsys.readouterr().out)


def test_run_flies_a_tours_steps(tmp_path):
    assert call("run", "tour-wheels", "--out", tmp_path) == 0
    scene, summary = load_scene("tour-wheels"), json.loads((tmp_path / "summary.json").read_text())
    steps = [each["step"] for each in summary["events"] if each["name"] == "tour_step"]
    assert steps == [*range(1, len(scene.tour.steps) + 1), 0] and summary["flown_s"] == scene.time.duration_s
    assert call("replay", tmp_path / "run.ashrun", "--out", tmp_path / "again") == 0
    assert (tmp_path / "telemetry.csv").read_bytes() == (tmp_path / "again" / "telemetry.csv").read_bytes()


def test_scenes_are_listed(capsys):
    assert call("scenes", "--json") == 0
    assert {each["kind"] for each in json.loads(capsys.readouterr().out)} == {"free", "study", "tour", "drill"}
