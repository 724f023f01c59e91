"""Names, numbers and results as people read them."""

import math
import re
from collections import Counter
from typing import Any

from physics.flight.controllers.choice import LAWS
from physics.spacecraft.sensors.suite import SENSOR_KINDS
from scenes.common.errors import counted
from scenes.ground.knowledge import Knowledge
from scenes.languages import phrase, tr
from scenes.languages.translating import number_text

COMPILING = "Compiling the physics. This takes about a minute, and happens only once."
MODE_HEADS = ("Mode", "Time", "Share")
SHORT_MODES = {"rate_acquisition": "Find rate", "attitude_acquisition": "Orient", "desaturate": "Dump"}
SHED_STAGES = ("all is on", "the camera and its downlink are off", "the camera, star tracker and GNSS are off")
ACTUATIONS = {
    "wheels": "wheels",
    "two_wheels": "two wheels and the torquers",
    "pitch_wheel": "a pitch wheel and the torquers",
    "coils": "the torquers alone",
    "magnet": "the magnet alone",
    "nothing": "nothing",
}
CHANNEL_NAMES = {"visible": phrase("Visible"), "thermal": phrase("Thermal"), "ash": phrase("Ash-enhanced")}
NO_ASH = {
    "none": phrase("No ash was found"),
    "hidden": phrase("No ash was found, but high cloud hid much of the area"),
    "not searched": phrase("The seeker saw too little of the area to tell"),
}
NAMES = {
    "svd": "vectors alone (SVD)",
    "svd_ekf": "vectors, filtered (SVD + EKF)",
    "gyro_mekf": "gyro filter (MEKF)",
    "mekf": "full filter (MEKF)",
    **{kind.name: kind.title for kind in SENSOR_KINDS},
    **{law.name: law.title for law in LAWS},
    "gnss": "GNSS receiver",
    "pid": "three-term (PID)",
    "mpc": "predictive (MPC)",
}


def spoken(name: str) -> str:
    return NAMES.get(name) or re.sub(r"(wheel|panel|station)(?=\d)", r"\1 ", name.replace("_", " ")).strip()


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def titled(name: str) -> str:
    return capitalised(spoken(name))


def short_mode(mode: str) -> str:
    """As a button names it."""
    return SHORT_MODES.get(mode) or titled(mode)


def figure(value: float | None, digits: int = 3) -> str:
    return "–" if value is None or math.isnan(value) else f"{value:.{digits}g}" if abs(value) < 1000 else f"{value:.0f}"


def clock(t_s: float) -> str:
    minutes, seconds = divmod(int(abs(t_s) + 1e-6), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"


def long_span(span_s: float) -> str:
    if math.isinf(days := span_s / 86400):
        return "over 1000 years"
    return f"{figure(days)} days" if days < 730 else f"{figure(days / 365.25)} years"


def verdict(met: bool | None) -> str:
    return "" if met is None else "met" if met else "MISSED"


def measured_text(check: dict[str, Any]) -> str:
    """Of a requirement in a summary. No figure is reached with confidence by a spacecraft that is down too often."""
    if (down := check.get("share_down") or 0) > 1 - check.get("confidence", 0):
        return f"down {100 * down:.0f} % of the time"
    return figure(check["measured"])


def mode_rows(summary: dict[str, Any]) -> list[tuple[str, str, str]]:
    spans_s = summary["time_in_mode_s"]
    return [
        (titled(name), clock(each), f"{100 * each / sum(spans_s.values()):.1f} %") for name, each in spans_s.items()
    ]


def departure_text(departed_s: float) -> str:
    return f"Flown again here, the flight departs from its recording at {departed_s:g} s."


def place_text(latitude_deg: float, longitude_deg: float) -> str:
    return f"{abs(latitude_deg):.2f}° {'NS'[latitude_deg < 0]}, {abs(longitude_deg):.2f}° {'EW'[longitude_deg < 0]}"


def ash_figures(ash: dict[str, Any]) -> dict[str, str]:
    """Of one finding in a summary. Each doubt is one standard deviation."""
    mass_doubt = (
        tr("or far more") if ash["is_lower_bound"] else tr("to a factor of {factor:.1f}", factor=ash["mass_factor"])
    )
    drift_sigma_m_s = max(ash["east_sigma_m_s"], ash["north_sigma_m_s"])
    return {
        "Centre": f"{place_text(ash['latitude_deg'], ash['longitude_deg'])} ± {ash['position_sigma_km']:.0f} km",
        "Height": f"{number_text(ash['height_km'], '.1f')} ± {number_text(ash['height_sigma_km'], '.1f')} km",
        "Drift": tr(
            "{speed:.0f} ± {doubt:.0f} m/s toward {bearing:.0f}°",
            speed=ash["speed_m_s"],
            doubt=drift_sigma_m_s,
            bearing=ash["toward_deg"],
        ),
        "Mass": f"{figure(ash['mass_kt'])} kt, {mass_doubt}",
    }


def finding(ash: dict[str, Any]) -> str:
    if not ash["found"]:
        return f"{NO_ASH[ash['verdict']]}."
    figures = "; ".join(f"{name.lower()} {text}" for name, text in ash_figures(ash).items())
    return f"The seeker found ash: {figures}." + " Part of it was out of sight." * (not ash["is_whole"])


def link_outcome(link: dict[str, Any]) -> str:
    """Of a summary."""
    states = Counter(each["state"] for each in link["commands"]) + Counter(refused=link["refused"])
    commands = ", ".join(f"{count} {state}" for state, count in states.items()) or "none"
    received = f"{counted(link['frames_received'], 'frame')} and {counted(link['pictures_received'], 'picture')}"
    waiting = f"{counted(link['frames_on_board'], 'frame')} and {counted(link['pictures_on_board'], 'picture')}"
    return f"The ground received {received}; {waiting} are still on board. Commands: {commands}."


def age_text(ground: Knowledge, t_s: float) -> str:
    return "nothing heard yet" if ground.frame is None else f"last heard {clock(ground.age_s(t_s))} ago"


MODE_MEANINGS = {
    "detumble": "Stop a tumble with the magnetorquers alone.",
    "nadir": "Point the camera straight down.",
    "target": "Hold the camera on the ash cloud.",
    "sun": "Turn the solar cells to the Sun.",
    "hold": "Keep the present attitude against the stars.",
    "manual": "Drive the wheels yourself, with the keys or a stick.",
    "idle": "Keep the wheels turning, and point at nothing.",
}
