"""Each control law and magnetic law, against closed forms, conservation laws and SciPy."""

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal
from scipy.integrate import solve_ivp
from scipy.linalg import expm, solve_discrete_are
from scipy.spatial.transform import Rotation

from physics.environment.orbit import OrbitState
from physics.flight.allocation import Allocation
from physics.flight.controllers.choice import LAW_NAMES, ControllerDesigns, Controllers, LawDesigns, control_torque
from physics.flight.controllers.custom import CustomCall, custom_design, custom_law
from physics.flight.controllers.error import ControlError, control_error
from physics.flight.controllers.feedback import (
    QUATERNION,
    TRACKING,
    FeedbackKeys,
    feedback_gains,
    less_doubt,
    spin_axis_law,
)
from physics.flight.controllers.h_infinity import H_INFINITY, HInfinityDesign, HInfinityMemory, h_infinity_law
from physics.flight.controllers.law import Basis, Task
from physics.flight.controllers.mpc import MPC, MpcKeys, MpcMemory, mpc_design, mpc_law
from physics.flight.controllers.pid import PID, PidKeys, PidMemory, pid_gains, pid_law
from physics.flight.estimate import Estimate
from physics.flight.fdir.status import Status
from physics.flight.fdir.torquers import TorquerMonitors
from physics.flight.guidance import Reference
from physics.flight.magnetic import (
    MagneticSettings,
    detumbling_dipole,
    dumping_dipole,
    excess_momentum,
    usable_dipole,
    within_limits,
)
from physics.flight.vehicle import Vehicle
from scenes.runtime.user_law import compile_law
from tests.helpers import rotations
from tests.physics.flight.draws import attitude, direction, inertia_kg_m2, orbit_state, over_draws, quat

ZERO, IDENTITY = (0.0, 0.0, 0.0), Rotation.identity()
AT_REST = Reference(quat(IDENTITY), ZERO, ZERO)
UNLIMITED = {"max_slew_deg_s": 1e6, "braking_deg_s2": 1e9}


def basis_for(rng, period_s=0.25, address=0, orbit_rate_rad_s=0.0):
    """With an ideal torque source, so that no wheel limits a slew."""
    inertia = inertia_kg_m2(rng)
    vehicle = Vehicle(inertia_kg_m2=inertia, max_body_torque_nm=0.1 * inertia.max(), period_s=period_s)
    return Basis(
        vehicle=vehicle,
        nominal_inertia_kg_m2=inertia,
        orbit_rate_rad_s=orbit_rate_rad_s,
        bandwidth_rad_s=rng.uniform(0.2, 0.5),
        remembered=lambda _, work: work(),
        custom_address=address,
    )


def task_for(rotation, rate_rad_s=ZERO, feed_forward_nm=ZERO, fresh=False, saturated=False, period_s=0.25):
    error = ControlError(quat(rotation), tuple(rate_rad_s), tuple(feed_forward_nm))
    return Task(error, Estimate(), AT_REST.attitude, fresh, saturated, period_s)


def rigid_body(inertia, torque_nm, start, times_s, stored_nms=ZERO):
    """Euler's equations. A state is a quaternion and a rate, and the torque is a function of time and state."""

    def change(t_s, state):
        w, v, rate = state[0], state[1:4], state[4:]
        net_nm = torque_nm(t_s, state) - np.cross(rate, inertia @ rate + stored_nms)
        return np.r_[-v @ rate / 2, (w * rate + np.cross(v, rate)) / 2, np.linalg.solve(inertia, net_nm)]

    return solve_ivp(change, times_s[[0, -1]], start, "DOP853", times_s, rtol=1e-9, atol=1e-12).y.T


def under_feedback(law, keys, basis, start, times_s, reference_at=lambda _: AT_REST, stored_nms=ZERO):
    gains = feedback_gains(keys, basis)

    def torque_nm(t_s, state):
        unit = state[:4] / np.linalg.norm(state[:4])
        estimate = Estimate(attitude=unit, rate_rad_s=state[4:], wheel_momentum_nms=stored_nms)
        error = control_error(basis.vehicle, estimate, reference_at(t_s))
        return np.array(law.torque(gains, None, task_for(IDENTITY)._replace(error=error)))

    return rigid_body(basis.nominal_inertia_kg_m2, torque_nm, start, times_s, stored_nms)


