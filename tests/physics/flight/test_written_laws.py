"""The laws with their default gains, recomputed from the equations in `docs/maths`.

`test_laws.py` already does so for the PID's recursion, the H-infinity law's step, the spin axis and the torquers.
"""

import numpy as np
import pytest
from numpy.linalg import norm
from scipy.linalg import solve_discrete_are
from scipy.signal import cont2discrete

from physics.constants import EARTH_GM
from physics.environment.orbit import OrbitState
from physics.flight.controllers.error import ControlError, control_error
from physics.flight.controllers.feedback import QUATERNION, TRACKING, FeedbackKeys, feedback_gains
from physics.flight.controllers.law import Basis, Task
from physics.flight.controllers.mpc import MpcKeys, MpcMemory, mpc_design, mpc_law
from physics.flight.controllers.pid import PidKeys, pid_gains
from physics.flight.estimate import Estimate
from physics.flight.few_wheels import FewWheelSettings, bias_torque, pitch_torque, sun_spin_torque
from physics.flight.guidance import Reference
from physics.flight.two_wheels import held_axis, twisting_torque
from physics.flight.vehicle import Vehicle
from tests.helpers import rotations
from tests.physics.flight.draws import attitude, direction, inertia_kg_m2, orbit_state, over_draws, quat

CASES = 36
one_seed = over_draws(1)


def assert_near(ours, written, share):
    assert norm(np.subtract(ours, written)) <= share * norm(written)


def sat(value, limit):
    return np.clip(value, -limit, limit)


def on_wheels(rng):
    inertia = inertia_kg_m2(rng)
    vehicle = Vehicle(
        inertia_kg_m2=inertia,
        max_wheel_torque_nm=inertia.max() * 10 ** rng.uniform(-2.5, -1),
        spin_inertia_kg_m2=inertia.max() * 10 ** rng.uniform(-4, -3),
        max_wheel_speed_rad_s=600,
        max_dipole_a_m2=inertia.max() * 10 ** rng.uniform(-1, 1.5, 3),
        period_s=rng.uniform(0.1, 1),
    )
    return inertia, Basis(vehicle, inertia, 1.1e-3, rng.uniform(0.2, 1), lambda _, work: work(), 0)


def small_or_large_turn(rng):
    """A quaternion, the short way round."""
    half_rad = 10 ** rng.uniform(-3, 0.19)
    return np.r_[np.cos(half_rad), np.sin(half_rad) * direction(rng)]


def task_for(error, fresh=False):
    return Task(error, Estimate(), (1.0, 0.0, 0.0, 0.0), fresh, False, 0.1)


@one_seed
def test_the_quaternion_and_tracking_laws(rng):
    binding = set()
    for _ in range(CASES):
        (inertia, basis), aim, q_e = on_wheels(rng), attitude(rng), small_or_large_turn(rng)
        vehicle, beta, body = basis.vehicle, basis.bandwidth_rad_s, aim * rotations(q_e)
        rate, aim_rate, aim_acceleration, h = 0.01 * rng.normal(size=(4, 3))
        estimate = Estimate(attitude=quat(body), rate_rad_s=rate, wheel_momentum_nms=h)
        task = task_for(control_error(vehicle, estimate, Reference(quat(aim), aim_rate, aim_acceleration)))

        e, rate_b, heaviest = q_e[1:], body.inv().apply(aim_rate), np.linalg.eigvalsh(inertia)[-1]
        k, d = 2 * beta**2 * inertia, 2 * 0.9 * beta * inertia
        rates = [
            np.trace(k) / np.trace(d) * norm(e),
            np.radians(3),
            0.5 * vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s / heaviest,
            np.sqrt(4 * 0.4 * vehicle.max_wheel_torque_nm / heaviest * norm(e)),
        ]
        binding.add(np.argmin(rates))
        feedback_nm = -k @ e * min(rates) / rates[0] - d @ (rate - rate_b)
        forward_nm = np.cross(rate_b, inertia @ rate_b + h) + inertia @ body.inv().apply(aim_acceleration)

        gains = feedback_gains(FeedbackKeys(), basis)
        assert_near(QUATERNION.torque(gains, None, task), feedback_nm, 1e-13)
        assert_near(TRACKING.torque(gains, None, task), feedback_nm + forward_nm, 1e-13)
    assert binding == {0, 1, 2, 3}


