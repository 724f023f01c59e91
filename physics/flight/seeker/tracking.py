"""A cloud that has been found, followed from frame to frame through one pass."""

import math
from typing import NamedTuple

import numpy as np

from physics.environment.ash import CloudTrack, aim_point
from physics.flight.seeker.detection import Detection
from physics.flight.seeker.frames import Briefing, Frame, sight_of
from physics.flight.seeker.measurement import Measurement
from physics.flight.seeker.mosaic import Mosaic, Registration
from physics.flight.seeker.parallax import Fit, Geometry
from physics.geometry.vectors import as_vector, unit
from physics.imaging.maps import LocalMap, verticals_hit
from physics.kernel import Floats

FORECAST_HEIGHT_M, CARRIED_HEIGHT_M = 3000.0, 1500.0  # the doubt in a height before this pass has measured it
FORECAST_WIND_M_S, CHANGE_OF_WIND_M_S = 3.0, 1.5
COARSER = 2.5  # than the best frame: such a one may not widen a mosaic that already holds the whole cloud
GROWTH_M_S = 3.0  # the shape of a plume that is still being fed does not quite move with the wind
TRUST, LEAST_TRUST, SHAKEN_M = 0.97, 0.7, 100e3  # in the wind; it is less for a cloud that was so far from its place


class Wind(NamedTuple):
    m_s: Floats
    sigma_m_s: float
    trust: float


class Tracker(NamedTuple):
    fit: Fit  # of the frames alone
    wind: Wind  # as it was known before this pass
    measured: Measurement
    offset_m: Floats  # where the mosaic's origin appeared in the last frame


def _ash_verticals(found: Detection, height_m: float) -> Floats:
    return verticals_hit(found.camera.position_m, found.camera.rays(np.argwhere(found.is_ash).astype(float)), height_m)


def first_sighting(
    frame: Frame, found: Detection, expected: CloudTrack, earlier: Measurement | None, told: Briefing
) -> Tracker:
    vertical, height_m, drift_m_s = aim_point(expected, frame.t_s)
    verticals = _ash_verticals(found, height_m)
    chart, offset_m = LocalMap(unit(as_vector(verticals.mean(axis=0)))), np.zeros(2)
    near = math.exp(-((np.hypot(*chart.points_m(vertical)) / SHAKEN_M) ** 2))
    wind = Wind(LocalMap(vertical).axes @ drift_m_s, FORECAST_WIND_M_S, LEAST_TRUST + near * (TRUST - LEAST_TRUST))
    if earlier:
        wind = wind._replace(
            m_s=earlier.drift_m_s, sigma_m_s=math.hypot(earlier.drift_sigma_m_s.max(), CHANGE_OF_WIND_M_S)
        )
    fit = Fit.start(frame.t_s, wind.m_s, height_m, CARRIED_HEIGHT_M if earlier else FORECAST_HEIGHT_M)
    fit = Geometry.of(chart, offset_m, height_m, frame, found.camera.pixels, told).update(fit, offset_m)
    points_m = chart.points_m(verticals)
    mosaic = Mosaic.blank(np.array([points_m.min(axis=0), points_m.max(axis=0)]))
    laid = Registration(mosaic, chart, found, height_m, offset_m)
    mosaic, pixel_m2 = mosaic.with_frame(laid.planes(), laid.pixel_m2), float(np.median(laid.pixel_m2))
    measured = Measurement(chart, mosaic, fit.given_wind(*wind), frame.t_s, pixel_m2, 1, told.vent)
    return Tracker(fit, wind, measured, offset_m)


def _wind_since(earlier: Measurement | None, now: Measurement, otherwise: Wind) -> Wind:
    """How far a whole cloud has come since the last pass gives its wind far better than one pass can."""
    if earlier is None or any(each.is_at_the_vent or not each.is_whole for each in (earlier, now)):
        return otherwise
    span_s = now.t_s - earlier.t_s
    sigma_m_s = math.hypot(earlier.place_sigma_m / span_s, now.place_sigma_m / span_s, CHANGE_OF_WIND_M_S)
    come_m = -LocalMap(now.centre(now.t_s)).points_m(earlier.centre(earlier.t_s))
    is_better = sigma_m_s < otherwise.sigma_m_s or otherwise.trust < TRUST
    return Wind(come_m / span_s, sigma_m_s, TRUST) if is_better else otherwise


def follow(
    tracker: Tracker, frame: Frame, found: Detection, earlier: Measurement | None, told: Briefing
) -> tuple[Tracker, bool]:
    """Also returns whether the cloud was seen."""
    last, fit = tracker.measured, tracker.fit.at(frame.t_s)
    chart, mosaic, height_m = last.chart, last.mosaic, last.seen_height_m

    def geometry(point_m: Floats) -> Geometry:
        return Geometry.of(chart, point_m + tracker.offset_m, height_m, frame, found.camera.pixels, told)

    offset_m = geometry(last.centre_m).expected_m(fit)
    pixel_m2 = sight_of(found.camera, last.verticals(last.centre_m, frame.t_s), height_m).pixel_m2
    if found.is_ash.any() and not (last.is_whole and pixel_m2 > COARSER * last.pixel_m2):
        mosaic = mosaic.holding(chart.points_m(_ash_verticals(found, height_m)) - offset_m)
    laid = Registration(mosaic, chart, found, height_m, offset_m)
    shift = laid.refine(None if told.vent is None else chart.points_m(told.vent)) if laid.shows_ash() else None
    if shift is None and not found.is_ash.any():
        return tracker._replace(fit=fit), False
    best = (frame.t_s, float(pixel_m2)) if pixel_m2 < last.pixel_m2 else (last.t_s, last.pixel_m2)
    if shift is not None:
        fit = geometry(shift.centre_m).update(fit, shift.offset_m, shift)
    wind = _wind_since(earlier, last, tracker.wind)
    given = fit.given_wind(wind.m_s, math.hypot(wind.sigma_m_s, GROWTH_M_S * last.is_at_the_vent), wind.trust)
    measured = Measurement(
        chart, mosaic.with_frame(laid.planes(), laid.pixel_m2), given, *best, last.frames + 1, told.vent
    )
    return Tracker(fit, tracker.wind, measured, laid.offset_m), True
