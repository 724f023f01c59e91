from physics.commands import Refusal, make_command
from scenes import load_scene
from scenes.results.summary import results_of
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.runtime.log import Sent


class Counter(Extension):
    """Counts every hundredth tick, sends a note at the fifth, and waits at the fiftieth."""

    memory = 0

    def next_stop(self, tick):
        return tick // 100 * 100 + 100

    def observe(self, tick, sample, has_halted):
        self.memory += tick > 0 and tick % 100 == 0

    def act(self, tick, sample, is_new):
        return [Sent(tick, "script", make_command("acknowledge"))] if tick == 500 and is_new else []

    def admit(self, command, source, t_s):
        if command.command == "shed_load":
            raise Refusal("not today")
        return None if command.command == "set_mode" else command

    def holds(self, sample):
        return self.memory == 50

    def results(self, t_s, rewound):
        return {"count": self.memory}


def test_an_extension_goes_back_with_the_flight_and_only_a_jump_passes_its_hold():
    flight = Flight(load_scene(), None, None, [counter := Counter()])
    flight.advance_ticks(9000)
    assert flight.tick == 5000 and flight.is_holding
    for tick in (1730, 420, 6000, 3000):
        flight.jump_to(tick)
        assert counter.memory == results_of(flight)["count"] == tick // 100
    assert [each["t_s"] for each in flight.events if each["name"] == "acknowledge"] == [10] and not flight.rewound


def test_an_extension_can_refuse_a_command_or_keep_it_from_the_spacecraft():
    flight = Flight(load_scene(), None, None, [Counter()])
    before = flight.simulation.checkpoint()
    assert [flight.order("shed_load"), flight.order("set_mode", mode="sun")] == ["not today", None]
    assert (flight.simulation.state.memory == before.memory).all()
