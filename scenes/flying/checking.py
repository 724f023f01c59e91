"""What was understood from a file: as facts for programs, and as lines for people."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.flight.actuation import is_slow
from physics.outputs.sample import Sample
from scenes.assembly.cloud import Eruption, eruption_of
from scenes.assembly.plume import plume_of
from scenes.common import limits
from scenes.common.errors import BadInput, counted, inside
from scenes.flying.describing import MOST_LINES, Understanding, described_advisory, described_orbits
from scenes.ground.pass_predictor import PassPredictor
from scenes.loading.documents import locate
from scenes.loading.loader import Options, load
from scenes.loading.procedures import read_procedure
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import document_of
from scenes.readers.ash.reading import read_advisory
from scenes.readers.dates import iso
from scenes.readers.kinds import kind_of_file
from scenes.readers.orbits.reading import read_orbits
from scenes.readers.text import read_text
from scenes.recordings.recording import read_recording
from scenes.schema.procedures import Procedure
from scenes.schema.scene import Scene

MOST_CONTACTS = 12
LIKELY_AGE = timedelta(days=14)  # so that a SIGMET is put in the last month, and not in the days to come


def understood(name: str, settings: Sequence[str] = ()) -> Understanding:
    path = locate(name, "scenes")
    with inside(path):
        kind = kind_of_file(path)
        if settings and kind != "scene":
            raise BadInput("--set changes a scene, and this is not one; leave it out")
        if kind == "advisory":
            return described_advisory(
                read_advisory(read_text(path, limits.ADVISORY_BYTES), datetime.now(UTC) - LIKELY_AGE)
            )
        if kind == "orbit":
            return described_orbits(read_orbits(read_text(path, limits.ORBIT_BYTES)))
    if kind == "procedure":
        return _procedure(read_procedure(path))
    if kind != "recording":
        return _scene(load(path, Options(settings=settings)))
    recording = read_recording(path)
    found, flown_s = _scene(recording.loaded), recording.end_tick * recording.loaded.scene.time.step_s
    found.facts |= {"kind": "recording", "flown_s": flown_s, "commands": len(recording.commands)}
    found.lines.insert(0, f"A recording of {flown_s:g} s, with {len(recording.commands)} commands.")
    if results := recording.results:
        found.facts["results"] = results.keys
        found.lines[1:1] = filter(None, [results.text])
        found.notes = [each for each in found.notes if each != results.text]
    return found


def _procedure(procedure: Procedure) -> Understanding:
    lines = [f"Procedure: {procedure.title}, in {counted(len(procedure.steps), 'step')}"]
    lines += [f"{number}. {each.text}" for number, each in enumerate(procedure.steps[:MOST_LINES], start=1)]
    return Understanding({"kind": "procedure", **procedure.model_dump(mode="json", exclude_none=True)}, lines)


def _contacts(scene: Scene, forecast: Eruption) -> list[str]:
    """Each is good to some seconds."""
    predictor, start = PassPredictor(scene, forecast.track, forecast.name), Sample()
    start.position_m, start.velocity_m_s = scene.orbit.state()
    predictor.keep_up(start)
    spans = [each for each in predictor.spans if each.kind == "contact" and each.start_s < scene.time.duration_s]
    return [f"Contact: {each.name}, from {each.start_s:.0f} to {each.end_s:.0f} s" for each in spans[:MOST_CONTACTS]]


def _scene(loaded: LoadedScene) -> Understanding:
    scene = loaded.scene
    orbit, craft = Elements.of(*scene.orbit.state()), scene.spacecraft
    forecast = eruption_of(scene.target, scene.time.start_utc)
    law = "" if is_slow(scene.actuation) else f" and {scene.flight.controller}"
    lines = [
        f"Scene: {scene.title} ({scene.kind})",
        f"Start: {iso(scene.time.start_utc)}, for {scene.time.duration_s:g} s in steps of {scene.time.step_s:g} s",
        f"Orbit: {orbit.period_s / 60:.1f} minutes, inclined {orbit.inclination_rad / DEGREE:.1f}°",
        f"Spacecraft: {craft.name}, {craft.mass_kg:g} kg, "
        f"{counted(len(craft.wheels.axes), 'wheel')}, {counted(len(craft.panels), 'panel')}",
        f"Actuation: {scene.actuation.name.lower()}",
        f"Sensors: {', '.join(name for name, each in craft.sensors.items() if each.fitted) or 'none'}",
        f"Inertia: {', '.join(f'{row[axis]:g}' for axis, row in enumerate(craft.inertia_kg_m2))} kg m² on the diagonal",
        f"Software: {scene.flight.estimator}{law}, starting in {scene.initial.mode}",
        f"Target: {forecast.name}",
        f"Scripted events: {len(scene.events)}",
    ]
    if scene.has_true_plume:
        puffs = plume_of(scene, forecast).puffs(0.0)
        lines.append(
            f"Ash at the start: {puffs.mass_kg.sum() / 1e6:.3g} kt. Seeker: {'on' if scene.flight.seeker else 'off'}"
        )
    if drill := scene.drill:
        lines += [f"Objective: {each.text} ({each.when})" for each in drill.objectives]
        lines += [f"Limit: {each.text} (broken when {each.broken_when})" for each in drill.limits]
        lines.append(f"Faults to draw from: {len(drill.faults)}. Model answer: {'yes' if drill.has_answer else 'none'}")
        lines += [f"Cause to draw from: {each.name}" for each in drill.causes]
    if scene.link.contact_limited:
        stations, procedures = counted(len(scene.stations), "station"), counted(len(scene.procedures), "procedure")
        lines.append(f"Link: limited to {stations}, with {procedures}")
        lines += _contacts(scene, forecast)
    if scene.tour:
        lines.append(f"Tour steps: {len(scene.tour.steps)}")
    return Understanding({"kind": "scene", "title": scene.title, "scene": document_of(scene)}, lines, loaded.to_tell)
