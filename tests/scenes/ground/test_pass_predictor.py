import numpy as np
import pytest

from scenes.ground.pass_predictor import PassPredictor
from tests.helpers import fly


@pytest.mark.parametrize("volcano", ["Etna", "Fuego", "Merapi"])
def test_a_pass_and_an_eclipse_come_when_they_were_predicted(volcano):
    settings = (f"target.volcano={volcano}", "time={start_at_pass=true, step_s=0.1}")
    flight, _ = fly(*settings, "time.duration_s=0")
    predictor = PassPredictor(flight.scene, flight.eruption.track, volcano)
    predictor.keep_up(flight.simulation.sample)
    _, rows = fly(*settings, "time.duration_s=5600")
    coming, eclipse = predictor.next_pass(0), next(each for each in predictor.spans if each.kind == "eclipse")
    first = rows[rows["t_s"] < 2000]
    in_sight_s, dark_s = first["t_s"][first["target_elevation_deg"] > 0], rows["t_s"][rows["sunlit"] < 0.5]
    np.testing.assert_allclose([coming.start_s, coming.end_s], in_sight_s[[0, -1]], atol=3)
    np.testing.assert_allclose([eclipse.start_s, eclipse.end_s], dark_s[[0, -1]], atol=10)
    assert coming.peak_deg == pytest.approx(first["target_elevation_deg"].max(), abs=1)
