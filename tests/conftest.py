import gc
import os
import subprocess
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.depth import at_depth

os.environ["ASHWATCH_DATA"] = tempfile.mkdtemp(prefix="ashwatch-test-")
os.environ.update(LANGUAGE="en", SDL_AUDIODRIVER="dummy")  # whatever the machine speaks, and in silence
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    max_examples=at_depth(30, 100),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("fuzz", settings.get_profile("seeded"), derandomize=False, max_examples=40_000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


def pytest_collection_modifyitems(items):
    """A file that ran alone at the end would leave a core idle."""
    items.sort(key=lambda each: not each.get_closest_marker("long"))


def pytest_collection_finish():
    gc.freeze()  # or every full collection goes through all that was imported


@pytest.fixture
def samples():
    if "ASHWATCH_SAMPLES" not in os.environ:
        pytest.skip("ASHWATCH_SAMPLES names no folder of real files")
    return Path(os.environ["ASHWATCH_SAMPLES"])


@pytest.fixture
def data_folder(monkeypatch, tmp_path):
    """An empty one, in place of the user's."""
    from scenes.common.folders import data_folder

    monkeypatch.setenv("ASHWATCH_DATA", str(tmp_path / "data"))
    data_folder.cache_clear()
    return data_folder()


@pytest.fixture(scope="session")
def application():
    """Qt, on an X server of our own that ends with us."""
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-terminate"]
    server = subprocess.Popen(command, pass_fds=[writer], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        os.environ.update(DISPLAY=f":{pipe.readline().strip()}", QT_QPA_PLATFORM="xcb")
    from PyQt6.QtWidgets import QApplication

    from viewer.widgets.theme import apply_theme

    app = QApplication(["ashwatch"])
    app.server = server
    apply_theme(app)
    return app


@pytest.fixture(scope="session")
def world(application):
    from viewer.graphics.contexts import context_for_windows
    from viewer.world.picture import World

    made = World(context_for_windows())
    yield made
    made.canvas.close()


@pytest.fixture(autouse=True)
def in_english():
    yield
    from scenes.languages.catalogues import Language
    from scenes.languages.translating import speak

    speak(Language())
