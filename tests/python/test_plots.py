"""Figures in matplotlib: their axes, their shapes, and where they are drawn."""

import eastsim
import numpy as np
import pytest
from matplotlib import pyplot


@pytest.fixture(autouse=True)
def closing():
    yield
    pyplot.close("all")


def numbers_on(axis):
    low, high = axis.get_view_interval()
    return [
        tick.label1.get_text()
        for tick in axis.get_major_ticks()
        if low <= tick.get_loc() <= high
    ]


def test_a_short_logarithmic_axis_has_numbers():
    run = eastsim.equilibrium(eps=[0.5, 0.48], sites=999)
    figure = run.plot("tau")
    figure.canvas.draw()
    assert figure.axes[0].get_yscale() == "log"
    assert len(set(numbers_on(figure.axes[0].yaxis))) >= 3


def test_maps_are_square_and_side_by_side():
    run = eastsim.equilibrium(model="fa", dimension=2, sites=32, eps=0.2, replicas=1)
    figure = run.plot("map")
    figure.canvas.draw()
    boxes = [axes.get_window_extent() for axes in figure.axes]
    assert len(boxes) == 3 and boxes[0].x1 < boxes[1].x0
    assert all(box.width == pytest.approx(box.height) for box in boxes)
    figure, axes = pyplot.subplots()
    assert run.plot("map", ax=axes) is figure
    assert sum(part.get_visible() for part in figure.axes) == 3
    with pytest.raises(eastsim.BadInput, match="ax takes .* 3 of them"):
        run.plot("map", ax=pyplot.subplots(2)[1])


def test_one_point_of_a_sweep_goes_on_given_axes():
    sweep = np.linspace(0.1, 0.5, 9)
    run = eastsim.quench(eps=sweep, sites=999, times=[1, 9], replicas=4)
    figure, (left, right) = pyplot.subplots(1, 2)
    assert run.plot("density", eps=sweep[4], ax=left) is figure
    table = run.tables["density"]
    expected = table[table["eps"] == sweep[4]]["density"]
    assert np.allclose(left.lines[0].get_ydata(), expected, rtol=1e-11)
    assert len(figure.axes) == 2 and len(pyplot.get_fignums()) == 1
    # The command draws this figure for only six of the nine.
    for point, eps in zip(run.points, sweep):
        run.plot("domains", point, ax=right)
        assert right.get_title().endswith(f"ε = {eps:.4g}")
    with pytest.raises(eastsim.BadInput, match="eps=0.7 fits none"):
        run.plot(eps=0.7)
