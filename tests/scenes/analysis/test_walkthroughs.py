"""Each tour is written to a file and flown from there. Every figure in its captions is looked up in that flight."""

import math
import os
import re
from typing import NamedTuple

import numpy as np
import pytest

from physics.flight.modes import Mode
from scenes import load_scene
from scenes.analysis.proving.missions import draw_mission
from scenes.analysis.walkthrough.directing import walkthrough_of
from scenes.flying.flights import new_flight
from scenes.loading.listing import fleet
from scenes.loading.loader import load_document
from scenes.loading.writing import tour_text
from scenes.results.mission import mission_of
from scenes.results.rows import KeptRows, fields_of
from scenes.training.guide import Guide
from tests.depth import at_depth, some
from tests.helpers import ADVISORY, TLE, call, events, read_table

MISSIONS = int(os.environ.get("ASHWATCH_TOURS", at_depth(1, 6)))
MU_M3_S2, UNITS_S = 3.986004415e14, {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
NUMBER, SPAN = r"(-?\d+(?:\.\d+)?)", r"(\d+) (second|minute|hour|day)s?"


class Shown(NamedTuple):
    caption: str
    now: object
    next_s: float


class Played:
    def __init__(self, scene, folder):
        (path := folder / "tour.toml").write_text(tour_text(walkthrough_of(scene)), encoding="utf-8")
        self.scene = load_scene(path)
        self.row_s = max(self.scene.time.step_s, min(10.0, self.scene.time.duration_s / 1000))
        self.flight = flight = new_flight(self.scene, None, self.row_s)
        flight.listen(kept := KeptRows())
        flight.advance_ticks(0)
        guide, self.steps = Guide(flight, self.scene.tour), []
        while not guide.is_finished:
            caption, now = guide.step.caption, flight.simulation.sample.copy()
            guide.next()
            self.steps.append(Shown(caption, now, flight.t_s))
        assert not flight.is_over and flight.t_s == pytest.approx(self.scene.time.duration_s)
        self.end_s = flight.t_s
        flight.advance_ticks(self.scene.time.tick_at(900))  # to the end of a contact that was still going on
        self.rows, self.text = fields_of(kept.all()), "\n".join(each.caption for each in self.steps)

    def event(self, name, after_s=0):
        return next(each for each in self.flight.events if each["name"] == name and each["t_s"] >= after_s)

    def first_s(self, holds):
        return self.rows["t_s"][np.flatnonzero(holds)[0]]

    def figures(self, now):
        """By the words round each, with # in its place."""
        radius_m, speed_m_s, craft = math.hypot(*now.position_m), math.hypot(*now.velocity_m_s), self.scene.spacecraft
        axis_m = 1 / (2 / radius_m - speed_m_s**2 / MU_M3_S2)
        return {
            "# × # × # cm, and # kg": lambda: (*(100 * each for each in craft.size_m), craft.mass_kg),
            "# km up": lambda: now.altitude_km,
            "down to # km": lambda: now.altitude_km,
            "#° a second": lambda: now.spin_deg_s,
            "Earth in # minutes, at # km": lambda: (math.tau * (axis_m**3 / MU_M3_S2) ** 0.5 / 60, speed_m_s / 1e3),
            "Inside are # wheels": lambda: len(craft.wheels.axes),
            "#° from the truth": lambda: math.hypot(*now.knowledge_error_deg),
            "within #°": lambda: now.pointing_error_deg,
            "# %": lambda: now.battery_percent,
            "never stood #° high": lambda: self.scene.flight.min_elevation_deg,
            "#° high": lambda: now.target_elevation_deg,
            "camera is #° off": lambda: now.cloud_off_axis_deg,
            "from # km away. The picture scores # out of 100": lambda: tuple(
                map(self.event("picture_taken", now.t_s - 9).get, ("range_km", "grade"))
            ),
            "# km high, give or take # km": lambda: tuple(
                map(self.event("ash_measured", now.t_s - 9).get, ("height_km", "height_sigma_km"))
            ),
            "scores # out of 100": lambda: now.best_grade,
            "# picture": lambda: now.pictures_taken,
            "sent down #": lambda: now.pictures_delivered,
        }

    def spans_s(self, step):
        rows, now_s = self.rows, step.now.t_s
        return {
            "skip ahead by #": lambda: step.next_s - now_s,
            "Time in flight: #": lambda: now_s,
            "shadow, for #": lambda: self.first_s((rows["t_s"] > now_s) & (rows["sunlit"] > 0.5)) - now_s,
            "talk for only #": lambda: self.event("contact_ended", now_s)["t_s"] - now_s,
            "braking has taken #": lambda: now_s - self.first_s(rows["mode"] == Mode.DETUMBLE),
            "wait was #": lambda: self.event("picture_delivered")["t_s"] - self.event("picture_taken")["t_s"],
            "out of action for #": lambda: self.down_s,
        }

    @property
    def down_s(self):
        self.flight.jump_to(self.scene.time.tick_at(self.end_s))
        return mission_of(self.flight.simulation.state, self.end_s)["down_s"]

    def check(self, step):
        text = step.caption.replace(self.scene.spacecraft.name, "")
        for words, value in self.spans_s(step).items():
            if found := re.search(re.escape(words).replace(r"\#", SPAN), text):
                unit_s = UNITS_S[found[2]]
                assert abs(int(found[1]) * unit_s - value()) <= unit_s / 2 + self.row_s + 2, step.caption
                text = text.replace(found[0], "")
        for words, value in self.figures(step.now).items():
            if found := re.search(re.escape(words).replace(r"\#", NUMBER), text):
                for written, true in zip(found.groups(), np.atleast_1d(value()), strict=True):
                    assert abs(float(written) - true) <= 0.5001 / 10 ** len(written.partition(".")[2]), step.caption
                text = text.replace(found[0], "")
        assert not re.search(r"\d", re.sub(r"(wheel|panel) \d", "", text)), f"{step.caption} has a figure unchecked"


def played(scene, folder):
    tour = Played(scene, folder)
    for step in tour.steps:
        tour.check(step)
    assert scene.spacecraft.name in tour.steps[0].caption and tour.steps[-1].caption.startswith("Time in flight")
    assert sum(each.read_s for each in tour.scene.tour.steps) < 420
    return tour


@pytest.mark.parametrize("name", some(fleet(), 2))
def test_each_of_the_fleet_is_told_to_the_end(name, tmp_path):
    duration_s = min(load_scene(name).time.duration_s, at_depth(0.5, 10) * UNITS_S["day"])
    tour = played(scene := load_scene(name, f"time.duration_s={duration_s}"), tmp_path)
    assert "shadow" in tour.text or tour.rows["sunlit"].min() > 0.5
    assert ("wheel" in tour.text) == bool(scene.spacecraft.wheels.axes)


@pytest.mark.parametrize("number", range(MISSIONS))
def test_a_random_mission_is_told_to_the_end(number, tmp_path):
    document = draw_mission(2026, number, most_days=1)
    document["time"]["duration_s"] = min(document["time"]["duration_s"], 86400)
    assert "just left its rocket" in played(load_document(document).scene, tmp_path).text


def test_a_whole_mission_is_told_in_order_and_a_wrong_figure_is_caught(tmp_path):
    tour = played(load_scene("deployment"), tmp_path)
    story = ("rocket", "coils brake", "braking has taken", "which way it faces", "pass begins", "first picture, from")
    places = [tour.text.index(each) for each in story]
    assert places == sorted(places) and all(each in tour.text for each in ("shadow", "Svalbard", "on the ground"))
    with pytest.raises(AssertionError):
        tour.check(tour.steps[0]._replace(now=tour.steps[-1].now))


@pytest.mark.parametrize(
    ("name", "settings", "told", "untold"),
    [
        ("etna-pass", ["initial.mode=dormant", "time.step_s=0.1"], "has not woken", "is lost"),
        ("ash-search", [], "has found the ash", "found no ash"),
        ("etna-pass", ["orbit.inclination_deg=0"], "has had no pass", "pass begins"),
        (
            "etna-pass",
            [events(*((50 + n, "fail_wheel", {"wheel": n}) for n in range(1, 5)))],
            "board: wheel 1",
            "board: wheel 4",
        ),
        ("etna-pass", ["orbit.altitude_km=160", "time.duration_s=200000"], "about to burn up", "flies on"),
        ("deployment", ["spacecraft.power.face_peak_w=[0,0,0,0,0,0]", "time.duration_s=90000"], "is lost", "flies on"),
    ],
)
def test_what_is_told_is_what_happened(name, settings, told, untold, tmp_path):
    text = played(load_scene(name, *settings), tmp_path).text
    assert told in text and untold not in text


def test_the_command_tours_a_users_own_files_and_run_flies_that_to_its_last_step(tmp_path, capsys):
    (tmp_path / "our.tle").write_text(TLE)
    (tmp_path / "vaa.txt").write_text(ADVISORY)
    own, out = (
        ("etna-pass", "--orbit", tmp_path / "our.tle", "--advisory", tmp_path / "vaa.txt"),
        tmp_path / "tour.toml",
    )
    assert call("tour", *own, "--out", out) == 0 and "Example Peak" in capsys.readouterr().out
    assert call("tour", *own, "--out", out) == 2
    (tmp_path / "our.tle").unlink()  # the tour stands alone
    assert call("run", out, "--out", tmp_path / "flown") == 0
    steps = load_scene(out).tour.steps
    summary = (tmp_path / "flown" / "summary.json").read_text()
    assert summary.count('"tour_step"') >= len(steps) and read_table(tmp_path / "flown" / "telemetry.csv")
