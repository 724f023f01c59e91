"""What lies along each pixel's line of sight: the ground, each deck of weather, and the ash."""

import math
from typing import NamedTuple

import numpy as np

from physics.constants import TINY, WGS84_FLATTENING
from physics.environment import weather
from physics.environment.plume.grains import ABSORPTION_M2_KG
from physics.environment.plume.puffs import Plume, Puffs
from physics.environment.weather import Deck, Weather
from physics.geometry.vectors import Vec3
from physics.imaging.maps import places_at, radii_m
from physics.imaging.pinhole import Pinhole
from physics.imaging.radiance import Image
from physics.kernel import Floats
from physics.kernel.compiler import call_healing
from physics.spacecraft.payload import tracing
from physics.spacecraft.payload.tracing import Bytes

BLUR_PX2 = 0.3  # the optics' own variance
FINEST_PX, COARSEST = 1.1, 5  # a puff is drawn on the coarsest grid, of up to so many halvings, that it is this wide on
TO_CORNER = np.array([0.5, 0.5, 0, 0, 0])  # added to a shape, it counts from the picture's corner
WIDEST_SLOPE, BELOW_HORIZON = 3.0, -0.03  # puffs further from the boresight, or lower, are out of sight


class Surroundings(NamedTuple):
    """All that a camera can see."""

    plume: Plume
    weather: Weather
    land: Bytes  # one bit a cell, from 90° S and 180° W


class Veil(NamedTuple):
    """Something that absorbs and glows."""

    depth: Image  # the optical depth along the line of sight, in each band
    height_m: Image | float


class Sightlines(NamedTuple):
    ground: Image  # the planes that `tracing` names
    decks: list[Veil]  # the lowest first
    ash: Veil


def _from_unit_sphere(camera: Pinhole, height_m: float) -> tuple[Floats, Floats]:
    down, right = camera.axes[:2] / camera.focal_px
    steps = np.array([camera.axes[2] - camera.middle_px * (down + right), down, right])
    return camera.position_m / radii_m(height_m), steps / radii_m(height_m)


def _deck_veil(camera: Pinhole, deck: Deck, plane: Floats, t_s: float) -> Veil:
    east_north = np.column_stack([plane * radii_m(deck.height_m), -deck.wind_m_s * t_s]).ravel()
    sizes = (weather.WIDE_M, weather.WIDE_WEIGHT), (weather.FINE_M, weather.FINE_WEIGHT)
    layers = np.array([[*(east_north / size_m), weight / weather.LEVELS_A_SIGMA] for size_m, weight in sizes])
    excess = np.zeros((camera.pixels, camera.pixels), np.float32)
    call_healing(
        tracing.trace_deck, *_from_unit_sphere(camera, deck.height_m), layers, deck.tile, deck.threshold, excess
    )
    per_excess = deck.stuff.path_kg_m2 * np.array(deck.stuff.absorption_m2_kg, np.float32)
    return Veil(per_excess[:, None, None] * excess, deck.height_m)


def _projected(camera: Pinhole, puffs: Puffs) -> tuple[Floats, Floats]:
    """Each puff's Gaussian in the picture; and its optical depths, and the first of them times its height."""
    local_m, ups = camera.local_m(places_at(puffs.verticals, puffs.height_m)), puffs.verticals @ camera.axes.T
    is_ahead = np.abs(local_m[:, :2]).max(axis=1) < WIDEST_SLOPE * local_m[:, 2]
    is_up = -np.vecdot(ups, local_m) > BELOW_HORIZON * np.linalg.norm(local_m, axis=1)
    seen = is_ahead & is_up & (puffs.mass_kg > 0)
    puffs, local_m, ups = puffs.where(seen), local_m[seen], ups[seen]

    slopes, px_per_m = (local_m[:, :2] / local_m[:, 2:]).T, camera.focal_px / local_m[:, 2]
    leans = ups[:, :2].T - slopes * ups[:, 2]  # the vertical, as the picture has it
    round_px2, flat_px2 = (px_per_m * puffs.width_m) ** 2, px_per_m**2 * (puffs.depth_m**2 - puffs.width_m**2)
    covariances = [
        round_px2 * ((i == j) + slopes[i] * slopes[j]) + flat_px2 * leans[i] * leans[j] + BLUR_PX2 * (i == j)
        for i, j in ((0, 0), (0, 1), (1, 1))
    ]
    px_per_m2 = px_per_m**2 * np.sqrt(1 + slopes[0] ** 2 + slopes[1] ** 2)  # square to the line of sight
    depths = (puffs.mass_kg * px_per_m2)[:, None] * ABSORPTION_M2_KG[puffs.grain]
    nearer_px = 3 * (round_px2 * slopes - flat_px2 * leans * ups[:, 2]) / camera.focal_px  # its near side looms larger
    shapes = np.column_stack([*(camera.middle_px + camera.focal_px * slopes + nearer_px), *covariances])
    return shapes, np.column_stack([depths, depths[:, 0] * puffs.height_m])