@pytest.mark.parametrize(("error", "factor"), [("quaternion", 2), ("euler_angles", 1)])
@one_seed
def test_the_default_pid_gains(rng, error, factor):
    for _ in range(CASES):
        inertia, basis = on_wheels(rng)
        gains, b, j = pid_gains(PidKeys(error=error), basis), 0.7 * basis.bandwidth_rad_s, factor * np.diag(inertia)
        assert_near(
            [gains.proportional, gains.integral, gains.derivative], np.outer([b**2, 0.15 * b**3, 1.8 * b], j), 1e-15
        )
        assert_near(gains.filter_share, np.full(3, 1 - np.exp(-12 * b * basis.vehicle.period_s)), 1e-15)


def linear_model(inertia, n, period_s):
    (x, y, z), zero = np.diag(inertia), np.zeros((3, 3))
    spring = np.diag([-8 * (y - z) / x, -6 * (x - z) / y, -2 * (y - x) / z]) * n**2
    coupling = np.array([[0, 0, 1 / x], [0, 0, 0], [-1 / z, 0, 0]]) * n * (x - y + z)
    a, b = np.block([[zero, np.eye(3) / 2], [spring, coupling]]), np.vstack([zero, np.linalg.inv(inertia)])
    return cont2discrete((a, b, np.eye(6), np.zeros((6, 3))), period_s)[:2]


def terminal_cost_terms(f, g, lightness, _):
    """Gives the terms whose squares add up to the cost of a plan."""
    q, rho = 1000 * np.eye(6), 3e5 * lightness
    roots = [np.sqrt(q)] * 9 + [np.linalg.cholesky(solve_discrete_are(f, g, q, rho * np.eye(3))).T]

    def terms(plan, x, *_):
        for u, root in zip(plan, roots, strict=True):
            x = f @ x + g @ u
            yield from (np.sqrt(rho) * u, root @ x)

    return terms


def exponential_terms(f, g, lightness, period_s):
    q, rho, decay = 1000 * np.eye(9), 1e7 * lightness, np.exp(0.1 * period_s)
    model = np.block([[f, np.zeros((6, 3))], [f[:3], np.eye(3)]]), np.vstack([g, g[:3]])
    root = np.linalg.cholesky(q / decay**2 + (1 - decay**-2) * solve_discrete_are(*model, q, rho * np.eye(3))).T

    def terms(plan, x, x_before, u_before):
        steady = x - f @ x_before - g @ u_before  # what the last period's motion leaves unexplained goes on
        for k, u in enumerate(plan, start=1):
            x, x_before = f @ x + g @ u + steady, x
            yield from (np.sqrt(rho) * (u - u_before) / decay**k, root @ np.r_[x - x_before, x[:3]] / decay**k)
            u_before = u

    return terms


@pytest.mark.parametrize(("form", "cost"), [("terminal_cost", terminal_cost_terms), ("exponential", exponential_terms)])
@one_seed
def test_inside_its_limits_the_mpc_takes_the_first_torque_of_the_cheapest_plan(rng, form, cost):
    for _ in range(CASES):
        inertia, basis = on_wheels(rng)
        period_s, most_nm = basis.vehicle.period_s, 0.7 * basis.vehicle.max_wheel_torque_nm
        design = mpc_design(MpcKeys(form=form), basis)
        assert_near([design.max_torque_nm, design.max_change_nm], [most_nm, most_nm * min(1, 2 * period_s)], 1e-15)
        (x, x_before), (u_before, forward_nm) = 1e-6 * rng.normal(size=(2, 6)), 1e-4 * most_nm * rng.normal(size=(2, 3))
        memory = MpcMemory(features=np.r_[x_before, np.zeros(6), u_before])
        ours = mpc_law(design, memory, task_for(ControlError((1.0, *x[:3]), tuple(x[3:]), tuple(forward_nm))))

        terms = cost(*linear_model(inertia, 1.1e-3, period_s), (0.041 / inertia.max()) ** 2, period_s)
        unit_plans = np.eye(21).reshape(7, 3, 21)[[0, 1, 2, 3, 4, 5, 6, 6, 6, 6]]  # one in each column
        slopes = np.concatenate([*terms(unit_plans, *np.zeros((2, 6, 21)), np.zeros((3, 21)))])
        idle = np.concatenate([*terms(np.zeros((10, 3)), x, x_before, u_before)])
        assert_near(ours, np.linalg.lstsq(slopes, -idle)[0][:3] + forward_nm, 1e-10)


