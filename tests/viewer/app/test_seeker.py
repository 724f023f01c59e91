import numpy as np

from physics.spacecraft.payload.sightlines import sightlines_of
from scenes.payload.fitting import payload_of
from scenes.payload.wiring import exposure_of
from scenes.snapshot import Snapshot
from tests.helpers import fly, pixels
from viewer.dialogs.editor import SceneEditor
from viewer.world.look import Look
from viewer.world.picture import Picture
from viewer.world.pose import Pose
from viewer.world.viewpoint import payload_viewpoint


def test_a_key_switches_the_channel_and_the_panel_shows_the_measurement(open_window):
    driver = open_window("ash-search", view="payload")
    driver.window.room.pause(True)
    driver.window.room.skip_to(470)
    view, panel = driver.window.view, driver.window.page.panels["ash"]

    def shows(is_it):
        red, green, blue = driver.on_screen(view)[150:170, 230:250].mean(axis=(0, 1))
        return is_it(red, green, blue)

    driver.wait(lambda: shows(lambda red, green, blue: red > 3 * green))  # the opaque core
    driver.xdotool("key", "i")
    driver.wait(lambda: shows(lambda red, green, blue: red > green > blue > red / 2))  # brown, by daylight
    driver.xdotool("key", "i")
    driver.wait(lambda: shows(lambda red, green, blue: blue > green > red > 100))  # cold
    driver.wait(lambda: f"Height: {driver.live.latest.sample.est_ash_height_km:.1f} ±" in panel._figures.text())
    driver.live.jump_to(100)
    driver.wait(lambda: not panel._figures.text())


def test_the_editor_fits_the_seeker_and_with_it_the_panel(open_window):
    driver = open_window()
    assert "ash" not in driver.window.page.panels
    driver.window.act("edit_scene")
    editor = driver.shown(SceneEditor)
    editor.target.seeker.setChecked(True)
    driver.click(editor.fly)
    driver.wait(lambda: "ash" in driver.window.page.panels)


def test_the_window_draws_the_clouds_and_the_plume_that_the_imager_sees(world):
    flight, _ = fly("time.duration_s=490", "eruption.cloud_cover=0.4", scene="ash-search")
    exposure, now = exposure_of(flight.scene, flight.simulation.state, flight.t_s), Snapshot.of(flight)
    lines = sightlines_of(payload_of(flight).world, exposure.camera, exposure.sun, flight.t_s)
    picture, pose = Picture(world, flight.scene, flight.eruption), Pose.of(now)
    viewpoint = payload_viewpoint(pose.position_km, pose.camera, flight.scene.spacecraft.imager.field_of_view_deg)
    red, _, blue = np.moveaxis(pixels(picture.scenery(viewpoint, pose, 256, 256)), -1, 0)
    is_open_sea = (lines.ash.depth[0] < 0.01) & (lines.ground[4] == 0)
    depth = lines.decks[0].depth[0]
    assert (red > 110)[is_open_sea & (depth > 2)].mean() > 0.95 and (red > 110)[
        is_open_sea & (depth == 0)
    ].mean() < 0.05
    assert (red > blue)[lines.ash.depth[0] > 2].mean() > 0.95

    look, hidden = Look("orbit", set()), Pose.of(now.for_trainee)
    red, _, blue = np.moveaxis(pixels(picture.image(viewpoint, hidden, look, (256, 256))), -1, 0)
    assert (red > blue + 10)[lines.ash.depth[0] > 2].mean() < 0.05
    picture.close()
