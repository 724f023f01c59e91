"""The visitors' game: keep the camera on the cloud."""

from physics.outputs.sample import Sample

GAME_SCENE, START_S, GAME_S = "cloud-game", 30.0, 90.0
BEST_POINTS, PERFECT_DEG, WORTHLESS_DEG = 1000, 1.0, 10.0  # points fall in a straight line between the two


class Score:
    def __init__(self) -> None:
        self._earned_s, self._last_s = 0.0, START_S

    @property
    def points(self) -> int:
        return round(BEST_POINTS * self._earned_s / GAME_S)

    def count(self, sample: Sample) -> None:
        now_s = min(max(sample.t_s, self._last_s), START_S + GAME_S)
        share = (WORTHLESS_DEG - sample.cloud_off_axis_deg) / (WORTHLESS_DEG - PERFECT_DEG)
        self._earned_s, self._last_s = self._earned_s + (now_s - self._last_s) * min(1.0, max(0.0, share)), now_s