def sampled(law, keys, basis, angles_rad, steps, disturbance_nm=ZERO):
    """The angles and torques of small turns from rest, with each torque held for a period."""
    design, memory, period_s = law.make_design(keys, basis), law.memory(), basis.vehicle.period_s
    angles, torques, rate = [angles_rad], [], np.zeros(3)
    for step in range(steps):
        task = task_for(Rotation.from_rotvec(angles[-1]), rate, fresh=step == 0, period_s=period_s)
        torques.append(np.array(law.torque(design, memory, task)))
        gained = period_s * np.linalg.solve(basis.nominal_inertia_kg_m2, torques[-1] + disturbance_nm)
        angles.append(angles[-1] + period_s * (rate + gained / 2))
        rate = rate + gained
    return np.array(angles), np.array(torques)


def speeding_turn(rng):
    """A reference that gathers speed about one axis, while that axis itself turns about another."""
    start, outer, inner = attitude(rng), 0.03 * direction(rng), direction(rng)
    rate, acceleration = rng.uniform(0.01, 0.03), rng.uniform(2e-4, 5e-4)

    def reference_at(t_s):
        carried = Rotation.from_rotvec(outer * t_s)
        turn = carried * Rotation.from_rotvec(inner * (rate + acceleration * t_s / 2) * t_s) * start
        axis, speed = carried.apply(inner), rate + acceleration * t_s
        return Reference(
            quat(turn), tuple(outer + speed * axis), tuple(acceleration * axis + speed * np.cross(outer, axis))
        )

    return reference_at


@over_draws(12)
def test_the_error_is_the_short_turn_from_the_reference_and_its_rate_of_change(rng):
    reference_at, body, rate, step_s = speeding_turn(rng), attitude(rng), 0.05 * rng.normal(size=3), 1e-4
    error = control_error(Vehicle(), Estimate(attitude=quat(body), rate_rad_s=rate), reference_at(0))
    before, now, after = (
        rotations(reference_at(t_s).attitude).inv() * body * Rotation.from_rotvec(rate * t_s)
        for t_s in (-step_s, 0, step_s)
    )
    assert_allclose(error.rotation, now.as_quat(canonical=True, scalar_first=True), atol=1e-14)
    assert_allclose(error.rate_rad_s, (before.inv() * after).as_rotvec() / (2 * step_s), atol=1e-10)


@over_draws(12)
def test_the_feed_forward_is_the_change_of_momentum_along_the_reference(rng):
    inertia, reference_at, step_s = inertia_kg_m2(rng), speeding_turn(rng), 1e-3
    stored_nms = inertia @ rng.normal(size=3) * 0.05

    def momentum_nms(t_s):
        body = rotations(reference_at(t_s).attitude)
        return body.apply(inertia @ body.inv().apply(reference_at(t_s).rate_rad_s) + stored_nms)

    estimate = Estimate(attitude=reference_at(0).attitude, wheel_momentum_nms=stored_nms)
    torque_nm = control_error(Vehicle(inertia_kg_m2=inertia), estimate, reference_at(0)).feed_forward_nm
    change_nm = (momentum_nms(step_s) - momentum_nms(-step_s)) / (2 * step_s)
    assert_allclose(rotations(estimate.attitude).apply(torque_nm), change_nm, atol=1e-10 * inertia.max())


@over_draws(6)
def test_a_small_error_dies_away_with_the_bandwidth_and_damping_asked_for(rng):
    basis, damping, angles_rad = basis_for(rng), rng.uniform(0.3, 1.5), 1e-3 * direction(rng)
    times_s, start = np.linspace(0, 30, 16), np.r_[quat(Rotation.from_rotvec(angles_rad)), ZERO]
    states = under_feedback(TRACKING, FeedbackKeys(damping_ratio=damping), basis, start, times_s)
    oscillator = np.array([[0, 1], [-(basis.bandwidth_rad_s**2), -2 * damping * basis.bandwidth_rad_s]])
    expected = [expm(oscillator * t_s)[0, 0] * angles_rad for t_s in times_s]
    assert_allclose(rotations(states[:, :4]).as_rotvec(), expected, atol=3e-7)


