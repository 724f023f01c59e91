import pytest

from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.training.guide import Guide
from viewer.app.simple_page import SimplePage
from viewer.dialogs.tour_maker import TourMaker


def add_step(driver, maker, caption):
    maker.caption.setText(caption)
    driver.click(maker.add)
    return driver.live.latest.t_s


def test_the_button_writes_a_tour_of_the_users_mission_and_plays_it_to_the_end(open_window, data_folder):
    driver = open_window("etna-pass", 'spacecraft.name="<b>Ours</b> {1}"', 'target.volcano="stromboli"', size=None)
    window = driver.window
    driver.xdotool("key", "l", "ctrl+t")
    tour = driver.wait(lambda: driver.live.tour)
    driver.wait(lambda: window.look.caption.startswith("This is <b>Ours</b> {1}:"))
    assert isinstance(window.page, SimplePage) and "Stromboli" in window.windowTitle()
    assert [each.resolve() for each in (data_folder / "tours").iterdir()] == [window.room.loaded.own_file]
    for step in tour.steps:
        driver.wait(lambda step=step: window.look.caption == step.caption)
        assert [name for name, each in window.page.panels.items() if each.isVisible()][1:] == [step.highlight] * bool(
            step.highlight
        )
        window.act("tour_next")
    driver.wait(lambda: tour.is_finished and not window.look.caption)


def test_a_presenter_makes_a_tour_by_flying_and_then_edits_it(open_window):
    driver = open_window()
    window = driver.window
    window.room.pause(True)
    window.act("make_tour")
    maker = driver.shown(TourMaker)
    add_step(driver, maker, " ")
    assert "caption" in maker.problem.text() and not maker.path.exists()
    window.room.skip_to(20)
    driver.wait(lambda: driver.live.latest.t_s >= 20)
    window.view.show_view("cutaway", turn_deg=40, zoom=1.5, tilt_deg=-10)
    add_step(driver, maker, 'A "wheel" {fails}\\')
    window.act("wheel_2")
    driver.wait(lambda: driver.logged("fail_wheel"))
    window.room.skip_to(300)
    flown = driver.wait(lambda: driver.live.latest.t_s >= 300 and driver.live.latest.sample)
    window.view.show_view("payload")
    add_step(driver, maker, "The camera")

    scene = load_scene(first_path := maker.path)
    lead, first, second = scene.tour.steps
    assert (first.caption, first.view, second.view) == ('A "wheel" {fails}\\', "cutaway", "payload")
    assert (first.turn_deg, first.zoom, first.tilt_deg) == (40, 1.5, -10) and lead.caption == scene.title
    guide = Guide(flight := new_flight(scene), scene.tour)
    guide.next()
    guide.next()
    assert flight.t_s == pytest.approx(flown.t_s) and flight.simulation.sample.attitude == flown.attitude

    driver.click(maker.play)
    driver.wait(lambda: driver.live.tour)
    window.act("make_tour")
    editor = driver.shown(TourMaker)
    editor.steps.setCurrentRow(1)
    editor.steps.itemClicked.emit(editor.steps.currentItem())
    driver.wait(lambda: driver.live.is_paused and driver.live.tour.is_finished and driver.live.latest.t_s == 20)
    editor.caption.setText("Wheel 2 fails")
    editor.caption.returnPressed.emit()
    edited = load_scene(editor.path)
    assert edited.tour.steps[1].model_dump(exclude={"read_s"}) == first.model_dump(exclude={"read_s"}) | {
        "caption": "Wheel 2 fails"
    }
    assert edited.events == scene.events and load_scene(first_path) == scene


def test_no_tour_gives_a_drill_away(open_window, data_folder):
    driver = open_window("drill-two-wheels")
    live = driver.live
    for action in ("walkthrough", "make_tour"):
        driver.window.act(action)
    driver.pass_time(2)
    assert driver.live is live and not list(data_folder.glob("tours/*")) and not driver.window.findChild(TourMaker)


def test_the_recording_of_a_tour_is_edited_without_doubling_its_commands(open_window):
    driver = open_window("tour-wheels")
    window, scene = driver.window, driver.live.scene
    for step in range(1, 4):
        window.act("tour_next")
        driver.wait(lambda step=step: driver.live.tour.index == step)
    path = window.flights.recording_path
    window.choose("etna-pass")
    window.files.open(path)
    window.act("make_tour")
    add_step(driver, maker := driver.shown(TourMaker), "One more")
    edited = load_scene(maker.path)
    assert edited.events == scene.events and len(edited.tour.steps) == len(scene.tour.steps) + 1
