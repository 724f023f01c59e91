"""What the seeker reported, against the truth."""

import math

from physics.imaging.maps import LocalMap
from scenes.payload.fitting import payload_of
from scenes.runtime.flight import Flight

ERRORS = ("east_km", "north_km", "height_km", "east_m_s", "north_m_s", "log_mass")


def ash_errors(flight: Flight) -> dict[str, tuple[float, float]]:
    """Each of `ERRORS`, with the sigma that the seeker gave it. With no ash reported, there are none."""
    if (payload := payload_of(flight)) is None or (measured := payload.memory.seeker.latest) is None:
        return {}
    plume, t_s = payload.world.plume, measured.t_s
    centre, mass_kg = plume.centre(t_s), plume.puffs(t_s).mass_kg.sum()
    apart_km = LocalMap(centre.vertical).points_m(measured.centre(t_s)) / 1e3
    pairs = (
        *((each, measured.place_sigma_m / 1e3) for each in apart_km),
        ((measured.height_m - centre.height_m) / 1e3, measured.height_sigma_m / 1e3),
        *zip(measured.drift_m_s - plume.drift_m_s(t_s), measured.drift_sigma_m_s, strict=True),
        (math.log(measured.mass_kg / (mass_kg + 1)), math.log(measured.mass_factor)),
    )
    return {name: (float(error), float(sigma)) for name, (error, sigma) in zip(ERRORS, pairs, strict=True)}