@over_draws(3)
def test_tracking_catches_a_moving_reference_and_plain_feedback_lags_it(rng):
    basis, reference_at, times_s = basis_for(rng), speeding_turn(rng), np.array([0.0, 90.0])
    start = np.r_[quat(rotations(reference_at(0).attitude) * Rotation.from_rotvec(0.2 * direction(rng))), ZERO]
    stored_nms = 0.03 * basis.nominal_inertia_kg_m2 @ direction(rng)

    def left_rad(law):
        end = under_feedback(law, FeedbackKeys(), basis, start, times_s, reference_at, stored_nms)[-1]
        return (rotations(reference_at(times_s[-1]).attitude).inv() * rotations(end[:4])).magnitude()

    assert left_rad(TRACKING) < 1e-6 and left_rad(QUATERNION) > 1e-3


@over_draws(12)
def test_quaternion_feedback_loses_energy_only_through_its_damping(rng):
    """Kinetic energy and the spring's make a Lyapunov function, for an error of any size."""
    basis, body, rate = basis_for(rng), attitude(rng), 0.1 * rng.normal(size=3)
    inertia, step_s = basis.nominal_inertia_kg_m2, 1e-4
    stiffness, damping = inertia.max() * rng.uniform(0.1, 1, 2)
    keys = FeedbackKeys(stiffness_nm=stiffness, damping_nm_s=damping, **UNLIMITED)
    states = under_feedback(QUATERNION, keys, basis, np.r_[quat(body), rate], step_s * np.arange(3))
    energy_j = [each[4:] @ inertia @ each[4:] / 2 + 2 * stiffness * (1 - abs(each[0])) for each in states]
    assert_allclose((energy_j[2] - energy_j[0]) / (2 * step_s), -damping * states[1, 4:] @ states[1, 4:], rtol=1e-6)


@over_draws(6)
def test_a_slew_coasts_no_faster_than_is_allowed_or_can_be_braked(rng):
    basis, axis = basis_for(rng), direction(rng)
    keys = FeedbackKeys(max_slew_deg_s=rng.uniform(2, 3), braking_deg_s2=rng.uniform(0.03, 0.06))
    gains, binding = feedback_gains(keys, basis), set()
    for angle_rad in np.geomspace(1e-3, 3.1, 30):
        chord_rad = 2 * np.sin(angle_rad / 2)  # the angle, as a quaternion measures it
        rates_rad_s = [
            basis.bandwidth_rad_s * chord_rad / (2 * keys.damping_ratio),
            np.sqrt(2 * np.radians(keys.braking_deg_s2) * chord_rad),
            np.radians(keys.max_slew_deg_s),
        ]
        binding.add(np.argmin(rates_rad_s))
        task = task_for(Rotation.from_rotvec(angle_rad * axis), -min(rates_rad_s) * axis)
        assert_allclose(QUATERNION.torque(gains, None, task), 0, atol=1e-15)
    assert binding == {0, 1, 2}


@over_draws(6)
def test_an_error_within_the_doubt_is_closed_gently_and_a_larger_one_less_the_doubt(rng):
    basis, axis, doubt_rad = basis_for(rng), direction(rng), np.radians(rng.uniform(3, 20))
    gains = feedback_gains(keys := FeedbackKeys(rough_slew_deg_s=rng.uniform(0.05, 0.2)), basis)

    def eased(angle_rad, gains=gains):
        error = less_doubt(gains, doubt_rad, task_for(Rotation.from_rotvec(angle_rad * axis)).error)
        return rotations(error.rotation)

    coasting = task_for(eased(doubt_rad), -np.radians(keys.rough_slew_deg_s) * axis)
    assert_allclose(
        QUATERNION.torque(gains, None, coasting),
        0,
        atol=1e-4 * np.abs(QUATERNION.torque(gains, None, task_for(eased(doubt_rad)))).max(),
    )
    assert_allclose(eased(1e-4).as_rotvec(), 1e-4 * axis)
    assert_allclose(eased(2).as_rotvec(), (2 - doubt_rad) * axis)
    assert_allclose(eased(2, feedback_gains(FeedbackKeys(rough_slew_deg_s=0), basis)).as_rotvec(), 2 * axis)


