"""Draws a mission as a team would enter it: from datasheets and an orbit, with every gain left unset."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from physics.bus import FACE_NAMES
from physics.commands.faults.torquers import RESPONSES
from physics.constants import DAY_S, DEGREE, RPM
from physics.design.sizing import solid_box_inertia
from physics.spacecraft.sensors.unit import SUDDEN_FAULTS
from physics.spacecraft.wheels import SUDDEN_WHEEL_FAULTS
from scenes.analysis.proving.draws import Draws
from scenes.analysis.proving.outfitting import KINDS, LARGEST_UNITS, add_mountings, add_wings, make_kind, mix_wheels
from scenes.loading.documents import Document

FORMS_M = {
    1: [0.1, 0.1, 0.1135],
    2: [0.1, 0.1, 0.227],
    3: [0.1, 0.1, 0.34],
    6: [0.226, 0.1, 0.366],
    8: [0.226, 0.1, 0.454],
    12: [0.226, 0.226, 0.34],
    16: [0.226, 0.226, 0.454],
}
SQUARE = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
FIRST_DAY, YEARS = datetime(2025, 1, 1, tzinfo=UTC), 4.9
MOST_DAYS = 7.0
PASSIVE_DAYS, PASSIVE_STEP_S = 60, 1.0  # a magnet takes weeks, and needs no faster software
FAULT_COMMANDS = {"wheel": "fail_wheel", "sensor": "fail_sensor", "axis": "fail_torquer", "face": "fail_solar_face"}


def _body(draw: Draws, units: int) -> Document:
    size_m, mass_kg = FORMS_M[units], units * draw.between(1.0, 1.7)
    box = solid_box_inertia(mass_kg, size_m)
    spread = (box.sum() / 2 - box) * [draw.between(0.7, 1.2) for _ in range(3)]  # so that the body is a possible one
    tilt = Rotation.from_rotvec(draw.vector(draw.between(0, 6) * DEGREE)).as_matrix()
    inertia = tilt @ np.diag(spread.sum() - spread) @ tilt.T
    return {
        "name": f"{units}U",
        "mass_kg": mass_kg,
        "size_m": size_m,
        "inertia_kg_m2": ((inertia + inertia.T) / 2).tolist(),
        "centre_of_mass_m": [side * draw.between(-0.04, 0.04) for side in size_m],
        "residual_dipole_a_m2": draw.vector(mass_kg * draw.scaled(0.002, 0.02)),
    }


def _wheels(draw: Draws, heaviest_kg_m2: float) -> Document:
    count, lean_rad = draw.one_of([3, 3, 4, 4, 5, 6]), draw.between(25, 40) * DEGREE
    turns = 2 * math.pi * np.arange(count) / count
    cone = [
        [math.cos(each) * math.cos(lean_rad), math.sin(each) * math.cos(lean_rad), math.sin(lean_rad)] for each in turns
    ]
    axes = SQUARE if count == 3 else [*SQUARE, [1.0, 1.0, 1.0]] if count == 4 and draw.chance(0.5) else cone
    capacity_nms, max_rpm = heaviest_kg_m2 * draw.scaled(2, 40) * DEGREE, draw.between(5000, 10000)
    return {
        "axes": axes,
        "spin_inertia_kg_m2": capacity_nms / (max_rpm * RPM),
        "max_rpm": max_rpm,
        "max_torque_nm": capacity_nms / draw.scaled(3, 40),
    }


def _sensors(draw: Draws) -> Document:
    return {
        "gyro": {
            "fitted": draw.chance(0.75),
            "noise_deg_s": draw.scaled(0.005, 0.1),
            "bias_deg_s": draw.scaled(0.01, 0.2),
        },
        "magnetometer": {"noise_nt": draw.scaled(15, 300), "bias_nt": draw.scaled(20, 300)},
        "sun_sensor": {"noise": draw.scaled(0.003, 0.03), "albedo": 0.3 * draw.chance(0.2)},
        "star_tracker": {"fitted": draw.chance(0.5), "noise_arcsec": draw.scaled(5, 60)},
        "gnss": {"fitted": draw.chance(0.5)},
    }


def _power(draw: Draws, units: int, craft: Document, may_have_wings: bool) -> None:
    bus_w = draw.between(0.3, 1.0) * (0.5 + 0.6 * units)
    budget_w = bus_w + 2  # with the attitude system's share
    (x, y, z), per_m2 = FORMS_M[units], draw.between(200, 280)
    peaks_w = [per_m2 * area for area in (y * z, y * z, x * z, x * z, x * y / 2, x * y)]
    if may_have_wings and draw.chance(0.35):
        add_wings(draw, craft, budget_w * draw.between(1.8, 4))
        peaks_w = [each * draw.chance(0.5) for each in peaks_w]
    craft["power"] = {"battery_wh": budget_w * draw.scaled(2.5, 12), "face_peak_w": peaks_w, "bus_w": bus_w}


def _spacecraft(draw: Draws, kind: str) -> Document:
    units = draw.one_of([each for each in (1, 2, 3, 3, 6, 6, 8, 12, 16) if each <= LARGEST_UNITS[kind]])
    craft: Document = _body(draw, units) | _sensors(draw)
    craft["wheels"] = _wheels(draw, np.linalg.eigvalsh(craft["inertia_kg_m2"])[-1].item())
    dipole_a_m2 = craft["mass_kg"] ** 0.9 * draw.scaled(0.025, 0.2)
    craft["torquers"] = {
        "max_dipole_a_m2": [dipole_a_m2] * 3,
        "watts_per_dipole_squared": draw.between(0.05, 0.2) * math.sqrt(units) / dipole_a_m2**2,
    }
    _power(draw, units, craft, kind != "magnet")
    if draw.chance(0.3):
        craft["wheels"]["tachometer_noise_rpm"] = draw.scaled(0.5, 30)
    if draw.chance(0.4):  # a single head
        craft["star_tracker"]["boresights"] = [[0, draw.one_of([0.643, -0.643]), -0.766]]
    if kind == "wheels" and draw.chance(0.3):  # a team that has not measured these leaves them out
        del craft["residual_dipole_a_m2"]
        craft.pop("centre_of_mass_m", None)
    if units < 3:  # parts made for so little power
        for name, power_w in {"gyro": 0.03, "magnetometer": 0.03, "star_tracker": 0.25, "gnss": 0.12}.items():
            craft[name]["power_w"] = power_w
    if draw.chance(0.5):
        add_mountings(draw, craft)
    if kind == "wheels" and draw.chance(0.2):
        mix_wheels(draw, craft["wheels"])
    make_kind(draw, craft, kind)
    return craft


def _faults(draw: Draws, craft: Document, duration_s: float) -> list[Document]:
    sensors = [name for name in _sensors(Draws(0, 0)) if craft[name].get("fitted", True)]
    faces = [name for name, peak_w in zip(FACE_NAMES, craft["power"]["face_peak_w"], strict=True) if peak_w]
    wheels = range(1, len(craft["wheels"]["axes"]) + 1)
    axes = "xyz" if any(craft["torquers"]["max_dipole_a_m2"]) else ""
    families: list[tuple[int, str, Sequence[Any], Sequence[str]]] = [  # with how likely each is
        (3, "wheel", wheels, SUDDEN_WHEEL_FAULTS),
        (5, "sensor", sensors, SUDDEN_FAULTS),
        (1, "axis", axes, list(RESPONSES)),
        (1, "face", faces, ()),
    ]
    faults: dict[object, Document] = {}
    for _ in range(draw.one_of([0, 1, 2])):
        _, key, units, kinds = draw.one_of([each for each in families if each[2] for _ in range(each[0])])
        fault = {"command": FAULT_COMMANDS[key], key: draw.one_of(units)} | (
            {"kind": draw.one_of(kinds)} if kinds else {}
        )
        faults[fault[key]] = {"at_s": round(duration_s * draw.between(0.02, 0.6)), **fault}
    return list(faults.values())


def _events(draw: Draws, craft: Document, duration_s: float) -> list[Document]:
    events = _faults(draw, craft, duration_s)
    if any(each["stowed"] for each in craft.get("panels", ())):
        events += [{"at_s": 0, "command": "fail_panel", "panel": draw.one_of([1, 2])}] * draw.chance(0.15)
        events.append({"at_s": round(draw.between(30, 1800)), "command": "deploy_panels"})
    return events


def _weather(draw: Draws, events: list[Document], duration_s: float) -> Document:
    if draw.chance(0.5):
        return {}
    if draw.chance(0.2):
        events.append(
            {"at_s": round(duration_s * draw.between(0, 0.8)), "command": "storm", "ap": draw.scaled(50, 300)}
        )
    return {"atmosphere": "nrlmsise00", "f107": draw.between(70, 220), "ap": draw.scaled(3, 30)}


def draw_mission(seed: int, number: int, most_days: float = MOST_DAYS) -> Document:
    """A scene's keys. They depend only on these arguments."""
    draw = Draws(seed, number)
    kind = draw.one_of(KINDS)
    craft, duration_s = _spacecraft(draw, kind), round(DAY_S * most_days ** draw.between(0, 1))
    duration_s, step_s = (round(PASSIVE_DAYS * DAY_S), PASSIVE_STEP_S) if kind == "magnet" else (duration_s, 0.1)
    events = _events(draw, craft, duration_s)
    environment = _weather(draw, events, duration_s)
    start_utc = FIRST_DAY + timedelta(seconds=round(draw.between(0, YEARS * 365 * DAY_S)))
    return {
        "title": f"Mission {number} of seed {seed}",
        "seed": int(draw.generator.integers(2**48)),
        "time": {"start_utc": start_utc, "duration_s": duration_s, "step_s": step_s, "telemetry_s": 200 * step_s},
        "orbit": {
            "altitude_km": draw.between(300, 800),
            "inclination_deg": draw.between(0, 180) if draw.chance(0.5) else draw.one_of([45.0, 51.6, 97.6]),
            "raan_deg": draw.between(0, 360),
            "true_anomaly_deg": draw.between(0, 360),
        },
        "environment": environment,
        "spacecraft": craft,
        "flight": {"wake_after_s": draw.scaled(30, 1800), "period_s": step_s, "sample_s": step_s},
        "initial": {
            "mode": "dormant",
            "quaternion_wxyz": draw.generator.normal(size=4).tolist(),
            "rate_deg_s": draw.vector(draw.scaled(1, 20)),
            "wheel_rpm": [0.0] * len(craft["wheels"]["axes"]),
            "battery_percent": draw.between(60, 100),
        },
        "events": sorted(events, key=lambda each: each["at_s"]),
    }
