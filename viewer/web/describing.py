"""What a console is told once for each flight: the dictionary, the forms, the procedures and the briefing."""

from typing import Any

from physics.commands import COMMANDS
from scenes.classroom.crew import Crew
from scenes.classroom.crew_flight import Outcome
from scenes.classroom.roles import ROLES, roles_for_order
from scenes.dictionary.entry import Parameter
from scenes.flying.seat import FIRST_PLOTTED
from scenes.schema.scene import Scene
from scenes.schema.training import CHANNELS, TRUTHFUL_ESTIMATORS
from scenes.training.debrief import LANES
from viewer import palette
from viewer.common.command_forms import FORMS, FormField, fields_for, purpose_of
from viewer.common.debriefing import debrief_headline, diagnosis_text, moment_text, reaction_text, rules_text
from viewer.common.operating import MOST_PLOTS, limits_text, shown_parameters, who_sent_what
from viewer.common.words import CHANNEL_NAMES, clock, spoken, titled
from viewer.web.geometry import shape_of

WARPS = (1, 5, 20, 100)


def _parameter(parameter: Parameter, group: str, scene: Scene) -> dict[str, Any]:
    limits = parameter.limits_in(scene)
    return {
        "name": parameter.name,
        "group": group,
        "plot": parameter.plot,
        "unit": parameter.unit,
        "meaning": parameter.meaning,
        "states": [spoken(each) for each in parameter.states],
        "limits": limits,
        "limits_text": limits_text(*limits),
    }


def _field(field: FormField) -> dict[str, Any]:
    hidden = TRUTHFUL_ESTIMATORS if field.key == "estimator" else ()
    return field._asdict() | {"choices": [each for each in field.choices if each[1] not in hidden]}


def _form(name: str, crew: Crew) -> dict[str, Any]:
    return {
        "name": name,
        "title": titled(name),
        "purpose": purpose_of(name),
        "fields": [_field(each) for each in fields_for(name, crew.seat.units)],
        "roles": roles_for_order(name),
        "roles_by_unit": {unit: roles_for_order(name, unit) for unit in crew.seat.units}
        if name.endswith("_unit")
        else {},
        "hazard": name if COMMANDS[name].is_hazardous else "",
    }


def flight_of(crew: Crew) -> dict[str, Any]:
    scene, seat = crew.flight.scene, crew.seat
    drill, is_limited = scene.drill, scene.link.contact_limited
    return {
        "crew": crew.number,
        "number": crew.entry.flight,
        "title": scene.title,
        "briefing": drill.briefing if drill else scene.description,
        "rules": rules_text(scene),
        "is_limited": is_limited,
        "record_s": seat.heard[0].trends.record_s,
        "parameters": [
            _parameter(each, title, scene) for title, group in shown_parameters(seat.units).items() for each in group
        ],
        "plotted": FIRST_PLOTTED,
        "most_plots": MOST_PLOTS,
        "forms": [_form(name, crew) for name in FORMS if is_limited or name != "play_back"],
        "procedures": [
            {"title": each.title, "purpose": each.purpose, "steps": [step.text for step in each.steps]}
            for each in scene.procedures
            if is_limited
        ],
        "procedure": drill and drill.procedure,
        "stations": [(each.name, each.latitude_deg, each.longitude_deg) for each in scene.stations],
        "target": seat.eruption.name,
        "shape": shape_of(scene),
        "channels": {
            name: CHANNEL_NAMES[name] for name in reversed(CHANNELS) if scene.flight.seeker or name == "visible"
        },
        "roles": ROLES,
        "warps": WARPS,
    }


def debrief_of(outcome: Outcome) -> dict[str, Any]:
    told = {"headline": "The flight is over.", "sent": who_sent_what(outcome.ground)}
    if (debrief := outcome.debrief) is None:
        return told
    evidence = debrief.evidence
    return told | {
        "headline": debrief_headline(debrief),
        "passed": debrief.result.passed,
        "remarks": [*([diagnosis_text(evidence)] if evidence else []), reaction_text(debrief), *debrief.left_out],
        "evidence": [each.name for each in evidence.parameters] if evidence else [],
        "moments": [
            (clock(each.t_s), each.lane, moment_text(each), palette.LANES[LANES.index(each.lane)])
            for each in debrief.moments
        ],
    }
