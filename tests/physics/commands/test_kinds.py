"""Each kind of input changes only its own side of the bus."""

import tomllib

import numpy as np
import pytest

from physics.commands import COMMANDS, make_command
from physics.commands.base import Note, Telecommand, WorldCommand
from physics.commands.torques import Stick
from physics.model import State
from tests.helpers import RELEASE, fly

ON_BOARD = {"software", "demands", "log"}
SCRIPT = tomllib.loads((RELEASE / "every-key-drill.toml").read_text())["events"]
EXAMPLES = [make_command(**{key: value for key, value in each.items() if key != "at_s"}) for each in SCRIPT]


def changed_by(command):
    simulation = fly("time.duration_s=5")[0].simulation
    before = simulation.checkpoint().memory.view(State.dtype)
    command.apply(simulation.model, simulation.state)
    after = simulation.state.memory.view(State.dtype)
    return {name for name in State.dtype.names if not np.array_equal(before[name].tobytes(), after[name].tobytes())}


def test_every_command_is_of_one_kind_but_the_stick_which_is_of_two():
    counts = {
        name: sum(issubclass(kind, each) for each in (Telecommand, WorldCommand, Note))
        for name, kind in COMMANDS.items()
    }
    assert counts == dict.fromkeys(COMMANDS, 1) | {"stick": 2}


@pytest.mark.parametrize("command", EXAMPLES, ids=lambda each: each.command)
def test_a_command_stays_on_its_own_side(command):
    if isinstance(command, Note):
        assert not changed_by(command)
    elif isinstance(command, Telecommand):
        assert changed_by(command.from_the_ground()) <= ON_BOARD
    elif command.command.startswith("restore_"):  # a repair is announced
        assert not command.for_trainees
    else:
        changed = changed_by(command)
        assert changed and not changed & ON_BOARD and not command.for_trainees


def test_the_stick_pushes_and_steers():
    assert changed_by(Stick(roll=1.0)) == {"pushes", "software"}
