"""The parameters that the spacecraft could know, and so an operator. Those of each sensor are in `sensors.py`."""

from dataclasses import replace

from physics.commands.faults.link import RADIO
from physics.commands.units import AXIS_NAMES, IMAGER
from physics.flight.actuation import Actuation
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.energy import Shedding
from physics.flight.estimators.choice import Estimator
from physics.flight.fdir.limits import FULL_WHEEL
from physics.flight.fdir.status import Status
from physics.flight.guidance import Aim
from physics.flight.modes import Mode
from physics.flight.targets import SeekerMode
from physics.keys import names_of
from scenes.dictionary.entry import FACES, PANELS, QUATERNION, WHEELS, Entry, Limit, vector

STATUSES = names_of(Status)
NEARLY_FULL_PERCENT = 90.0
BACKWARDS, FORWARDS = (Limit("spacecraft.wheels.units.#.max_rpm", way * FULL_WHEEL) for way in (-1, 1))


def of_each_wheel(name: str, unit: str, meaning: str, field: str) -> Entry:
    return Entry(name, unit, meaning, field, hardware=("wheel#",), parts=WHEELS)


def _of_each_torquer(name: str, unit: str, meaning: str, field: str) -> Entry:
    return Entry(name, unit, meaning, field, hardware=("torquer_#",), parts=AXIS_NAMES)


