"""The parts of a spacecraft, built from its dimensions. `half` is half its size, in units of its radius."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from physics.geometry.vectors import Vec3
from physics.kernel import Floats
from viewer.world.pose import unit
from viewer.world.shapes import box, frame_along, plate, rod, turned

METAL = (0.7, 0.7, 0.71, 0.55)
DARK = (0.13, 0.135, 0.15, 0.3)
GOLD = (0.93, 0.7, 0.28, 0.9)
WHITE = (0.92, 0.92, 0.9, 0.1)
BOARD = (0.1, 0.4, 0.28, 0.3)
COPPER = (0.8, 0.45, 0.25, 0.7)
GLASS = (0.08, 0.16, 0.34, 1.0)
BLACK = (0.05, 0.05, 0.06, 0.1)
RED = (0.8, 0.15, 0.12, 0.4)
CELL_M = (0.082, 0.043)
Shapes = Iterator[Floats]


def frame(half: Floats) -> Shapes:
    rail = 0.085 * half[:2].min()
    for x, y in product((1, -1), repeat=2):
        yield box(((half[0] - rail) * x, (half[1] - rail) * y, 0), (rail, rail, half[2] + 1.2 * rail), METAL)
    for side, end in product((1, -1), repeat=2):
        yield box((side * (half[0] - rail), 0, end * (half[2] - rail)), (0.8 * rail, half[1] - rail, rail), METAL)
        yield box((0, side * (half[1] - rail), end * (half[2] - rail)), (half[0] - rail, 0.8 * rail, rail), METAL)


def _exit(half: Floats, direction: Floats) -> Floats:
    """Where a line from the centre leaves the box."""
    return np.asarray(direction * np.min(half / (np.abs(direction) + 1e-9)))


def lens(half: Floats, boresight: Floats, is_among_cells: bool) -> Shapes:
    radius, front = (0.3 if is_among_cells else 0.66) * half.min(), _exit(half, boresight)
    hood = [(1, -0.1), (1, 0.3), (1.14, 0.75), (1.06, 0.75), (0.86, 0.3)]
    rim, glass = (
        [(1.15, 0.66), (1.17, 0.78), (1.05, 0.78)],
        [(0.88 * np.cos(a), 0.3 + 0.25 * np.sin(a)) for a in np.linspace(0, 1.57, 9)],
    )
    for profile, paint in ((hood, DARK), (rim, GOLD), (glass, GLASS)):
        yield turned(front, boresight, [(radius * a, radius * b) for a, b in profile], paint)


def _cells(centre: Floats, wide: Floats, tall: Floats, radius_m: float, lift: Floats) -> Shapes:
    """`wide` and `tall` reach the edges of the face, and `lift` raises the wires above it."""
    spans_m = [2 * float(np.linalg.norm(each)) * radius_m for each in (wide, tall)]
    columns, rows = (
        int(np.clip(round(span / cell), 1, most)) for span, cell, most in zip(spans_m, CELL_M, (5, 12), strict=True)
    )
    outline = np.array([[1, 1], [-1, 1], [-1, -0.55], [-0.76, -1], [0.76, -1], [1, -0.55]])
    square, reach = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]), np.array([wide / columns, tall / rows])
    for column, row in product(range(columns), range(rows)):
        middle = centre + np.array([2 * column + 1 - columns, 2 * row + 1 - rows]) @ reach
        shade = 1 + 0.1 * np.sin(7.3 * row + 3.1 * column + 40 * centre.sum())
        yield plate(middle + outline * (0.96, 0.9) @ reach, (0.09 * shade, 0.14 * shade, 0.36 * shade, 1.0))
        yield plate(middle + lift + (square * (0.93, 0.03) + (0, 0.8)) @ reach, METAL)
        for finger in np.linspace(-0.66, 0.66, 5):
            yield plate(middle + lift + (square * (0.006, 0.82) + (finger, -0.04)) @ reach, (0.25, 0.32, 0.52, 1.0))


def skin(half: Floats, radius_m: float, face_peak_w: list[float], star_boresights: list[Vec3]) -> Shapes:
    axes, small = np.diag(half), half[:2].min()
    yield box((0, 0, 0), half - 0.03 * small, DARK)
    for face, watts in enumerate(face_peak_w):
        axis, side = face // 2, 1 - 2 * (face % 2)
        wide, tall = (axes[each] for each in range(3) if each != axis)
        centre = side * axes[axis] * (1 - 0.01 * small / half[axis])
        wide, tall = (each * (1 - 0.2 * small / np.linalg.norm(each)) for each in (wide, tall))
        if watts:
            yield from _cells(centre, wide, tall, radius_m, 0.003 * centre)
        else:
            yield plate(centre + np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) @ np.array([wide, tall]), GOLD)
    for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        root = np.array([x * half[0], y * half[1], 0.12 * small - half[2]])
        yield box(root, (0.09 * small,) * 3, WHITE)
        yield rod(root, root + np.array([0.5 * x, 0.5 * y, -0.12]), 0.0055, GOLD, 6)
    for sight in np.array(star_boresights).reshape(-1, 3):
        axis = np.abs(sight).argmax()  # it stands on the face that it most nearly looks out of
        exit_ = _exit(half * np.where(np.arange(3) == axis, 1, 0.4), sight)
        exit_[axis] = np.copysign(half[axis], sight[axis])
        baffle = [(0.16, -0.2), (0.26, 0.42), (0.22, 0.42), (0.0, 0.1)]
        yield turned(exit_, sight, [(small * a, small * b) for a, b in baffle], WHITE, 16)


def wing(half: Floats, radius_m: float, front_w: float, back_w: float) -> Shapes:
    """About its own centre, with its cells on +z."""
    thick = 0.0008 / radius_m
    yield box((0, 0, 0), (half[0], half[1], thick), WHITE)
    wide, tall = np.diag(0.95 * half)[np.argsort(half[:2])]
    for side, watts in ((1, front_w), (-1, back_w)):
        lift = np.array([0, 0, side * thick])
        if watts:
            yield plate(1.5 * lift + np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) @ np.array([wide, tall]), DARK)
            yield from _cells(2 * lift, wide, tall, radius_m, lift / 2)


def magnetics(half: Floats, magnet: Floats, rods: list[tuple[Floats, float, int]]) -> Shapes:
    """Each set of rods is an axis, half a length and a count."""
    small = half.min()
    if magnet.any():
        for end, paint in ((1, RED), (-1, WHITE)):
            yield rod((0, 0, 0), end * 0.8 * small * unit(magnet), 0.16 * small, paint, 14)
    for place, (axis, reach, count) in enumerate(rods):
        side = frame_along(axis)[1]
        for offset in np.linspace(-0.6, 0.6, min(count, 5) + 2)[1:-1]:
            middle = (offset * side + 0.7 * (-1) ** place * frame_along(axis)[0] * (0.45 + 0.1 * place)) * half
            yield rod(middle - reach * axis, middle + reach * axis, 0.03 * small, COPPER, 6)


def exo_brake(half: Floats, area: float, distance: float) -> Shapes:
    side = np.sqrt(area) / 2
    corners = np.array([[x * side, y * side, -distance] for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))])
    apex = np.array([0, 0, -1.15 * distance])
    for index, corner in enumerate(corners):
        yield plate(np.array([corner, corners[index - 1], apex]), GOLD if index % 2 else METAL)
        yield rod((0, 0, -half[2]), corner, 0.008, WHITE, 5)


def _girth(half: Floats) -> float:
    """What the parts between the boards are sized by. A cube has less room there than a long body."""
    return float(min(half[:2].min(), 0.4 * half[2]))


def insides(half: Floats, boresight: Floats) -> Shapes:
    small, front = half[:2].min(), _exit(half, boresight)
    yield rod(0.52 * front, front, 0.55 * half.min(), DARK, 24)
    for level in (0.5, -0.55, -0.68, -0.96):
        yield box((0, 0, level * half[2]), (0.86 * half[0], 0.86 * half[1], 0.006), BOARD)
    for x, y in ((0.4, 0.3), (-0.35, 0.35), (-0.1, -0.4)):
        yield box((x * half[0], y * half[1], -0.55 * half[2]), (0.2 * small, 0.16 * small, 0.018), BLACK)
    for x in (-0.54, -0.18, 0.18, 0.54):
        ends = [(x * half[0], side * 0.7 * half[1], -0.84 * half[2]) for side in (1, -1)]
        yield rod(ends[0], ends[1], 0.17 * _girth(half), (0.25, 0.45, 0.75, 0.5), 14)


def wheel(radius: float) -> Shapes:
    """About z, with spokes that show its turning."""
    rim = [(0.72, -0.17), (1, -0.17), (1, 0.17), (0.72, 0.17), (0.72, -0.17)]
    yield turned((0, 0, 0), (0, 0, 1), [(radius * a, radius * b) for a, b in rim], METAL)
    yield rod((0, 0, -0.5 * radius), (0, 0, 0.4 * radius), 0.22 * radius, METAL, 14)
    for angle in np.arange(3) * 2 * np.pi / 3:
        tip = radius * np.array([np.cos(angle), np.sin(angle), 0])
        yield rod((0, 0, 0), 0.8 * tip, 0.1 * radius, METAL, 8)
        yield rod(0.86 * tip - (0, 0, 0.19 * radius), 0.86 * tip + (0, 0, 0.19 * radius), 0.1 * radius, BLACK, 8)


def torquer(half: Floats, axis: int) -> Shapes:
    reach = np.eye(3)[axis] * min((0.45 if axis == 2 else 0.7) * half[axis], 0.4)
    centre = half * ((0, 0.62, -0.46), (-0.62, 0, 0.43), (0.66, -0.66, 0))[axis]
    yield rod(centre - 0.85 * reach, centre + 0.85 * reach, 0.11 * _girth(half), COPPER, 12)
    yield rod(centre - reach, centre + reach, 0.06 * _girth(half), DARK, 8)
