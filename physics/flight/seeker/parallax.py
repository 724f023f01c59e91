"""Height and drift, from how the cloud seems to slide over the ground as the spacecraft goes by.

Laid on the map at a trial height H, a cloud at height h appears at p + (h - H) τ, where τ is the tangent of the angle
from the zenith, pointing away from the spacecraft. A Kalman filter fits p, its rate and h. It also carries the errors
that neighbouring frames share, so that many frames do not make it surer than it should be.
"""

import math
from typing import NamedTuple

import numpy as np

from physics.flight.seeker.frames import Briefing, Frame
from physics.flight.seeker.mosaic import Shift
from physics.imaging.maps import LocalMap, places_at, units
from physics.kernel import Floats

STATES = 13
PLACE, DRIFT, HEIGHT = slice(0, 2), slice(2, 4), 4
POINTING, MOUNTING, LOOKS, ORBIT = slice(5, 7), slice(7, 9), slice(9, 11), slice(11, 13)  # each of unit variance
POINTING_S, LOOKS_S = 150.0, 60.0  # how long an error of the attitude lasts, and one from the cloud's changing looks
LOOKS_PIXELS, JITTER_PIXELS = 0.1, 0.04  # those errors of registration, and the ones that no frames share
SIDE_ON_M = 200.0  # times τ²: from low down, a deep cloud shows its side
ANYWHERE_M, ANY_WIND_M_S = 1e5, 20.0
LEAST_INFORMATION = 1e-11  # for each m²


class Fit(NamedTuple):
    t_s: float
    state: Floats
    covariance: Floats

    @classmethod
    def start(cls, t_s: float, wind_m_s: Floats, height_m: float, height_sigma_m: float) -> "Fit":
        state, sigmas = np.zeros(STATES), np.ones(STATES)
        state[DRIFT], state[HEIGHT] = wind_m_s, height_m
        sigmas[PLACE], sigmas[DRIFT], sigmas[HEIGHT] = ANYWHERE_M, ANY_WIND_M_S, height_sigma_m
        return cls(t_s, state, np.diag(sigmas**2))

    def at(self, t_s: float) -> "Fit":
        span_s, transition, noise = t_s - self.t_s, np.eye(STATES), np.zeros((STATES, STATES))
        transition[PLACE, DRIFT] = span_s * np.eye(2)
        for part, lasts_s in ((POINTING, POINTING_S), (LOOKS, LOOKS_S)):
            kept = math.exp(-span_s / lasts_s)
            transition[part, part], noise[part, part] = kept * np.eye(2), (1 - kept**2) * np.eye(2)
        return self._replace(
            t_s=t_s, state=transition @ self.state, covariance=transition @ self.covariance @ transition.T + noise
        )

    def updated(self, jacobian: Floats, measured: Floats, variance: Floats) -> "Fit":
        gain = np.linalg.solve(jacobian @ self.covariance @ jacobian.T + variance, jacobian @ self.covariance).T
        kept = np.eye(STATES) - gain @ jacobian
        covariance = kept @ self.covariance @ kept.T + gain @ variance @ gain.T
        return self._replace(state=self.state + gain @ (measured - jacobian @ self.state), covariance=covariance)

    def given_wind(self, wind_m_s: Floats, sigma_m_s: float, trust: float) -> "Fit":
        """Drift along the track looks almost like height, so a wind that is known firms the height up.

        It is right with the probability `trust`, and the drift that was seen across the track revises that.
        """
        variance = sigma_m_s**2 * np.eye(2)
        told = self.updated(np.eye(STATES)[DRIFT], wind_m_s, variance)
        if_right = trust * _density(wind_m_s - self.state[DRIFT], self.covariance[DRIFT, DRIFT] + variance)
        if_wrong = (1 - trust) * _density(np.zeros(2), ANY_WIND_M_S**2 * np.eye(2))
        share, apart = if_right / (if_right + if_wrong), told.state - self.state
        covariance = share * told.covariance + (1 - share) * (self.covariance + share * np.outer(apart, apart))
        return self._replace(state=self.state + share * apart, covariance=covariance)


def _density(miss: Floats, covariance: Floats) -> float:
    return math.exp(-0.5 * miss @ np.linalg.solve(covariance, miss)) / math.sqrt(np.linalg.det(covariance))


class Geometry(NamedTuple):
    """How one frame sees one place, on the map."""

    jacobian: Floats  # of where it appears, plus H τ
    trial_m: Floats  # H τ
    pixel_m: Floats  # from an error in pixels to one on the map

    @classmethod
    def of(
        cls, chart: LocalMap, point_m: Floats, height_m: float, frame: Frame, pixels: int, told: Briefing
    ) -> "Geometry":
        vertical, camera = chart.verticals(point_m), frame.camera._replace(pixels=pixels)
        line_m = places_at(vertical, height_m) - camera.position_m
        level = units(chart.axes - np.outer(chart.axes @ vertical, vertical))
        lean = level @ line_m / -(vertical @ line_m)
        onto_map = level + np.outer(lean, vertical)  # along the line of sight
        per_rad = np.linalg.norm(line_m) * onto_map @ camera.axes[:2].T
        sizes_m, ways = np.linalg.svd(per_rad / camera.focal_px)[1::-1]
        jacobian = np.zeros((2, STATES))
        jacobian[:, PLACE], jacobian[:, HEIGHT] = np.eye(2), lean
        jacobian[:, POINTING], jacobian[:, MOUNTING] = (
            frame.pointing_sigma_rad * per_rad,
            told.misalignment_sigma_rad * per_rad,
        )
        jacobian[:, LOOKS], jacobian[:, ORBIT] = (
            ways * np.hypot(LOOKS_PIXELS * sizes_m, SIDE_ON_M * lean @ lean) @ ways.T,
            frame.position_sigma_m * np.eye(2),
        )
        return cls(jacobian, height_m * lean, per_rad / camera.focal_px)

    def expected_m(self, fit: Fit) -> Floats:
        return np.asarray(self.jacobian @ fit.state - self.trial_m)

    def update(self, fit: Fit, offset_m: Floats, shift: Shift | None = None) -> Fit:
        """With no shift, the offset is the first, which defines the map's origin."""
        variance, jacobian = JITTER_PIXELS**2 * self.pixel_m @ self.pixel_m.T, self.jacobian.copy()
        if shift is not None:
            misfit_m2 = np.linalg.inv(shift.information + LEAST_INFORMATION * np.eye(2))
            shared_m2 = jacobian[:, LOOKS] @ jacobian[:, LOOKS].T + misfit_m2
            sizes_m2, ways = np.linalg.eigh(shared_m2)
            variance, jacobian[:, LOOKS] = variance + misfit_m2, ways * np.sqrt(sizes_m2) @ ways.T
        return fit.updated(jacobian, offset_m + self.trial_m, variance)
