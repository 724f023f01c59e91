import runpy

import pytest

from tests.helpers import RELEASE
from viewer.app import flight_page
from viewer.dialogs.training import BriefingDialog
from viewer.panels.base import Panel


@pytest.mark.parametrize("scene", ["etna-pass", "drill-seized-wheel"])
def test_a_released_panel_still_works_and_in_a_drill_is_handed_no_truth(scene, open_window, monkeypatch):
    handed = []

    class Spy(Panel):
        def refresh(self, now):
            handed.append(now.has_truth or self.live.latest.has_truth or self.cockpit.view.pose().snapshot.has_truth)

    released = runpy.run_path(str(RELEASE / "program.py"))["HeightPanel"]
    monkeypatch.setattr(flight_page, "STACKED", {"height": released, "spy": Spy})
    driver = open_window(scene)
    if driver.live.scene.drill:
        driver.shown(BriefingDialog).accept()
    driver.fly_for(1)
    altitude_km, mode, title = driver.window.page.panels["height"].seen
    assert altitude_km == pytest.approx(driver.window.room.instructors_seat.latest.sample.altitude_km, abs=0.1)
    assert title == driver.live.scene.title and mode in ("NADIR", "TARGET")
    assert set(handed) == {not driver.live.scene.drill}
