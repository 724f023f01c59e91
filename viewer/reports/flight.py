"""The report of one flight."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assets.earth import small_map
from physics.flight.actuation import is_slow
from physics.kernel import Floats
from scenes.flying.flights import replay_of
from scenes.recordings.playback import end_tick_of
from scenes.recordings.recording import Recording
from scenes.results.rows import REPORT_ROWS, KeptRows, fields_of
from scenes.results.summary import INDICATOR_TITLES, summary_of
from scenes.runtime.flight import Flight
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene
from scenes.training.debrief import debrief_of
from viewer import palette
from viewer.common.sentences import sentence, worth_a_line
from viewer.common.words import (
    ACTUATIONS,
    MODE_HEADS,
    clock,
    figure,
    finding,
    link_outcome,
    measured_text,
    mode_rows,
    spoken,
    verdict,
)
from viewer.reports.debrief import add_debrief
from viewer.reports.page import Page, Table, logarithmic, requirement_line
from viewer.reports.pictures import add_pictures

MOST_EVENTS = 2000
SMALLEST_SHOWN = 1e-6  # on a logarithmic axis


def write_flight_report(path: Path, flight: Flight, rows: Floats, summary: dict[str, Any]) -> None:
    scene, fields = flight.scene, fields_of(rows)
    is_own_law = scene.flight.controller == "custom"
    law = f"the law in {Path(flight.law.name).name}" if flight.law and is_own_law else spoken(scene.flight.controller)
    if is_slow(scene.actuation):  # no controller has a say
        law = ACTUATIONS[scene.actuation.name.lower()]
    about = (
        f"{scene.spacecraft.name} on {spoken(scene.flight.estimator)} and {law}, "
        f"from {scene.time.start_utc:%Y-%m-%d %H:%M:%S} UTC for {clock(flight.t_s)}. Seed {scene.seed}."
    )
    outcome = summary["mission"]["text"], finding(summary["ash"]) if "ash" in summary else ""
    link = link_outcome(summary["link"]) if "link" in summary else ""
    page = Page(scene.title, scene.description, about, *outcome, link, *summary["notes"], summary["halted"])
    if scene.drill:
        add_debrief(page, debrief_of(flight))
    if scene.flight.seeker:
        from viewer.reports.ash import add_ash

        add_ash(page, flight, fields)
    checks = [
        (
            INDICATOR_TITLES[key],
            "°/s" if key.endswith("_s") else "°",
            figure(each["limit"]),
            measured_text(each),
            verdict(each["met"]),
        )
        for key, each in summary["requirements"].items()
    ]
    title = f"Requirements: worst axis, at {100 * scene.requirements.confidence:g} % of the time"
    page.parts.append(Table(title, ("Indicator", "Unit", "Limit", "Measured", "Verdict"), checks))
    page.parts.append(Table("Time in each mode", MODE_HEADS, mode_rows(summary)))
    stations, events = [each.name for each in scene.stations], worth_a_line(summary["events"])
    lines = [(clock(each["t_s"]), each["source"], sentence(each, stations)) for each in events[:MOST_EVENTS]]
    if len(events) > MOST_EVENTS:
        lines.append(("", "", "The rest are in summary.json"))
    page.parts.append(Table("Events", ("Time", "From", "What"), lines))
    add_pictures(page, flight, [each for each in events if each["name"] == "picture_taken"])
    _add_map(page, fields)
    _add_plots(page, scene, fields)
    page.write(path)


def write_recorded_report(path: Path, recording: Recording, law: UserLaw | None) -> None:
    flight, kept = replay_of(recording, law), KeptRows(REPORT_ROWS)
    flight.listen(kept)
    flight.advance_ticks(end_tick_of(flight))
    write_flight_report(path, flight, kept.all(), summary_of(flight, recording.loaded.to_tell))


def _add_map(page: Page, fields: NDArray[Any]) -> None:
    longitude = fields["longitude_deg"].copy()
    longitude[1:][np.abs(np.diff(longitude)) > 180] = np.nan  # a gap at the date line
    target = fields["target_longitude_deg"][-1], fields["target_latitude_deg"][-1]
    with page.plot("Ground track", 4.7) as axes:
        axes.imshow(small_map(), extent=(-180, 180, -90, 90))
        axes.plot(longitude, fields["latitude_deg"], color=palette.YELLOW, label="track")
        axes.plot(fields["longitude_deg"][0], fields["latitude_deg"][0], "o", color=palette.YELLOW, label="start")
        axes.plot(*target, "^", color=palette.VERMILION, label="target")
        axes.set(xlabel="longitude (°)", ylabel="latitude (°)")
        axes.grid(visible=False)


def _add_plots(page: Page, scene: Scene, fields: NDArray[Any]) -> None:
    def worst(name: str) -> Floats:
        return np.asarray(np.abs(fields[name]).max(axis=1))

    def by_axis(name: str) -> dict[str, Floats]:
        return dict(zip("xyz", fields[name].T, strict=True))

    wheels, wanted = scene.spacecraft.wheels, scene.requirements
    speeds = {f"wheel {index + 1}": fields["wheel_rpm"][:, index] for index in range(len(wheels.axes))}
    torques = {
        name.replace("_", " "): 1e6 * fields[f"{name}_nm"] for name in ("gravity_gradient", "drag", "solar", "magnetic")
    }
    pointing = {"worst axis": worst("attitude_error_deg"), "aimed axis": fields["pointing_error_deg"]}
    knowledge = {"worst axis": worst("knowledge_error_deg"), "3σ": 3 * worst("est_sigma_deg")}
    rate_error = {"worst axis": worst("rate_error_deg_s")}
    power = {"from the cells": fields["solar_w"], "load": fields["load_w"], "actuators": fields["actuator_w"]}
    plot = partial(_add_plot, page, fields)
    plot("Pointing error", "degrees", pointing, wanted.ape_deg, is_logarithmic=True)
    plot("Knowledge error", "degrees", knowledge, wanted.ake_deg, is_logarithmic=True)
    plot("Rate error", "°/s", rate_error, wanted.detumbled_deg_s or wanted.pse_deg_s, is_logarithmic=True)
    plot("Body rate", "°/s", by_axis("rate_deg_s"))
    if speeds:
        plot("Wheel speeds", "rpm", speeds)
    if any(scene.spacecraft.torquers.max_dipole_a_m2):
        plot("Torquer dipole", "A m²", by_axis("dipole_a_m2"))
    plot("Disturbance torques", "µN m", torques, is_logarithmic=True)
    plot("Power", "W", power)
    plot("Battery", "%", {"charge": fields["battery_percent"]})


def _add_plot(
    page: Page,
    fields: NDArray[Any],
    title: str,
    unit: str,
    series: dict[str, Floats],
    limit: float | None = None,
    is_logarithmic: bool = False,
) -> None:
    t_s, dark = fields["t_s"], fields["sunlit"] < 0.5
    with page.plot(title) as axes:
        for label, values in series.items():
            axes.plot(t_s, np.where(values > SMALLEST_SHOWN, values, np.nan) if is_logarithmic else values, label=label)
        requirement_line(axes, limit)
        if is_logarithmic and any((values > SMALLEST_SHOWN).any() for values in series.values()):
            logarithmic(axes)
        if dark.any():
            full_height = axes.get_xaxis_transform()
            axes.fill_between(t_s, 0, 1, where=dark, transform=full_height, color="black", alpha=0.4, label="eclipse")
        axes.set(xlabel="time (s)", ylabel=unit)
