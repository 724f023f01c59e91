"""A user's program, written against the release 68a1319. It is never changed, and must always run.

It imports all that the release's examples import, and prints what it found as JSON.
"""

import json
import math
import sys
from pathlib import Path
from typing import Literal

import numpy as np

from physics.bus import Quantity, Reading
from physics.commands import COMMANDS, Command, Refusal, make_command
from physics.commands.faults.family import Family, Fault
from physics.constants import DEGREE
from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.quaternions import into_body, vector_part
from physics.geometry.vectors import Mat3, Vec3, add_scaled, apply, norm, scale, unit
from physics.kernel import Array, Floats, Nothing, Record, entry_point, kernel, switch
from physics.keys import NonNegative, Positive, Table
from physics.model import Model, State
from physics.spacecraft.sensors.kind import Figures, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import read_three_axes
from scenes import BadInput, FlightStopped, Simulator, load_scene
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, column

LAW = """
def control(estimate, reference, memory):
    memory[0] += reference.period_s
    known = (estimate.t_s, estimate.attitude, estimate.attitude_sigma_rad, estimate.rate_rad_s)
    more = (estimate.gyro_bias_rad_s, estimate.field_body_tesla, estimate.wheel_momentum_nms, reference.attitude)
    torque = [0.0, 0.0, 0.0]
    for axis in range(3):
        pull = 0.1 * reference.angle_error_rad[axis] + 0.6 * reference.rate_error_rad_s[axis]
        torque[axis] = reference.feed_forward_nm[axis] - reference.inertia_kg_m2[axis][axis] * pull
    return torque
"""


class Spring(Record):
    stiffness: Mat3
    force: Vec3


class Springs(Record):
    soft: Spring
    hard: Spring


class SpringKeys(Table):
    stiffness: Positive = 2.0


@kernel
def pull(spring: Spring, stretch: Vec3) -> float:
    spring.force = add_scaled(spring.force, -1.0, apply(spring.stiffness, stretch))
    return norm(spring.force)


choose_spring = switch({"soft": pull, "hard": pull})


@entry_point
def stretch_spring(springs: Springs, which: int) -> float:
    return choose_spring(which, (springs,), (scale(3.0, unit((0.0, 4.0, 0.0))),))


def spring_design(keys: SpringKeys, basis: Basis) -> Spring:
    return Spring(stiffness=keys.stiffness * basis.bandwidth_rad_s * np.array(basis.vehicle.inertia_kg_m2))


@kernel
def spring_law(spring: Spring, _: Nothing, task: Task) -> Vec3:
    return add_scaled(task.error.feed_forward_nm, -1.0, apply(spring.stiffness, vector_part(task.error.rotation)))


class DownKeys(SensorKeys):
    bias_key = "bias_deg"
    bias_deg: NonNegative = 0.05

    @property
    def figures(self) -> Figures:
        return Figures(noise=DEGREE, bias=DEGREE * self.bias_deg, fault_bias=15 * DEGREE)


@kernel
def read_down(_: Nothing, sensing: Sensing, reading: Reading) -> None:
    down = into_body(sensing.body.attitude, scale(-1.0, unit(sensing.here.position_m)))
    reading.vector = read_three_axes(sensing.design, sensing.unit, down)


class Drain(Fault):
    command: Literal["drain"] = "drain"
    battery: Literal["main"] = "main"

    def apply(self, model: Model, state: State) -> None:
        if not state.power.charge_j:
            raise Refusal("it is empty already")
        state.power.charge_j -= model.power.capacity_j


class HeightPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.gauge = Gauge("Altitude", "Above the ellipsoid.")
        self.setLayout(column(self.gauge, None, margin=4))

    def refresh(self, now: Snapshot) -> None:
        self.seen = (now.sample.altitude_km, now.state.software.modes.mode.name, self.scene.title)
        self.gauge.set(f"{now.sample.altitude_km:.0f} km", palette.SKY, now.sample.altitude_km / 1000)


