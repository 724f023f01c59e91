"""The waves: a hum for each wheel, and a short sound for each cue. Every value is from −1 to 1."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from physics.kernel import Floats

RATE_HZ = 22050
TONES_A_TURN = 8  # as from a motor with eight poles; the turning itself is too low for a laptop's loudspeaker
OVERTONES = (1.0, 0.3, 0.12)
HIGHEST_HZ = 0.45 * RATE_HZ  # above it, a tone would fold back as a false one
HUM, FULL_HUM_HZ = 0.035, 400.0  # one wheel's loudness, and the pitch at which it reaches that
CHIMES = {  # each note's pitch in Hz, start and length in seconds, and loudness
    "lock": ((880, 0.0, 0.12, 0.22), (1320, 0.09, 0.3, 0.22)),
    "contact": ((523, 0.0, 0.25, 0.16), (659, 0.12, 0.25, 0.16), (784, 0.24, 0.45, 0.16)),
    "caution": ((620, 0.0, 0.2, 0.25), (620, 0.26, 0.2, 0.25)),
    "warning": ((940, 0.0, 0.2, 0.33), (700, 0.2, 0.2, 0.33), (940, 0.4, 0.2, 0.33), (700, 0.6, 0.3, 0.33)),
}
CLICKS_S, CLICK_S, ATTACK_S = (0.0, 0.07), 0.012, 0.006


def pitch_hz(rpm: Floats) -> Floats:
    return np.asarray(np.abs(rpm) * TONES_A_TURN / 60)


class Hum:
    """Pitch and loudness glide across each block, and the phase carries on, so that the joins do not click."""

    def __init__(self) -> None:
        self._pitch_hz, self._loudness, self._phase_rad = np.zeros((3, 0))

    @property
    def is_silent(self) -> bool:
        return not self._loudness.any()

    def block(self, count: int, wheel_rpm: Sequence[float], is_on: bool = True) -> Floats:
        wanted_hz = pitch_hz(np.nan_to_num(np.array(wheel_rpm, float)))
        if len(wanted_hz) != len(self._pitch_hz):
            self._pitch_hz, self._loudness, self._phase_rad = wanted_hz, 0 * wanted_hz, 0 * wanted_hz
        loudness = is_on * HUM * np.minimum(1.0, wanted_hz / FULL_HUM_HZ)
        pitches_hz = np.linspace(self._pitch_hz, wanted_hz, count + 1)[1:]
        phases_rad = self._phase_rad + 2 * np.pi / RATE_HZ * np.cumsum(pitches_hz, axis=0)
        tones = sum(
            share * (order * wanted_hz < HIGHEST_HZ) * np.sin(order * phases_rad)
            for order, share in enumerate(OVERTONES, start=1)
        )
        waves: Floats = (tones * np.linspace(self._loudness, loudness, count + 1)[1:]).sum(axis=1)
        self._pitch_hz, self._loudness = wanted_hz, loudness
        self._phase_rad = phases_rad[-1] % (2 * np.pi) if count else self._phase_rad
        return waves


@cache
def wave_of(sound: str) -> Floats:
    if sound == "shutter":
        t_s = np.arange(round(0.16 * RATE_HZ)) / RATE_HZ
        clicks = sum((t_s >= each) * np.exp(-np.abs(t_s - each) / CLICK_S) for each in CLICKS_S)
        return np.asarray(0.35 * clicks * np.random.default_rng(0).uniform(-1, 1, len(t_s)))
    t_s = np.arange(round(max(start + length for _, start, length, _ in CHIMES[sound]) * RATE_HZ)) / RATE_HZ
    wave = np.zeros(len(t_s))
    for note_hz, start_s, length_s, loudness in CHIMES[sound]:
        age_s = t_s - start_s
        envelope = np.clip(age_s / ATTACK_S, 0, 1) * np.clip(1 - age_s / length_s, 0, 1) ** 1.5
        wave += loudness * envelope * np.sin(2 * np.pi * note_hz * age_s)
    return wave


def as_bytes(wave: Floats) -> bytes:
    """Signed, of 16 bits, in this machine's byte order."""
    return (np.iinfo(np.int16).max * np.clip(wave, -1, 1)).astype(np.int16).tobytes()