@over_draws(12)
def test_the_spin_axis_law_is_linear_in_the_twist_and_ignores_the_swing(rng):
    (stiffness, damping), twist_rad, rate = rng.uniform(0.01, 1, 2), rng.uniform(-3.1, 3.1), rng.normal(size=3)
    gains = feedback_gains(FeedbackKeys(stiffness_nm=stiffness, damping_nm_s=damping), basis_for(rng))
    turn = Rotation.from_rotvec([*rng.uniform(-1, 1, 2), 0]) * Rotation.from_euler("z", twist_rad)
    expected_nm = [0, 0, -stiffness * twist_rad / 2 - damping * rate[2]]
    assert_allclose(spin_axis_law(gains, task_for(turn, rate).error), expected_nm, atol=1e-14)


@pytest.mark.parametrize("error", ["quaternion", "euler_angles"])
@pytest.mark.parametrize("starts_at_zero", [False, True])
@over_draws(3)
def test_the_pid_is_its_transfer_function(rng, error, starts_at_zero):
    period_s, (p, i, d, corner) = rng.uniform(0.02, 1), rng.uniform(0.1, 5, (4, 3))
    terms = {"proportional": p, "integral": i, "derivative": d, "filter_rad_s": corner}
    keys = PidKeys(**{k: v.tolist() for k, v in terms.items()}, error=error, filter_starts_at_zero=starts_at_zero)
    gains, turns = pid_gains(keys, basis_for(rng, period_s)), Rotation.from_rotvec(0.4 * rng.normal(size=(40, 3)))
    memory = PidMemory(integral=rng.normal(size=3), filtered=rng.normal(size=3))  # stale, and to be forgotten
    ours = [pid_law(gains, memory, task_for(turn, fresh=k == 0, period_s=period_s)) for k, turn in enumerate(turns)]

    errors = -(turns.as_euler("xyz") if error == "euler_angles" else turns.as_quat()[:, :3])
    for axis, each in enumerate(errors.T):
        pole, moved = np.exp(-corner[axis] * period_s), each - (0 if starts_at_zero else each[0])
        slope = signal.lfilter(np.array([1, -1]) * (1 - pole) / period_s, [1, -pole], moved)
        expected = p[axis] * each + i[axis] * period_s * np.cumsum(each) + d[axis] * slope
        assert_allclose(np.array(ours)[:, axis], expected, atol=1e-12)


@over_draws(3)
def test_the_pid_does_not_wind_up_while_the_wheels_are_saturated(rng):
    gains, memory, turn = pid_gains(PidKeys(), basis_for(rng)), PidMemory(), Rotation.from_rotvec(0.1 * direction(rng))
    torques_nm = [pid_law(gains, memory, task_for(turn, fresh=k == 0, saturated=3 <= k < 8)) for k in range(11)]
    assert np.any(np.diff(torques_nm, axis=0), axis=1).tolist() == [True] * 2 + [False] * 5 + [True] * 3


@pytest.mark.parametrize(
    ("law", "keys"),
    [(PID, {}), (PID, {"error": "euler_angles"}), (MPC, {"form": "exponential"})],
    ids=["pid", "pid on Euler angles", "mpc"],
)
@over_draws(3)
def test_integral_action_cancels_a_steady_torque(rng, law, keys):
    basis = basis_for(rng, 0.5)
    disturbance_nm = 1e-4 * basis.nominal_inertia_kg_m2 @ direction(rng)
    angles_rad, torques_nm = sampled(law, law.keys(**keys), basis, 0.05 * direction(rng), 800, disturbance_nm)
    assert np.abs(angles_rad[-1]).max() < 1e-6
    assert_allclose(torques_nm[-1], -disturbance_nm, atol=1e-4 * np.linalg.norm(disturbance_nm))