def _doubled(image: Image) -> Image:
    """Linear interpolation, along the columns and then the rows."""
    for _ in range(2):
        padded = np.concatenate([image[:, :1], image, image[:, -1:]], axis=1)
        wider = np.empty((len(image), 2 * image.shape[1], image.shape[2]), np.float32)
        wider[:, ::2], wider[:, 1::2] = 0.75 * image + 0.25 * padded[:, :-2], 0.75 * image + 0.25 * padded[:, 2:]
        image = wider.transpose(0, 2, 1)
    return image


def ash_veil(camera: Pinhole, puffs: Puffs) -> Veil:
    """Wide puffs are drawn on coarse grids, so an old cloud costs no more than a young one."""
    shapes, weights = _projected(camera, puffs)
    down, both, across = shapes[:, 2:].T
    thinnest_px = np.sqrt(np.maximum(BLUR_PX2, (down + across) / 2 - np.hypot((down - across) / 2, both)))
    halvings = np.clip(np.log2(thinnest_px / FINEST_PX), 0, COARSEST).astype(int)
    image = None
    for level in range(halvings.max(initial=0), -1, -1):
        cell_px, size = 2**level, math.ceil(camera.pixels / 2**level)
        image = np.zeros((3, size, size), np.float32) if image is None else _doubled(image)[:, :size, :size].copy()
        interpolation = (1 - cell_px**-2) / 4 * np.array([0, 0, 1, 0, 1])  # which will widen them by this variance
        coarse = (shapes[halvings == level] + TO_CORNER) / cell_px ** np.array([1, 1, 2, 2, 2])
        coarse -= interpolation + TO_CORNER
        call_healing(tracing.add_puffs, coarse, weights[halvings == level] / cell_px**2, image)
    assert image is not None
    return Veil(image[:2], image[2] / (image[0] + TINY))


def sightlines_of(world: Surroundings, camera: Pinhole, sun: Vec3, t_s: float) -> Sightlines:
    """The Sun's direction is Earth-fixed."""
    ground, (plane, decks, _) = np.zeros((tracing.MOTTLE + 1, camera.pixels, camera.pixels), np.float32), world.weather
    rays = _from_unit_sphere(camera, 0.0)
    call_healing(tracing.trace_ground, *rays, np.array(sun), world.land, decks[0].tile, WGS84_FLATTENING, ground)
    veils = [_deck_veil(camera, each, plane, t_s) for each in decks if each.cover > 0]
    return Sightlines(ground, veils, ash_veil(camera, world.plume.puffs(t_s)))


def load_loops(world: Surroundings) -> None:
    """Compile them, or read them from the cache."""
    camera, (plane, decks, _) = Pinhole(2 * radii_m(0.0), np.eye(3), 2, 1.0), world.weather
    sightlines_of(world, camera, (1.0, 0.0, 0.0), 0.0)
    _deck_veil(camera, decks[0], plane, 0.0)


def from_the_ground_up(lines: Sightlines) -> list[tuple[Veil, bool]]:
    """Each veil, and whether it is ash. The ash is split where part of it is above a deck and part below."""
    order, left = [], lines.ash.depth
    for deck in lines.decks:
        below = left * (lines.ash.height_m < deck.height_m)
        order += [(lines.ash._replace(depth=below), True), (deck, False)]
        left = left - below
    order.append((lines.ash._replace(depth=left), True))
    return [(veil, is_ash) for veil, is_ash in order if veil.depth[0].max() > 0]
