import numpy as np

from scenes import load_scene
from scenes.dictionary.parameters import PARAMETERS
from viewer.widgets.plots import TimePlots


def test_units_on_one_plot_share_its_states(application):
    first, second = (PARAMETERS[f"wheel{number}_status"] for number in (1, 2))
    healthy, caution, isolated = (first.states.index(each) for each in ("healthy", "caution", "isolated"))
    plots = TimePlots(load_scene("etna-pass"))
    plots.choose([PARAMETERS["load_w"], first, second])
    plots.show_columns(
        np.array([[0, 3, healthy, healthy], [10, 4, isolated, caution], [20, 5, isolated, healthy]], float)
    )

    plot = plots.getItem(1, 0)
    names, (low, high) = dict(plot.getAxis("left")._tickLevels[0]), plot.viewRange()[1]
    assert list(plots.curves[0].yData) == [3, 4, 5]
    assert [[names[rank] for rank in each.yData] for each in plots.curves[1:]] == [
        ["healthy", "isolated", "isolated"],
        ["healthy", "caution", "healthy"],
    ]
    assert all(low < rank < high for rank in names)
