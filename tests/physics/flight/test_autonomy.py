"""The mode manager on its own, against the table of modes in the manual."""

import numpy as np
import pytest

from physics.events import EventLog, Reason
from physics.flight.autonomy import Rules, Situation, manage_modes
from physics.flight.energy import Cruise
from physics.flight.guidance import Aim, Goal
from physics.flight.modes import Mode, Modes, enter_mode

WELL = Situation(0.0, True, 0.0, False, 3, 0.2, 0.0, 0.1, 0.9, False, False)
ASTRAY, TUMBLING = {"error_rad": 1.0}, {"rate_rad_s": 0.2, "wheel_load": 1.0, "spin_share": 3.0}


class Manager:
    def __init__(self, mode, reason=Reason.NONE, cruise=Cruise.AUTO):
        self.modes, self.goal, self.t_s = Modes(resume=Mode.NADIR), Goal(), 0
        self.rules = Rules(
            wake_after_s=30,
            tumbling_rad_s=0.05,
            detumbled_rad_s=0.01,
            desaturate_above=0.6,
            battery_low=0.2,
            battery_recovered=0.45,
            cruise=cruise,
        )
        enter_mode(self.modes, self.goal, mode, reason, 0.0, EventLog())

    def after(self, seconds, **changes):
        """The names of the modes that it goes through."""
        seen = [self.modes.mode]
        for _ in range(seconds):
            self.t_s += 1
            manage_modes(self.rules, self.modes, self.goal, WELL._replace(**changes), self.t_s, 1.0, EventLog())
            seen += [self.modes.mode] * (self.modes.mode != seen[-1])
        return " ".join(each.name.lower() for each in seen[1:])


def test_a_release_goes_through_detumbling_to_nadir():
    manager = Manager(Mode.DORMANT)
    assert manager.after(500, **TUMBLING) == "rate_acquisition detumble" and not manager.modes.is_setback
    assert manager.after(100, has_attitude=False) == "attitude_acquisition"
    assert manager.after(100) == "nadir"


@pytest.mark.parametrize(
    ("trouble", "not_yet"),
    [({"battery": 0.15}, {"battery": 0.4}), ({"wheel_rank": 1}, {"wheel_rank": 1}), (ASTRAY, {"excess_share": 0.9})],
)
def test_safe_mode_has_a_way_out_for_each_way_in(trouble, not_yet):
    manager = Manager(Mode.NADIR)
    assert manager.after(700, **trouble) == "safe" and manager.modes.is_setback
    assert manager.after(1000, **not_yet) == ""
    assert manager.after(400) == "nadir" and not manager.modes.is_setback


def test_a_safe_mode_that_was_ordered_stays_and_is_no_setback():
    manager = Manager(Mode.SAFE, Reason.COMMANDED)
    assert manager.after(1000) == "" and not manager.modes.is_setback


def test_a_tumble_that_overwhelms_the_wheels_is_a_setback_until_it_points_again():
    manager = Manager(Mode.NADIR)
    assert manager.after(15, **TUMBLING) == manager.after(5) == ""
    assert manager.after(30, **TUMBLING) == "detumble"
    assert manager.after(40) == "attitude_acquisition" and manager.modes.is_setback


@pytest.mark.parametrize(("battery", "share", "waits_s"), [(0.9, 0.4, 6000), (0.4, 0.8, 0)])
def test_the_wheels_take_over_a_long_or_costly_detumbling(battery, share, waits_s):
    manager, spinning = Manager(Mode.DETUMBLE, Reason.TUMBLING), {"rate_rad_s": 0.03, "battery": battery}
    assert (
        manager.after(waits_s + 20, spin_share=share, **spinning) == manager.after(50, spin_share=0.9, **spinning) == ""
    )
    assert manager.after(35, spin_share=share, **spinning) == "attitude_acquisition"


@pytest.mark.parametrize(
    ("cruise", "needs_sun", "mode"),
    [
        (Cruise.AUTO, False, "nadir"),
        (Cruise.AUTO, True, "sun"),
        (Cruise.NADIR, True, "nadir"),
        (Cruise.SUN, False, "sun"),
    ],
)
def test_between_passes_it_cruises_as_it_is_set_to(cruise, needs_sun, mode):
    manager = Manager(Mode.NADIR, cruise=cruise)
    assert manager.after(10, needs_sun=needs_sun) == ("sun" if mode == "sun" else "")
    assert manager.after(10, needs_sun=needs_sun, in_pass=True) == "target"
    assert manager.after(10, needs_sun=needs_sun) == mode


@pytest.mark.parametrize(("mode", "needs_sun"), [(Mode.NADIR, True), (Mode.SUN, False)])
def test_it_leaves_an_operators_choice_alone(mode, needs_sun):
    assert Manager(mode, Reason.COMMANDED).after(100, needs_sun=needs_sun) == ""


def test_a_lost_attitude_interrupts_a_goal_and_keeps_it():
    manager = Manager(Mode.HOLD, Reason.COMMANDED)
    manager.goal.captured = True
    assert manager.after(100, has_attitude=False) == "attitude_acquisition" and manager.modes.is_setback
    assert manager.after(5) == "hold" and (manager.goal.aim, manager.goal.captured) == (Aim.INERTIAL, True)


def test_an_empty_battery_sends_it_to_sleep_and_it_wakes_into_safe_mode():
    manager = Manager(Mode.TARGET, Reason.COMMANDED)
    assert manager.after(10, battery=0.01) == "dormant" and manager.after(100, battery=0.08) == ""
    assert manager.after(100, battery=0.12) == "rate_acquisition attitude_acquisition safe"


@pytest.mark.parametrize("seed", range(12))
def test_after_any_troubles_it_goes_back_to_work(seed):
    rng, manager = np.random.default_rng(seed), Manager(Mode.NADIR)
    troubles = [ASTRAY, TUMBLING, {"battery": 0.01}, {"battery": 0.15}, {"wheel_rank": 0}, {"has_attitude": False}]
    troubles += [{"slewing": True}, {"in_pass": True}, {"excess_share": 1.0}, {"needs_sun": True}]
    for _ in range(10):
        one, other = rng.choice(troubles, 2)
        manager.after(rng.choice([3, 30, 650]), **(one | other))
    manager.after(500)
    assert manager.modes.mode == Mode.NADIR and manager.goal.aim == Aim.NADIR
