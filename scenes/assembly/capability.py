"""What a scene's hardware can do in its orbit, and what it is up against, by closed forms."""

import math
from dataclasses import dataclass
from functools import cached_property

import erfa
import numpy as np

from assets import tables
from physics.constants import EARTH_GM, EARTH_RADIUS_M, RPM, SOLAR_PRESSURE_PA, TINY
from physics.design.kepler import Elements
from physics.design.sizing import EARTH_DIPOLE_T_M3
from physics.environment.atmosphere import Atmosphere, air_density
from physics.geometry.time import terrestrial_time
from physics.geometry.vectors import unit_rows
from physics.kernel import Floats
from scenes.schema.scene import Scene
from scenes.schema.spacecraft import OnBoard, Spacecraft

LOWEST_M = 100e3
TIPPED_RAD = math.radians(11)  # the Earth's dipole from its axis, which an equatorial orbit still feels


def standard_atmosphere() -> Atmosphere:
    height_km, density_kg_m3 = tables.numbers("us_standard_atmosphere_1976").T
    return Atmosphere(levels=len(height_km), height_m=1e3 * height_km, log_density=np.log(density_kg_m3))


def face_areas_m2(craft: Spacecraft) -> Floats:
    """Across body x, y and z."""
    return np.asarray(np.prod(craft.size_m) / np.array(craft.size_m))


def drag_doubt(told: OnBoard) -> float:
    """The most that the on-board orbit may miss of the drag, as a share of what it believes."""
    return (told.ballistic_error if told.models_drag else 1.0) / max(0.5, 1 - told.ballistic_error)


@dataclass(frozen=True)
class Capability:
    scene: Scene

    @cached_property
    def orbit(self) -> Elements:
        return Elements.of(*self.scene.orbit.state())

    @cached_property
    def wheel_axes(self) -> Floats:
        return unit_rows(self.scene.spacecraft.wheels.axes)

    @property
    def wheel_rank(self) -> int:
        if self.scene.spacecraft.ideal_torque_nm:
            return 3
        return int(np.linalg.matrix_rank(self.wheel_axes, 1e-3)) if len(self.wheel_axes) else 0

    @cached_property
    def reach_nms(self) -> float:
        """The momentum that the wheels hold in the worst direction that they span, shared as the software shares it."""
        wheels = self.scene.spacecraft.wheels
        if self.scene.spacecraft.ideal_torque_nm or not wheels.axes:
            return 0.0
        busiest = np.linalg.norm(np.linalg.pinv(self.wheel_axes, 1e-3), axis=0).max()
        return float(wheels.spin_inertia_kg_m2 * wheels.max_rpm * RPM / busiest)

    @property
    def held_rate_rad_s(self) -> float:
        return float(self.reach_nms / np.linalg.eigvalsh(self.scene.spacecraft.inertia_kg_m2)[-1])

    @property
    def magnetic_sine(self) -> float:
        """Of the orbit's inclination to the magnetic equator, over a day."""
        return min(1.0, math.hypot(math.sin(self.orbit.inclination_rad), math.sin(TIPPED_RAD)))

    @property
    def field_tesla(self) -> float:
        """The root mean square over an orbit, of a dipole field."""
        return EARTH_DIPOLE_T_M3 / self.orbit.semi_major_axis_m**3 * math.sqrt(1 + 1.5 * self.magnetic_sine**2)

    @property
    def residual_torque_nm(self) -> float:
        is_felt = "magnetic" in self.scene.environment.torques
        return is_felt * math.hypot(*self.scene.spacecraft.residual_dipole_a_m2) * self.field_tesla

    @cached_property
    def dynamic_pressure_pa(self) -> float:
        """At perigee."""
        radius_m = max(EARTH_RADIUS_M + LOWEST_M, self.orbit.semi_major_axis_m * (1 - self.orbit.eccentricity))
        return air_density(standard_atmosphere(), radius_m - EARTH_RADIUS_M) * EARTH_GM / radius_m / 2

    @property
    def surface_force_n(self) -> float:
        """Of drag and sunlight on the largest face, as far as the scene lets them turn it."""
        craft, torques = self.scene.spacecraft, self.scene.environment.torques
        pressure_pa = ("drag" in torques) * craft.drag_coefficient * self.dynamic_pressure_pa
        pressure_pa += ("solar_pressure" in torques) * SOLAR_PRESSURE_PA
        return float(pressure_pa * face_areas_m2(craft).max())

    @property
    def surface_torque_nm(self) -> float:
        """On a box, both act through its centre."""
        return self.surface_force_n * math.hypot(*self.scene.spacecraft.centre_of_mass_m)

    @cached_property
    def beta_sine(self) -> float:
        """Of the Sun's angle to the orbit's plane, towards its normal, on the darkest day of the run."""
        time = self.scene.time
        t_s = np.linspace(0, time.duration_s, 8)
        normals, suns = (
            np.cross(*self.orbit.states(t_s)),
            -erfa.ufunc.epv00(*terrestrial_time(time.start_utc, t_s))[0]["p"],
        )
        return float(min((unit_rows(normals.tolist()) * unit_rows(suns.tolist())).sum(axis=1), key=abs))

    @property
    def dark_share(self) -> float:
        """Of the orbit, on that day."""
        shadow_cosine = math.sqrt(max(0.0, 1 - (EARTH_RADIUS_M / self.orbit.semi_major_axis_m) ** 2))
        return math.acos(min(1.0, shadow_cosine / math.sqrt(max(TINY, 1 - self.beta_sine**2)))) / math.pi

    @property
    def nadir_w(self) -> float:
        """The mean power of an orbit at nadir, on that day."""
        from_noon = np.linspace(-1, 1, 200) * math.pi * (1 - self.dark_share)
        level = math.sqrt(1 - self.beta_sine**2)
        sun_body = np.c_[-level * np.sin(from_noon), np.full(200, -self.beta_sine), -level * np.cos(from_noon)]
        front_w, back_w = np.reshape(self.scene.spacecraft.power.face_peak_w, (3, 2)).T
        return float((1 - self.dark_share) * (sun_body.clip(0) @ front_w + (-sun_body).clip(0) @ back_w).mean())

    @property
    def cruise_load_w(self) -> float:
        """The bus, the sensors, and the wheels as they idle against their friction."""
        craft = self.scene.spacecraft
        wheels = craft.wheels.as_built()
        idling_rad_s = RPM * min(wheels.bias_rpm, wheels.max_rpm) * (len(wheels.axes) > self.wheel_rank)
        friction_nm = wheels.coulomb_friction_nm + wheels.viscous_friction_nm_s * idling_rad_s
        wheel_w = wheels.idle_power_w + wheels.motor.max_voltage_v * friction_nm / wheels.motor.torque_constant_nm_a
        sensors_w = sum(each.power_w for each in craft.sensors.values() if each.fitted)
        return craft.power.bus_w + sensors_w + len(wheels.axes) * wheel_w
