import pytest

from physics.outputs.schedule import next_row_tick, row_ticks


@pytest.mark.parametrize("spacing", [1, 1.5, 2.5, 10 / 3, 50])
def test_the_next_row_is_the_same_from_any_tick_before_it(spacing):
    ticks = sorted({int(count * spacing + 0.5) for count in range(1, 300)})
    assert row_ticks(0, ticks[-1], spacing).tolist() == ticks
    assert [next_row_tick(each, spacing) for each in range(250)] == [
        next(each for each in ticks if each > now) for now in range(250)
    ]
