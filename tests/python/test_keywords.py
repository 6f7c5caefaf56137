"""The forms that keywords take, and those that they refuse."""

import inspect
import itertools
import os
import re
import warnings
from datetime import timedelta
from fractions import Fraction
from pathlib import Path

import eastsim
import numpy as np
import pandas as pd
import pytest

BASE = {"eps": 0.3, "sites": 64, "t_max": 10, "replicas": 2}
FUNCTIONS = [
    getattr(eastsim._experiments, name) for name in eastsim._experiments.__all__
]
FUNCTIONS += [getattr(eastsim.theory, name) for name in eastsim.theory.__all__]


@pytest.mark.parametrize(
    "eps",
    [
        (0.3, 0.1),
        np.array([0.3, 0.1]),
        np.array([0.3, 0.1], dtype=np.float32),
        pd.Series([0.3, 0.1], index=[5, 9]),
        (x / 10 for x in (3, 1)),
        [Fraction(3, 10), np.float64(0.1)],
        "0.3,0.1",
        "0.3:0.1:2",
    ],
)
def test_a_list_in_any_form(eps):
    assert eastsim.equilibrium(**BASE | {"eps": eps}).points == ["eps=0.3", "eps=0.1"]


@pytest.mark.parametrize(
    "sites", [4096, 4096.0, np.int16(4096), np.array(4096), "2^12"]
)
def test_a_count_in_any_form(sites):
    assert (
        eastsim.equilibrium(**BASE | {"sites": sites}).manifest["parameters"]["sites"]
        == 4096
    )


def test_files_and_arrays_give_the_same():
    Path("spins, mine.txt").write_text("0 1 1 0 1\r\n", encoding="utf-16")
    Path("run.toml").write_text(
        'eps = 0.2\neps0 = 3\nt-max = 5\nout = "kept"\nreplicas = 2'
    )
    from_file = eastsim.quench(config=Path("run.toml"), initial=Path("spins, mine.txt"))
    from_list = eastsim.quench(config="run.toml", initial=[0, 1, 1, 0, 1], out="other")
    assert from_file.path == Path("kept").absolute()
    assert from_file.tables["density"].equals(from_list.tables["density"])
    start = eastsim.theory.coarsening(stages=0, initial=np.array([0.25, 0.75]))
    assert list(start["P"][:2]) == [0.25, 0.75]


def test_a_users_text_stays_as_it_is():
    name = os.fsdecode(b"--t-max \xff $(x)")
    assert eastsim.load(eastsim.equilibrium(**BASE, out=name).path).complete
    assert Path(name, "manifest.json").exists()
    with pytest.raises(eastsim.BadInput, match="--t-max .* is not a run folder"):
        eastsim.load(name + "2")


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        *[
            ("eps", v)
            for v in (
                -1,
                float("nan"),
                np.inf,
                [],
                [0.3, 0.3],
                [[0.3]],
                1j,
                True,
                "warm",
                {0.3: 1},
                [0.3, None],
            )
        ],
        *[("sites", v) for v in (1, 64.5, 10**400, [64, 32], object())],
        *[("seed", v) for v in (-1, 2**64, 0.5)],
        *[("engine", v) for v in ("fast", 3, "")],
        *[("out", v) for v in (3, "", "a\0b")],
        ("eps", itertools.count(1)),
        ("t_max", 1e30),
        ("times", [1]),
        ("save_spins", "no"),
        ("save_spins", np.ones(3)),
        ("time_limit", timedelta(-1)),
        ("shard", (2, 2)),
        ("backend", "tpu"),
        ("config", "absent.toml"),
        ("max_distance", 1000),
    ],
)
def test_bad_input_names_its_keyword(keyword, value):
    with pytest.raises(ValueError, match=rf"\b{keyword}\b") as caught:
        eastsim.equilibrium(**BASE | {keyword: value})
    assert isinstance(caught.value, eastsim.BadInput)
    assert "--" not in str(caught.value)
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "spins",
    [
        [0, 2],
        [1],
        [0, 0],
        [],
        np.ones((2, 3)),
        ["0", "1"],
        [[1], [1, 0]],
        1,
        [1, np.nan],
    ],
)
def test_bad_spins_name_their_keyword(spins):
    with pytest.raises(eastsim.BadInput, match="initial"):
        eastsim.quench(eps=0.1, t_max=1, initial=spins)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_value_of_any_keyword_ends_the_interpreter(function):
    with pytest.raises(eastsim.BadInput, match="eastsim_absent"):
        function(eastsim_absent=1)
    for keyword in inspect.signature(function).parameters:
        for value in (object(), [[None]], float("nan"), -1e308):
            with pytest.raises(eastsim.BadInput, match=keyword):
                function(**{keyword: value})


def test_an_unknown_keyword_is_refused_with_the_nearest():
    with pytest.raises(ValueError, match="no keyword 'tmax'; did you mean 't_max'"):
        eastsim.equilibrium(eps=0.3, tmax=9)
    with pytest.raises(TypeError, match="theory.ring has no keyword 'ε'"):
        eastsim.theory.ring(ε=0.3)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_keywords_docstring_and_stub_are_the_commands_flags(function, command):
    is_theory = function.__module__ == "eastsim.theory"
    flags = re.findall(
        r"^  --([a-z0-9-]+)",
        command(f"{'theory' * is_theory} {function.__name__} --help"),
        re.MULTILINE,
    )
    keywords = list(inspect.signature(function).parameters)
    assert flags and sorted(keywords) == sorted(f.replace("-", "_") for f in flags)
    assert re.findall(r"^(\w+) : ", function.__doc__, re.MULTILINE) == keywords
    stub = Path(eastsim.__file__).with_name(
        "theory.pyi" if is_theory else "_experiments.pyi"
    )
    assert f"def {function.__name__}{inspect.signature(function)}" in stub.read_text()


