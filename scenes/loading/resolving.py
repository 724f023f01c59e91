"""Read the files that a scene names, and move its start to a pass."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from physics.constants import DAY_S, DEGREE
from physics.design.kepler import Elements
from physics.design.passes import Forecast, Pass
from physics.environment.ash import aim_point
from physics.geometry.vectors import Vec3
from scenes.assembly.cloud import Eruption, eruption_of
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.loading.defaults import with_suited_defaults
from scenes.loading.orbit_file import OrbitFile, keeping_local_time
from scenes.loading.warnings import warnings_about
from scenes.readers.ash.advisory import Advisory
from scenes.readers.ash.reading import ASH_MARK, read_advisory
from scenes.readers.kinds import kind_of
from scenes.readers.orbits.elements import States
from scenes.readers.orbits.reading import ORBIT_MARK
from scenes.readers.text import read_text, tidy
from scenes.schema.scene import Scene
from scenes.schema.world import Orbit, Target

SEARCH_DAYS, LEAD_S = 60, 120.0
USUAL_CLIMB_S = 340.0  # from the rise to the peak of a pass
MARKS = {"orbit": ORBIT_MARK, "advisory": ASH_MARK}
SPARE_RAD = 0.5 * DEGREE  # so that the pass as flown still reaches the elevation asked for


@dataclass
class LoadedScene:
    scene: Scene
    notes: list[str] = field(default_factory=list)
    sources: dict[str, dict[str, str]] = field(default_factory=dict)  # the name and text of each file read
    own_file: Path | None = None  # that it was loaded from, if it is not built in
    built_in: str | None = None  # its name, if it is
    is_named_for_target: bool = False  # so its title follows when the target changes
    remarks: list[str] = field(default_factory=list)  # on the file that was opened, so no new recording keeps them

    @property
    def to_tell(self) -> list[str]:
        return [*self.notes, *self.remarks]


def resolve(scene: Scene, is_named_for_target: bool) -> LoadedScene:
    loaded = LoadedScene(scene, is_named_for_target=is_named_for_target)
    orbit_file = _read_orbit_file(loaded, Path(scene.orbit.file)) if scene.orbit.file is not None else None
    is_free = orbit_file and scene.time.start_at_pass
    target, from_utc = _read_target(loaded, orbit_file.latest_utc if orbit_file and is_free else scene.time.start_utc)
    identity = {"name": scene.orbit.name, "designator": scene.orbit.designator}
    if orbit_file:
        with inside(scene.orbit.file):
            chosen, from_utc, states = orbit_file.placed(from_utc, scene.time.start_at_pass, bool(target.advisory_text))
        identity = {key: each or getattr(chosen, key) or None for key, each in identity.items()}
    else:
        states = keeping_local_time(Elements.of(*scene.orbit.state()).states, scene.time.start_utc, from_utc)
    with inside(scene.target.advisory or "target.advisory_text"):
        eruption = eruption_of(target, from_utc)
    with inside(scene.orbit.file or "orbit"):
        start_s, peak_s = _find_start(loaded, states, eruption, from_utc) if scene.time.start_at_pass else (0.0, 0.0)
        position_m, velocity_m_s = (each[0].tolist() for each in states(np.array([start_s])))

    orbit, start_utc = scene.orbit, from_utc + timedelta(seconds=start_s)
    if orbit_file or start_utc != scene.time.start_utc:
        keys = {"position_m": position_m, "velocity_m_s": velocity_m_s, **identity}
        orbit = validated(lambda: Orbit.model_validate(keys), lambda _: scene.orbit.file)
    if orbit_file:
        loaded.notes += orbit_file.notes_on(chosen, start_utc) + orbit_file.advice_on(chosen, start_utc)
        loaded.sources["orbit"] |= orbit_file.to_keep(chosen, start_utc, orbit.state())
    if eruption.advisory:
        loaded.notes += _outlived(eruption.advisory, from_utc + timedelta(seconds=peak_s), bool(peak_s))
    time = scene.time.model_copy(update={"start_utc": start_utc, "start_at_pass": False})
    title = f"The {eruption.name} pass" if is_named_for_target else scene.title
    loaded.scene = with_suited_defaults(
        scene.model_copy(update={"title": title, "time": time, "orbit": orbit, "target": target})
    )
    loaded.notes += [f"Warning: {each}" for each in warnings_about(loaded.scene, scene.time.start_at_pass)]
    return loaded


@contextmanager
def _source(loaded: LoadedScene, kind: str, path: Path, most_bytes: int) -> Iterator[str]:
    """It is read as what it is said to be. Only if that fails does it matter what it looks like."""
    text = read_text(path, most_bytes)
    loaded.sources[kind] = {"name": path.name, "text": text}
    try:
        yield text
    except BadInput:
        if (found := kind_of(text)) in (kind, None) or (found != "scene" and MARKS[kind].search(text[:100_000])):
            raise
        raise BadInput(
            f"this is not an {kind} file, but it looks like one of kind '{found}'; check which option it is given to"
        ) from None


def _read_orbit_file(loaded: LoadedScene, path: Path) -> OrbitFile:
    with inside(path), _source(loaded, "orbit", path, limits.ORBIT_BYTES) as text:
        return OrbitFile(text, loaded.scene.orbit.satellite, loaded.notes)


def _read_target(loaded: LoadedScene, near_utc: datetime) -> tuple[Target, datetime]:
    """The target with its advisory inside it, and the time from which to look for a pass."""
    target, time = loaded.scene.target, loaded.scene.time
    with inside(target.advisory or "target.advisory_text"):
        if target.advisory is not None:
            with _source(loaded, "advisory", Path(target.advisory), limits.ADVISORY_BYTES) as text:
                advisory = read_advisory(text, near_utc)
        elif target.advisory_text is not None:
            advisory = read_advisory(tidy(text := target.advisory_text), near_utc)
        else:
            return target, time.start_utc
    if advisory.is_undated:  # or it could fall in another month when it is read again
        text = f"{advisory.issue_time:%Y-%m-%d}\n{text}"
    loaded.notes += advisory.notes
    if advisory.label:
        loaded.notes.append(f"This advisory is marked {advisory.label}: it is not a real eruption.")
    if not advisory.layers:
        loaded.notes.append(f"The advisory reports no ash cloud, so the camera aims at the vent of {advisory.volcano}.")
    target = target.model_copy(update={"advisory": None, "advisory_text": text})
    return target, advisory.seen_utc if time.start_at_pass else time.start_utc


def _outlived(advisory: Advisory, utc: datetime, is_a_pass: bool) -> list[str]:
    """What the user must know if the flight comes after the report's ash has gone, or its time has run out."""
    then = "the pass that was chosen" if is_a_pass else "the scene's start"
    flown = "The cloud is flown as it was last forecast."
    if advisory.layers and (gone_utc := advisory.no_ash_from) and gone_utc <= utc:
        return [f"Warning: the advisory expects no ash from {gone_utc:%Y-%m-%d %H:%M} UTC, before {then}. {flown}"]
    if advisory.layers and advisory.valid_until and advisory.valid_until < utc:
        return [f"The SIGMET is valid until {advisory.valid_until:%Y-%m-%d %H:%M} UTC, before {then}. {flown}"]
    return []


