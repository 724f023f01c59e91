"""Read the files that a scene names, and move its start to a pass."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

import erfa
import numpy as np

from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.design.passes import DAY_S, Forecast, Pass
from physics.environment.ash import aim_point
from physics.geometry.time import terrestrial_time
from physics.geometry.vectors import Vec3
from physics.kernel import Floats
from scenes.assembly.cloud import Eruption, eruption_of
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.loading.defaults import with_suited_defaults
from scenes.loading.warnings import warnings_about
from scenes.readers.elements import ElementSet
from scenes.readers.kinds import kind_of, read_advisory
from scenes.readers.omm import as_omm
from scenes.readers.orbits import choose_satellite, read_orbits
from scenes.readers.text import read_text, tidy
from scenes.schema.scene import Scene
from scenes.schema.world import Orbit, Target

FRESH_DAYS, SEARCH_DAYS, LEAD_S = 30, 60, 120.0
USUAL_CLIMB_S = 340.0  # from the rise to the peak of a pass
KEPT_CHARACTERS = 200_000  # of a larger catalogue, a recording keeps only the chosen satellite
SPARE_RAD = 0.5 * DEGREE  # so that the pass as flown still reaches the elevation asked for
States = Callable[[Floats], tuple[Floats, Floats]]


@dataclass
class LoadedScene:
    scene: Scene
    notes: list[str] = field(default_factory=list)
    sources: dict[str, dict[str, str]] = field(default_factory=dict)  # the name and text of each file read
    own_file: Path | None = None  # that it was loaded from, if it is not built in
    built_in: str | None = None  # its name, if it is
    is_named_for_target: bool = False  # so its title follows when the target changes


def resolve(scene: Scene, is_named_for_target: bool) -> LoadedScene:
    loaded = LoadedScene(scene, is_named_for_target=is_named_for_target)
    target, from_utc = _read_target(loaded)
    if scene.orbit.file is not None:
        from_utc, states = _read_orbit(loaded, Path(scene.orbit.file), from_utc)
    else:
        states = _keeping_local_time(Elements.of(*scene.orbit.state()).states, scene.time.start_utc, from_utc)
    with inside(scene.target.advisory or "target.advisory_text"):
        eruption = eruption_of(target, from_utc)
    start_s = _find_start(loaded, states, eruption, from_utc) if scene.time.start_at_pass else 0.0

    orbit, start_utc = scene.orbit, from_utc + timedelta(seconds=start_s)
    if orbit.file is not None or start_utc != scene.time.start_utc:
        position_m, velocity_m_s = (each[0].tolist() for each in states(np.array([start_s])))
        orbit = validated(lambda: Orbit(position_m=position_m, velocity_m_s=velocity_m_s), lambda _: scene.orbit.file)
    time = scene.time.model_copy(update={"start_utc": start_utc, "start_at_pass": False})
    title = f"The {eruption.name} pass" if is_named_for_target else scene.title
    loaded.scene = with_suited_defaults(
        scene.model_copy(update={"title": title, "time": time, "orbit": orbit, "target": target})
    )
    loaded.notes += [f"Warning: {each}" for each in warnings_about(loaded.scene, scene.time.start_at_pass)]
    return loaded


def _read_source(loaded: LoadedScene, kind: str, path: Path, most_bytes: int) -> str:
    text = read_text(path, most_bytes)
    if (found := kind_of(text)) not in (kind, None):
        raise BadInput(
            f"this is not an {kind} file, but it looks like one of kind '{found}'; check which option it is given to"
        )
    loaded.sources[kind] = {"name": path.name, "text": text}
    return text


def _read_target(loaded: LoadedScene) -> tuple[Target, datetime]:
    """The target with its advisory inside it, and the time from which to look for a pass."""
    target, time = loaded.scene.target, loaded.scene.time
    with inside(target.advisory or "target.advisory_text"):
        if target.advisory is not None:
            text = _read_source(loaded, "advisory", Path(target.advisory), limits.ADVISORY_BYTES)
            target = target.model_copy(update={"advisory": None, "advisory_text": text})
        if target.advisory_text is None:
            return target, time.start_utc
        advisory = read_advisory(tidy(target.advisory_text))
    if advisory.label:
        loaded.notes.append(f"This advisory is marked {advisory.label}: it is not a real eruption.")
    if not advisory.layers:
        loaded.notes.append(f"The advisory reports no ash cloud, so the camera aims at the vent of {advisory.volcano}.")
    return target, advisory.seen_utc if time.start_at_pass else time.start_utc


def _read_orbit(loaded: LoadedScene, path: Path, from_utc: datetime) -> tuple[datetime, States]:
    scene = loaded.scene
    with inside(path):
        text = _read_source(loaded, "orbit", path, limits.ORBIT_BYTES)
        elements = choose_satellite(read_orbits(text), scene.orbit.satellite, from_utc)
        age_s = (from_utc - elements.epoch_utc).total_seconds()
        _refuse_if_decayed(elements, min(max(age_s, 0), FRESH_DAYS * DAY_S))
    loaded.sources["orbit"]["satellite"] = str(elements.number or elements.name)
    if len(text) > KEPT_CHARACTERS:
        loaded.sources["orbit"]["text"] = as_omm(elements)
    loaded.notes.append(f"Orbit: {elements.label}, from elements of {elements.epoch_utc:%Y-%m-%d %H:%M} UTC.")
    if abs(age_s) <= FRESH_DAYS * DAY_S:
        return from_utc, lambda t_s: elements.states(t_s + age_s)
    apart = f"Warning: the elements are {abs(age_s) / DAY_S:.0f} days from the scene's start"
    if age_s < 0 and scene.time.start_at_pass and scene.target.advisory is scene.target.advisory_text is None:
        loaded.notes.append(f"{apart}, and newer, so the scene moves on to their date.")
        early_s = elements.epoch_utc.microsecond / 1e6
        return elements.epoch_utc.replace(microsecond=0), lambda t_s: elements.states(t_s - early_s)
    loaded.notes.append(f"{apart}, and were moved to it: the orbit's shape is right, and the position along it is not.")
    return from_utc, _keeping_local_time(elements.states, elements.epoch_utc, from_utc)


def _refuse_if_decayed(elements: ElementSet, until_s: float) -> None:
    t_s = np.linspace(0, until_s, 2000)
    if (down := np.isnan(elements.states(t_s)[0][:, 0])).any():
        when = elements.epoch_utc + timedelta(seconds=t_s[down][0])
        raise BadInput(
            f"{elements.label} has decayed: by these elements it came down about "
            f"{when:%Y-%m-%d}; choose another satellite"
        )


def _keeping_local_time(states: States, epoch_utc: datetime, moved_utc: datetime) -> States:
    """Turn the orbit with the Sun, so that it crosses the equator at the same hour of the day."""
    before, after = (erfa.ufunc.epv00(*terrestrial_time(each))[0]["p"] for each in (epoch_utc, moved_utc))
    turn = erfa.rz(math.atan2(after[1], after[0]) - math.atan2(before[1], before[0]), np.eye(3))

    def turned(t_s: Floats) -> tuple[Floats, Floats]:
        position_m, velocity_m_s = states(t_s)
        return position_m @ turn, velocity_m_s @ turn

    return turned


def _find_start(loaded: LoadedScene, states: States, eruption: Eruption, from_utc: datetime) -> float:
    lowest_deg, by_night = loaded.scene.flight.min_elevation_deg, loaded.scene.flight.seeker
    found = _first_good_pass(states, eruption, from_utc, lowest_deg * DEGREE + SPARE_RAD, by_night)
    if found is None:
        loaded.notes.append(
            f"Warning: in {SEARCH_DAYS} days this orbit never sees {eruption.name} "
            f"{'' if by_night else 'by day '}at {lowest_deg:g}° or higher. "
            f"The scene starts at {from_utc:%Y-%m-%d %H:%M} UTC with no pass; try a more inclined orbit, "
            "or turn a near-polar one with orbit.raan_deg."
        )
        return 0.0
    start_s = float(max(0, round(found.rise_s - LEAD_S)))
    loaded.notes.append(
        f"The scene starts at {from_utc + timedelta(seconds=start_s):%Y-%m-%d %H:%M:%S} UTC, "
        f"{(found.peak_s - start_s) / 60:.0f} minutes before a {'daylight' if found.by_day else 'night'} pass "
        f"of {eruption.name} peaks at {found.peak_elevation_rad / DEGREE:.0f}°."
    )
    return start_s


def _first_good_pass(
    states: States, eruption: Eruption, from_utc: datetime, lowest_rad: float, by_night: bool
) -> Pass | None:
    def cloud(t_s: float) -> tuple[Vec3, float]:  # a wind's drift counts from the start, wherever that is put
        return aim_point(eruption.track, t_s if eruption.advisory else LEAD_S + USUAL_CLIMB_S)[:2]

    for half_day in range(2 * SEARCH_DAYS):
        forecast = Forecast.of(lambda t_s: states(t_s)[0], from_utc, half_day * DAY_S / 2, DAY_S / 2 + 3600)
        for rough in forecast.passes(*cloud((half_day + 0.5) * DAY_S / 2)):
            near = forecast.between(rough.rise_s - 600, rough.set_s + 600)
            for each in near.passes(*cloud(rough.peak_s)):  # the cloud as it is by then
                is_whole = each.rise_s > forecast.t_s[0] or each.set_s - each.rise_s > DAY_S / 2
                is_good = (each.by_day or by_night) and each.peak_elevation_rad >= lowest_rad
                if is_whole and is_good and each.rise_s <= rough.peak_s <= each.set_s:
                    high = next(near.passes(*cloud(rough.peak_s), lowest_rad), each)  # a high orbit climbs for hours
                    return replace(each, rise_s=max(each.rise_s, high.rise_s - USUAL_CLIMB_S))
        if np.isnan(forecast.fixed_m).any():
            break
    return None
