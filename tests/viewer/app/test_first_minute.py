import json
import os
import subprocess

import numpy as np
import psutil
import pytest
from PIL import Image, ImageGrab
from PyQt6.QtWidgets import QLabel

from scenes.flying import coaching
from scenes.languages.catalogues import read_language
from scenes.languages.translating import speak
from scenes.loading.listing import list_scenes
from tests.depth import some
from tests.helpers import ASHWATCH, ashwatch, until
from tests.viewer.app.test_small_screens import buttons_in_full_sight, resized
from tests.viewer.stick import XBOX, VirtualStick, plugged
from viewer.app.flight_page import FlightPage
from viewer.app.lobby import Lobby
from viewer.app.simple_page import SimplePage
from viewer.common.cards import BUILT_IN, GAME
from viewer.common.leaving_off import where_left_off
from viewer.common.settings import Settings
from viewer.dialogs.help import HelpCard
from viewer.dialogs.start import StartScreen

pytestmark = pytest.mark.long


@pytest.fixture
def brisk(monkeypatch):
    """No lesson waits to be read."""
    lessons = (each._replace(least_s=min(each.least_s, 0.5)) for each in coaching.LESSONS)
    monkeypatch.setattr(coaching, "LESSONS", tuple(lessons))


def test_the_start_screen_shows_its_pictures_while_the_kernel_is_still_compiling(application, data_folder, tmp_path):
    def colours():
        return len(ImageGrab.grab((0, 0, 1500, 800), xdisplay=os.environ["DISPLAY"]).getcolors(2**24))

    assert colours() < 100
    cache = tmp_path / "cache"
    with subprocess.Popen(ASHWATCH, env=os.environ | {"ASHWATCH_CACHE": str(cache)}) as program:
        try:
            until(lambda: colours() > 20_000)  # rows of text have some hundreds
            children = psutil.Process(program.pid).children()
            assert any("load_kernel" in " ".join(each.cmdline()) for each in children)
            assert not list(cache.rglob("*step*.nbc"))
        finally:
            program.terminate()
    assert not psutil.wait_procs(children, timeout=30)[1]  # the compile does not outlive it


def test_each_card_has_a_picture_of_its_own():
    names = [GAME, *(each.name for each in list_scenes())]
    assert sorted(each.stem for each in BUILT_IN.iterdir()) == sorted(names)
    pictures = [np.asarray(Image.open(BUILT_IN / f"{name}.jpg")) for name in names]
    assert min(each.std() for each in pictures) > 15 and len({each.tobytes() for each in pictures}) == len(names)


def test_a_card_can_be_chosen_during_the_wait(application, data_folder):
    lobby = Lobby(None, may_choose=True)
    lobby.show()
    for key in ("Right", "Right", "Right", "Return"):
        lobby.start.steer(key)
    assert lobby.chosen.built_in == "etna-pass" and lobby.words.text().endswith("The Etna pass.")
    lobby.shown_s = 1.0
    lobby.read_pads()
    pad = VirtualStick(XBOX)
    for button in ("dpleft", "a"):
        lobby.read_pads()
        pad.work(button, 1)
    lobby.read_pads()
    assert lobby.wants_game
    pad.unplug()
    lobby.let_go_of_pads()
    lobby.close()


@pytest.mark.parametrize("has_pad", some([False, True], 1))
def test_a_newcomer_is_led_through_a_push_a_mode_and_a_failed_wheel(has_pad, open_window, brisk):
    driver = open_window("first-flight", is_bare=True)
    window, live = driver.window, driver.live
    assert isinstance(window.page, SimplePage) and live.latest.sample.cloud_off_axis_deg < 1
    pad = plugged(driver, XBOX) if has_pad else None

    def when_asked(words, key, control, until):
        driver.wait(lambda: words in window.look.caption)
        driver.pass_time(0.7)
        assert words in window.look.caption  # it waits for the user
        pad.work(control, 1) if pad else driver.xdotool("keydown", key)
        driver.wait(lambda: until in window.look.caption)
        pad.work(control, 0) if pad else driver.xdotool("keyup", key)

    when_asked("move the stick" if pad else "hold W or S, or hold the button “↑”.", "w", "lefty", "Your push turns it")
    when_asked("“The Sun”, or Y." if pad else "key 4, or click “The Sun”.", "4", "y", "wheels alone")
    live.set_warp(4)
    when_asked("back to the ash: press the key 3", "3", "a", "Watch the camera")
    when_asked("Break one: press the key F5", "F5", "dpup", "has seized")
    assert window.look.view == "cutaway" and window.settings.first_flight_task == 3
    driver.wait(lambda: window.welcome.coach is None)
    assert window.look.caption == "" and window.settings.first_flight_task == 0 and driver.logged("wheel_isolated")
    if pad:
        pad.unplug()


