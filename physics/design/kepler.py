"""Classical elements, and a quick orbit for searching ahead: Kepler's, with the secular drift from J2."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from physics.constants import EARTH_GM, EARTH_RADIUS_M
from physics.kernel import Floats

J2 = 1.08262668e-3


@dataclass(frozen=True)
class Elements:
    semi_major_axis_m: float
    eccentricity: float
    inclination_rad: float
    raan_rad: float
    arg_perigee_rad: float
    true_anomaly_rad: float

    @classmethod
    def of(cls, position_m: Any, velocity_m_s: Any) -> "Elements":
        r, v = np.asarray(position_m, float), np.asarray(velocity_m_s, float)
        momentum, radius = np.cross(r, v), np.linalg.norm(r)
        normal = momentum / np.linalg.norm(momentum)
        raan = np.arctan2(normal[0], -normal[1])
        node = np.array([np.cos(raan), np.sin(raan), 0.0])
        perigee = np.cross(v, momentum) / EARTH_GM - r / radius
        perigee_rad, latitude_rad = (np.arctan2(each @ np.cross(normal, node), each @ node) for each in (perigee, r))
        perigee_rad *= np.linalg.norm(perigee) > 1e-12  # a circle has none
        axis_m = 1 / (2 / radius - v @ v / EARTH_GM)
        inclination = np.arccos(np.clip(normal[2], -1, 1))
        return cls(
            *map(float, (axis_m, np.linalg.norm(perigee), inclination, raan, perigee_rad, latitude_rad - perigee_rad))
        )

    @property
    def mean_motion_rad_s(self) -> float:
        return float(np.sqrt(EARTH_GM / self.semi_major_axis_m**3))

    @property
    def period_s(self) -> float:
        return 2 * np.pi / self.mean_motion_rad_s

    def states(self, t_s: Any = 0.0) -> tuple[Floats, Floats]:
        """Positions and velocities in GCRF, exact at time zero."""
        t_s, e, n = np.asarray(t_s, float), self.eccentricity, self.mean_motion_rad_s
        root, cos_i, sin_i = np.sqrt(1 - e * e), np.cos(self.inclination_rad), np.sin(self.inclination_rad)
        oblate = 0.75 * J2 * (EARTH_RADIUS_M / (self.semi_major_axis_m * root**2)) ** 2
        # The osculating axis differs from the mean one, which sets the period, by up to 10 km.
        swing = 2 * oblate * sin_i**2 * np.cos(2 * (self.arg_perigee_rad + self.true_anomaly_rad))
        start = np.arctan2(root * np.sin(self.true_anomaly_rad), e + np.cos(self.true_anomaly_rad))
        mean = start - e * np.sin(start) + n * t_s * (1 + 1.5 * swing + oblate * root * (3 * cos_i**2 - 1))
        anomaly = mean + 0.85 * e * np.sign(np.sin(mean))
        for _ in range(4 if e < 0.05 else 12):
            anomaly = anomaly - (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
        raan = self.raan_rad - 2 * oblate * cos_i * n * t_s
        perigee = self.arg_perigee_rad + oblate * (5 * cos_i**2 - 1) * n * t_s
        node = np.array([np.cos(raan), np.sin(raan), 0 * raan])
        ahead = np.array([-np.sin(raan) * cos_i, np.cos(raan) * cos_i, sin_i + 0 * raan])
        p, q = node * np.cos(perigee) + ahead * np.sin(perigee), ahead * np.cos(perigee) - node * np.sin(perigee)
        position = self.semi_major_axis_m * (p * (np.cos(anomaly) - e) + q * root * np.sin(anomaly))
        speed = n * self.semi_major_axis_m / (1 - e * np.cos(anomaly))
        return position.T, (speed * (q * root * np.cos(anomaly) - p * np.sin(anomaly))).T
