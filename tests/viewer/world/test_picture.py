"""The picture against the physics."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import erfa
import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

from scenes.snapshot import Snapshot
from tests.helpers import NO_OPENGL, ashwatch, fly, pixels, rotations
from viewer.world.look import Look
from viewer.world.picture import Picture
from viewer.world.pose import Pose, across, ground_range_km, unit
from viewer.world.viewpoint import Director, Viewpoint, payload_viewpoint

pytestmark = pytest.mark.long

NO_DISPLAY = {"DISPLAY": "", "QT_QPA_PLATFORM": ""}


@pytest.fixture
def staged(world):
    pictures = []

    def stage(*settings, t_s=0):
        flight, rows = fly(f"time.duration_s={t_s}", *settings)
        pictures.append(Picture(world, flight.scene, flight.eruption))
        return pictures[-1], Pose.of(Snapshot.of(flight)), rows[-1]

    yield stage
    for each in pictures:
        each.close()


def fixed_km(latitude_deg, longitude_deg, height_km=0):
    return erfa.gd2gc(1, np.radians(longitude_deg), np.radians(latitude_deg), 1e3 * height_km) / 1e3


def test_the_cloud_falls_on_the_pixel_that_geometry_predicts(staged):
    over_sea = ("target={latitude_deg=39.5, longitude_deg=12.5, wind_m_s=0, cloud_age_s=0}", "flight.autonomy=false")
    picture, pose, row = staged(*over_sea, "initial.mode=nadir", t_s=450)
    _, empty, _ = empty_stage = staged(*over_sea, "target.height_km=0", "initial.mode=nadir", t_s=450)
    viewpoint = payload_viewpoint(pose.position_km, pose.body, 40)
    change = np.abs(
        pixels(picture.scenery(viewpoint, pose, 400, 400)) - pixels(empty_stage[0].scenery(viewpoint, empty, 400, 400))
    ).sum(axis=2)
    sight = rotations(row["attitude"]).inv().apply(pose.to_fixed.T @ fixed_km(39.5, 12.5, 9) - row["position_m"] / 1e3)
    expected = 200 + 200 / np.tan(np.radians(20)) * np.array([-sight[0], sight[1]]) / sight[2]
    assert np.linalg.norm(expected - 200) > 50
    assert np.linalg.norm(np.argwhere(change > 120).mean(axis=0) - expected) < 6


@pytest.mark.parametrize(
    ("land", "sea"), [((38.0, 12.62), (38.0, 12.45)), ((-25.0, 14.95), (-25.0, 14.7)), ((24.0, 57.0), (24.1, 57.15))]
)
def test_a_known_coast_lies_at_its_coordinates(land, sea, staged):
    picture, pose, _ = staged()

    def redness(place):
        up = unit(fixed_km(*place))
        east = across(np.array([0, 0, 1.0]), up)
        viewpoint = Viewpoint(fixed_km(*place, 500), np.array([east, across(up, east), up]), 0.002, 0)
        red, _, blue = pixels(
            picture.scenery(viewpoint, replace(pose, sun=unit(up + east), cloud_km=fixed_km(*place)), 16, 16)
        ).mean(axis=(0, 1))
        return red / blue

    assert redness(land) > 0.9 > 0.6 > redness(sea)


def test_the_lit_side_of_the_earth_faces_the_sun(staged):
    picture, pose, row = staged()
    sun = pose.to_fixed @ row["sun_direction"]
    back = across(sun, np.array([0, 0, 1.0]))
    image = pixels(
        picture.scenery(Viewpoint(3e4 * back, np.array([sun, across(back, sun), back]), 0.25, 0), pose, 200, 200)
    )
    assert image[60:140, 125:165].mean() > 3 * image[60:140, 35:75].mean()


def test_the_satellite_is_dark_in_eclipse(staged):
    def brightness(t_s):
        picture, pose, row = staged("initial.mode=sun", t_s=t_s)
        viewpoint = Director(30, "cutaway").viewpoint(pose, 0)
        image = pixels(picture.image(viewpoint, pose, Look("chase", set()), (400, 300)))
        return row["sunlit"], image[120:180, 170:210].mean()

    (by_day, lit), (by_night, dark) = brightness(200), brightness(3400)
    assert (by_day, by_night) == (1, 0) and dark < lit / 3


@pytest.mark.parametrize("view", ["chase", "orbit", "target", "cutaway"])
def test_labels_never_collide(view, staged):
    picture, pose, _ = staged(t_s=430)
    picture.image(Director(30, view).viewpoint(pose, 0), pose, Look(view), (900, 520))
    assert len(picture.label_areas) >= 3
    assert not any(one.intersects(other) for one, other in combinations(picture.label_areas, 2))


def test_six_wheels_are_all_named_in_a_small_view(staged):
    picture, pose, _ = staged("spacecraft.wheels.axes=[[1,0,0],[0,1,0],[0,0,1],[1,1,1],[1,-1,1],[-1,1,1]]", t_s=30)
    look = Look("cutaway", {"labels", "status", "ball", "inset"})
    picture.image(Director(30, "cutaway").viewpoint(pose, 0), pose, look, (760, 350))
    assert len(picture.label_areas) == 6


def test_stills_and_films_need_no_display(tmp_path):
    assert (
        ashwatch("render", "etna-pass", "--out", tmp_path / "a.png", "--size", "321x200", env=NO_DISPLAY).returncode
        == 0
    )
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (321, 200) and np.asarray(image).std() > 25
    assert (
        ashwatch(
            "render",
            "tour-wheels",
            "--out",
            tmp_path / "a.mp4",
            "--size",
            "321x200",
            "--length",
            1,
            "--fps",
            10,
            env=NO_DISPLAY,
        ).returncode
        == 0
    )
    assert imageio_ffmpeg.count_frames_and_secs(str(tmp_path / "a.mp4"))[0] == 10


def test_with_no_font_on_the_system_text_is_still_text(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    no_fonts, stills = NO_DISPLAY | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}, []
    for title in ("Etna", "Fuji"):  # as boxes, they would be the same
        words = ("--set", f"title={title}", "--size", "640x480", "--at", 0, "--quality", "low")
        assert ashwatch("render", "etna-pass", *words, "--out", tmp_path / f"{title}.png", env=no_fonts).returncode == 0
        with Image.open(tmp_path / f"{title}.png") as image:
            stills.append(np.asarray(image.convert("L"), float))
    assert (np.abs(stills[0] - stills[1]) > 50).sum() > 20


def test_stars_lie_where_the_catalogue_puts_them_and_not_before_the_earth(staged):
    picture, pose, _ = staged()
    sirius = pose.to_fixed @ erfa.s2c(*np.radians([101.287, -16.716]))
    right, size = across(sirius, np.array([0, 0, 1.0])), (201, 201)
    axes, dark = (
        np.array([right, across(-sirius, right), -sirius]),
        replace(pose, sun=sirius * -1, position_km=7000 * right, velocity_km_s=7 * sirius),
    )

    def middle(position_km, pose):
        return pixels(picture.image(Viewpoint(position_km, axes, 0.2, 0), pose, Look(shown=set()), size))[
            90:111, 90:111
        ]

    clear = middle(3e4 * right, dark).min(axis=2)
    assert clear[10, 10] > 180 and np.abs(np.argwhere(clear > 120) - 10).max() <= 1
    assert middle(-3e4 * sirius, replace(dark, sun=sirius)).min(axis=2).max() < 90


def test_the_places_that_are_in_sight_are_those_that_a_ray_reaches():
    generator = np.random.default_rng(1)
    for height_km in (6, 470, 30_000):
        viewpoint = Viewpoint(fixed_km(*generator.uniform(-90, 90, 2), height_km), np.eye(3), 1, 0)
        places_km = unit(generator.normal(size=(5000, 3))) * generator.uniform(6300, 9000, (5000, 1))
        lines = places_km - viewpoint.position_km
        reached = ground_range_km(viewpoint.position_km, unit(lines)) - np.linalg.norm(lines, axis=1) > -1
        assert 100 < reached.sum() < 4900 and (viewpoint.sees(places_km) == reached).all()


def test_a_new_coast_is_made_while_the_last_cannot_be_deleted(staged, monkeypatch):
    """As on Windows, where a file that is open stays."""
    picture, _, _ = staged()
    assert picture._coast.pixels.flags.owndata

    def refuse(path, missing_ok=False, unlink=Path.unlink):
        if path.name.startswith("map-coast"):
            raise PermissionError(32, "in use")
        unlink(path, missing_ok)

    monkeypatch.setattr(Path, "unlink", refuse)
    assert not np.array_equal(staged("target.volcano='Fuego'")[0]._coast.pixels, picture._coast.pixels)


def test_with_no_opengl_it_says_what_to_do(tmp_path):
    result = ashwatch("render", "etna-pass", "--out", tmp_path / "a.png", env=NO_DISPLAY | NO_OPENGL)
    assert result.returncode == 1 and "libgl1-mesa-dri" in result.stderr
