"""Where `ashwatch` opens when it is given nothing to fly: at the first flight, and later where the user left off."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from scenes.common.errors import BadInput
from scenes.flying.flights import Source
from scenes.flying.manager import reseeded
from scenes.loading.loader import DEFAULT_SCENE, FIRST_FLIGHT, Options, load
from scenes.results.recording import read_recording
from viewer.common.settings import Settings

MOST_TICKS = 1_500_000  # a longer flight would take more than some seconds to fly again, so it starts afresh


def where_left_off(settings: Settings) -> Source:
    """A free flight comes as its recording, to be gone on with. A tour or a drill comes from its start."""
    left = settings.left_off
    if settings.first_flight_task:
        return load(FIRST_FLIGHT, Options())
    with suppress(BadInput):
        recording = read_recording(Path(left.recording))
        loaded = recording.loaded
        loaded.built_in, loaded.own_file = left.built_in or None, Path(left.own_file) if left.own_file else None
        loaded.notes = []
        has_halted = isinstance(recording.results, dict) and recording.results.get("halted")
        if recording.controller is None and (loaded.scene.tour or loaded.scene.drill or has_halted):
            return reseeded(loaded)
        if recording.controller is None:  # its checksums go, since an upgrade is no cause for a warning here
            return replace(recording, checksums={}) if recording.end_tick <= MOST_TICKS else loaded
    with suppress(BadInput):
        return reseeded(load(left.own_file or left.built_in or DEFAULT_SCENE, Options()))
    return load(DEFAULT_SCENE, Options())
