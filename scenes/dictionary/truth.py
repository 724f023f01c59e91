"""The parameters that only the simulator knows."""

from dataclasses import replace

from physics.indicators import Indicator
from scenes.dictionary.entry import QUATERNION, Entry, Limit, vector
from scenes.dictionary.telemetry import BACKWARDS, FORWARDS, of_each_wheel

INDICATOR_KEYS = {each: f"{each.name.lower()}_deg{'_s' if each == Indicator.PSE else ''}" for each in Indicator}


def _estimated(name: str, unit: str, meaning: str) -> Entry:
    return Entry(name, unit, meaning, stand_in=f"est_{name}")


def _indicator(indicator: Indicator, meaning: str) -> Entry:
    key, unit = INDICATOR_KEYS[indicator], "°/s" if indicator == Indicator.PSE else "°"
    meaning = f"{indicator.name}: {meaning}"
    return Entry(key, unit, meaning, "indicators_deg", indicator, high=Limit(f"requirements.{key}"))


SURROUNDINGS = (
    vector("#_m", "m", "The position, in GCRF.", "position_m", "est_#_m"),
    vector("v#_m_s", "m/s", "The velocity, in GCRF.", "velocity_m_s", "est_v#_m_s"),
    _estimated("latitude_deg", "°", "The latitude."),
    _estimated("longitude_deg", "°", "The longitude."),
    _estimated("altitude_km", "km", "The height above the ellipsoid."),
    vector("sun_#", "", "The Sun's direction, in GCRF.", "sun_direction", "est_sun_#"),
    _estimated("sunlit", "", "The share of the Sun that is in sight."),
    vector("b_#_nt", "nT", "The magnetic field, in GCRF.", "field_nt", "est_b_#_nt"),
    _estimated("target_elevation_deg", "°", "The spacecraft's elevation, seen from the cloud."),
    Entry("target_sun_elevation_deg", "°", "The Sun's elevation, seen from the cloud."),
    _estimated("cloud_off_axis_deg", "°", "The cloud's angle from the boresight."),
    Entry("air_density_kg_m3", "kg/m³", "The density of the air."),
    _estimated("ash_latitude_deg", "°", "The latitude of the centre of the airborne ash; with none, of the vent."),
    _estimated("ash_longitude_deg", "°", "Its longitude."),
    _estimated("ash_height_km", "km", "Its height."),
)
MOTION = (
    Entry("q#", "", "The attitude, from the body to GCRF.", "attitude", stand_in="est_q#", parts=QUATERNION),
    vector("w#_deg_s", "°/s", "The rate, in body axes.", "rate_deg_s", "est_w#_deg_s"),
    vector("orbit_w#_deg_s", "°/s", "The same, less the orbit frame's rate.", "orbit_rate_deg_s", "est_orbit_w#_deg_s"),
    _estimated("spin_deg_s", "°/s", "The size of that orbit-relative rate."),
    replace(
        of_each_wheel("wheel#_rpm", "rpm", "The wheel's speed, relative to the body.", "wheel_rpm"),
        low=BACKWARDS,
        high=FORWARDS,
        stand_in="wheel#_tachometer_rpm",
    ),
    vector("wheel_momentum_#_nms", "N m s", "The wheels' momentum.", "wheel_momentum_nms", "est_wheel_momentum_#_nms"),
)
ERRORS = (
    _estimated(
        "pointing_error_deg",
        "°",
        "The camera's, the cells' or the magnet's angle from its aim; in `hold` and `scan`, the whole turn.",
    ),
    vector(
        "attitude_error_#_deg",
        "°",
        "The attitude less the reference, by body axis.",
        "attitude_error_deg",
        "est_attitude_error_#_deg",
    ),
    vector("rate_error_#_deg_s", "°/s", "The rate less the reference's.", "rate_error_deg_s"),
    vector("knowledge_error_#_deg", "°", "The estimated attitude less the true one.", "knowledge_error_deg"),
    Entry("knowledge_error_deg", "°", "The size of that error.", "knowledge_error_size_deg"),
    Entry("position_error_m", "m", "How far the on-board position is from the true one."),
    _indicator(Indicator.APE, "how far the true attitude is from the one wanted, on the worst axis."),
    _indicator(Indicator.MPE, "the mean of that pointing error over ten seconds."),
    _indicator(Indicator.RPE, "its departure from that mean."),
    _indicator(Indicator.PSE, "how fast the pointing error changes; it smears pictures."),
    _indicator(Indicator.AKE, "how far the on-board estimate is from the truth."),
    _indicator(Indicator.MKE, "the mean of that knowledge error over ten seconds."),
    _indicator(Indicator.RKE, "its departure from that mean."),
)
TORQUES = (
    vector(
        "control_torque_#_nm", "N m", "The wheels' torque on the body.", "control_torque_nm", "commanded_torque_#_nm"
    ),
    vector("dipole_#_a_m2", "A m²", "The torquers' dipole.", "dipole_a_m2", "torquer_#_command_a_m2"),
    Entry("gravity_gradient_nm", "N m", "The size of the gravity-gradient torque."),
    Entry("drag_nm", "N m", "The size of the air's torque."),
    Entry("solar_nm", "N m", "The size of sunlight's torque."),
    Entry("magnetic_nm", "N m", "The size of the torque of the residual dipole, and of any magnet and rods."),
)
FAULTS = (
    Entry("faults", "", "How many wheels, sensors, torquers and imagers are broken."),
    Entry("faults_in_use", "", "How many of those are still in use."),
    Entry("healthy_units_off", "", "How many sound ones are out of use."),
)
