"""A control law of your own. Fly it with: ashwatch fly --controller examples/my_law.py"""

import math

BANDWIDTH_RAD_S = 0.8
LARGEST_ERROR_RAD = 0.1  # a larger one is trimmed, which limits the slew rate


def control(estimate, reference, memory):
    """Returns the torque on the body, in N m. `memory` is 32 numbers that last from call to call."""
    x, y, z = reference.angle_error_rad
    trim = min(1.0, LARGEST_ERROR_RAD / (math.sqrt(x * x + y * y + z * z) + 1e-12))
    torque_nm = [0.0, 0.0, 0.0]
    for axis in range(3):
        error_rad = trim * reference.angle_error_rad[axis]
        if trim == 1.0:
            memory[axis] += error_rad * reference.period_s
        pull = BANDWIDTH_RAD_S * (error_rad + 0.05 * memory[axis]) + 2 * reference.rate_error_rad_s[axis]
        torque_nm[axis] = reference.feed_forward_nm[axis] - reference.inertia_kg_m2[axis][axis] * BANDWIDTH_RAD_S * pull
    return torque_nm
