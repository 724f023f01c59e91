import numpy as np
import pytest
from PyQt6.QtWidgets import QDialog

from tests.helpers import pixels
from tests.scenes.training.players import arrow_of, practised
from tests.viewer.stick import XBOX, Model, plugged
from viewer.app.kiosk import Kiosk
from viewer.common.cards import GAME
from viewer.common.settings import Settings
from viewer.dialogs.start import StartScreen
from viewer.game import page
from viewer.game.standing import Stage


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    for name in ("READY_S", "CLEARED_S", "RESULT_S"):
        monkeypatch.setattr(page, name, 0.5)


def in_play(driver, level):
    standing = driver.wait(lambda: driver.window.game).standing
    driver.wait(lambda: standing.stage == Stage.PLAY and len(standing.levels) == level)
    return standing, driver.window.game.room.seat


def test_a_visitor_with_a_pad_plays_each_level_and_the_kiosk_then_resets(open_window, monkeypatch):
    driver = open_window("tour-mission", kind=Kiosk)
    window, pad = driver.window, plugged(driver, XBOX)
    window.showNormal()
    window.resize(480, 270)
    pad.work("a", 1)
    game = driver.wait(lambda: window.game)
    pad.work("a", 0)
    for level in (1, 2, 3):
        standing, seat = in_play(driver, level)
        while standing.stage == Stage.PLAY:
            right, up = practised(arrow_of(standing.level, game.view.pose()), None)
            pad.work("leftx", right)
            pad.work("lefty", -up)
            pad.work("b", int(level == 3 and seat.latest.t_s > 5))
            if seat.latest.sample.pictures_taken:
                seat.set_warp(40)  # the visitor has what they came for
            driver.pass_time(0.05)
    assert standing.stage == Stage.RESULT and all(each.is_won for each in standing.levels[:2])
    assert "fail_wheel" in [each["name"] for each in seat.latest.events]
    picture, grade = standing.picture
    red, _, blue = pixels(picture)[300:420, 300:420].T
    assert grade > 50 and np.mean(red > 0.8 * blue) > 0.1  # grey ash, where the sea is blue
    assert Settings.load().best_scores[0][0] == standing.points > 500
    pad.unplug()
    driver.wait(lambda: standing.left_s < 0)
    driver.xdotool("key", "ctrl+o", "Escape", "ctrl+q")
    driver.wait(lambda: game.standing is not standing)
    assert not window.findChildren(QDialog) and window.isVisible()
    monkeypatch.setattr(page, "IDLE_S", 1)
    driver.wait(lambda: window.game is None and window.look.caption)
    driver.xdotool("key", "ctrl+shift+q")
    driver.wait(lambda: not window.isVisible())


def test_a_second_player_throws_faults_and_cannot_steer(open_window):
    driver = open_window(menu=True)
    window, pad = driver.window, plugged(driver, XBOX)
    driver.xdotool("key", "Right", "Right", "Return")
    standing, seat = in_play(driver, 1)
    pad.work("leftx", 1)
    pad.work("dpright", 1)
    failed = driver.wait(lambda: [each for each in seat.latest.events if each["name"] == "fail_wheel"])
    assert failed[0]["wheel"] == 2 and standing.players.push() == (0, 0) and not driver.logged("fail_wheel")
    driver.xdotool("keydown", "Up")
    driver.wait(lambda: standing.players.push() == (0, 1))
    driver.xdotool("keyup", "Up", "key", "Escape")
    driver.shown(StartScreen)
    assert window.game is None
    pad.unplug()


def test_the_device_in_hand_is_the_one_that_is_drawn(open_window):
    driver, drawn = open_window(size=(853, 480)), []
    for model in (None, XBOX, Model()):
        stick = model and plugged(driver, model)
        driver.window.choose("game")
        driver.window.game.standing.left_s = 60
        driver.pass_time(0.2)
        driver.xdotool("key", "w") if stick is None else stick.move(0, 1)
        driver.pass_time(0.5)
        players, shot = driver.window.game.standing.players, driver.on_screen(driver.window.game.view)
        assert (players.device and players.device.name) == (model and model.name)
        drawn.append(shot[-len(shot) // 5 : -len(shot) // 15, : len(shot) // 2 - 20])
        driver.window.act("start_screen")
        if stick:
            stick.unplug()
            driver.wait(lambda: not driver.window.inputs.devices)
    assert min(np.abs(drawn[each] - drawn[each - 1]).mean() for each in range(3)) > 5


def test_a_pad_leaves_the_game_by_the_button_that_the_game_names(open_window):
    driver = open_window(menu=True)
    window, pad = driver.window, plugged(driver, XBOX)
    window.choose(GAME)
    assert window.game.standing.way_out == "Esc / LT: Start screen"
    pad.work("lefttrigger", 1)
    driver.shown(StartScreen)
    assert window.game is None
    pad.unplug()
