"""What the status, the reticle and the gauges say at one moment must agree."""

import re

import pytest
from PyQt6.QtWidgets import QAbstractButton, QComboBox, QLabel

from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.snapshot import Snapshot
from tests.helpers import events
from viewer import palette
from viewer.common.situation import TURNING_DEG, is_locked, is_turning_as_planned, status_of
from viewer.dialogs.training import BriefingDialog


def moments(driver, end_s):
    """The window's own panel is handed each second of the same flight."""
    driver.window.room.pause(True)
    flight, panel = new_flight(driver.live.scene), driver.window.page.panels["pointing"]
    while flight.t_s < end_s:
        flight.advance_ticks(flight.scene.time.second_ticks)
        panel.refresh(now := Snapshot.of(flight))
        yield now, panel, status_of(now, flight.scene)


def test_a_planned_slew_is_not_an_alarm(open_window):
    driver, slewing = open_window("etna-pass", events((450, "set_mode", {"mode": "sun"}))), 0
    for _, panel, (doing, _how) in moments(driver, 600):
        assert palette.WARNING not in [each._reading[1] for each in panel.gauges.values()]
        slewing += doing.startswith("Turning") and panel.remark.text() == "It is turning, as planned."
    assert slewing > 20


@pytest.mark.parametrize("wheel", [1, 2, 3, 4])
def test_after_a_wheel_fails_the_figures_agree_or_say_how_they_differ(wheel, open_window):
    driver, missed = open_window("etna-pass", events((450, "fail_wheel", {"wheel": wheel}))), 0
    for now, panel, (_, how) in moments(driver, 520):
        texts = [each._reading[0] for each in panel.gauges.values() if not each.isHidden()]
        if counts := re.fullmatch(r"NOW: (\d) OF (\d) WITHIN LIMITS", panel.verdict.text()):
            met, failed = (sum(sign in each for each in texts) for sign in "<>")
            assert (int(counts[1]), int(counts[2])) == (met, met + failed)
            missed += failed
            off_deg, worst_deg = (float(re.search(r"[\d.]+", each)[0]) for each in (how, texts[0]))
            assert not (is_locked(now.sample) and off_deg > 1.05)
            assert worst_deg < max(1.0, 1.6 * off_deg) or "twist" in panel.remark.text()
    assert missed and panel.record.text().startswith("So far:")


@pytest.mark.parametrize("scene", ["ash-search", "drill-seized-wheel"])
def test_no_label_is_a_bare_acronym_or_needs_the_truth(scene, open_window):
    driver = open_window(scene, size=None)
    if driver.live.scene.drill:
        driver.shown(BriefingDialog).accept()
    driver.fly_for(1)
    page = driver.window.page
    texts = [each.text() for kind in (QLabel, QAbstractButton) for each in page.findChildren(kind)]
    texts += [each.itemText(row) for each in page.findChildren(QComboBox) for row in range(each.count())]
    texts += [each._reading[0] for each in page.panels["pointing"].gauges.values()]
    bare = r"\W*(APE|AKE|PSE|GNSS|M?EKF|SVD|MPC|PID|LQR|FDIR)\W*"
    assert len(texts) > 40 and [each for each in texts if re.fullmatch(bare, each) or "the truth" in each] == []


def test_a_trainee_is_told_of_a_planned_turn_and_not_that_a_fault_is_one():
    orders = events((20, "fail_wheel", {"wheel": 1}), (100, "set_mode", {"mode": "sun"}))
    flight, planned_s, worst_deg = (
        new_flight(scene := load_scene("etna-pass", "initial.mode=nadir", "flight.autonomy=false", orders)),
        [],
        0,
    )
    while flight.t_s < 200:
        flight.advance_ticks(scene.time.second_ticks)
        now = Snapshot.of(flight).for_trainee
        planned_s += [now.t_s] * bool(is_turning_as_planned(now, scene))
        worst_deg = max(worst_deg, now.sample.pointing_error_deg * (now.t_s < 100))
    assert worst_deg > TURNING_DEG and len(planned_s) > 10 and min(planned_s) >= 100