@pytest.mark.parametrize("held", [1, 4])
@over_draws(3)
def test_the_h_infinity_law_steps_its_state_space_system(rng, held):
    system, measured = 0.2 * rng.normal(size=(9, 12)), 0.1 * rng.normal(size=(10 * held, 6))
    design, feed_forward_nm = HInfinityDesign(system=system, periods_held=held), rng.normal(size=(10 * held, 3))
    memory = HInfinityMemory(outputs=rng.normal(size=9), periods_left=3)  # stale, and to be forgotten
    turns = rotations(np.c_[np.sqrt(1 - np.sum(measured[:, :3] ** 2, axis=1)), measured[:, :3]])
    ours = [
        h_infinity_law(design, memory, task_for(turn, measured[k, 3:], feed_forward_nm[k], fresh=k == 0))
        for k, turn in enumerate(turns)
    ]
    _, expected, _ = signal.dlsim(
        (system[:6, :6], system[:6, 6:], system[6:, :6], system[6:, 6:], 1), -measured[::held]
    )
    assert_allclose(ours, np.repeat(expected, held, axis=0) + feed_forward_nm, atol=1e-14)


@pytest.mark.parametrize("period_s", [0.05, 0.5])
@over_draws(2)
def test_the_h_infinity_design_brings_a_body_to_rest(rng, period_s):
    basis = basis_for(rng, period_s, orbit_rate_rad_s=1.1e-3)
    angles_rad, _ = sampled(H_INFINITY, H_INFINITY.keys(), basis, 0.1 * direction(rng), round(100 / period_s))
    assert np.abs(angles_rad[-1]).max() < 1e-5


def double_integrator(inertia, period_s):
    """On half the angle and the rate, held over a period."""
    a = np.kron([[1, period_s / 2], [0, 1]], np.eye(3))
    return a, np.kron([[period_s**2 / 4], [period_s]], np.linalg.inv(inertia))


def lqr_gain(a, b, state_weight, torque_weight):
    r = torque_weight * np.eye(3)
    cost = solve_discrete_are(a, b, state_weight * np.eye(len(a)), r)
    return np.linalg.solve(r + b.T @ cost @ b, b.T @ cost @ a)


@over_draws(6)
def test_inside_its_limits_the_mpc_with_a_terminal_cost_is_the_lqr(rng):
    basis, moves = basis_for(rng, rng.uniform(0.1, 1)), int(rng.integers(1, 11))
    weights = {"state_weight": rng.uniform(1, 1e3), "torque_weight": 10 ** rng.uniform(3, 6)}
    keys = MpcKeys(form="terminal_cost", horizon=moves, moves=moves, max_torque_nm=1, max_change_nm=1, **weights)
    turn, rate, feed_forward_nm = Rotation.from_rotvec(0.02 * direction(rng)), *(1e-3 * rng.normal(size=(2, 3)))
    ours = mpc_law(mpc_design(keys, basis), MpcMemory(), task_for(turn, rate, feed_forward_nm, fresh=True))
    gain = lqr_gain(*double_integrator(basis.nominal_inertia_kg_m2, basis.vehicle.period_s), **weights)
    assert_allclose(ours, feed_forward_nm - gain @ np.r_[turn.as_quat()[:3], rate], rtol=1e-8)


@pytest.mark.parametrize("form", ["exponential", "terminal_cost"])
@over_draws(2)
def test_the_mpc_turns_at_its_limits_and_never_past_them(rng, form):
    basis = basis_for(rng, 0.5)
    most_nm = 1e-3 * basis.nominal_inertia_kg_m2.max()
    keys = MpcKeys(form=form, max_torque_nm=most_nm, max_change_nm=most_nm / 3)
    angles_rad, torques_nm = sampled(MPC, keys, basis, 0.05 * direction(rng), 160)
    assert np.abs(torques_nm).max() == pytest.approx(most_nm, rel=1e-12)
    assert np.abs(np.diff(torques_nm, axis=0, prepend=0)).max() == pytest.approx(most_nm / 3, rel=1e-12)
    assert np.abs(angles_rad[-1]).max() < 1e-4