def _find_start(loaded: LoadedScene, states: States, eruption: Eruption, from_utc: datetime) -> tuple[float, float]:
    """With the time at which the pass peaks."""
    lowest_deg, by_night = loaded.scene.flight.min_elevation_deg, loaded.scene.flight.seeker
    found = _first_good_pass(states, eruption, from_utc, lowest_deg * DEGREE + SPARE_RAD, by_night)
    if found is None:
        comes_down = np.isnan(states(np.linspace(0, SEARCH_DAYS * DAY_S, 4000))[0]).any()
        within = "before it comes down," if comes_down else f"in {SEARCH_DAYS} days"
        loaded.notes.append(
            f"Warning: {within} this orbit never sees {eruption.name} "
            f"{'' if by_night else 'by day '}at {lowest_deg:g}° or higher. "
            f"The scene starts at {from_utc:%Y-%m-%d %H:%M} UTC with no pass; try a more inclined orbit, "
            "or turn a near-polar one with orbit.raan_deg."
        )
        return 0.0, 0.0
    start_s = float(max(0, round(found.rise_s - LEAD_S)))
    loaded.notes.append(
        f"The scene starts at {from_utc + timedelta(seconds=start_s):%Y-%m-%d %H:%M:%S} UTC, "
        f"{(found.peak_s - start_s) / 60:.0f} minutes before a {'daylight' if found.by_day else 'night'} pass "
        f"of {eruption.name} peaks at {found.peak_elevation_rad / DEGREE:.0f}°."
    )
    return start_s, found.peak_s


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
