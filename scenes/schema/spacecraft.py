"""The `[spacecraft]` table."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from physics.flight.actuation import Actuation, actuation_for
from physics.geometry.quaternions import Quat, from_axes, shortest_arc
from physics.geometry.shadows import MAX_PANELS
from physics.geometry.vectors import Z_AXIS, ZERO, Vec3, as_vector, cross, norm, unit, unit_rows
from physics.kernel import Floats
from physics.keys import Direction, Fraction, Misalignment, NonNegative, Positive, Table, Vector, with_tables
from physics.spacecraft.rods import MAX_RODS
from physics.spacecraft.sensors.kind import SensorKeys
from physics.spacecraft.sensors.suite import SENSOR_KINDS, SENSOR_NAMES
from scenes.schema import structure
from scenes.schema.actuators import Axes, Error, Sized, Torquers, Wheels
from scenes.schema.link import ComputerKeys, RadioKeys

USUAL_OFFSET_M = [0.002, 0.002, 0.01]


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


class CameraKeys(Table):
    field_of_view_deg: Annotated[float, Field(ge=0.1, le=120)] = 30.0
    pixels: Annotated[int, Field(ge=1, le=100_000)] = 2048
    exposure_s: Positive = 0.02
    memory_pictures: Annotated[int, Field(ge=1, le=1_000_000)] = 200
    downlink_s: Positive = 15.0
    """To send one picture."""
    power_w: NonNegative = 2.5
    boresight: Direction = [0.0, 0.0, 1.0]
    """In body axes. `nadir` and `target` point this."""
    ahead: Direction | None = None
    """The body direction that faces along the track at nadir. Left unset, the body turns as little as it can."""
    misalignment_deg: Misalignment = 0.0
    """It is turned by up to this about each axis, drawn from the seed. The software is not told how."""

    @model_validator(mode="after")
    def _has_a_frame(self) -> Self:
        if self.ahead and norm(cross(self.boresight_body, unit(as_vector(self.ahead)))) < 0.1:
            raise ValueError("ahead lies along boresight: give a direction across it")
        return self

    @property
    def boresight_body(self) -> Vec3:
        return unit(as_vector(self.boresight))

    @property
    def mounting(self) -> Quat:
        """To the body from the camera's frame, whose z is the boresight."""
        if self.ahead is None:
            return shortest_arc(Z_AXIS, self.boresight_body)
        side = unit(cross(self.boresight_body, as_vector(self.ahead)))
        return from_axes(cross(side, self.boresight_body), side, self.boresight_body)


class ImagerKeys(Table):
    """The infrared imager, which `flight.seeker` fits. It looks along the camera's boresight, and shares its memory."""

    field_of_view_deg: Annotated[float, Field(ge=5, le=70)] = 30.0
    pixels: Annotated[int, Field(ge=64, le=1024)] = 256
    noise_k: Annotated[float, Field(ge=0, le=5)] = 0.25
    """Of one pixel in each band, at 300 K. A colder scene is noisier."""
    exposure_s: Annotated[float, Field(gt=0, le=1)] = 0.012
    interval_s: Annotated[float, Field(ge=1, le=60)] = 7.5
    """Between the frames that the seeker looks at."""
    power_w: NonNegative = 1.5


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
    """About the centre of mass, with the wheels locked and the panels open."""
    centre_of_mass_m: Vector = USUAL_OFFSET_M
    """From the centre of the box, with the panels open."""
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
    inertia_from_shape: bool = False
    """Work `inertia_kg_m2` out from a solid box and the panels; and `centre_of_mass_m` too, if it is left unset."""
    panels: Annotated[list[structure.Panel], Field(max_length=MAX_PANELS)] = []
    magnet_a_m2: Vector = [0.0, 0.0, 0.0]
    """A permanent magnet, which swings into line with the field."""
    rods: Annotated[list[structure.Rods], Field(max_length=MAX_RODS)] = []
    model: structure.OwnModel | None = None
    imager: ImagerKeys = ImagerKeys()
    radio: RadioKeys = RadioKeys()
    computer: ComputerKeys = ComputerKeys()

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
        spins_kg_m2 = np.array([each.spin_inertia_kg_m2 for each in self.wheels.units])
        return np.asarray(self.inertia_kg_m2 - spins_kg_m2 * axes.T @ axes)

    @property
    def wheel_rank(self) -> int:
        if self.ideal_torque_nm:
            return 3
        return int(np.linalg.matrix_rank(unit_rows(self.wheels.axes), 1e-3)) if self.wheels.axes else 0

    @property
    def actuation(self) -> Actuation:
        """What the software would point with, while every unit works."""
        axis = unit(as_vector(self.wheels.axes[0])) if self.wheels.axes else ZERO
        dipoles_a_m2 = as_vector(self.torquers.max_dipole_a_m2)
        return actuation_for(self.wheel_rank, axis, self.camera.boresight_body, dipoles_a_m2, any(self.magnet_a_m2))

    @property
    def usual_centre_m(self) -> list[float]:
        """The box's mass is taken to lie as far off its centre, for its size, as the 3U's."""
        box_m = np.multiply(USUAL_OFFSET_M, self.size_m) / type(self).model_fields["size_m"].default
        shift_m = sum((each.weighs_kg / self.mass_kg * (each.centre_m - box_m) for each in self.panels), box_m)
        return [round(each, 6) for each in shift_m.tolist()]

    def _check_stowing(self) -> None:
        structure.folds_of(self.panels, self.size_m)
        if stowed := [each for each in self.panels if each.stowed]:
            centre_m = np.array(self.centre_of_mass_m, float)
            left_kg_m2 = self.free_inertia_kg_m2 - structure.box_share(stowed, self.mass_kg, centre_m)[1]
            left_kg_m2 -= sum(structure.inertia_of(each.plate, each.weighs_kg, centre_m) for each in stowed)
            if np.linalg.eigvalsh(left_kg_m2)[0] < 0.01 * np.linalg.eigvalsh(self.inertia_kg_m2)[0]:
                raise ValueError(
                    "inertia_kg_m2 is less than that of the panels that open, which it includes: "
                    "raise it, lower their mass_kg, or set inertia_from_shape = true"
                )

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        structure.check_geometry(self.panels, self.rods, self.size_m)
        if self.inertia_from_shape:
            if "centre_of_mass_m" not in self.model_fields_set:
                self.work_out(centre_of_mass_m=self.usual_centre_m)
            inertia = structure.inertia_from_shape(
                self.panels, self.mass_kg, self.size_m, np.array(self.centre_of_mass_m)
            )
            self.work_out(inertia_kg_m2=((inertia + inertia.T) / 2).round(15).tolist())
        if np.linalg.eigvalsh(self.free_inertia_kg_m2)[0] < 0.01 * np.linalg.eigvalsh(self.inertia_kg_m2)[0]:
            raise ValueError(
                "wheels.spin_inertia_kg_m2 is more than inertia_kg_m2, which includes it, can hold: "
                "lower it, or wheels.momentum_nms, in which 15 mN m s is 0.015"
            )
        if self.on_board.wheel_axes is not None and len(self.on_board.wheel_axes) != len(self.wheels.axes):
            raise ValueError(f"on_board.wheel_axes needs one axis for each of the {len(self.wheels.axes)} wheels")
        if self.specular + self.diffuse > 1:
            raise ValueError("specular and diffuse add up to more than 1: lower one of them")
        self._check_stowing()
        return self
