from scenes.training.debrief import Moment
from viewer.common.debriefing import moment_text
from viewer.common.operating import worst_alarm


def test_a_station_that_goes_down_is_never_a_bare_number():
    event = {"t_s": 150.0, "source": "ground", "name": "station_down", "station": 2}
    assert worst_alarm([event], ["Svalbard", "Catania"]) == ("caution", "CAUTION: Catania is out of service")
    assert moment_text(Moment(150.0, "alarm", event)) == "Station 2 is out of service"
