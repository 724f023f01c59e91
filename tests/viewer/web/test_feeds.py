"""What a console is sent. With HYPOTHESIS_PROFILE=fuzz, the orders are fuzzed."""

import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from physics.commands import COMMANDS, Refusal
from scenes import BadInput
from scenes.classroom.roles import ROLES
from tests.helpers import anywhere, until
from tests.scenes.link.linked import LIMITED
from viewer.common.command_forms import command_from
from viewer.web.crew_feed import CrewFeed
from viewer.web.instructor_feed import InstructorFeed

WORDS = st.sampled_from(
    ["hold", "scan", "wheel1", "imager", "mpc", "events", "reset_computer", "1, 2, 3", "9" * 400, "nan", "{0}"]
)
SCALARS = (
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(codec="utf-8"), max_size=8) | WORDS
)
ORDERS = st.sampled_from([name for name, kind in COMMANDS.items() if kind.for_trainees]).flatmap(
    lambda name: st.fixed_dictionaries(
        {"command": st.just(name)},
        optional=dict.fromkeys(
            sorted(set(COMMANDS[name].model_fields) - {"command"}), SCALARS | st.lists(SCALARS, max_size=4)
        ),
    )
)


def sections_of(feed):
    feed.renew()
    return {name: json.loads(each) for name, each in feed.sections.items()}


def test_no_order_can_break_a_feed_or_a_flight(serve):
    classroom = serve().classroom
    [crew] = classroom.crews
    member, feed = crew.join("A", ROLES, bool), CrewFeed(crew)
    feeds = feed, InstructorFeed(classroom, [feed], False)

    @given(ORDERS, st.sampled_from(["", "9999:59:59"]))
    @example({"command": "unschedule", "entry": 10**400}, "")
    def attempt(order, at):
        with suppress(BadInput, Refusal):
            crew.propose(member, command := command_from(order, at))
            crew.send(member, command).result(60)
        assert all(map(sections_of, feeds)) and crew.flight.room.failure is None
        crew.entry.stack.clear()

    attempt()
    assert crew.seat.heard[0].history.commands


@pytest.mark.parametrize("seed", range(3))
def test_the_track_and_the_attitude_are_where_the_spacecraft_really_is(serve, seed):
    [crew] = serve("etna-pass", *anywhere(seed), *LIMITED[1:], "initial.mode=sun").classroom.crews
    room = crew.flight.room

    def truth_at(t_s):
        room.skip_to(t_s)
        room.catch_up()
        return room.instructors_seat.latest.sample

    room.pause(True)
    now, sections = truth_at(300), sections_of(CrewFeed(crew))
    down, against_normal = -np.array(now.position_m), np.cross(now.velocity_m_s, now.position_m)
    frame = np.array([each / np.linalg.norm(each) for each in (np.cross(against_normal, down), against_normal, down)])
    axes = frame @ Rotation.from_quat(now.attitude, scalar_first=True).as_matrix()
    assert pytest.approx(axes, abs=0.01) == np.array(sections["pose"]["axes"]).T
    assert sections["pose"]["sun"] == pytest.approx(frame @ now.sun_direction, abs=0.001)
    later = truth_at(300 + 5739 / 2)  # half an orbit at 550 km, which is the middle of what lies ahead
    latitude_deg, longitude_deg = sections["track"]["ahead"][40]
    assert (
        latitude_deg - later.latitude_deg,
        (longitude_deg - later.longitude_deg + 180) % 360 - 180,
    ) == pytest.approx((0, 0), abs=1)


def test_a_planned_pass_is_stored_and_its_pictures_show_only_once_they_are_down(serve):
    served = serve("operations", "link.loss=0")
    token, room = served.join(), served.classroom.crews[0].flight.room
    room.skip_to(60)
    coming = next(each for each in served.watch(token)["plan"]["spans"] if each["cells"][-1] == "Sakurajima")
    plan = {"do": "plan", "pass_s": coming["pass_s"]}
    assert [served.ask("/api/act", plan, token).status for _ in range(2)] == [200, 409]
    for number in (1, 2):
        assert served.ask("/api/act", {"do": "send_stacked", "number": number}, token).status == 200
    served.watch(token, lambda sections: len(sections["history"]["queue"]) == 2 and not sections["stack"])
    room.skip_to(coming["pass_s"] + 1000)
    until(lambda: room.instructors_seat.latest.sample.pictures_taken)
    assert served.ask("/api/pictures/1/visible", token=token).status == 404 and not served.watch(token)["pictures"]
    room.skip_to(53_000)
    assert "grade" in served.watch(token, lambda sections: sections["pictures"])["pictures"][-1][1]
    assert served.ask("/api/pictures/1/visible", token=token).body.startswith(b"\xff\xd8")
