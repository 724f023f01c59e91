"""Draws a mission as a team would enter it: from datasheets and an orbit, with every gain left unset."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, TypeVar

import numpy as np
from scipy.spatial.transform import Rotation

from physics.bus import FACE_NAMES
from physics.commands.faults.torquers import RESPONSES
from physics.constants import DEGREE, RPM
from physics.design.passes import DAY_S
from physics.design.sizing import solid_box_inertia
from physics.keys import names_of
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.wheels import WheelFault
from scenes.loading.documents import Document

Choice = TypeVar("Choice")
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


class Draws:
    def __init__(self, seed: int, number: int) -> None:
        self.generator = np.random.default_rng([seed, number])

    def between(self, low: float, high: float) -> float:
        return float(self.generator.uniform(low, high))

    def scaled(self, low: float, high: float) -> float:
        """As likely in each decade."""
        return math.exp(self.between(math.log(low), math.log(high)))

    def chance(self, share: float) -> bool:
        return self.between(0, 1) < share

    def one_of(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self.generator.integers(len(choices)))]

    def vector(self, size: float) -> list[float]:
        direction = self.generator.normal(size=3)
        return [float(each) for each in size * direction / np.linalg.norm(direction)]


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


def _power(draw: Draws, units: int) -> Document:
    bus_w = draw.between(0.3, 1.0) * (0.5 + 0.6 * units)
    budget_w = bus_w + 2  # with the attitude system's share
    x, y, z = FORMS_M[units]
    peaks_w = [0.0] * 6
    if draw.chance(0.35):  # wings, which all face one way
        peaks_w[draw.one_of([0, 1, 2, 3, 5])] = budget_w * draw.between(1.8, 4)
    else:
        per_m2 = draw.between(200, 280)
        peaks_w = [per_m2 * area for area in (y * z, y * z, x * z, x * z, x * y / 2, x * y)]
    return {"battery_wh": budget_w * draw.scaled(2.5, 12), "face_peak_w": peaks_w, "bus_w": bus_w}


def _spacecraft(draw: Draws) -> Document:
    units = draw.one_of([1, 2, 3, 3, 6, 6, 8, 12, 16])
    craft: Document = _body(draw, units) | _sensors(draw) | {"power": _power(draw, units)}
    craft["wheels"] = _wheels(draw, np.linalg.eigvalsh(craft["inertia_kg_m2"])[-1].item())
    dipole_a_m2 = craft["mass_kg"] ** 0.9 * draw.scaled(0.025, 0.2)
    craft["torquers"] = {
        "max_dipole_a_m2": [dipole_a_m2] * 3,
        "watts_per_dipole_squared": draw.between(0.05, 0.2) * math.sqrt(units) / dipole_a_m2**2,
    }
    if draw.chance(0.3):
        craft["wheels"]["tachometer_noise_rpm"] = draw.scaled(0.5, 30)
    if draw.chance(0.4):  # a single head
        craft["star_tracker"]["boresights"] = [[0, draw.one_of([0.643, -0.643]), -0.766]]
    if draw.chance(0.3):  # a team that has not measured these leaves them out
        del craft["residual_dipole_a_m2"], craft["centre_of_mass_m"]
    if units < 3:  # parts made for so little power
        for name, power_w in {"gyro": 0.03, "magnetometer": 0.03, "star_tracker": 0.25, "gnss": 0.12}.items():
            craft[name]["power_w"] = power_w
    return craft


def _faults(draw: Draws, craft: Document, duration_s: float) -> list[Document]:
    sensors = [name for name in _sensors(Draws(0, 0)) if craft[name].get("fitted", True)]
    faces = [name for name, peak_w in zip(FACE_NAMES, craft["power"]["face_peak_w"], strict=True) if peak_w]
    faults: dict[object, Document] = {}
    for _ in range(draw.one_of([0, 1, 2])):
        wheel, sensor = draw.one_of(range(len(craft["wheels"]["axes"]))) + 1, draw.one_of(sensors)
        axis, face = draw.one_of("xyz"), draw.one_of(faces)
        choices: list[tuple[object, dict[str, Any]]] = [
            *[(wheel, {"command": "fail_wheel", "wheel": wheel, "kind": draw.one_of(names_of(WheelFault))})] * 3,
            *[(sensor, {"command": "fail_sensor", "sensor": sensor, "kind": draw.one_of(names_of(SensorFault))})] * 5,
            (axis, {"command": "fail_torquer", "axis": axis, "kind": draw.one_of(list(RESPONSES))}),
            (face, {"command": "fail_solar_face", "face": face}),
        ]
        unit, fault = draw.one_of(choices)
        faults[unit] = {"at_s": round(duration_s * draw.between(0.02, 0.6)), **fault}
    return sorted(faults.values(), key=lambda each: each["at_s"])


def draw_mission(seed: int, number: int, most_days: float = MOST_DAYS) -> Document:
    """A scene's keys. They depend only on these arguments."""
    draw = Draws(seed, number)
    craft, duration_s = _spacecraft(draw), round(DAY_S * most_days ** draw.between(0, 1))
    start_utc = FIRST_DAY + timedelta(seconds=round(draw.between(0, YEARS * 365 * DAY_S)))
    return {
        "title": f"Mission {number} of seed {seed}",
        "seed": int(draw.generator.integers(2**48)),
        "time": {"start_utc": start_utc, "duration_s": duration_s, "step_s": 0.1, "telemetry_s": 20},
        "orbit": {
            "altitude_km": draw.between(300, 800),
            "inclination_deg": draw.between(0, 180) if draw.chance(0.5) else draw.one_of([45.0, 51.6, 97.6]),
            "raan_deg": draw.between(0, 360),
            "true_anomaly_deg": draw.between(0, 360),
        },
        "spacecraft": craft,
        "flight": {"wake_after_s": draw.scaled(30, 1800)},
        "initial": {
            "mode": "dormant",
            "quaternion_wxyz": draw.generator.normal(size=4).tolist(),
            "rate_deg_s": draw.vector(draw.scaled(1, 20)),
            "wheel_rpm": [0.0] * len(craft["wheels"]["axes"]),
            "battery_percent": draw.between(60, 100),
        },
        "events": _faults(draw, craft, duration_s),
    }