def test_warnings_point_at_the_caller_and_can_be_errors():
    with pytest.warns(eastsim.EastsimWarning) as caught:
        eastsim.equilibrium(**BASE)
    assert any(
        "tau is empty" in str(w.message) and "t_max" in str(w.message) for w in caught
    )
    assert {w.filename for w in caught} == {__file__}
    warnings.simplefilter("error", eastsim.EastsimWarning)
    with pytest.raises(eastsim.EastsimWarning, match="more than a day"):
        eastsim.equilibrium(eps=0.3, t_max=1e12)


def test_other_failures_have_pythons_usual_types():
    Path("file").touch()
    with pytest.raises(OSError, match="file"):
        eastsim.equilibrium(**BASE).export("file/all.h5")
    with pytest.raises(eastsim.Unresolved):
        eastsim.theory.gap(eps=1e-6, sites=13)


@pytest.mark.parametrize(
    ("keyword", "meant"),
    {
        "T": "temperature",
        "L": "sites",
        "N": "sites",
        "n_jobs": "threads",
        "random_state": "seed",
        "n_replicas": "replicas",
        "Sites": "sites",
    }.items(),
)
def test_the_names_of_papers_and_other_packages_are_known(keyword, meant):
    with pytest.raises(eastsim.UnknownKeyword, match=f"did you mean '{meant}'"):
        eastsim.equilibrium(**{keyword: 1})


def test_nothing_unrelated_is_suggested():
    for keyword in ("verbose", "beta", "q"):
        with pytest.raises(eastsim.UnknownKeyword, match="lists them$"):
            eastsim.equilibrium(**{keyword: 1})


def test_a_docstring_gives_each_range_once():
    assert eastsim.equilibrium.__doc__.count("1e+17") == 1


@pytest.mark.parametrize(
    "start",
    [
        pd.Series({1: 0.5, 4: 0.5}),
        pd.Series({4: 0.5, 1: 0.5}, dtype=np.float32),
        pd.Series([0.5, 0, 0, 0.5]),
        pd.Series([1, 4, 4, 1]).value_counts(normalize=True),
        {1: 0.5, 4: 0.5},
        pd.DataFrame({"P": [0.5, 0.5], "d": [1, 4]}),
    ],
)
def test_a_distribution_keeps_its_lengths(start):
    means = eastsim.theory.coarsening(stages=0, means=True, initial=start)
    assert means["mean_length"][0] == 2.5


@pytest.mark.parametrize(
    "start",
    [pd.Series({0: 0.5, 4: 0.5}), pd.Series({"a": 1.0}), {1.5: 1}, {0.25, 0.75}, {}],
)
def test_a_distribution_without_lengths_is_refused(start):
    with pytest.raises(eastsim.BadInput, match="initial"):
        eastsim.theory.coarsening(stages=0, initial=start)


def test_neither_shape_nor_index_is_overruled_in_silence():
    for keywords in (
        {"initial": np.ones((4, 4))},
        {"initial": np.ones((8, 8)), "dimension": 3},
        {"initial": np.ones((4, 4, 4)), "dimension": 2},
        {"initial": pd.Series([1, 0, 1]).sort_values()},
        {"t_max": pd.Series({0.2: 5, 0.1: 50})},
    ):
        with pytest.raises(eastsim.BadInput, match=next(iter(keywords))):
            eastsim.quench(eps=[0.1, 0.2], dry_run=True, **keywords)
    assert eastsim.quench(eps=0.1, initial=np.ones(16), dimension=2, times=1).complete


def test_numpy_and_pandas_values_name_a_point():
    sweep = pd.Series([0.3, 0.1], dtype=np.float32)
    run = eastsim.passage(eps=sweep, distances=np.array(2), no_fold=np.True_)
    assert run.points[0] == "eps=0.3,down=2"
    for eps in (np.array(0.1), sweep[1], sweep[1:], np.array(0.1, dtype=np.float32)):
        assert run.tallies(eps=eps, up=np.True_)["replica"].size == 1000


def test_values_come_back_as_they_were_given():
    temperatures, times = np.linspace(0.3, 0.5, 4), np.logspace(0, 1, 4)
    run = eastsim.equilibrium(temperature=temperatures, times=times, out="run")
    for summary in (run.tables["summary"], eastsim.load("run").tables["summary"]):
        assert list(summary["T"]) == list(temperatures)
    assert list(run.tables["relaxation"]["t"][:4]) == list(times)
    for temperature in temperatures:
        assert list(run.tallies(temperature=temperature)["samples"][1:]) == list(times)
    cooled = eastsim.cooling(rates=1 / 3, from_temperature=10 / 3, sites=64)
    assert list(cooled.tables["summary"].loc[0, ["rate", "T_from"]]) == [1 / 3, 10 / 3]
    assert cooled.tallies(rates=1 / 3)["replica"].size == 64
