"""Stills and films, with no display."""

import itertools
import math
import subprocess
import tempfile
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import imageio_ffmpeg
from PyQt6.QtGui import QImage

from scenes.common.errors import BadInput, Failure
from scenes.common.limits import DURATION_S
from scenes.flying.flights import Source, flight_from
from scenes.ground.pass_predictor import PassPredictor
from scenes.recordings.playback import end_tick_of
from scenes.recordings.recording import Recording
from scenes.runtime.user_law import UserLaw
from scenes.schema.training import TourStep
from scenes.snapshot import Snapshot
from scenes.training.guide import recorded_step
from viewer.common.cues import Bulletin
from viewer.common.preparing import last_words
from viewer.sound.soundtrack import Soundtrack
from viewer.world.look import Look
from viewer.world.picture import World
from viewer.world.quality import HIGH, LOW
from viewer.world.studio import Tripod, studio

LONGEST_STEP_S = 180.0  # a tour's step that waits longer than this is passed over
ENCODINGS = {
    ".mp4": (
        "libx264",
        "yuv420p",
        ["-crf", "20", "-preset", "veryfast", "-movflags", "+faststart", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2"],
    ),
    ".gif": ("gif", "pal8", ["-vf", "split[a][b];[a]palettegen=128[p];[b][p]paletteuse=dither=none"]),
}
JOINING = ("-c:v", "copy", "-c:a", "aac", "-movflags", "+faststart")


class Shoot:
    def __init__(self, world: World, source: Source, law: UserLaw | None, options: Namespace) -> None:
        flight, self.guide = flight_from(source, law)
        self.flight = flight
        scene, self.size, self._view = flight.scene, options.size or (1280, 720), options.view
        self.end_s = end_tick_of(flight) * flight.step_s if isinstance(source, Recording) else scene.time.duration_s
        self._look = Look(options.view or "chase", quality=LOW if options.quality == "low" else HIGH)
        self._tripod = Tripod(world, scene, flight.eruption, self._look, self.size)
        self._step: TourStep | None = None
        self._shown_s, self._owed_ticks = 0.0, 0.0
        flight.advance_ticks(0)
        self._show_step()

    def _show_step(self) -> None:
        step = recorded_step(self.flight)
        if step is not self._step:
            self._step, self._shown_s = step, 0.0
            self._look.take_step(step)
            if step:
                self._tripod.show(self._view or step.view or self._look.view, step.turn_deg, step.zoom, step.tilt_deg)

    def fly(self, film_s: float, warp: float | None) -> None:
        flight, guide = self.flight, self.guide
        self._owed_ticks += film_s * (warp or 1.0) * (self._step.warp if self._step else 1.0) / flight.step_s
        flight.advance_ticks(ticks := int(self._owed_ticks + 1e-9))
        self._owed_ticks, self._shown_s = self._owed_ticks - ticks, self._shown_s + film_s * (warp or 1.0)
        if guide and guide.is_due(self._shown_s, flight.is_holding or self._shown_s > LONGEST_STEP_S):
            guide.next()
        self._show_step()

    def skip_to(self, t_s: float) -> None:
        flight, guide = self.flight, self.guide
        while guide and not guide.is_finished and not flight.is_over and flight.t_s < t_s - flight.step_s:
            self.fly(min(0.25, (t_s - flight.t_s) / guide.step.warp), None)
        flight.jump_to(max(flight.tick, flight.scene.time.tick_at(t_s)))
        self._show_step()

    def frame(self, elapsed_s: float) -> QImage:
        return self._tripod.frame(Snapshot.of(self.flight), elapsed_s)

    def moments(self, options: Namespace, sound: Soundtrack, progress: Callable[[float], None]) -> Iterator[float]:
        """It stops at each frame, and gives the time since the last."""
        flight, guide, start_s = self.flight, self.guide, self.flight.t_s
        bulletin, wheels = Bulletin(flight.scene), len(flight.scene.spacecraft.wheels.axes)
        for count in itertools.count(1):
            now = Snapshot.of(flight)
            sound.add(1 / options.fps, now.sample.wheel_rpm[:wheels], bulletin.follow(now, 1 / options.fps))
            self._look.news = bulletin.shown
            yield 1 / options.fps if count > 1 else math.inf
            self.fly(1 / options.fps, options.warp)
            if guide:
                done = (guide.index + guide.is_finished) / len(guide.steps)
            else:
                done = 0.0 if options.length else (flight.t_s - start_s + 1e-9) / max(self.end_s - start_s, 1e-9)
            progress(done := max(done, count / options.fps / (options.length or math.inf)))
            if done >= 1 - 1e-9 or flight.is_over:
                return


def _best_moment_s(shoot: Shoot) -> float:
    """Just before the peak of the pass, if the scene has one."""
    flight = shoot.flight
    predictor = PassPredictor(flight.scene, flight.eruption.track, "")
    predictor.keep_up(flight.simulation.sample)
    coming = predictor.next_pass(0.0)
    moment_s = 0.55 * coming.start_s + 0.45 * coming.end_s if coming else math.inf
    return moment_s if moment_s <= shoot.end_s else 0.0


def render_to_file(source: Source, law: UserLaw | None, options: Namespace, progress: Callable[[float], None]) -> None:
    if options.at is not None and options.at > DURATION_S:
        raise BadInput(f"--at: it must be at most {DURATION_S} s")
    with studio(options.texture) as world:
        shoot, is_still = Shoot(world, source, law, options), options.out.suffix.lower() == ".png"
        shoot.skip_to(_best_moment_s(shoot) if is_still and options.at is None else options.at or 0.0)
        if not is_still:
            _film(shoot, options, progress)
        elif not shoot.frame(math.inf).save(str(options.out), "PNG"):
            raise Failure(f"{options.out}: it could not be written")
        progress(1.0)
        if halt := shoot.flight.halt_message:
            raise Failure(f"{halt} {options.out} shows it until then")


def _film(shoot: Shoot, options: Namespace, progress: Callable[[float], None]) -> None:
    """An MP4's picture and sound are made side by side, and then joined."""
    out, suffix = options.out, options.out.suffix.lower()
    has_both = suffix == ".mp4" and not options.mute
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder) / "picture.mp4" if has_both else out
        with closing(Soundtrack(sound := out if suffix == ".wav" else Path(folder) / "sound.wav")) as soundtrack:
            moments = shoot.moments(options, soundtrack, progress)
            if suffix == ".wav":
                deque(moments, maxlen=0)
            else:
                _encode(picture, shoot.size, options.fps, map(shoot.frame, moments))
        if has_both:
            words = ["-v", "error", "-y", "-i", picture, "-i", sound, *JOINING, out.resolve()]
            if (done := subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), *words], capture_output=True)).returncode:
                raise Failure(f"{out}: it could not be written: {last_words(done.stderr)}")


def _encode(path: Path, size: tuple[int, int], fps: int, frames: Iterator[QImage]) -> None:
    codec, pixels, flags = ENCODINGS[path.suffix.lower()]
    writer = imageio_ffmpeg.write_frames(
        str(path.resolve()),
        size,
        "bgra",
        pixels,
        fps,
        None,
        codec=codec,
        macro_block_size=1,
        ffmpeg_log_level="error",
        output_params=flags,
    )
    writer.send(None)
    try:
        for image in frames:
            writer.send(image.constBits().asstring(image.sizeInBytes()))  # type: ignore[union-attr]
    finally:
        writer.close()