def new_parts() -> dict:
    springs = Springs(hard=Spring(stiffness=5 * np.eye(3)))
    law = Law(name="spring", keys=SpringKeys, design=Spring, make_design=spring_design, torque=spring_law)
    sensor = SensorKind(
        name="down", explains="Finds the Earth.", quantity=Quantity.NADIR, keys=DownKeys, read=read_down
    )
    family = Family(
        fail=Drain,
        restore=Drain,
        key="battery",
        members=["main"],
        unit_name="{}_battery",
        is_fitted=lambda model, place: True,
        fault_of=lambda state, place: None,
    )
    model, state = Model(), State()
    model.power.capacity_j = state.power.charge_j = 10.0
    family.fail().apply(model, state)
    command = make_command("fail_wheel", wheel=2)
    return {
        "force": stretch_spring(springs, 1),
        "names": [law.table_name, sensor.name, Array.__name__, Floats is not None],
        "charge_j": state.power.charge_j,
        "command": [isinstance(command, Command), type(command) is COMMANDS["fail_wheel"], command.for_trainees],
    }


def a_failed_wheel(folder: Path) -> dict:
    simulator = Simulator(load_scene("etna-pass", "flight.controller=pid", "seed=4"))
    simulator.advance(400)
    before = simulator.checkpoint()
    refusal = simulator.command("fail_wheel", wheel=2, kind="seize")
    simulator.advance(60)
    isolated = [event["wheel"] for event in simulator.events if event["name"] == "wheel_isolated"]
    telemetry = simulator.telemetry()
    simulator.save(folder / "flight.ashrun")
    simulator.restore(before)
    simulator.advance(60)
    return {
        "refusal": refusal,
        "isolated": isolated,
        "rows": len(telemetry["t_s"]),
        "every_number_is_finite": all(np.isfinite(each).all() for name, each in telemetry.items() if name != "mode"),
        "mode": simulator.now()["mode"],
        "t_s": simulator.t_s,
        "altitude_km": simulator.now()["altitude_km"],
        "pictures": simulator.summary()["pictures"]["taken"],
        "saved": (folder / "flight.ashrun").exists(),
    }


def outside_software() -> dict:
    simulator = Simulator(
        load_scene("etna-pass", "initial={mode='idle', rate_deg_s=[2,-3,1]}", "flight.autonomy=false")
    )
    share = np.linalg.pinv(simulator.scene.spacecraft.wheels.axes).T
    inertia = np.array(simulator.scene.spacecraft.inertia_kg_m2)
    for _ in range(300):
        readings = simulator.measurements()
        simulator.actuate(wheel_torque_nm=share @ inertia @ readings.gyro_rad_s, dipole_a_m2=[0, 0, 0])
        simulator.advance(0.1)
    arrays = (
        "field_tesla",
        "photodiodes",
        "star_quaternion_wxyz",
        "gnss_position_m",
        "gnss_velocity_m_s",
        "wheel_rad_s",
    )
    return {
        "is_still": math.hypot(*readings.gyro_rad_s) < 0.3 * DEGREE,
        "lengths": [len(getattr(readings, name)) for name in arrays],
        "battery_fraction": readings.battery_fraction,
        "sensors": ["gyro" in readings.fresh, len(readings.vectors["gnss"])],
    }


def own_law(folder: Path) -> dict:
    (folder / "law.py").write_text(LAW)
    simulator = Simulator(load_scene("etna-pass", "initial.mode=nadir"), controller=folder / "law.py")
    simulator.advance(60)
    return {"controller": simulator.scene.flight.controller, "points": simulator.now()["pointing_error_deg"] < 0.5}


def errors() -> list:
    caught = []
    try:
        load_scene("etna-pass", "time.step_s=0")
    except BadInput as error:
        caught.append(isinstance(error, ValueError))
    try:
        Simulator(load_scene("etna-pass", "initial.rate_deg_s=[3000,0,0]")).advance(5)
    except FlightStopped as error:
        caught.append(isinstance(error, RuntimeError))
    return caught


if __name__ == "__main__":
    where = Path(sys.argv[1])
    found = [new_parts(), a_failed_wheel(where), outside_software(), own_law(where), errors()]
    print(json.dumps(found, indent=1))
