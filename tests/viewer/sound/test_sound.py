import subprocess
import time
import wave

import imageio_ffmpeg
import numpy as np
import pytest
from scipy.signal import periodogram

from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.snapshot import Snapshot
from tests.helpers import ashwatch, events, flown
from viewer.common.cues import Bulletin
from viewer.sound.speaker import Speaker
from viewer.sound.synthesis import CHIMES, HUM, OVERTONES, RATE_HZ, Hum, wave_of

SPEEDS_RPM = [1800, -2500, 3100, -4300]
COASTING = ("initial.mode=manual", f"initial.wheel_rpm={SPEEDS_RPM}")


def loudest_hz(samples, count=1):
    bins_hz, power = periodogram(samples, RATE_HZ, "hann", nfft=8 * RATE_HZ)
    peaks = np.flatnonzero((power[1:-1] > power[:-2]) & (power[1:-1] > power[2:])) + 1
    return np.sort(bins_hz[peaks[np.argsort(power[peaks])[-count:]]])


def pitches_hz(rows, t_s, wheels=(1, 2, 3, 4)):
    return sorted(8 * abs(np.interp(t_s, rows["t_s"], rows[f"wheel{each}_rpm"])) / 60 for each in wheels)


def rendered(path, *settings, more=()):
    sets = [word for each in settings for word in ("--set", each)]
    done = ashwatch("render", "etna-pass", "--out", path, "--size", "64x64", "--fps", "5", *sets, *more)
    assert done.returncode == 0, done.stderr


def sound_of(film):
    words = ["-v", "error", "-i", film, "-f", "s16le", "-ar", str(RATE_HZ), "-"]
    return np.frombuffer(subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), *words], capture_output=True).stdout, "<i2")


def test_a_file_has_each_wheels_pitch_and_loses_that_of_one_that_seizes(tmp_path):
    settings = (*COASTING, events((3, "fail_wheel", {"wheel": 3})))
    rendered(tmp_path / "sound.wav", *settings, more=("--length", "8"))
    with wave.open(str(tmp_path / "sound.wav")) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), "<i2")
    assert len(samples) == 8 * RATE_HZ
    rows = flown(8, *settings)
    for t_s, wheels in ((2, (1, 2, 3, 4)), (7, (1, 2, 4))):
        heard_hz = loudest_hz(samples[round((t_s - 0.3) * RATE_HZ) : round((t_s + 0.7) * RATE_HZ)], len(wheels))
        assert heard_hz == pytest.approx(pitches_hz(rows, t_s, wheels), abs=1)


def test_a_film_has_the_sound_unless_it_is_muted(tmp_path):
    for name, more in (("loud", ()), ("mute", ("--mute",))):
        rendered(tmp_path / f"{name}.mp4", *COASTING, more=("--length", "1", *more))
    assert loudest_hz(sound_of(tmp_path / "loud.mp4"), 4) == pytest.approx(pitches_hz(flown(2, *COASTING), 0.5), abs=3)
    assert not len(sound_of(tmp_path / "mute.mp4"))


def test_the_hum_does_not_click_as_the_pitch_changes():
    hum = Hum()
    waves = np.concatenate([hum.block(999, [each]) for each in (3000, 3000, 4100, 900, 6000)])
    steepest = HUM * 2 * np.pi * 800 / RATE_HZ * np.dot(OVERTONES, [1, 2, 3])  # of the highest tone, held
    assert 0.9 * steepest < np.abs(np.diff(waves)).max() < steepest


def test_the_mixer_plays_the_pitch_and_falls_silent_when_muted(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "disk")
    monkeypatch.setenv("SDL_DISKAUDIOFILE", str(path := tmp_path / "card.raw"))

    def heard_for(seconds):
        start = path.stat().st_size // 2
        while path.stat().st_size < 2 * (start + seconds * RATE_HZ):
            time.sleep(0.02)
        return np.fromfile(path, "<i2")[start:]

    speaker = Speaker(is_muted=False)
    try:
        for rpm in (3000, 4500):
            speaker.hum([rpm], True)
            heard_for(0.5)
            assert loudest_hz(heard_for(0.7))[0] == pytest.approx(8 * rpm / 60, rel=0.01)
        speaker.is_muted = True
        heard_for(1)
        speaker.play("warning")
        assert not heard_for(0.5).any()
        speaker.hum([], False)
        speaker.is_muted = False
        speaker.play("caution")
        assert loudest_hz(heard_for(0.7))[0] == pytest.approx(620, rel=0.01)
    finally:
        speaker.close()


def test_no_sound_card_is_no_error(monkeypatch, capfd):
    monkeypatch.setenv("SDL_AUDIODRIVER", "none-such")
    speaker = Speaker(is_muted=False)
    speaker.hum([3000], True)
    speaker.play("lock")
    speaker.close()
    assert not speaker.has_card and capfd.readouterr().err == ""


def test_every_sound_comes_with_words():
    faults = events((500, "fail_wheel", {"wheel": 1}), (200, "fail_solar_face", {"face": "-z"}))
    flight, heard = new_flight(scene := load_scene("etna-pass", faults)), set()
    bulletin = Bulletin(scene)
    while flight.t_s < 700:
        flight.advance_ticks(scene.time.tick_at(2))
        sounds = bulletin.follow(Snapshot.of(flight), 2.0)
        assert set(sounds) <= {each.sound for each in bulletin.shown if each.words}
        heard |= set(sounds)
    assert heard == {*CHIMES, "shutter"} and all(0.1 < np.abs(wave_of(each)).max() < 1 for each in heard)
