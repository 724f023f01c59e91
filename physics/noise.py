"""Random streams that live in the state, so that a checkpoint holds them and every platform agrees."""

import math
import zlib

import numpy as np

from physics.geometry.vectors import Vec3
from physics.kernel import Floats, Record, entry_point, kernel, seldom

LAYERS = 256
TAIL_START = 3.6541528853610088
LAYER_AREA = 4.92867323399e-3


class Stream(Record):
    counter: int


def seeded_stream(seed: int, name: str) -> Stream:
    """Each name has its own stream, so adding a sensor changes no other sensor's noise."""
    words = np.random.SeedSequence([seed, zlib.crc32(name.encode())]).generate_state(1, np.uint64)
    return Stream(counter=words.view(np.int64)[0])


def _layer_edges() -> tuple[float, ...]:
    edges = [LAYER_AREA / math.exp(-0.5 * TAIL_START**2), TAIL_START]
    while len(edges) < LAYERS:
        edges.append(math.sqrt(-2 * math.log(LAYER_AREA / edges[-1] + math.exp(-0.5 * edges[-1] ** 2))))
    return (*edges, 0.0)


EDGES = np.array(_layer_edges())
HEIGHTS = np.array([math.exp(-0.5 * each * each) for each in EDGES])


@entry_point
def _next_bits(stream: Stream) -> int:
    """SplitMix64 (Steele, Lea and Flood 2014). Always compiled, since it relies on overflow."""
    bits = np.uint64(stream.counter) + np.uint64(0x9E3779B97F4A7C15)
    stream.counter = np.int64(bits)  # type: ignore[assignment]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ (bits >> np.uint64(31)))  # type: ignore[return-value]


@kernel
def uniform(stream: Stream) -> float:
    """Between -1 and 1."""
    return _next_bits(stream) * 2.0**-63


@kernel
def _point_in_layer(stream: Stream) -> tuple[float, int]:
    bits = _next_bits(stream)
    layer = bits & (LAYERS - 1)
    return float((bits >> 8) * 2.0**-55 * EDGES[layer]), layer


@kernel
def normal(stream: Stream) -> float:
    """Zero mean and unit variance, by the ziggurat of Marsaglia and Tsang (2000)."""
    value, layer = _point_in_layer(stream)
    return value if abs(value) < EDGES[layer + 1] else _normal_from_edge(stream, value, layer)


@seldom
def _normal_from_edge(stream: Stream, value: float, layer: int) -> float:
    """One draw in a hundred comes here. It is kept apart, so that the rest are short enough to be inlined."""
    while abs(value) >= EDGES[layer + 1]:
        if layer == 0:
            return math.copysign(_normal_tail(stream), value)
        low, high = HEIGHTS[layer], HEIGHTS[layer + 1]
        if low + abs(uniform(stream)) * (high - low) < math.exp(-0.5 * value * value):
            break
        value, layer = _point_in_layer(stream)
    return value


@kernel
def _normal_tail(stream: Stream) -> float:
    while True:
        beyond = -math.log(abs(uniform(stream))) / TAIL_START
        if -2 * math.log(abs(uniform(stream))) > beyond * beyond:
            return TAIL_START + beyond


@kernel
def normal_vector(stream: Stream, sigma: float) -> Vec3:
    return sigma * normal(stream), sigma * normal(stream), sigma * normal(stream)


def drawn(seed: int, name: str, count: int) -> Floats:
    """Between -1 and 1, from a stream of its own."""
    stream = seeded_stream(seed, name)
    return np.array([uniform(stream) for _ in range(count)])
