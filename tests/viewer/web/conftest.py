from contextlib import ExitStack

import pytest

from scenes.classroom.classroom import Classroom
from scenes.loading.loader import Options, load
from tests.viewer.web.visitors import Served
from viewer.web import guards
from viewer.web.hosting import Hosting, write_page


@pytest.fixture
def serve(data_folder, monkeypatch):
    """A class on a free port of loopback."""

    def served(scene="etna-pass", *settings, crews=1):
        loaded = load(scene, Options(settings=settings))
        hosting = Hosting(lambda: Classroom.begin(loaded, crews, True, write_page), "127.0.0.1", 0, None)
        stack.callback(hosting.close, False)
        classroom = hosting.classroom
        return Served(
            hosting.server.addresses[0],
            classroom.register.secret,
            [each.entry.code for each in classroom.crews],
            classroom,
        )

    monkeypatch.setattr(guards, "REFUSAL_WAIT_S", 0.0)
    with ExitStack() as stack:
        yield served
