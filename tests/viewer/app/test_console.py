"""The operator's console, in the real window."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QLabel

from scenes import load_scene
from scenes.common.folders import attempts_path
from scenes.training.attempts import read_attempts
from tests.scenes.training.test_diagnosis import with_cause
from viewer.app.console_page import ConsolePage
from viewer.dialogs.course import CourseDialog
from viewer.dialogs.training import BriefingDialog, DebriefDialog

pytestmark = pytest.mark.long

HEATER = "A heater is stuck on"


def press(driver, button):
    driver.wait(lambda: button.isVisible() and button.isEnabled())
    driver.click(button)


def choose(box, data):
    box.setCurrentIndex(box.findData(data))


def cells(table, across):
    return [table.item(down, across).text() for down in range(table.rowCount())]


def skip(driver, t_s):
    driver.window.room.skip_to(t_s)
    driver.wait(lambda: driver.live.latest.t_s >= t_s)


def show_tab(driver, name):
    page = driver.window.page
    page.tabs.setCurrentIndex([page.tabs.tabText(each) for each in range(page.tabs.count())].index(name.title()))
    return page.panels[name]


def test_an_overnight_anomaly_from_the_first_stale_value_to_the_debrief(open_window, tmp_path):
    seed = with_cause(load_scene("drill-went-safe"), HEATER).seed
    driver = open_window("drill-went-safe", f"seed={seed}", size=None)
    briefing, panels = driver.shown(BriefingDialog), driver.window.page.panels
    briefing.name.setText("<b>Night</b>")
    driver.click(briefing.start)
    driver.focus()
    values, plots, battery = panels["values"], panels["plots"].plots, panels["values"].items["battery_percent"]
    driver.wait(lambda: values.heading.text() == "VALUES, LIVE")
    driver.live.set_warp(50)
    driver.wait(lambda: "STALE" in values.heading.text() and "No contact" in panels["link"].status.text())
    evening = battery.text(1)

    skip(driver, 36_000)  # the key would do it all, but slowly on a busy machine
    driver.wait(lambda: "LAST HEARD 9:5" in values.heading.text())
    assert battery.text(1) == evening and not panels["alarms"].isVisible() and np.nanmax(plots.curves[0].xData) < 100
    assert driver.window.room.instructors_seat.latest.sample.battery_percent < 50
    driver.xdotool("key", "3")
    driver.wait(lambda: "Commands" in driver.window.notice.text.text())
    assert not driver.logged("set_mode")
    driver.xdotool("key", "m")
    driver.wait(lambda: driver.live.latest.t_s > 40_000 and driver.live.warp == 1)
    driver.window.room.catch_up()  # the warp falls back as its last beat begins
    assert 40_830 < driver.live.latest.t_s < 40_860  # Turin rises at 40,858 s

    driver.live.set_warp(20)
    driver.wait(lambda: "battery low" in panels["alarms"].text.text() and battery.text(1).startswith("▲"))
    values.search.setText("load_w")
    QTest.mouseClick(
        values.tree.viewport(),
        Qt.MouseButton.LeftButton,
        pos=values.tree.visualItemRect(values.items["load_w"]).center(),
    )
    driver.wait(lambda: len(plots.curves) == 4 and plots.curves[3].xData is not None)
    load = plots.curves[3]
    assert np.diff(load.xData).max() > 10_000 and np.isnan(load.yData).any()
    procedure = panels["procedure"]
    for button in (procedure.begin, procedure.trigger.send, procedure.confirm):
        press(driver, button)
    driver.wait(lambda: procedure.trigger.send.isEnabled() and cells(procedure.steps, 0)[1] == "▶ 2")
    press(driver, procedure.skip)
    driver.wait(lambda: np.diff(load.xData).max() <= 10)
    driver.live.set_warp(2)
    assert np.median(load.yData[load.xData > 20_000]) > 3 * np.median(load.yData[load.xData < 10_000])

    panels["drill"].cause.setCurrentText(HEATER)
    press(driver, panels["drill"].state)
    commands = show_tab(driver, "commands")
    choose(commands.form.name, "reset_computer")
    driver.wait(commands.now.arm.isVisible)
    assert not commands.now.send.isEnabled()
    press(driver, commands.now.arm)
    press(driver, commands.now.send)
    driver.wait(lambda: cells(commands.history, 1) == ["done"] * 3)
    driver.live.set_warp(50)

    debrief = driver.shown(DebriefDialog)
    assert debrief.headline.text() == "Passed: 100 of 100." and "You found it" in debrief.cause.text()
    assert "step 2 was skipped" in debrief.left_out.text() and debrief.plots.parameters[0].name == "load_w"
    driver.pass_time(0.3)
    assert (np.abs(driver.on_screen(debrief.plots) - (86, 180, 233)).max(axis=2) < 60).sum() > 500
    driver.window.drill.save(tmp_path / "debrief.html")
    page = (tmp_path / "debrief.html").read_text()
    assert "The evidence" in page and "was skipped" in page and "<b>Night" not in page
    assert [(each.trainee, each.passed) for each in read_attempts(attempts_path())] == [("<b>Night</b>", True)]

    debrief.close()
    driver.window.act("course")
    course = driver.shown(CourseDialog)
    assert course.bar.value() == 1 and [each for each in cells(course.table, 2) if each] == [
        "✓ Passed: 100 at best, 1 attempt"
    ]
    course.table.selectRow(cells(course.table, 1).index("A wing that may not have opened"))
    choose(course.spacecraft, "snap-1")
    driver.click(course.fly)
    assert "which this spacecraft lacks" in course.problem.text()
    choose(course.spacecraft, "asteria")
    driver.click(course.fly)
    assert driver.live.scene.spacecraft.name == "ASTERIA" and driver.live.scene.drill.diagnosis


def test_a_pass_is_planned_stored_and_changed_and_its_pictures_show_once_they_are_down(open_window):
    driver = open_window("operations", size=None)
    plan = show_tab(driver, "plan")
    driver.wait(lambda: plan.spans)
    plan.table.selectRow(next(place for place, each in enumerate(plan.spans) if each.is_good))
    press(driver, plan.plan)
    commands = show_tab(driver, "commands")
    commands.form.at.setText("soon")
    driver.wait(lambda: not commands.add.isEnabled())
    commands.form.at.setText("1:00:00")
    choose(commands.form.fields["mode"], "idle")
    press(driver, commands.add)
    driver.wait(lambda: commands.stack.rowCount() == 3)
    assert not commands.next.send.isEnabled()
    skip(driver, 100)
    driver.window.act("next_contact")
    driver.wait(lambda: "on the stack" in driver.window.notice.text.text())
    for left in (2, 1, 0):
        press(driver, commands.next.send)
        driver.wait(lambda left=left: commands.stack.rowCount() == left)
    driver.wait(lambda: cells(commands.queue, 0) == ["3", "1", "2"])
    commands.queue.selectRow(0)
    press(driver, commands.delete)
    driver.wait(lambda: cells(commands.history, 1) == ["done", "failed", "accepted", "accepted"])

    pictures = show_tab(driver, "pictures")
    skip(driver, 46_900)  # their events are down, and they are not
    driver.live.pause(True)
    driver.pass_time(0.5)
    assert driver.logged("picture_taken") and driver.live.exposure(1) is None and not pictures._gallery.count()
    skip(driver, 47_200)
    driver.wait(lambda: pictures._gallery.count() == driver.live.latest.sample.pictures_delivered > 1)


def test_a_model_answer_is_watched_without_the_wait_between_its_contacts(open_window):
    driver = open_window("drill-stuck-wing", size=None)
    driver.window.act("model_answer")
    driver.wait(lambda: driver.live.latest.t_s > 6100)
    driver.live.set_warp(20)
    driver.wait(lambda: driver.live.warp == 5)
    driver.live.set_warp(100)
    assert driver.shown(DebriefDialog).headline.text() == "Passed: 100 of 100."


def test_any_free_flight_can_have_a_console_which_fits_a_small_screen_and_keeps_text_as_text(open_window):
    driver = open_window("etna-pass", size=None)
    driver.xdotool("key", "o")
    press(driver, driver.window.offer_console.accept)
    driver.wait(lambda: isinstance(driver.window.page, ConsolePage) and driver.live.latest.t_s > 1)
    driver.window.resize(960, 540)
    driver.wait(lambda: driver.window.page.tabs.count() == 6)
    assert (driver.window.width(), driver.window.height()) == (960, 540) and not driver.live.shows_truth
    log = show_tab(driver, "log")
    driver.wait(log.entry.isVisible)
    driver.point_at(log.entry, "click", "1")
    driver.wait(log.entry.hasFocus)
    driver.xdotool("type", "<i>mo 3</i>")
    driver.xdotool("key", "Return")
    driver.wait(lambda: log.events.list.item(0).text().endswith("Log: <i>mo 3</i>"))
    assert not driver.logged("set_mode") and isinstance(driver.window.page, ConsolePage)
    skip(driver, 140)
    driver.xdotool("key", "o")
    driver.wait(lambda: not isinstance(driver.window.page, ConsolePage))
    driver.wait(
        lambda: any("stale" in each.text() and each.isVisible() for each in driver.window.page.findChildren(QLabel))
    )
    assert driver.live.latest.t_s >= 140
