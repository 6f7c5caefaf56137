from pathlib import Path

import eastsim
import networkx
import numpy
import pandas
import pytest

BRIEF = {"eps": 0.5, "times": [1, 4], "replicas": 6}


def test_a_rule_is_a_keyword():
    named = eastsim.equilibrium(model="duarte", sites=8, **BRIEF)
    spelt = eastsim.equilibrium(rule="2 of (s, n, w)", dimension=2, sites=8, **BRIEF)
    assert named.tables["relaxation"].equals(spelt.tables["relaxation"])
    assert spelt.tables["summary"]["rule"][0] == "2 of (N, W, S)"
    # From the master equation, solved by an independent program.
    ring = eastsim.theory.ring(
        rule="W or [-2]", sites=12, eps=0.2, softness=0.01, times=30
    )
    assert ring["P1"][0] == pytest.approx(0.23040582, abs=1e-8)
    with pytest.raises(eastsim.BadInput, match="position 7"):
        eastsim.equilibrium(rule="W and X", **BRIEF)


def test_a_named_model_takes_a_square_start():
    start = numpy.eye(5, dtype=bool)
    run = eastsim.trajectory(model="spiral", initial=start, eps=1, t_max=1, replicas=1)
    assert (run.frames()[0] == start).all()


def test_every_form_of_a_graph_gives_one_run():
    graph = networkx.gnm_random_graph(14, 30, seed=3)
    edges = numpy.array(graph.edges)
    named = networkx.relabel_nodes(graph, lambda node: f"n{node}")
    networkx.write_edgelist(named, "named.txt")
    numpy.savetxt("floats.txt", edges + 1)
    networkx.to_pandas_edgelist(graph).to_csv("frame.csv")
    expected = eastsim.equilibrium(graph=graph, **BRIEF)
    assert expected.edges().tolist() == sorted(map(sorted, graph.edges))
    for form in (
        edges,
        edges[::-1, ::-1] + 1.0,
        list(graph.edges(data=True)),
        named,
        pandas.DataFrame(edges),
        networkx.to_pandas_edgelist(graph),
        "named.txt",
        Path("floats.txt"),
        "frame.csv",
    ):
        run = eastsim.equilibrium(graph=form, **BRIEF)
        assert run.manifest == expected.manifest
        assert run.tables["relaxation"].equals(expected.tables["relaxation"])


def test_a_grid_and_a_site_with_no_edges_keep_their_places():
    grid = networkx.grid_2d_graph(3, 3, periodic=True)
    on_graph = eastsim.theory.ring(graph=grid, eps=0.4, times=2)
    on_torus = eastsim.theory.ring(model="fa", dimension=2, sites=3, eps=0.4, times=2)
    assert on_graph.to_numpy() == pytest.approx(on_torus.to_numpy(), abs=1e-9)
    graph = networkx.Graph([(0, 2), (2, 3)])
    graph.add_node(1)
    run = eastsim.quench(
        graph=graph, initial=[1, 1, 0, 0], eps=1, times=200, save_spins=True
    )
    assert run.flipped()[:, -1].all(axis=0).tolist() == [True, False, True, True]
    assert run.tables["summary"]["blocked"][0] == 0.25


def test_every_flip_on_a_random_graph_has_its_two_up_neighbours():
    run = eastsim.trajectory(
        graph="regular:4",
        threshold=2,
        sites=50,
        eps=0.6,
        t_max=30,
        replicas=2,
        save_flips=True,
    )
    assert not numpy.array_equal(run.edges(replica=0), run.edges(replica=1))
    graph = networkx.Graph(run.edges(replica=1).tolist())
    assert {degree for _, degree in graph.degree} == {4}
    flips = run.flips(replica=1)
    spins = flips.start.copy()
    assert len(flips.site) > 100
    for site in flips.site:
        assert spins[list(graph[site])].sum() >= 2
        spins[site] ^= True


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ([(0, 1), (1, 1)], "loop from 1 to itself in row 1"),
        ([(0, 1, 2.5)], "weight 2.5"),
        (networkx.Graph([(0, 1, {"weight": 3})]), "weight 3"),
        (networkx.DiGraph([(0, 1)]), "to_undirected"),
        (numpy.ones((5, 5)), "row 0 has 5 values"),
        ([(0, 1), (1, float("nan"))], "whole number or a name"),
        ([], "from 1 to"),
        (4, "networkx graph"),
        ({0: [1]}, "networkx graph"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(graph, cause):
    with pytest.raises(eastsim.BadInput, match=cause):
        eastsim.equilibrium(graph=graph, **BRIEF)