@over_draws(3)
def test_a_fresh_mpc_forgets_its_past_and_asks_nothing_of_a_body_at_rest(rng):
    design, memory = mpc_design(MpcKeys(), basis_for(rng)), MpcMemory(features=0.01 * rng.normal(size=15))
    assert mpc_law(design, memory, task_for(IDENTITY, fresh=True)) == ZERO


USERS_LAW = """
import numpy as np

def control(estimate, reference, memory):
    memory[-1] += reference.period_s
    wanted = memory[-1] * np.array(reference.angle_error_rad) + 3 * np.array(reference.rate_error_rad_s)
    wanted += 5 * np.array(estimate.rate_rad_s) + 7 * np.array(reference.attitude[1:])
    return wanted * np.array(reference.inertia_kg_m2[0]) + np.array(reference.feed_forward_nm)
"""


@over_draws(1)
def test_a_users_law_is_given_each_input_and_keeps_its_memory_until_it_starts_afresh(rng):
    law = compile_law("law.py", USERS_LAW)
    basis, call = basis_for(rng, address=law.address), CustomCall()
    designs = LawDesigns(custom=custom_design(None, basis))
    # Only compiled code can call an address. The design goes in a holder, as its `address` field hides a record's own.
    compiled = numba.njit(lambda designs, call, task: custom_law(designs.custom, call, task))
    for calls in (1, 2, 3, 1, 2):
        turn, aim = Rotation.from_rotvec(direction(rng)), attitude(rng)
        rate_error, rate, feed_forward_nm = rng.normal(size=(3, 3))
        task = task_for(turn, rate_error, feed_forward_nm, fresh=calls == 1)
        task = task._replace(estimate=Estimate(rate_rad_s=rate), reference_attitude=quat(aim))
        wanted = calls * task.period_s * 2 * turn.as_quat()[:3] + 3 * rate_error + 5 * rate + 7 * aim.as_quat()[:3]
        expected_nm = wanted * basis.nominal_inertia_kg_m2[0] + feed_forward_nm
        assert_allclose(compiled(designs, call, task), expected_nm, atol=1e-14)


def pid_chosen(rng, limit_rad):
    basis, designs = basis_for(rng), ControllerDesigns(linear_limit=np.sin(limit_rad / 2))
    designs.each.tracking, designs.each.pid = feedback_gains(FeedbackKeys(), basis), pid_gains(PidKeys(), basis)
    return designs, Controllers(chosen=LAW_NAMES.index("pid"))


@over_draws(3)
def test_a_large_error_is_slewed_well_inside_the_limit_before_a_linear_law_has_it(rng):
    limit_rad, axis = rng.uniform(0.1, 0.5), direction(rng)
    designs, laws = pid_chosen(rng, limit_rad)
    for share, slews in ((0.99, False), (1.01, True), (0.5, True), (0.06, True), (0.04, False), (0.5, False)):
        task = task_for(Rotation.from_rotvec(share * limit_rad * axis), fresh=True)
        slew_nm, own_nm = (
            TRACKING.torque(designs.each.tracking, None, task),
            pid_law(designs.each.pid, PidMemory(), task),
        )
        assert control_torque(designs, laws, task) == (slew_nm if slews else own_nm)
        assert laws.running != slews


@over_draws(1)
def test_a_torque_that_is_no_number_never_reaches_the_wheels(rng):
    designs, laws = pid_chosen(rng, 1.0)
    designs.each.pid.proportional = (1, np.nan, 1)
    assert control_torque(designs, laws, task_for(IDENTITY)) == ZERO and laws.failed


def in_orbit(rng, **fields):
    """An estimate, and the rate of its orbit frame in body axes, from how the vertical turns."""
    (position_m, velocity_m_s), body = orbit_state(rng), attitude(rng)
    swept, _ = Rotation.align_vectors(position_m + 0.05 * velocity_m_s, position_m - 0.05 * velocity_m_s)
    estimate = Estimate(
        attitude=quat(body),
        rate_rad_s=0.01 * rng.normal(size=3),
        field_body_tesla=rng.uniform(2e-5, 5e-5) * direction(rng),
        here=OrbitState(position_m=position_m, velocity_m_s=velocity_m_s),
        **fields,
    )
    return estimate, body.inv().apply(swept.as_rotvec() / 0.1)


