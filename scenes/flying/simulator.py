"""The Python interface. `docs/python.md` shows it at work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.bus import Reply
from physics.kernel import Floats
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from scenes.common.errors import BadInput
from scenes.loading.loader import DEFAULT_SCENE, load_scene
from scenes.loading.resolving import LoadedScene
from scenes.results.recording import Recorder
from scenes.results.summary import summary_of
from scenes.results.telemetry import KeptRows, columns_of, row_of
from scenes.runtime.checkpoints import Checkpoint
from scenes.runtime.flight import Event, Flight, Sent
from scenes.runtime.user_law import read_law
from scenes.schema.scene import Scene


class FlightStopped(RuntimeError):  # noqa: N818
    """The flight cannot go on. Its telemetry is kept, and a checkpoint can still be restored."""


@dataclass(frozen=True)
class Readings:
    """The last reading of each sensor, in body axes but for GNSS and the star tracker, which are in GCRF."""

    t_s: float
    fresh: frozenset[str]
    """The sensors that gave a new reading at the last sample."""
    gyro_rad_s: Floats
    field_tesla: Floats
    photodiodes: Floats
    star_quaternion_wxyz: Floats
    gnss_position_m: Floats
    gnss_velocity_m_s: Floats
    wheel_rad_s: Floats
    battery_fraction: float
    vectors: dict[str, Floats]
    """Three numbers from every sensor, by its name."""


@dataclass(frozen=True)
class SavedFlight:
    owner: object
    state: Checkpoint
    commands: list[Sent]
    events: list[Event]
    rows: Floats


class Simulator:
    def __init__(self, scene: Scene | str | Path = DEFAULT_SCENE, *, controller: str | Path | None = None) -> None:
        law = read_law(Path(controller)) if controller else None
        self.scene = scene if isinstance(scene, Scene) else load_scene(scene)
        if law:
            self.scene = self.scene.with_custom_law()
        self._flight, self._kept = Flight(self.scene, law), KeptRows()
        self._flight.listen(self._kept)

    @property
    def t_s(self) -> float:
        return self._flight.t_s

    @property
    def events(self) -> list[Event]:
        return self._flight.events

    def advance(self, seconds: float) -> None:
        """By the nearest whole number of steps."""
        if not 0 <= seconds < math.inf:
            raise BadInput(f"seconds: it must be finite and at least 0, not {seconds}; go back with `restore`")
        self._flight.advance_ticks(round(seconds / self._flight.step_s))
        if self._flight.is_over:
            raise FlightStopped(self._flight.halt_message)

    def command(self, name: str, **arguments: Any) -> str | None:
        """Any command of a scene's `[[events]]`. Returns why the spacecraft refused it, if it did."""
        listed = {key: np.asarray(each).tolist() for key, each in arguments.items()}
        return self._flight.order(name, **listed)

    def actuate(self, wheel_torque_nm: Sequence[float], dipole_a_m2: Sequence[float] = (0, 0, 0)) -> None:
        """Take the actuators from the on-board software, until the next `set_mode`."""
        self.command("actuate", wheel_torque_nm=wheel_torque_nm, dipole_a_m2=dipole_a_m2)

    def measurements(self) -> Readings:
        simulation = self._flight.simulation
        measured = simulation.state.measured
        readings = dict(zip(SENSOR_NAMES, measured.sensors, strict=False))
        return Readings(
            t_s=self.t_s,
            fresh=frozenset(name for name, each in readings.items() if each.reply == Reply.FRESH),
            vectors={name: np.array(each.vector) for name, each in readings.items()},
            gyro_rad_s=np.array(readings["gyro"].vector),
            field_tesla=np.array(readings["magnetometer"].vector),
            photodiodes=np.array(readings["sun_sensor"].faces),
            star_quaternion_wxyz=np.array(readings["star_tracker"].attitude),
            gnss_position_m=np.array(readings["gnss"].vector),
            gnss_velocity_m_s=np.array(readings["gnss"].velocity_m_s),
            wheel_rad_s=np.array(measured.wheel_rad_s[: simulation.model.wheels.count]),
            battery_fraction=measured.battery_fraction,
        )

    def telemetry(self) -> dict[str, NDArray[Any]]:
        """Every row so far, by the columns of `telemetry.csv`, but for `utc`."""
        return columns_of(self._kept.all(), len(self.scene.spacecraft.wheels.axes))

    def now(self) -> dict[str, Any]:
        """The same columns, at this moment."""
        columns = columns_of(row_of(self._flight.simulation.sample), len(self.scene.spacecraft.wheels.axes))
        return {name: values.item() for name, values in columns.items()}

    def summary(self) -> dict[str, Any]:
        return summary_of(self._flight, [])

    def checkpoint(self) -> SavedFlight:
        flight = self._flight
        return SavedFlight(self, flight.checkpoint(), list(flight.commands), flight.events, self._kept.all())

    def restore(self, checkpoint: SavedFlight) -> None:
        """What came after it is forgotten. A checkpoint can be restored any number of times."""
        if checkpoint.owner is not self:
            raise BadInput("this checkpoint is another Simulator's; restore it there")
        self._flight.start_over_from(checkpoint.state, checkpoint.commands, checkpoint.events)
        self._kept.keep(checkpoint.rows)

    def save(self, path: str | Path) -> None:
        """As a recording, for `ashwatch replay`."""
        Recorder(Path(path), LoadedScene(self.scene), self._flight).close()
