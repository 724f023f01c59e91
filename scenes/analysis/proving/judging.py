"""Flies one mission, and judges it from the truth, apart from anything that the flight says of itself."""

import itertools
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.recfunctions import repack_fields
from numpy.typing import NDArray

from physics.commands.faults.family import Fault
from physics.flight.actuation import Actuation
from physics.flight.fdir.limits import FULL_WHEEL
from physics.flight.modes import Mode
from physics.kernel import Floats
from scenes.analysis.campaigns.workers import Outcome
from scenes.analysis.proving.missions import draw_mission
from scenes.common.events import Event
from scenes.common.files import plain
from scenes.flying.flights import new_flight
from scenes.loading.defaults import SLOW_REQUIREMENTS
from scenes.loading.loader import load_document
from scenes.loading.needs import after_faults, needs_of
from scenes.results.rows import fields_of
from scenes.results.summary import results_of
from scenes.runtime.extension import Listener
from scenes.schema.scene import Scene

WITH_STARS_DEG, WITHOUT_STARS_DEG, AFTER_A_FAULT_DEG = 1.0, 3.0, 5.0
SLOW_DEG = {actuation: ape_deg for actuation, (ape_deg, *_) in SLOW_REQUIREMENTS.items()}
LEAST_SHARE = 0.85  # of the second half
AT_WORK = (Mode.NADIR, Mode.TARGET, Mode.SUN, Mode.SLEW, Mode.DESATURATE, Mode.PASSIVE)
BLAMES = ("wheel_isolated", "sensor_isolated", "torquer_isolated", "torquer_reversed", "solar_face_lost")
KEPT = [
    "t_s",
    "mode",
    "actuation",
    "pointing_error_deg",
    "knowledge_error_size_deg",
    "position_error_m",
    "wheel_load_percent",
    "battery_percent",
]
FAR_M = 60e3  # half a degree of the orbit


class _Columns(Listener):
    def __init__(self) -> None:
        self.batches: list[NDArray[Any]] = []

    def rows(self, rows: Floats) -> None:
        self.batches.append(repack_fields(fields_of(rows)[KEPT]))


def _unit_of(event: Event) -> object:
    return next((event[key] for key in ("wheel", "sensor", "axis", "face") if key in event), None)


def false_isolations(events: list[Event]) -> list[Event]:
    """The reports that blame a unit which had not been broken."""
    broken, false = set(), []
    for event in events:
        if event["name"].startswith("fail_"):
            broken.add(_unit_of(event))
        elif event["name"] in BLAMES and _unit_of(event) not in broken:
            false.append(event)
    return false


def _limits_deg(scene: Scene, t_s: Floats) -> Floats:
    healthy_deg = WITH_STARS_DEG if "star_tracker" in scene.spacecraft.fitted_sensors else WITHOUT_STARS_DEG
    first_fault_s = min((each.at_s for each in scene.events if isinstance(each.order, Fault)), default=np.inf)
    before_deg = SLOW_DEG.get(scene.actuation, healthy_deg)
    return np.where(t_s >= first_fault_s, SLOW_DEG.get(after_faults(scene).actuation, AFTER_A_FAULT_DEG), before_deg)


def _cause(missed: NDArray[Any], limits_deg: Floats, events: list[Event], has_pointed: bool) -> str:
    """The first of these that holds in most of the samples that missed."""
    causes = {
        "the battery ran low": missed["battery_percent"] < 25,
        "still detumbling" if not has_pointed else "tumbling again": missed["mode"] == Mode.DETUMBLE,
        "the magnet had not caught the field": missed["mode"] == Mode.PASSIVE,
        "the attitude was not known": (missed["knowledge_error_size_deg"] > limits_deg / 2)
        | (missed["mode"] == Mode.ATTITUDE_ACQUISITION),
        "the orbit was not known": missed["position_error_m"] > FAR_M,
        "the wheels were full": missed["wheel_load_percent"] > 100 * FULL_WHEEL,
        "torquers did not hold it": np.isin(missed["actuation"], (Actuation.PITCH_WHEEL, Actuation.COILS)),
        "two wheels and torquers did not hold it": np.array(
            [any(each["name"] == "pointing_degraded" for each in events)]
        ),
        "in safe mode": missed["mode"] == Mode.SAFE,
    }
    return next((name for name, holds in causes.items() if holds.mean() > 0.5), "control was poor")


def judged(scene: Scene) -> dict[str, Any]:
    flight, columns = new_flight(scene), _Columns()
    flight.keep_no_checkpoints()
    flight.listen(columns)
    flight.advance_ticks(scene.time.last_tick)
    rows, results, events = np.concatenate(columns.batches), results_of(flight), flight.events
    half = rows[rows["t_s"] >= scene.time.duration_s / 2]
    limits_deg = _limits_deg(scene, half["t_s"])
    is_good = np.isin(half["mode"], AT_WORK) & (half["pointing_error_deg"] <= limits_deg)
    share, mission = 0.0 if flight.is_over else float(is_good.mean()), results["mission"]
    points, cause = share >= LEAST_SHARE, ""
    if not points:
        has_pointed = mission["first_pointed_s"] is not None
        cause = (
            "the flight stopped"
            if flight.is_over
            else _cause(half[~is_good], limits_deg[~is_good], events, has_pointed)
        )
    is_called_good = results["requirements"]["ape_deg"]["met"] is True and mission["outcome"] == "flown"
    return {
        "points": points,
        "share_pointing": share,
        "cause": cause,
        "false_isolations": " ".join(f"{each['name']}:{_unit_of(each)}" for each in false_isolations(events)),
        "falsely_good": is_called_good and not points,
        "outcome": mission["outcome"],
        "ape_met": results["requirements"]["ape_deg"]["met"],
    }


class ProvingJob(NamedTuple):
    seed: int
    most_days: float

    def scene(self, number: int) -> Scene:
        return load_document(draw_mission(self.seed, number, self.most_days)).scene

    def fingerprints(self) -> list[str]:
        return [repr(self)]

    def fly(self, number: int) -> Outcome:
        scene = self.scene(number)
        craft, unmet = scene.spacecraft, [each.name for each in needs_of(scene) if not each.is_met]
        row = {
            "run": number,
            "form": craft.name,
            "days": scene.time.duration_s / 86400,
            "wheels": len(craft.wheels.axes),
            **{name: name in craft.fitted_sensors for name in ("star_tracker", "gyro", "gnss")},
            "actuation": scene.actuation.name.lower(),
            "panels": len(craft.panels),
            "mountings": craft.camera.misalignment_deg > 0,
            "atmosphere": scene.environment.atmosphere,
            "faults": sum(isinstance(each.order, Fault) for each in scene.events),
            "set_aside": unmet[0] if unmet else "",
        }
        return {"row": plain(row | ({} if unmet else judged(scene))), "trace": None}


def flyable_numbers(job: ProvingJob, count: int) -> list[int]:
    """The first missions, of all that the seed gives, whose hardware meets every need."""
    flyable = (number for number in itertools.count(1) if all(each.is_met for each in needs_of(job.scene(number))))
    return list(itertools.islice(flyable, count))