def least_dipole(torque_nm, field_tesla):
    """The smallest of the dipoles whose torque comes nearest."""
    return np.linalg.pinv(np.cross(np.eye(3), field_tesla).T, rcond=1e-9) @ torque_nm


@pytest.mark.parametrize("known", [False, True])
@over_draws(8)
def test_detumbling_brakes_against_the_orbit_frame_or_the_stars_with_the_least_dipole(rng, known):
    (estimate, frame_rate), gain = in_orbit(rng, has_attitude=known), 10 ** rng.uniform(-5, -3)
    dipole = detumbling_dipole(MagneticSettings(detumble_gain_nm_s=gain), estimate)
    expected = least_dipole(-gain * (estimate.rate_rad_s - known * frame_rate), estimate.field_body_tesla)
    assert_allclose(dipole, expected, atol=1e-8 * np.linalg.norm(expected))


@over_draws(8)
def test_dumping_drains_the_momentum_across_the_field_with_the_least_dipole(rng):
    (estimate, _), gain, excess_nms = in_orbit(rng), 10 ** rng.uniform(-4, -2), 0.01 * rng.normal(size=3)
    dipole = dumping_dipole(MagneticSettings(dump_gain_per_s=gain), tuple(excess_nms), estimate)
    assert_allclose(dipole, least_dipole(-gain * excess_nms, estimate.field_body_tesla), rtol=1e-9)


def test_no_field_asks_for_no_dipole():
    settings, estimate = MagneticSettings(detumble_gain_nm_s=1, dump_gain_per_s=1), Estimate(rate_rad_s=(1, 2, 3))
    assert detumbling_dipole(settings, estimate) == dumping_dipole(settings, (1, 2, 3), estimate) == ZERO


@over_draws(8)
def test_momentum_that_a_turn_borrows_from_the_wheels_is_not_dumped(rng):
    (estimate, frame_rate), inertia = in_orbit(rng, has_attitude=True), inertia_kg_m2(rng)
    stored_nms = 0.01 * rng.normal(size=3)  # in the wheels, while the body rested in the orbit frame
    estimate.wheel_momentum_nms = stored_nms + inertia @ frame_rate - inertia @ estimate.rate_rad_s
    excess_nms = excess_momentum(Vehicle(inertia_kg_m2=inertia), Allocation(rank=3), estimate)
    assert_allclose(excess_nms, stored_nms, atol=1e-11)


@over_draws(24)
def test_a_dipole_is_scaled_to_fit_the_torquers_that_work(rng):
    limits, wanted = rng.uniform(0.1, 1, 3) * (rng.random(3) > 0.15), rng.normal(size=3) * rng.choice([0.05, 2])
    monitors, statuses = TorquerMonitors(), rng.choice(list(Status), 3, p=[0.5, 0.15, 0.15, 0.1, 0.1])
    for monitor, status in zip(monitors.each, statuses, strict=True):
        monitor.status, monitor.reversed = status, rng.random() < 0.3
    works = (limits > 0) & ~np.isin(statuses, [Status.ISOLATED, Status.SWITCHED_OFF])
    expected = wanted * works / np.max(np.abs(wanted[works]) / limits[works], initial=1)
    assert_allclose(
        within_limits(usable_dipole(Vehicle(max_dipole_a_m2=limits), monitors), tuple(wanted), ZERO),
        expected,
        atol=1e-15,
    )


@over_draws(12)
def test_two_torquers_give_nearly_the_torque_of_three_unless_the_field_lies_in_their_plane(rng):
    lost, wanted, field = rng.integers(3), 0.1 * rng.normal(size=3), 1e-5 * rng.uniform(-1, 1, 3)
    field[lost] = 3e-5
    dipole = within_limits(tuple(1.0 - np.eye(3)[lost]), tuple(wanted), tuple(field))
    missed = np.linalg.norm(np.cross(dipole - wanted, field))
    assert dipole[lost] == 0 and missed < 0.07 * np.linalg.norm(np.cross(wanted * np.eye(3)[lost], field))
