"""Every period as a whole number of ticks."""

from dataclasses import dataclass

from scenes.schema.scene import Scene


@dataclass(frozen=True)
class Timing:
    step_s: float
    sample_ticks: int
    control_ticks: int

    @classmethod
    def of(cls, scene: Scene) -> "Timing":
        step_s = scene.time.step_s
        control_ticks = max(1, round(scene.flight.period_s / step_s))
        longest = min(control_ticks, max(1, round(scene.flight.sample_s / step_s)))
        return cls(step_s, next(ticks for ticks in range(longest, 0, -1) if control_ticks % ticks == 0), control_ticks)

    @property
    def sample_s(self) -> float:
        return self.sample_ticks * self.step_s

    @property
    def period_s(self) -> float:
        return self.control_ticks * self.step_s

    def in_samples(self, span_s: float, fewest: int = 1) -> int:
        """The ticks in the nearest whole number of samples."""
        return self.sample_ticks * max(fewest, round(span_s / self.sample_s))

    def in_periods(self, span_s: float) -> int:
        return self.control_ticks * max(1, round(span_s / self.period_s))
