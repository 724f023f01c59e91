"""The `[spacecraft]` table."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from physics.bus import MAX_WHEELS
from physics.geometry.vectors import unit_rows
from physics.kernel import Floats
from physics.keys import Direction, Fraction, NonNegative, Positive, Sizes, Table, Vector, names_of, one_of, with_tables
from physics.spacecraft.sensors.kind import SensorKeys
from physics.spacecraft.sensors.suite import SENSOR_KINDS, SENSOR_NAMES
from physics.spacecraft.wheels import Drive

PYRAMID = [[0.75**0.5, 0, -0.5], [0, 0.75**0.5, -0.5], [-(0.75**0.5), 0, -0.5], [0, -(0.75**0.5), -0.5]]
Sized = Annotated[float, Field(ge=1e-12, le=1e12)]
Error = Annotated[float, Field(ge=0, le=0.5)]
Axes = Annotated[list[Direction], Field(max_length=MAX_WHEELS)]


def _in_rows(rows: Any) -> Any:
    if isinstance(rows, list) and len(rows) == 3 and all(isinstance(each, int | float) for each in rows):
        raise ValueError("it takes three rows: write [[{}, 0, 0], [0, {}, 0], [0, 0, {}]]".format(*rows))
    return rows


def _possible_inertia(rows: list[list[float]]) -> list[list[float]]:
    matrix = np.array(rows)
    if np.abs(matrix - matrix.T).max() > 1e-6 * np.abs(matrix).max():
        raise ValueError("it is not symmetric: make each entry equal its mirror across the diagonal")
    small, middle, large = np.linalg.eigvalsh(matrix)
    if small < 1e-9 or small + middle < large * (1 - 1e-6):
        raise ValueError(
            f"no body has the principal moments {small:.4g}, {middle:.4g} and {large:.4g}: "
            "each must be positive, and no larger than the other two together"
        )
    return rows


Inertia = Annotated[
    list[Vector], Field(min_length=3, max_length=3), BeforeValidator(_in_rows), AfterValidator(_possible_inertia)
]


class Motor(Table):
    drive: Annotated[str, one_of(*names_of(Drive))] = "torque"
    """`torque` gives what is asked; the two loops model current, voltage and back-EMF."""
    torque_constant_nm_a: Sized = 5.88e-3
    back_emf_v_s: NonNegative = 5.88e-3
    resistance_ohm: Sized = 1.5
    max_voltage_v: Positive = 5.0
    speed_gain_a_s: Sized = 0.017
    speed_integral_gain_a: NonNegative = 0.055
    current_bandwidth_rad_s: Positive = 60.0


class Wheels(Table):
    """Left unset, the friction, jitter, bias speed and dead zone are scaled down for a smaller or slower wheel."""

    axes: Axes = PYRAMID
    spin_inertia_kg_m2: Sized = 2.2984e-5
    max_torque_nm: Sized = 3.2e-3
    max_rpm: Sized = 6500.0
    bias_rpm: NonNegative = 2000.0
    """Kept in the null space, to stay off zero speed. It needs more than three wheels."""
    ideal: bool = False
    """True: no friction, jitter, dead zone, tachometer noise or calibration error. The limits stay."""
    viscous_friction_nm_s: NonNegative = 6e-7
    coulomb_friction_nm: NonNegative = 1e-5
    jitter_nm: NonNegative = 1e-6
    """Standard deviation of the torque noise, averaged over 0.1 s."""
    calibration_error: Error = 0.01
    dead_zone_rpm: NonNegative = 100.0
    """Below this the tachometer reads zero. Left unset, it is 0 for wheels that have to work through zero speed."""
    tachometer_noise_rpm: NonNegative = 2.0
    tachometer_resolution_rpm: NonNegative = 0.1
    idle_power_w: NonNegative = 0.045
    motor: Motor = Motor()

    def as_built(self) -> "Wheels":
        flaws = ("viscous_friction_nm_s", "coulomb_friction_nm", "jitter_nm", "calibration_error", "dead_zone_rpm")
        tachometer = ("tachometer_noise_rpm", "tachometer_resolution_rpm")
        return self.model_copy(update=dict.fromkeys(flaws + tachometer, 0.0)) if self.ideal else self


class Torquers(Table):
    max_dipole_a_m2: Sizes = [0.5, 0.5, 0.5]
    """On body x, y and z; 0 where there is none."""
    calibration_error: Error = 0.01
    probe_error: Error = 0.02
    """The probe that tells the software each torquer's dipole is wrong by up to this share, drawn from the seed."""
    watts_per_dipole_squared: NonNegative = 1.1


class CameraKeys(Table):
    field_of_view_deg: Annotated[float, Field(ge=0.1, le=120)] = 30.0
    pixels: Annotated[int, Field(ge=1, le=100_000)] = 2048
    exposure_s: Positive = 0.02
    memory_pictures: Annotated[int, Field(ge=1, le=1_000_000)] = 200
    downlink_s: Positive = 15.0
    """To send one picture."""
    power_w: NonNegative = 2.5


