from contextlib import closing

from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from scenes import load_scene
from scenes.classroom.register import unfinished
from scenes.packets.gateway import Wording
from scenes.packets.port import Ports, opened_port
from tests.scenes.packets.ground_software import GroundSoftware, kind
from tests.viewer.web.visitors import Served
from viewer.app.window import Window
from viewer.common.sentences import order_text, sentence
from viewer.dialogs.classroom import ClassDialog, NewClassDialog


def test_the_window_hosts_a_class_and_shows_a_crew_to_the_projector(open_window):
    driver = open_window()
    teaching = driver.window.teaching
    driver.window.act("classroom")
    dialog = driver.shown(NewClassDialog)
    dialog.scene.setCurrentIndex(dialog.scene.findData("drill-seized-wheel"))
    dialog.crews.setValue(2)
    driver.click(dialog.start)
    dialog, classroom = driver.shown(ClassDialog), teaching.hosting.classroom
    served = Served(
        teaching.hosting.server.addresses[0], classroom.register.secret, [each.entry.code for each in classroom.crews]
    )
    assert (
        served.address.startswith("http://127.0.0.1:")
        and served.address in dialog.address.text()
        and driver.live.is_paused
    )
    token = served.join("<b>A</b>", crew=2)
    served.instruct("thaw")

    driver.click(dialog.projecting[1])
    view = driver.wait(lambda: teaching.projector and teaching.projector.view)
    driver.wait(lambda: view.has_shown and view.pose().t_s > 0)
    assert view.look.caption == "Crew 2" and driver.on_screen(view).std() > 10
    QTest.keyClick(teaching.projector, Qt.Key.Key_V)
    assert classroom.view == "orbit"
    served.instruct("project", crew=1)
    driver.wait(lambda: teaching.projector.view.look.caption == "Crew 1")
    served.instruct("project")
    driver.wait(lambda: teaching.projector is None)

    teaching.close()
    driver.window.act("classroom")
    driver.click(driver.shown(NewClassDialog).resume)
    served = served._replace(address=teaching.hosting.server.addresses[0])
    assert served.ask("/api/seat", token=token).json["name"] == "<b>A</b>"
    for _ in range(2):
        assert teaching.hosting
        driver.click(driver.shown(ClassDialog).end)
    assert teaching.hosting is None and not unfinished()
    assert [each.name for each in classroom.folder.glob("*.html")] == ["crew-2-flight-1.html"]


def test_ground_software_flies_the_window_from_one_flight_to_the_next(open_window):
    with opened_port(scene := load_scene("etna-pass"), Ports(0), Wording(sentence, order_text)) as (port, ports):
        driver = open_window(kind=lambda *arguments: Window(*arguments, port))
        ground = GroundSoftware(ports.packets, scene)
        with closing(ground.socket):
            for _ in range(2):
                assert kind(ground.reports(ground.send(128, 1, bytes([ground.number_of("mode", "sun")])))[-1]) == (1, 7)
                driver.wait(lambda: [each["by"] for each in driver.logged("set_mode")] == ["the ground software"])
                driver.window.act("restart")
                driver.wait(lambda: not driver.logged("set_mode"))
