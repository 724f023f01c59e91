"""Plays through pygame's mixer. With no sound card it does nothing, and says nothing."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pygame

from viewer.sound.synthesis import RATE_HZ, Hum, as_bytes, wave_of

BLOCK_S = 0.08  # two are with the mixer at a time, which is how long the hum lags
MIXER_SAMPLES = 512
STANDARD_ERROR = 2


@contextmanager
def _hushed() -> Iterator[None]:
    """Where there is no card, ALSA writes a page of complaints straight to the terminal."""
    try:
        kept = os.dup(STANDARD_ERROR)
    except OSError:  # a Windows program with no console has none
        yield
        return
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), STANDARD_ERROR)
    try:
        yield
    finally:
        os.dup2(kept, STANDARD_ERROR)
        os.close(kept)


def open_mixer() -> bool:
    """SDL converts to whatever the card wants."""
    try:
        with _hushed():
            pygame.mixer.init(RATE_HZ, -16, 1, MIXER_SAMPLES, allowedchanges=0)
    except (pygame.error, NotImplementedError):  # the second, if pygame was built with no mixer
        return False
    return True


class Speaker:
    """The hum is fed by a thread of its own, so that a slow frame leaves no gap in it."""

    def __init__(self, is_muted: bool) -> None:
        self.is_muted, self.has_card = is_muted, open_mixer()
        self._wheels: tuple[Sequence[float], bool] = ((), False)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._feed, name="sound", daemon=True)
        if self.has_card:
            pygame.mixer.set_reserved(1)
            self._thread.start()

    def hum(self, wheel_rpm: Sequence[float], is_on: bool) -> None:
        self._wheels = wheel_rpm, is_on

    def play(self, sound: str) -> None:
        if self.has_card and not self.is_muted:
            pygame.mixer.Sound(buffer=as_bytes(wave_of(sound))).play()

    def _feed(self) -> None:
        hum, channel = Hum(), pygame.mixer.Channel(0)
        while not self._closing.wait(BLOCK_S / 4):
            wheel_rpm, is_on = self._wheels
            is_on = is_on and not self.is_muted
            if (is_on or not hum.is_silent) and (channel.get_queue() is None or not channel.get_busy()):
                channel.queue(
                    pygame.mixer.Sound(buffer=as_bytes(hum.block(round(BLOCK_S * RATE_HZ), wheel_rpm, is_on)))
                )

    def close(self) -> None:
        if self.has_card:
            self._closing.set()
            self._thread.join()
            pygame.mixer.quit()
            self.has_card = False
