import numpy as np

from physics.environment.field_lines import field_line
from physics.environment.harmonics import potential_gradient
from tests.helpers import fly


def test_a_field_line_follows_the_field_from_ground_to_ground():
    field = fly("time.duration_s=0")[0].simulation.state.ephemeris.field
    line = field_line(field, 13, (9e6, 2e6, 1e6))
    chords = np.diff(line, axis=0)
    along = np.array([potential_gradient(field, 13, each) for each in (line[1:] + line[:-1]) / 2])
    assert (
        np.sum(chords * along, axis=1) / np.linalg.norm(chords, axis=1) / np.linalg.norm(along, axis=1)
    ).min() > 0.9999
    assert line[0, 2] < 0 < line[-1, 2] and np.linalg.norm(line[[0, -1]], axis=1).max() < 6.4e6
