import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from physics.spacecraft.comms import ANTENNAS, LinkBudget, antenna_gain_dbi, frame_chance
from physics.spacecraft.radio import RadioFault


@pytest.mark.parametrize("antenna", ANTENNAS)
def test_an_antenna_radiates_what_it_is_given(antenna):
    mean_gain = quad(lambda cosine: 10 ** (antenna_gain_dbi(antenna, cosine) / 10), -1, 1, limit=200)[0] / 2
    assert mean_gain == pytest.approx(1, abs=0.01)  # the floor in its nulls adds a little


def test_the_budget_is_the_friis_equation_in_watts():
    draw = np.random.default_rng(1)
    for _ in range(20):
        range_m, hertz, watts, bps, merit_db = draw.uniform([4e5, 1e8, 0.1, 1e3, -20], [4e6, 9e9, 9, 1e6, 20])
        budget = LinkBudget("dipole", (0, 1, 0), hertz, watts, bps, 4800, 30, merit_db)
        received_w_k = (
            watts * 1.641 * (299_792_458 / hertz / (4 * math.pi * range_m)) ** 2 * 10 ** ((merit_db - 5) / 10)
        )
        wanted_db = 10 * math.log10(received_w_k / 1.380649e-23 / bps) - 9.6
        assert budget.margins_db((range_m, 0, 0))[1] == pytest.approx(wanted_db, abs=0.002)


def test_a_frame_gets_through_as_often_as_its_bits_do():
    assert 1 - frame_chance(0, 1) == pytest.approx(1e-5, rel=0.03)
    assert frame_chance(-2, 3000) == pytest.approx(norm.cdf(math.sqrt(2 * 10**0.76)) ** 3000)
    assert frame_chance(-math.inf, 512) < 1e-100


def test_each_fault_takes_its_own_direction():
    budget = LinkBudget("patch", (1, 0, 0), 437e6, 1, 9600, 4800, 30, -8)
    sound = np.array(budget.margins_db((1e6, 0, 0)))
    lost_db = [list(sound - budget.margins_db((1e6, 0, 0), each)) for each in RadioFault]
    assert lost_db == [[0, 0], [0, math.inf], [math.inf, 0], pytest.approx([14, 14])]