SOFTWARE = (
    Entry("t_s", "s", "The time since the start."),
    Entry("mode", "", "The mode.", states=names_of(Mode)),
    Entry("aim", "", "What the mode points at.", states=names_of(Aim)),
    Entry("estimator", "", "The estimator in use.", states=names_of(Estimator)),
    Entry("controller", "", "The control law in use.", states=LAW_NAMES),
    Entry("actuation", "", "What the software points with.", states=names_of(Actuation)),
    Entry("autonomy", "", "1 if the spacecraft may change mode by itself."),
    Entry("fault_recovery", "", "1 if it may isolate a failed unit by itself."),
    Entry("shedding_load", "", "1 while the camera, its downlink and the star tracker are switched off by order."),
    Entry("shed_stage", "", "What autonomy has switched off to save power.", states=names_of(Shedding)),
    Entry("warnings", "", "How many units have failed and are still in use, as FDIR judges them."),
    Entry("units_out_of_use", "", "How many units are isolated or switched off."),
)
ESTIMATE = (
    Entry("est_q#", "", "The estimated attitude, from the body to GCRF.", "est_attitude", parts=QUATERNION),
    Entry("est_attitude_known", "", "1 while that estimate is good to a few degrees."),
    vector("est_sigma_#_deg", "°", "Its standard deviation about each body axis.", "est_sigma_deg"),
    Entry("est_sigma_deg", "°", "The largest of those three.", "est_worst_sigma_deg"),
    vector("est_w#_deg_s", "°/s", "The estimated rate, in body axes.", "est_rate_deg_s"),
    vector("est_orbit_w#_deg_s", "°/s", "The same, less the orbit frame's rate.", "est_orbit_rate_deg_s"),
    Entry("est_spin_deg_s", "°/s", "The size of that orbit-relative rate."),
    vector("est_gyro_bias_#_deg_s", "°/s", "The estimated bias of the gyro.", "est_gyro_bias_deg_s"),
    Entry("est_gyro_bias_deg_s", "°/s", "The size of that bias.", "est_gyro_bias_size_deg_s"),
    vector(
        "est_wheel_momentum_#_nms", "N m s", "The wheels' momentum, by their tachometers.", "est_wheel_momentum_nms"
    ),
    Entry("mean_nis", "", "A MEKF's normalised innovation squared, over some hundred direction readings."),
)
NAVIGATION = (
    vector("est_#_m", "m", "The on-board position, in GCRF.", "est_position_m"),
    vector("est_v#_m_s", "m/s", "The on-board velocity, in GCRF.", "est_velocity_m_s"),
    Entry("est_position_doubt_m", "m", "How far past 100 m that position may be wrong along the track."),
    Entry("est_latitude_deg", "°", "The latitude of that position."),
    Entry("est_longitude_deg", "°", "Its longitude."),
    Entry("est_altitude_km", "km", "Its height above the ellipsoid."),
    vector("est_sun_#", "", "The Sun's direction from there, in GCRF.", "est_sun_direction"),
    Entry("est_sunlit", "", "The share of the Sun that is in sight from there."),
    vector("est_b_#_nt", "nT", "The on-board model's magnetic field, in GCRF.", "est_field_nt"),
    Entry("target_latitude_deg", "°", "The latitude of the cloud, by the forecast that the spacecraft was given."),
    Entry("target_longitude_deg", "°", "Its longitude."),
    Entry("target_height_km", "km", "Its height."),
    Entry("est_ash_latitude_deg", "°", "The latitude at which the cloud is expected: the forecast's, or the seeker's."),
    Entry("est_ash_longitude_deg", "°", "Its longitude."),
    Entry("est_ash_height_km", "km", "Its height."),
    Entry("est_target_elevation_deg", "°", "The on-board position's elevation, seen from the expected cloud."),
    Entry("est_cloud_off_axis_deg", "°", "The expected cloud's angle from the boresight, by the estimate."),
)
CONTROL = (
    Entry("est_pointing_error_deg", "°", "The pointing error, as the software sees it."),
    vector("est_attitude_error_#_deg", "°", "The estimate less the reference, by body axis.", "est_attitude_error_deg"),
    Entry(
        "control_error_deg",
        "°",
        "How far the estimate is from the attitude wanted: the error that the software sees.",
        high=Limit("requirements.control_error_deg"),
    ),
    vector("commanded_torque_#_nm", "N m", "The torque that the software asks of the wheels.", "commanded_torque_nm"),
)
ACTUATORS = (
    of_each_wheel("wheel#_command_nm", "N m", "The torque that the wheel's motor is asked for.", "wheel_command_nm"),
    replace(
        of_each_wheel("wheel#_tachometer_rpm", "rpm", "The wheel's speed, as measured.", "wheel_tachometer_rpm"),
        low=BACKWARDS,
        high=FORWARDS,
    ),
    of_each_wheel("wheel#_current_a", "A", "The current in the wheel's motor.", "wheel_current_a"),
    replace(of_each_wheel("wheel#_status", "", "What FDIR thinks of the wheel.", "wheel_status"), states=STATUSES),
    Entry(
        "wheel_load_percent", "%", "The fastest wheel in use, against its top speed.", high=Limit("", 100 * FULL_WHEEL)
    ),
    _of_each_torquer("torquer_#_command_a_m2", "A m²", "The dipole that is wanted.", "torquer_command_a_m2"),
    _of_each_torquer("torquer_#_current_a", "A", "The current in the torquer's coil.", "torquer_current_a"),
    replace(_of_each_torquer("torquer_#_status", "", "What FDIR thinks of it.", "torquer_status"), states=STATUSES),
)
POWER = (
    Entry("battery_percent", "%", "The battery's charge.", low=Limit("flight.battery_low_percent")),
    Entry("solar_w", "W", "The power coming in."),
    Entry("face_#_w", "W", "The power from this face.", "face_power_w", parts=FACES),
    Entry("panel#_w", "W", "The power from this panel.", "panel_power_w", hardware=("panel#",), parts=PANELS),
    Entry(
        "panel#_open", "", "1 once the panel's latch has closed.", "panel_latched", hardware=("panel#",), parts=PANELS
    ),
    Entry("load_w", "W", "The power that all the units draw."),
    Entry("est_mean_load_w", "W", "The mean of that power between passes, over about half an orbit."),
    Entry("est_nadir_power_w", "W", "The mean power that the software expects from an orbit at nadir."),
    Entry("actuator_w", "W", "The part of the load that drives the wheels and torquers."),
    Entry("solar_current_a", "A", "The current from the solar cells."),
    Entry("load_current_a", "A", "The current to all the units."),
    Entry("battery_current_a", "A", "The current into the battery."),
)
PAYLOAD = (
    Entry("pictures_taken", "", "How many pictures have been taken."),
    Entry("pictures_delivered", "", "How many of them have reached the ground."),
    Entry("best_grade", "", "The best grade of any picture so far, out of 100."),
    Entry("in_contact", "", "1 while a ground station is in sight."),
)
DATA_HANDLING = tuple(
    replace(each, hardware=(RADIO,))
    for each in (
        Entry("commands_accepted", "", "How many commands from the link were accepted since the computer started."),
        Entry("commands_rejected", "", "How many were rejected, or failed, stored ones included."),
        Entry("commands_stored", "", "How many wait in the time-tagged queue."),
        Entry("armed", "", "1 while a hazardous command is armed."),
        Entry("computer_restarts", "", "How often the flight computer has restarted."),
        Entry("recorder_percent", "%", "How full the recorder is of telemetry.", high=Limit("", NEARLY_FULL_PERCENT)),
        Entry("uplink_margin_db", "dB", "The strength of the station's signal over what is needed; 0 with none."),
    )
)
SEEKER = tuple(
    replace(each, hardware=(IMAGER,))
    for each in (
        Entry("seeker", "", "What the seeker is doing.", states=names_of(SeekerMode)),
        Entry("imager_status", "", "What FDIR thinks of the infrared imager.", states=STATUSES),
        Entry("imager_frames", "", "How many frames the seeker has looked at."),
        Entry("est_ash_height_sigma_km", "km", "The standard deviation of its height; 0 until ash is found."),
        Entry("est_ash_mass_kt", "kt", "The mass that it has measured."),
        Entry("est_ash_east_m_s", "m/s", "The drift that it has measured, eastward."),
        Entry("est_ash_north_m_s", "m/s", "The same, northward."),
    )
)
