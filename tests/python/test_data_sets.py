"""Sweeps, trajectories and exported files, as arrays."""

import json
import subprocess

import eastsim
import numpy as np
import pytest
from matplotlib import pyplot


def test_a_sweep_takes_a_dict_and_its_points_are_chosen_by_value():
    softness = np.logspace(-2.5, -1.5, 2)
    run = eastsim.equilibrium(
        eps=[0.5, 0.4],
        sweep={"softness": softness, "right_weight": 0.5},
        sites=200,
        replicas=8,
    )
    assert list(run.tables["summary"]["softness"]) == list(np.repeat(softness, 2))
    alone = eastsim.equilibrium(
        eps=0.4,
        softness=softness[1],
        right_weight=0.5,
        independent=True,
        sites=200,
        replicas=8,
    )
    own = run.tallies(eps=0.4, softness=softness[1])
    assert np.array_equal(own["up"], alone.tallies()["up"])
    figure = run.plot("relaxation", softness=softness[1])
    assert "softness 0.03162" in figure.texts[0].get_text()
    assert len(run.plot("softness", eps=0.5).axes[0].containers) == 1
    assert run.timing["events"] > 0
    with pytest.raises(eastsim.BadInput, match="where NAME is softness"):
        eastsim.equilibrium(eps=0.5, sweep={"seed": [1, 2]})
    pyplot.close("all")


@pytest.fixture
def lattice():
    start = np.zeros((6, 6), dtype=bool)
    start[1, 4] = True
    return eastsim.trajectory(
        model="fa",
        dimension=2,
        initial=start,
        eps=0.3,
        t_max=9,
        frames=4,
        replicas=4,
        save_flips=True,
        save_spins=True,
    )


def test_flips_played_back_give_the_spins_in_the_shape_of_the_lattice(lattice):
    spins = lattice.spins()
    assert spins.shape == (4, 4, 6, 6)
    assert lattice.spins(shaped=False).shape == (4, 4, 36)
    assert np.array_equal(lattice.frames(), spins[0])
    flips = lattice.flips(replica=2)
    assert np.argwhere(flips.start).tolist() == [[1, 4]]
    assert len(flips.t) == lattice.tables["counts"]["flips"][2] > 0
    for frame, time in enumerate([0, 3, 6, 9]):
        now = flips.start.copy()
        now.flat[flips.site[flips.t <= time]] = flips.up[flips.t <= time]
        assert np.array_equal(now, spins[2, frame])
    with pytest.raises(eastsim.BadInput, match="no finished replica 4"):
        lattice.flips(replica=4)

    picture = lattice.plot("snapshots").axes[-1].images[0].get_array()
    assert np.array_equal(picture == 2, spins[0, -1])
    assert lattice.animation().to_jshtml().count("data:image/png") == 4
    pyplot.close("all")


READER = """
import h5py, json
point = h5py.File("run.h5")["eps=0.3"]
print(json.dumps({name: [list(data.attrs["axes"]), data[:].tolist()] for name, data in point.items()}))
"""


def test_an_exported_file_names_its_axes_and_holds_the_same_arrays(lattice):
    lattice.export("run.h5", unpack=True)
    # It is the system's Python that has h5py.
    reading = subprocess.run(
        ["/usr/bin/python3", "-c", READER], check=True, capture_output=True
    )
    datasets = json.loads(reading.stdout)
    for axes, values in datasets.values():
        assert len(axes) == np.ndim(values)
    assert datasets["spins"][0] == ["replica", "sample", "y", "x"]
    assert np.array_equal(datasets["spins"][1], lattice.spins(shaped=True))
    flips = lattice.flips(replica=1)
    first, end = datasets["first_flip"][1][1:3]
    assert datasets["flip_time"][1][first:end] == list(flips.t)
    assert datasets["flip_site"][1][first:end] == list(flips.site)
    assert np.array_equal(datasets["start"][1][1], flips.start)