class Power(Table):
    battery_wh: Sized = 40.0
    face_peak_w: Annotated[list[NonNegative], Field(min_length=6, max_length=6)] = [8, 8, 8, 8, 0, 2]
    """In full Sun, square on: +x, -x, +y, -y, +z, -z."""
    bus_w: NonNegative = 1.0
    radio_w: NonNegative = 4.0


class ExoBrake(Table):
    area_m2: NonNegative = 0.0
    distance_m: Positive = 1.0
    """Behind the centre of mass, along body -z."""


class Observer(Table):
    """The errors of the `observer` estimator, which is the truth plus these."""

    attitude_noise_deg: NonNegative = 5.2e-3
    attitude_bias_deg: NonNegative = 3.4e-3
    rate_noise_deg_s: NonNegative = 8e-3
    rate_bias_deg_s: NonNegative = 1.32e-6


class OnBoard(Table):
    """What the flight software has been told, where that differs from the truth."""

    inertia_error: Error = 0.01
    """Each principal moment is wrong by up to this share, drawn from the seed."""
    inertia_kg_m2: Inertia | None = None
    wheel_axes: Axes | None = None
    field_degree: Annotated[int, Field(ge=1, le=13)] = 13
    dipole_known_share: Fraction = 0.9
    friction_error: Error = 0.2
    """The wheels' viscous and Coulomb friction are each wrong by up to this share, drawn from the seed."""
    albedo_error: Fraction = 0.2
    """The MEKFs take the Earth's light out of the photodiodes, with an albedo wrong by up to this share."""
    models_albedo: bool = True
    models_drag: bool = True
    ballistic_error: Fraction = 0.2
    """The ballistic coefficient is wrong by up to this share, drawn from the seed."""
    uplink_error_m: Annotated[float, Field(ge=0, le=1e6)] = 100.0
    """An uplinked orbit, the first included, is off along the track by up to this, and by as much more each orbit."""
    uplinks_at_contacts: bool = True
    """The ground sends an orbit as each contact begins. It is used unless GNSS has a fix."""


@with_tables({kind.name: kind.keys for kind in SENSOR_KINDS})
class Spacecraft(Table):
    extends: str = "ashwatch-3u"
    name: Annotated[str, Field(max_length=80)] = "Ashwatch 3U"
    mass_kg: Sized = 4.5
    size_m: Annotated[list[Annotated[float, Field(ge=1e-3, le=1e3)]], Field(min_length=3, max_length=3)] = [
        0.1,
        0.1,
        0.34,
    ]
    inertia_kg_m2: Inertia = [[0.041, 0, 0], [0, 0.041, 0], [0, 0, 0.0067]]
    """About the centre of mass, with the wheels locked."""
    centre_of_mass_m: Vector = [0.002, 0.002, 0.01]
    """From the centre of the box."""
    drag_coefficient: NonNegative = 2.2
    specular: Fraction = 0.063
    diffuse: Fraction = 0.2
    residual_dipole_a_m2: Vector = [0.0462, 0.0462, 0.0462]
    ideal_torque_nm: NonNegative = 0.0
    """The limit of a torque source with no dynamics, used in place of wheels."""
    spin_axis_only: bool = False
    """Hold body z along the track, and leave only the spin about it free."""
    exo_brake: ExoBrake = ExoBrake()
    wheels: Wheels = Wheels()
    torquers: Torquers = Torquers()
    camera: CameraKeys = CameraKeys()
    power: Power = Power()
    observer: Observer = Observer()
    on_board: OnBoard = OnBoard()

    @property
    def sensors(self) -> dict[str, SensorKeys]:
        return {name: getattr(self, name) for name in SENSOR_NAMES}

    @property
    def fitted_sensors(self) -> set[str]:
        return {name for name, sensor in self.sensors.items() if sensor.fitted}

    @property
    def free_inertia_kg_m2(self) -> Floats:
        """Less the wheels' spin inertia."""
        axes = unit_rows(self.wheels.axes)
        return np.asarray(self.inertia_kg_m2 - self.wheels.spin_inertia_kg_m2 * axes.T @ axes)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if np.linalg.eigvalsh(self.free_inertia_kg_m2)[0] < 0.01 * np.linalg.eigvalsh(self.inertia_kg_m2)[0]:
            raise ValueError(
                "wheels.spin_inertia_kg_m2 is more than inertia_kg_m2, which includes it, can hold: lower it"
            )
        if self.on_board.wheel_axes is not None and len(self.on_board.wheel_axes) != len(self.wheels.axes):
            raise ValueError(f"on_board.wheel_axes needs one axis for each of the {len(self.wheels.axes)} wheels")
        if self.specular + self.diffuse > 1:
            raise ValueError("specular and diffuse add up to more than 1: lower one of them")
        return self
