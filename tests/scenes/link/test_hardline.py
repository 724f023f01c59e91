from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.link.hardline import Hardline
from tests.scenes.link.linked import SUN, fly_to, states

SCRIPT = """events=[
    {at_s=3, command="fail_wheel", wheel=2},
    {at_s=4, command="schedule", execute_at_s=6, order={command="shed_load"}},
]"""


def flown(is_remote):
    flight = new_flight(load_scene("etna-pass", SCRIPT), is_remote=is_remote)
    flight.order("schedule", execute_at_s=8, order=SUN)
    flight.order("schedule", execute_at_s=900, order=SUN)
    flight.order("deploy_panels")
    flight.order("log", text="A remark is no command.")
    fly_to(flight, 10)
    return flight


def test_it_changes_nothing_in_the_flight():
    watched, alone = flown(True), flown(False)
    assert watched.events == alone.events and watched.simulation.checksum() == alone.simulation.checksum()


def test_it_follows_each_command_and_never_hears_of_a_fault():
    line = flown(True).extension(Hardline)
    assert states(line) == ["done", "accepted", "failed"] and line.ground.history[3].reason == "no panel is stowed"
    assert [each.execute_at_s for each in line.ground.history.queue] == [900]
    assert not [each for each in line.ground.events if each["source"] == "script"]
    assert line.archive.columns([], 10)[:, 0].tolist() == list(range(11))


def test_it_goes_back_with_a_rewind():
    flight = flown(True)
    flight.jump_to(flight.scene.time.tick_at(5))
    flight.order("unschedule", entry=1)
    fly_to(flight, 9)
    line = flight.extension(Hardline)
    assert states(line) == ["failed", "accepted", "failed", "done"]
    assert line.archive.columns([], 99)[:, 0].tolist() == list(range(10))