def in_orbit(rng, inertia):
    """An estimate, an error, the orbit's rate and the outside torque."""
    (r, v), body = orbit_state(rng), attitude(rng)
    rate, rate_error, h, steady_nm = 0.01 * rng.normal(size=(4, 3)) * [[1], [0.1], [inertia.max()], [1e-5]]
    estimate = Estimate(
        attitude=quat(body),
        rate_rad_s=rate,
        wheel_momentum_nms=h,
        steady_torque_nm=steady_nm,
        field_body_tesla=3e-5 * direction(rng),
        here=OrbitState(position_m=r, velocity_m_s=v, sun_direction=direction(rng)),
    )
    r_body, error = body.inv().apply(r), ControlError(small_or_large_turn(rng), rate_error, np.zeros(3))
    outside_nm = steady_nm + 3 * EARTH_GM / norm(r) ** 5 * np.cross(r_body, inertia @ r_body)
    return estimate, error, norm(np.cross(r, v)) / (r @ r), outside_nm


def twist_rad(error, axis):
    return 2 * np.arctan2(error.rotation[1:] @ axis, error.rotation[0])


@one_seed
def test_the_twist_on_two_wheels(rng):
    for _ in range(CASES):
        (inertia, basis), z, a = on_wheels(rng), direction(rng), direction(rng)
        estimate, error, _, outside_nm = in_orbit(rng, inertia)
        k, rate = np.sign(a @ z) * a if abs(a @ z) > 0.35 else z, np.array(estimate.rate_rad_s)
        j, phi = z @ inertia @ k, twist_rad(error, k)
        alpha = 0.3 * max(basis.vehicle.max_dipole_a_m2) * norm(estimate.field_body_tesla) / j
        beta = min(0.02, np.sqrt(alpha / np.radians(3)))
        written = z @ (np.cross(rate, inertia @ rate + estimate.wheel_momentum_nms) - outside_nm)
        written -= 1.6 * beta * j * (sat(beta * phi / 1.6, np.sqrt(alpha * abs(phi))) + error.rate_rad_s @ k)
        assert_near(twisting_torque(basis.vehicle, z, held_axis(z, a), estimate, error), written, 1e-14)


@one_seed
def test_the_pitch_wheel_and_its_torquers(rng):
    for _ in range(CASES):
        (inertia, basis), p, beta = on_wheels(rng), direction(rng), rng.uniform(0.02, 0.1)
        estimate, error, n, outside_nm = in_orbit(rng, inertia)
        j, y = p @ inertia @ p, rotations(error.rotation).inv().apply(p)
        bias_nms = j * 10 ** rng.uniform(-2.5, -1)
        closing = max(0, p @ y) * sat(beta * twist_rad(error, p) / 1.8, bias_nms / (2 * j))
        ours = pitch_torque(basis.vehicle, FewWheelSettings(bias_nms=bias_nms, pitch_bandwidth_rad_s=beta), p, error)
        assert_near(ours, -1.8 * beta * j * (closing + error.rate_rad_s @ p) * p, 1e-14)
        excess_nms = 2 * (inertia @ error.rate_rad_s + estimate.wheel_momentum_nms) + bias_nms * (y + p)
        assert_near(bias_torque(basis.vehicle, bias_nms, p, estimate, error), -2 * n * excess_nms - outside_nm, 1e-14)


@one_seed
def test_the_spin_towards_the_sun(rng):
    for _ in range(CASES):
        (inertia, basis), a, spin = on_wheels(rng), direction(rng), rng.uniform(0.01, 0.05)
        estimate, _, n, outside_nm = in_orbit(rng, inertia)
        j, rate = a @ inertia @ a, np.array(estimate.rate_rad_s)
        s, p = rotations(estimate.attitude).inv().apply(estimate.here.sun_direction), spin * (inertia @ a - j * a)
        written = 2 * n * (j * spin * s + p - inertia @ rate + 8 * j * (spin * a - rate))
        written += spin * np.cross(a, p + estimate.wheel_momentum_nms) - outside_nm
        assert_near(sun_spin_torque(basis.vehicle, spin, a, estimate), written, 1e-14)
