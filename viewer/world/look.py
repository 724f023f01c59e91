"""What is shown in the picture, apart from the flight itself."""

from collections.abc import Callable
from dataclasses import dataclass, field

from scenes.languages import phrase, tr
from scenes.schema.training import TourStep
from viewer.common.cues import Cue
from viewer.world.overlay import Overlay
from viewer.world.quality import HIGH, Quality

OVERLAYS = {
    "labels": phrase("Labels"),
    "vectors": phrase("Sun and field arrows"),
    "axes": phrase("Body axes"),
    "torques": phrase("Push and wheel arcs"),
    "ghost": phrase("Estimated attitude"),
    "boresight": phrase("Boresight and footprint"),
    "field_lines": phrase("Field lines"),
    "orbit": phrase("Orbit and ground track"),
    "places": phrase("Places and the ash's outlines"),
    "inset": phrase("Camera inset"),
    "reticle": phrase("Reticle"),
    "map": phrase("Ground-track map"),
    "ball": phrase("Attitude ball"),
    "status": phrase("Status"),
}
FOR_VISITORS = frozenset(OVERLAYS) - {"axes", "ghost", "map", "ball"}
ON_CARDS = ("boresight", "orbit", "field_lines")
VEILED_WARP = 2000  # a tour's step that is faster would only flicker


@dataclass
class Look:
    view: str = "chase"
    shown: set[str] = field(default_factory=lambda: set(OVERLAYS))
    quality: Quality = HIGH
    caption: str = ""
    caption_px: int = 17
    extra: Callable[[Overlay], None] | None = None
    channel: str = "ash"  # of the payload view, while an imager is taking frames
    news: tuple[Cue, ...] = ()
    is_simple: bool = False  # it then leaves out what a visitor does not need
    has_clock: bool = True
    step: TourStep | None = None
    inset_share: float = 0.36  # of the picture's height

    @property
    def overlays(self) -> set[str]:
        """A tour may speak of the estimate, so it keeps that."""
        return self.shown & (FOR_VISITORS | ({"ghost"} if self.step else set())) if self.is_simple else self.shown

    @property
    def is_veiled(self) -> bool:
        return self.step is not None and self.step.warp > VEILED_WARP

    @property
    def is_cut_away(self) -> bool:
        return self.view in ("cutaway", "game")

    def take_step(self, step: TourStep | None) -> None:
        """All of a tour's step but its view, which a director moves to."""
        self.step, self.caption = step, tr(step.caption) if step else ""
        self.channel = (step and step.channel) or self.channel
