"""`summary.json`: the events, the requirements and whatever an extension adds, such as a drill's result."""

from typing import Any

from physics.constants import DEGREE
from physics.indicators import Indicators, percentile
from scenes.dictionary.truth import INDICATOR_KEYS
from scenes.readers.dates import iso
from scenes.results.mission import mission_of, time_in_modes_s
from scenes.runtime.flight import Flight
from scenes.schema.scene import Requirements

INDICATOR_TITLES = {
    "ape_deg": "Pointing (APE)",
    "mpe_deg": "Mean pointing (MPE)",
    "rpe_deg": "Relative pointing (RPE)",
    "pse_deg_s": "Stability (PSE)",
    "ake_deg": "Knowledge (AKE)",
    "mke_deg": "Mean knowledge (MKE)",
    "rke_deg": "Relative knowledge (RKE)",
    "control_error_deg": "Control error",
    "detumbled_deg_s": "Lowest spin",
}


def requirements_of(wanted: Requirements, indicators: Indicators) -> dict[str, dict[str, Any]]:
    """`met` is None where no limit is set, or the spacecraft never settled on a goal."""
    checks = {}
    for indicator, key in INDICATOR_KEYS.items():
        limit, samples = getattr(wanted, key), indicators.samples
        within = float(indicators.within[indicator]) / samples if samples and limit else None
        met = None if within is None else within >= wanted.confidence
        measured = percentile(indicators, indicator, wanted.confidence) / DEGREE if samples else None
        if measured is not None and met is not None:  # the exact count says on which side of the limit it lies
            measured = min(measured, limit) if met else max(measured, limit)
        checks[key] = {
            "limit": limit,
            "measured": measured,
            "confidence": wanted.confidence,
            "share_within": within,
            "share_down": indicators.down_samples / samples if samples else None,
            "met": met,
        }
    if limit := wanted.detumbled_deg_s:
        calmest_deg_s = indicators.calmest_rad_s / DEGREE
        checks["detumbled_deg_s"] = {"limit": limit, "measured": calmest_deg_s, "met": calmest_deg_s < limit}
    return checks


def _overlaid(under: Any, over: Any) -> Any:
    """Not a scene's `merged`, which drops rival keys and replaces some tables whole."""
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {key: _overlaid(under.get(key), each) for key, each in over.items()}


def results_of(flight: Flight) -> dict[str, Any]:
    state = flight.simulation.state
    results: dict[str, Any] = {
        "flown_s": flight.t_s,
        "halted": flight.halt_message,
        "requirements": requirements_of(flight.scene.requirements, state.indicators),
        "mission": mission_of(state, flight.t_s),
        "time_in_mode_s": time_in_modes_s(state, flight.t_s),
        "pictures": {"taken": state.camera.taken, "delivered": state.camera.delivered},
    }
    for each in flight.extensions:
        results = _overlaid(results, each.results(flight.t_s, flight.rewound))
    return results


def summary_of(flight: Flight, notes: list[str]) -> dict[str, Any]:
    scene = flight.scene
    about = {"title": scene.title, "seed": scene.seed, "start_utc": iso(scene.time.start_utc), "notes": notes}
    return about | results_of(flight) | {"events": flight.events}
