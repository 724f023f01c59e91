"""One moment of a flight: its telemetry, and then the truth."""

from physics.constants import DEGREE
from physics.indicators import Indicator
from physics.kernel import entry_point, seldom
from physics.model import Model, State
from physics.outputs.housekeeping import report_housekeeping
from physics.outputs.software_reports import (
    report_control,
    report_estimate,
    report_innovations,
    report_seeker,
    report_sensors,
    report_status,
)
from physics.outputs.telemetry import Telemetry
from physics.outputs.truth import Truth, count_faults, note_knowledge, note_pointing, note_surroundings, note_torques
from physics.spacecraft.torquers import true_dipole


class Sample(Truth, Telemetry):
    """Only floats, so that rows of it are a plain matrix."""


SAMPLE_WIDTH, TELEMETRY_WIDTH = Sample.dtype.itemsize // 8, Telemetry.dtype.itemsize // 8


@seldom
def take_sample(model: Model, state: State, row: Sample) -> None:
    software, t_s = state.software, state.tick * model.step_s
    row.t_s = t_s
    report_status(software, row)
    report_estimate(software.estimate, software.vehicle.boresight_body, software.targets, state.ephemeris, t_s, row)
    report_seeker(software.seeker, row)
    report_innovations(software, row)
    report_control(software, state.measured, state.demands, row)
    report_sensors(software.vehicle, software.sensors, state.measured, state.demands, row)
    row.control_error_deg = state.indicators.latest[Indicator.CONTROL_ERROR] / DEGREE

    note_surroundings(model, state, t_s, row)
    note_pointing(model, state, t_s, row)
    note_knowledge(state, row.est_attitude, row.est_position_m, row)
    note_torques(model, state, row)
    count_faults(state, row)
    report_housekeeping(model, state, true_dipole(model.torquers, state.torquers, state.demands.dipole_a_m2), row)


@entry_point
def renew_status(state: State, row: Sample) -> None:
    """After a command. The rest of the sample waits for the next tick, as the spacecraft does."""
    report_status(state.software, row)
    count_faults(state, row)
