"""A sample of the true plume's puffs, as they are drawn. Each stands for those that are left out."""

from typing import NamedTuple

import numpy as np

from physics.environment.plume.column import RISE_S
from physics.environment.plume.layers import Layers
from physics.environment.plume.puffs import Plume
from physics.imaging.maps import places_at
from physics.kernel import Floats

MOST_DRAWN = 640
SHARE, YOUNG_SHARE, YOUNG_S = 0.14, 0.8, 200.0  # the column itself has few puffs, so more of them are drawn
SHARE_OF_LAYERS = 0.5  # whose puffs hardly overlap
RADIUS_WIDTHS, LEAST_RADIUS_M = 1.5, 450.0
EXTINCTION_M2_KG = 3000.0  # several times the true figure, so that thin ash shows on a screen
GLOWS_S = 22.0


class Looks(NamedTuple):
    places_km: Floats
    looks: Floats  # half width and half depth in km, opacity, brightness, a seed, heat


def looks_of(plume: Plume, t_s: float) -> Looks:
    puffs = plume.puffs(t_s)
    is_layered = isinstance(plume.source, Layers)
    share = (SHARE_OF_LAYERS if is_layered else SHARE) + YOUNG_SHARE * np.exp(-puffs.age_s / YOUNG_S)
    chosen = np.flatnonzero((puffs.mark < share) & (puffs.mass_kg > 0))[:MOST_DRAWN]
    puffs, share = puffs.where(chosen), share[chosen]
    seeds, rising = (977 * puffs.mark) % 1, np.exp(-puffs.age_s / RISE_S)
    radius_m = LEAST_RADIUS_M + RADIUS_WIDTHS * puffs.width_m * (0.8 + 0.4 * seeds)
    depth = EXTINCTION_M2_KG * puffs.mass_kg / share / (np.pi * radius_m**2)
    opacity = (1 - np.exp(-depth)) * np.minimum(1, 8 * (1 - puffs.mark / share))  # each fades before it is left out
    height_m = puffs.height_m - plume.summit_m * rising  # from the ground, since no mountain is drawn
    brightness = 0.25 + 0.45 * (1 - rising) + 0.2 * (seeds - 0.5)
    half_depth_m = np.minimum(radius_m, puffs.depth_m + 0.3 * radius_m + 600)
    looks = (radius_m / 1e3, half_depth_m / 1e3, opacity, brightness, seeds, np.exp(-puffs.age_s / GLOWS_S))
    return Looks(places_at(puffs.verticals, height_m) / 1e3, np.column_stack(looks))
