"""The Python interface. `docs/python.md` shows it at work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.bus import Reply
from physics.commands.data_handling import NEEDS_A_LIMITED_LINK
from physics.kernel import Floats
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from scenes.common.errors import BadInput
from scenes.common.events import Event
from scenes.flying.flights import new_flight, record_afresh
from scenes.ground.archive import Received
from scenes.link.link import Link
from scenes.loading.loader import DEFAULT_SCENE, load_scene
from scenes.loading.resolving import LoadedScene
from scenes.results.rows import KeptRows, row_of
from scenes.results.summary import summary_of
from scenes.results.telemetry import columns_of, ground_columns, numeric_columns
from scenes.runtime.checkpoints import Checkpoint
from scenes.runtime.log import Sent
from scenes.runtime.user_law import read_law
from scenes.schema.scene import Scene


class FlightStopped(RuntimeError):  # noqa: N818
    """The flight cannot go on: it spins too fast for its step, it has re-entered, or its control law failed.

    The message says which, and when. The telemetry is kept, and a checkpoint can still be restored.
    """


@dataclass(frozen=True)
class Readings:
    """The last reading of each sensor, in body axes but for GNSS and the star tracker, which are in GCRF.

    One that has never answered, or is not fitted, reads zero.
    """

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
    """What `Simulator.checkpoint` returns. It is only for `Simulator.restore`."""

    owner: object
    state: Checkpoint
    commands: list[Sent]
    events: list[Event]
    rows: Floats
    received: Received | None = None


class Simulator:
    """One flight, at full speed and with no window. It starts at time zero, and moves only when it is advanced.

    The first one on a machine compiles the kernel, which takes about a minute. A drill is marked as it is flown, and
    holds commands to a trainee's rules. A tour's steps are not flown.

    Args:
        scene: one from `load_scene`, or a built-in name, or a path.
        controller: a Python file with a control law of your own, to fly in place of the scene's.

    Attributes:
        scene: the scene as it is flown, with every default filled in.

    Raises:
        BadInput: the scene or the law cannot be read, or the scene's controller cannot be designed for it.
    """

    def __init__(self, scene: Scene | str | Path = DEFAULT_SCENE, *, controller: str | Path | None = None) -> None:
        law = read_law(Path(controller)) if controller else None
        self.scene = scene if isinstance(scene, Scene) else load_scene(scene)
        if law:
            self.scene = self.scene.with_custom_law()
        self._flight, self._kept = new_flight(self.scene, law), KeptRows()
        self._flight.listen(self._kept)
        self._flight.keep_no_checkpoints()
        self._link = self._flight.extension(Link)
        self._columns = numeric_columns(self._flight.simulation.model)

    @property
    def t_s(self) -> float:
        """The simulated seconds since the start."""
        return self._flight.t_s

    @property
    def events(self) -> list[Event]:
        """The commands and reports so far, oldest first. Each has `t_s`, `source`, `name`, and details of its own."""
        return self._flight.events

    def advance(self, seconds: float) -> None:
        """Fly on, applying the scene's events as they fall due. The scene's duration is no limit.

        Args:
            seconds: rounded to a whole number of steps, so less than half a step does nothing.

        Raises:
            BadInput: `seconds` is negative or not finite.
            FlightStopped: the flight stopped on the way, or had stopped already.
        """
        if not 0 <= seconds < math.inf:
            raise BadInput(f"seconds: it must be finite and at least 0, not {seconds}; go back with `restore`")
        self._flight.advance_ticks(round(seconds / self._flight.step_s))
        if self._flight.is_over:
            raise FlightStopped(self._flight.halt_message)

    def command(self, name: str, **arguments: Any) -> str | None:
        """Send a command now, between two steps. It is logged among the events.

        Args:
            name: any command of a scene's `[[events]]`, such as `set_mode`.
            **arguments: its own. A vector may be a list, a tuple or an array.

        Returns:
            None if it was carried out, and otherwise the reason that it was refused. With a limited link, None means
            that a telecommand was sent, and `summary()["link"]` tells what came of it.

        Raises:
            BadInput: the name or an argument is wrong, or the spacecraft has no such unit.
        """
        listed = {key: np.asarray(each).tolist() for key, each in arguments.items()}
        return self._flight.order(name, **listed)

    def actuate(self, wheel_torque_nm: Sequence[float], dipole_a_m2: Sequence[float] = (0, 0, 0)) -> str | None:
        """Take the actuators from the flight software, and hold them so until the next `actuate` or `set_mode`.

        Args:
            wheel_torque_nm: one for each wheel, on the wheel; the body feels the opposite.
            dipole_a_m2: of the torquers, in body axes. The hardware limits both.

        Returns:
            None if it was carried out, and otherwise the reason: a drill refuses it, and so does a stopped flight.

        Raises:
            BadInput: the count of torques is not that of the wheels, or a value is not finite.
        """
        return self.command("actuate", wheel_torque_nm=wheel_torque_nm, dipole_a_m2=dipole_a_m2)

    def measurements(self) -> Readings:
        """What the sensors last read, in SI units: all that outside flight software should fly on."""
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
        """Every row so far, one each `time.telemetry_s`, with the truth as well as what the spacecraft knows.

        Returns:
            A fresh array for each column of `telemetry.csv` but `utc`. `mode` is text, and the rest are floats.
        """
        return columns_of(self._kept.all(), self._columns)

    def ground(self) -> dict[str, NDArray[Any]]:
        """What has come down a limited link, in the order of its arrival. Past 24,000 frames, the older are thinned.

        Returns:
            A fresh array for each column of `ground.csv` but `utc`.

        Raises:
            BadInput: the link is not limited.
        """
        if self._link is None:
            raise BadInput(f"ground: {NEEDS_A_LIMITED_LINK}")
        return columns_of(self._link.archive.received.until(self.t_s), ground_columns(self._flight.simulation.model))

    def now(self) -> dict[str, Any]:
        """The same columns at this moment, each as one value. A command changes modes and statuses at once."""
        columns = columns_of(row_of(self._flight.simulation.sample), self._columns)
        return {name: values.item() for name, values in columns.items()}

    def summary(self) -> dict[str, Any]:
        """The flight so far, as `summary.json` has it: the requirements, pictures, events and a drill's result."""
        return summary_of(self._flight, [])

    def checkpoint(self) -> SavedFlight:
        """Save this moment in memory, random streams included, for `restore`."""
        flight, received = self._flight, self._link.archive.received if self._link else None
        return SavedFlight(self, flight.checkpoint(), list(flight.commands), flight.events, self._kept.all(), received)

    def restore(self, checkpoint: SavedFlight) -> None:
        """Go to a saved moment, and forget what came after it. The same commands then give the same flight.

        Args:
            checkpoint: any of this simulator's, in any order and any number of times.

        Raises:
            BadInput: it is another simulator's.
        """
        if checkpoint.owner is not self:
            raise BadInput("this checkpoint is another Simulator's; restore it there")
        self._flight.start_over_from(checkpoint.state, checkpoint.commands, checkpoint.events)
        self._kept.keep(checkpoint.rows)
        if self._link and checkpoint.received:
            self._link.archive.go_back_to(checkpoint.received, self.t_s)

    def save(self, path: str | Path) -> None:
        """Write the flight so far as a recording, for `ashwatch replay`. It is flown once more, to be recorded.

        Args:
            path: a file that is there already is overwritten.

        Raises:
            OSError: it cannot be written.
        """
        record_afresh(Path(path), self._flight, LoadedScene(self.scene))
