import subprocess

import pytest
from PyQt6.QtWidgets import QDialog, QPushButton

from tests.depth import some
from tests.viewer.stick import PLAYSTATION, plugged
from viewer.dialogs.help import HelpCard
from viewer.dialogs.training import BriefingDialog

SMALL = (960, 540)
ROOM = (960, 500)  # what a title bar leaves of it


def resized(driver, size):
    driver.window.resize(*size)
    driver.pass_time(0.5)
    assert (driver.window.width(), driver.window.height()) == size


def buttons_in_full_sight(window):
    whole = (each for each in window.findChildren(QPushButton) if each.visibleRegion().boundingRect() == each.rect())
    return [each.text() or each.accessibleName() for each in whole if each.width() >= each.sizeHint().width() - 2]


@pytest.mark.parametrize("size", some([ROOM, SMALL, (1024, 768)], 1))
@pytest.mark.parametrize("scene", ["etna-pass", "tour-wheels"])
def test_fail_target_and_help_are_on_a_small_screen(scene, size, open_window):
    driver = open_window(scene, size=None)
    resized(driver, size)
    names = buttons_in_full_sight(driver.window)
    assert names.count("Fail") == 4 and {"Target", "Help", "Pause", "Scenes"} <= set(names)
    assert driver.window.view.width() > 600 and driver.window.view.height() > 260
    assert driver.window.page.panels["charts"].isVisible()


def test_panels_fold_away_and_come_back(open_window):
    driver = open_window(size=None)
    page, at_first = driver.window.page, sorted(buttons_in_full_sight(driver.window))
    size, view_size = (driver.window.width(), driver.window.height()), page.view.size()
    resized(driver, SMALL)
    page.tabs.setCurrentIndex(4)
    assert page.tabs.tabText(4) == "Events" and page.panels["events"].isVisible()
    page.tabs.setCurrentIndex(0)
    resized(driver, (640, 400))
    assert page.view.width() == 640 and page.view.height() > 270 and not page.panels["charts"].isVisible()
    assert "Help" in buttons_in_full_sight(driver.window)
    resized(driver, size)
    assert page.tabs.count() == 4 and page.panels["events"].isVisible() and page.view.size() == view_size
    assert sorted(buttons_in_full_sight(driver.window)) == at_first


def test_the_help_the_start_screen_and_every_dialog_fit(open_window):
    driver = open_window("drill-seized-wheel", size=None)
    window = driver.window
    plugged(driver, PLAYSTATION)
    resized(driver, SMALL)
    for action in ("edit_scene", "build_spacecraft", "instructor", "attempts", "controls", "help"):
        window.act(action)
    assert window.rect().contains(driver.shown(HelpCard).geometry())
    dialogs = [each for each in window.findChildren(QDialog) if each.isVisible()]
    assert len(dialogs) == 6 and driver.shown(BriefingDialog)
    sizes = {each.windowTitle(): (each.minimumSizeHint().width(), each.minimumSizeHint().height()) for each in dialogs}
    assert {title: size for title, size in sizes.items() if size[0] > ROOM[0] or size[1] > ROOM[1]} == {}
    for each in dialogs:
        each.close()
    window.act("start_screen")
    window.act("start_screen")
    driver.pass_time(0.3)
    assert {"Back to the flight", "The Etna pass"} <= set(buttons_in_full_sight(window))


def test_full_screen_twice_keeps_a_maximised_window(open_window):
    with subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as manager:
        try:
            driver = open_window(size=None)
            window = driver.window
            driver.pass_time(1)
            window.showMaximized()
            driver.wait(lambda: window.width() == 1920)
            driver.pass_time(0.5)
            size = window.size()
            window.act("full_screen")
            driver.wait(lambda: window.height() == 1080)
            window.act("full_screen")
            driver.wait(lambda: window.size() == size)
            assert window.isMaximized() and size.height() < 1080
        finally:
            manager.terminate()
