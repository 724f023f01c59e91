"""How the mission went as a whole: its time in each mode, and whether it was lost."""

from typing import Any

from physics.flight.modes import Mode
from physics.model import Halt, State

LONG_DOWN_S = 6000.0  # about an orbit: down for so long at the end, it is not about to come back
LONG_DOWN_SHARE = 0.25  # the same, of a shorter flight
OUTCOMES = ("flown", "interrupted", "late", "never pointed", "lost")


def time_in_modes_s(state: State, t_s: float) -> dict[str, float]:
    """Each is good to a second at either end of a stay."""
    spans_s = state.service.mode_s.copy()
    spans_s[state.software.modes.mode] += t_s - state.service.counted_until_s
    return {mode.name.lower(): round(float(spans_s[mode]), 6) for mode in Mode if spans_s[mode] > 1e-6}


def _span(seconds: float) -> str:
    return (
        f"{seconds / 3600:.1f} h"
        if seconds >= 5400
        else f"{seconds / 60:.0f} min"
        if seconds >= 90
        else f"{seconds:.0f} s"
    )


def _outcome(state: State, down_s: float, t_s: float) -> tuple[str, str]:
    service = state.service
    down = f"down for {_span(down_s)} of {_span(t_s)}"
    if state.halt != Halt.NONE:
        return "lost", "The mission was lost: the flight stopped early."
    if service.down_s > t_s / 2 or service.down_for_s > min(LONG_DOWN_S, LONG_DOWN_SHARE * t_s):
        return "lost", f"The mission was lost: the spacecraft was {down}{', and still is' * (service.down_for_s > 0)}."
    if not service.has_pointed:
        return "never pointed", "The spacecraft never pointed."
    if service.down_s:
        return "interrupted", f"The mission was interrupted: the spacecraft was {down}."
    if service.first_pointed_s > t_s / 2:
        return "late", f"The spacecraft first pointed only after {_span(service.first_pointed_s)} of {_span(t_s)}."
    return "flown", "The mission was flown without interruption."


def mission_of(state: State, t_s: float) -> dict[str, Any]:
    """It is down while in a safe, dormant or tumbling state that nobody asked for, or when far off for long."""
    service = state.service
    down_s = min(service.down_s, t_s)  # the sample at the start counts a whole second too
    outcome, text = _outcome(state, down_s, t_s)
    return {
        "outcome": outcome,
        "lost": outcome == "lost",
        "text": text,
        "first_pointed_s": round(service.first_pointed_s, 6) if service.has_pointed else None,
        "down_s": round(down_s, 6),
    }
