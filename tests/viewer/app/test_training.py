import re

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QPushButton

from scenes.common.folders import attempts_path
from scenes.training.attempts import read_attempts
from tests.viewer.stick import XBOX, plugged
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.training import BriefingDialog, DebriefDialog
from viewer.panels.timeline import TimelinePanel
from viewer.widgets import Drawing


def test_a_drill_from_the_start_screen_to_the_debrief(open_window, tmp_path):
    driver = open_window(menu=True)
    driver.click(driver.window.findChild(QPushButton, "drill-seized-wheel"))
    driver.focus(driver.shown(BriefingDialog))
    driver.xdotool("type", "Trainee 1")
    driver.xdotool("key", "Return")
    live, panels = driver.live, driver.window.page.panels
    driver.wait(lambda: not live.is_paused)
    live.set_warp(20)
    wheel = re.search(r"WARNING: Wheel (\d)", driver.wait(panels["alarms"].text.text))[1]
    live.set_warp(1)
    driver.pass_time(0.5)
    assert not panels["events"].list.findItems("Fault", Qt.MatchFlag.MatchContains)
    assert not driver.window.view.pose().snapshot.has_truth
    [each for each in panels["wheels"].findChildren(QPushButton) if each.menu()][int(wheel) - 1].menu().actions()[
        0
    ].trigger()
    driver.focus()
    driver.xdotool("key", "k", "3")
    driver.wait(lambda: driver.logged("set_mode") and not panels["alarms"].isVisible())
    live.set_warp(500)
    debrief = driver.shown(DebriefDialog)
    assert debrief.headline.text() == "Passed: 100 of 100."
    driver.wait(lambda: panels["events"].list.findItems("Fault", Qt.MatchFlag.MatchContains))
    assert [(each.trainee, each.passed) for each in read_attempts(attempts_path())] == [("Trainee 1", True)]
    driver.window.drill.save(tmp_path / "debrief.html")
    assert f"Fault: wheel {wheel}" in (tmp_path / "debrief.html").read_text()
    debrief.moments.cellClicked.emit(0, 0)
    driver.wait(lambda: live.latest.t_s < 75)


def test_the_instructor_schedules_a_fault_that_the_trainee_does_not_see(open_window):
    driver = open_window("drill-detumble")
    driver.shown(BriefingDialog).accept()
    driver.window.act("instructor")
    instructor = driver.shown(InstructorWindow)
    instructor.unit.setCurrentText("GNSS receiver")
    instructor.delay.setValue(1)
    driver.click(instructor.inject)
    driver.wait(lambda: "Faults now: GNSS receiver: stuck" in instructor.truth.text())
    instructor.delay.setValue(100)
    driver.click(instructor.inject)
    driver.wait(instructor.cancel.isEnabled)
    driver.click(instructor.cancel)
    driver.wait(lambda: not driver.window.room.instructor.has_scheduled)
    driver.click(instructor.freeze)
    driver.pass_time(0.4)
    frozen_s, log = driver.live.latest.t_s, driver.window.page.panels["events"].list
    live, sent = driver.live, driver.live.latest.event_count
    for action in ("pause", "step", "restart", "mode_sun"):
        driver.window.act(action)
    driver.click(driver.window.findChild(TimelinePanel).findChild(Drawing))
    driver.click(next(each for each in driver.window.findChildren(QPushButton) if each.text().startswith("Hint")))
    driver.pass_time(0.4)
    assert driver.live is live and live.latest.event_count == sent
    assert live.latest.t_s == frozen_s and not live.is_paused
    assert not any("Fault" in log.item(row).text() for row in range(log.count()))
    driver.click(instructor.freeze)
    driver.window.act("restart")
    assert driver.shown(InstructorWindow) is not instructor and driver.live is not live


def test_a_presenter_hides_the_panels_takes_the_controls_and_resumes(open_window):
    driver = open_window("tour-wheels", size=None)
    window, guide = driver.window, driver.live.tour
    width = window.view.width()
    driver.xdotool("key", "space", "p", "Right")
    driver.wait(lambda: guide.index == 1 and window.view.width() == window.width() > width)
    began_s = driver.live.latest.t_s
    assert began_s == pytest.approx(guide.steps[0].read_s * guide.steps[0].warp)
    driver.xdotool("key", "t", "space", "4")
    driver.wait(lambda: guide.is_finished and driver.live.latest.t_s > began_s + 0.5)
    driver.xdotool("key", "space", "t", "p")
    driver.wait(lambda: window.look.caption == guide.steps[1].caption and window.view.width() == width)
    assert driver.live.latest.t_s == began_s
    driver.xdotool("key", "Escape", "Right", "Escape")  # behind the start screen, the tour does not go on
    driver.pass_time(0.5)
    assert guide.index == 1


def test_a_freeze_stops_the_users_fail_button_and_not_the_instructors(open_window):
    driver = open_window()
    driver.window.act("instructor")
    instructor = driver.shown(InstructorWindow)
    driver.click(instructor.freeze)
    for panel, wheel in ((driver.window.page.panels["wheels"], 0), (instructor, 1)):
        driver.click([each for each in panel.findChildren(QPushButton) if each.text() == "Fail"][wheel])
    assert [each["wheel"] for each in driver.wait(lambda: driver.logged("fail_wheel"))] == [2]


def test_the_model_answer_is_still_flying_after_a_rewind(open_window):
    driver = open_window("drill-seized-wheel")
    driver.window.act("model_answer")
    driver.fly_for(12)
    driver.window.act("rewind")
    driver.wait(lambda: driver.live.latest.t_s < driver.live.latest.furthest_s)
    driver.live.set_warp(200)
    assert driver.shown(DebriefDialog).headline.text() == "Passed: 100 of 100."
    assert read_attempts(attempts_path()) == []


def test_the_briefing_waits_until_the_drill_is_on_the_screen_and_a_pad_starts_it(open_window):
    driver = open_window("drill-seized-wheel", menu=True)
    assert driver.live.is_paused and not driver.window.findChild(BriefingDialog)
    driver.window.act("start_screen")
    driver.shown(BriefingDialog)
    (pad := plugged(driver, XBOX)).work("a", 1)
    driver.fly_for(0.1)
    assert not driver.logged("set_mode")
    pad.unplug()