@pytest.mark.parametrize("broken", [(), (1, 2)])
def test_a_newcomer_who_dawdles_or_breaks_too_much_starts_afresh(broken, open_window):
    driver = open_window("first-flight", is_bare=True)
    first = driver.live
    assert not driver.window.page.panels["bar"].groups["wheels"].isEnabled()
    for each in broken:
        driver.window.act(f"wheel_{each}")
    first.set_warp(5 if broken else 200)
    driver.wait(lambda: driver.live is not first)
    assert (first.latest.t_s < 60) == bool(broken)
    assert driver.live.latest.sample.target_elevation_deg > 20 and driver.window.welcome.task == 1


def test_it_opens_where_the_user_left_off(open_window, tmp_path):
    assert where_left_off(Settings()).built_in == "first-flight"
    driver = open_window("first-flight", is_bare=True)
    driver.window.choose("ash-night")
    driver.window.act("wheel_2")
    driver.live.set_warp(50)
    driver.fly_for(40)
    driver.window.close()
    left_s, stats = driver.live.latest.t_s, tmp_path / "stats.json"
    assert ashwatch("--quit-after", 1, "--size", "320x240", "--stats", stats).returncode == 0
    assert left_s - 2 < json.loads(stats.read_text())["sim_s"] < left_s + 20
    again = where_left_off(Settings.load())
    assert again.loaded.built_in == "ash-night" and "fail_wheel" in [each.keys["command"] for each in again.commands]
    assert ashwatch("fly", "--quit-after", 0, "--size", "320x240").returncode == 0
    assert Settings.load().left_off.built_in == "etna-pass"


def test_the_full_layout_is_a_key_away_and_so_is_silence(open_window):
    driver = open_window(size=None)
    window, live = driver.window, driver.live
    driver.xdotool("key", "l", "x")
    driver.wait(lambda: isinstance(window.page, SimplePage) and window.speaker.is_muted)
    assert not window.menuBar().isVisible() and driver.live is live and window.view.width() == window.width()
    driver.xdotool("key", "l")
    driver.wait(lambda: isinstance(window.page, FlightPage))
    window.close()
    assert Settings.load().is_muted and window.menuBar().isVisibleTo(window)


@pytest.mark.parametrize("code", some(["de", "es", "fr", "id", "it"], 2))
def test_each_language_fits_a_small_screen(code, open_window):
    speak(language := read_language(code))
    words = {source: each.forms[0] for source, each in language.translations.items()}
    driver = open_window("first-flight", size=None, is_bare=True)
    window = driver.window
    resized(driver, (960, 540))
    assert {"↑", words["Skip the lesson"], words["Simple or full layout"]} <= set(buttons_in_full_sight(window))
    window.act("skip_lesson")
    driver.pass_time(0.3)
    assert {"↑", words["The ash"], words["Scenes"], "1 ✓"} <= set(buttons_in_full_sight(window))
    window.act("help")
    assert window.rect().contains(driver.shown(HelpCard).geometry())
    window.act("help")
    window.act("layout")
    resized(driver, (960, 540))
    assert buttons_in_full_sight(window).count(words["Fail"]) == 4
    window.act("start_screen")
    driver.pass_time(0.3)
    assert {words["Your first flight"], words["Back to the flight"]} <= set(buttons_in_full_sight(window))


def test_a_language_is_chosen_on_the_start_screen_and_kept(open_window):
    driver = open_window(menu=True, size=None)
    chooser = driver.shown(StartScreen).language
    chooser.activated.emit(chooser.findData("it"))
    wanted = read_language("it").translations["Start here"].forms[0]
    driver.wait(lambda: wanted in [each.text() for each in driver.shown(StartScreen).findChildren(QLabel)])
    pad = plugged(driver, XBOX)
    driver.wait(lambda: driver.shown(StartScreen).shoulders.text() == "LB / RB")
    pad.work("leftshoulder", 1)
    driver.wait(lambda: driver.shown(StartScreen).language.currentData() == "id")
    pad.unplug()
    driver.window.close()
    assert Settings.load().language == "id"


def test_a_users_tour_opens_at_its_step_and_as_it_was_last_edited(open_window, tmp_path):
    steps = "".join(f'[[tour.steps]]\ncaption = "Step {each}"\n' for each in range(3))
    (path := tmp_path / "ours.toml").write_text(text := f'extends = "etna-pass"\n{steps}')
    driver = open_window(path, is_bare=True)  # as when its card is chosen during the compile
    driver.xdotool("key", "Right")
    driver.wait(lambda: driver.live.tour.index == 1)
    driver.xdotool("key", "t")
    driver.wait(lambda: driver.live.tour.is_finished)
    driver.window.close()
    assert (settings := Settings.load()).left_off.tour_step == 1 and where_left_off(settings).own_file == path
    driver.pass_time(0.05)
    path.write_text(text.replace("Step", "Part"))
    assert where_left_off(settings).scene.tour.steps[0].caption == "Part 0"
    path.write_text(f'flight.controller = "custom"\n{text}')
    assert where_left_off(settings).built_in == "etna-pass"
