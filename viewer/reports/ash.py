"""What the seeker measured, beside the forecast and the truth."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assets.earth import land_bits
from physics.constants import DEGREE
from physics.environment.plume.puffs import Plume, Puffs
from physics.flight.seeker.measurement import CLASSES_KG_M2, OUTLINE_KG_M2, Measurement
from physics.flight.seeker.seeking import Outcome
from physics.geometry.frames import latitude_longitude, vertical_at
from physics.imaging.maps import LocalMap, degrees_of
from physics.kernel import Floats
from scenes.payload.fitting import payload_of
from scenes.payload.product import figures_of, reported_pass
from scenes.runtime.flight import Flight
from viewer import palette
from viewer.common.words import NO_ASH, ash_figures, clock, figure, place_text
from viewer.reports.page import Page, Table

MAP_PX, LEAST_REACH_M, ASPECT = 360, 60e3, 1.7
LAND, SEA = "#2b3a33", "#0c1622"
MOST_PASSES = 100


def _true_load_kg_m2(puffs: Puffs, chart: LocalMap, east_m: Floats, north_m: Floats) -> Floats:
    widths_m = np.hypot(puffs.width_m, east_m[1] - east_m[0])[:, None]
    along, up = (
        np.exp(-0.5 * ((axis_m - at_m[:, None]) / widths_m) ** 2) / (math.sqrt(2 * math.pi) * widths_m)
        for axis_m, at_m in zip((east_m, north_m), chart.points_m(puffs.verticals).T, strict=True)
    )
    return np.asarray((up.T * puffs.mass_kg) @ along)


def _draw_land(axes: Any, chart: LocalMap, east_m: Floats, north_m: Floats) -> None:
    from scipy.ndimage import gaussian_filter

    latitudes, longitudes = degrees_of(chart.verticals(np.stack(np.meshgrid(east_m, north_m), axis=-1)))
    bits = land_bits()
    rows = ((latitudes + 90) / 180 * len(bits)).astype(int).clip(0, len(bits) - 1)
    columns = ((longitudes + 180) / 180 * len(bits)).astype(int) % (2 * len(bits))
    land = gaussian_filter(
        (bits[rows, columns >> 3] >> (columns & 7) & 1).astype(float), 2.5e3 / (east_m[1] - east_m[0])
    )
    axes.contourf(east_m / 1e3, north_m / 1e3, land, [-1, 0.5, 2], colors=[SEA, LAND])


def _add_map(page: Page, flight: Flight, plume: Plume, outcome: Outcome, fields: NDArray[Any]) -> None:
    measured = outcome.measured
    t_s = measured.t_s if measured else (outcome.start_s + outcome.end_s) / 2
    row, puffs, truth = fields[np.abs(fields["t_s"] - t_s).argmin()], plume.puffs(t_s), plume.centre(t_s).vertical
    told = vertical_at(row["target_latitude_deg"] * DEGREE, row["target_longitude_deg"] * DEGREE)
    chart = LocalMap(measured.centre(t_s) if measured else truth)
    outlines_m = [chart.points_m(measured.verticals(each, t_s)) for each in measured.outlines_m()] if measured else []
    shown_m = np.vstack([chart.points_m(np.array([told, truth])), *outlines_m])
    middle_m = (shown_m.min(axis=0) + shown_m.max(axis=0)) / 2
    reach_m = LEAST_REACH_M + 0.55 * (np.ptp(shown_m, axis=0) / (ASPECT, 1)).max()
    east_m, north_m = (
        middle + each * reach_m * np.linspace(-1, 1, round(each * MAP_PX / 2))
        for middle, each in zip(middle_m, (ASPECT, 1), strict=True)
    )
    title = f"Forecast, measurement and truth at {clock(t_s)}. The truth is shaded from 0.2, 2, 5 and 10 g/m²"
    with page.plot(title, 5.2) as axes:
        _draw_land(axes, chart, east_m, north_m)
        if (load_kg_m2 := _true_load_kg_m2(puffs, chart, east_m, north_m)).max() > OUTLINE_KG_M2:
            levels, shades = [*CLASSES_KG_M2, 1e9], ["#6b5b4d", "#96795c", "#c2996b", "#ecc58e"]
            axes.contourf(east_m / 1e3, north_m / 1e3, load_kg_m2, levels, colors=shades)
        if stages := flight.eruption.stages:
            for patch in min(stages, key=lambda each: abs(each.t_s - t_s)).patches:
                axes.fill(*chart.points_m(patch.outline).T / 1e3, fill=False, color=palette.ORANGE, linestyle="--")
        for line_m in outlines_m:
            axes.plot(*line_m.T / 1e3, color=palette.GREEN, linewidth=1.6)
        marks = {
            "vent": (flight.eruption.vent, "^", palette.VERMILION),
            "forecast": (told, "o", palette.ORANGE),
            "truth": (truth if puffs.mass_kg.any() else None, "x", palette.TEXT),
            "measured": (measured and measured.centre(t_s), "+", palette.GREEN),
        }
        for name, (vertical, shape, colour) in marks.items():
            if vertical:
                axes.plot(
                    *chart.points_m(vertical) / 1e3, shape, color=colour, label=name, markeredgewidth=2, markersize=10
                )
        axes.set(
            xlim=east_m[[0, -1]] / 1e3, ylim=north_m[[0, -1]] / 1e3, xlabel="east (km)", ylabel="north (km)", aspect=1
        )


def _truth_beside(measured: Measurement, plume: Plume) -> list[str]:
    centre = plume.centre(measured.t_s)
    apart_km = math.hypot(*LocalMap(centre.vertical).points_m(measured.centre(measured.t_s))) / 1e3
    east_m_s, north_m_s = plume.drift_m_s(measured.t_s)
    return [
        f"{place_text(*(each / DEGREE for each in latitude_longitude(centre.vertical)))}, {apart_km:.0f} km away",
        f"{centre.height_m / 1e3:.1f} km",
        f"{math.hypot(east_m_s, north_m_s):.0f} m/s toward {math.atan2(east_m_s, north_m_s) / DEGREE % 360:.0f}°",
        f"{figure(plume.puffs(measured.t_s).mass_kg.sum() / 1e6)} kt",
    ]


def _add_heights(page: Page, outcome: Outcome, fields: NDArray[Any]) -> None:
    rows = fields[
        (fields["t_s"] >= outcome.start_s) & (fields["t_s"] <= outcome.end_s) & (fields["est_ash_height_sigma_km"] > 0)
    ]
    t_s, height_km, sigma_km = rows["t_s"], rows["est_ash_height_km"], rows["est_ash_height_sigma_km"]
    with page.plot("The height firms up as the angle of view changes") as axes:
        axes.fill_between(t_s, height_km - sigma_km, height_km + sigma_km, color=palette.GREEN, alpha=0.25, linewidth=0)
        axes.plot(t_s, height_km, color=palette.GREEN, label="measured, ± 1σ")
        axes.plot(t_s, rows["target_height_km"], "--", color=palette.ORANGE, label="forecast")
        axes.plot(t_s, rows["ash_height_km"], color=palette.TEXT, label="truth")
        axes.set(xlabel="time (s)", ylabel="km")


def add_ash(page: Page, flight: Flight, fields: NDArray[Any]) -> None:
    payload, start_utc = payload_of(flight), flight.scene.time.start_utc
    if payload is None or (outcome := reported_pass(payload.memory.seeker)) is None:
        return
    plume, outcomes = payload.world.plume, payload.memory.seeker.outcomes
    if measured := outcome.measured:
        figures = ash_figures(figures_of(measured, start_utc))
        rows = [(*each, truth) for each, truth in zip(figures.items(), _truth_beside(measured, plume), strict=True)]
        page.parts.append(Table(f"The ash at {clock(measured.t_s)}", ("", "Measured, ± 1σ", "Truth"), rows))
    _add_map(page, flight, plume, outcome, fields)
    if measured:
        _add_heights(page, outcome, fields)
    if len(outcomes) > 1:
        lines = [
            (
                clock(each.measured.t_s if each.measured else each.start_s),
                *(
                    ash_figures(figures_of(each.measured, start_utc)).values()
                    if each.measured
                    else (NO_ASH[each.verdict], "", "", "")
                ),
            )
            for each in outcomes[:MOST_PASSES]
        ]
        page.parts.append(Table("Each pass", ("Time", "Centre", "Height", "Drift", "Mass"), lines))
