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
        *[("sites", v) for v in (1, 64.5, 10**400, [64], object())],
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
    keywords = [flag.replace("-", "_") for flag in flags]
    assert keywords and list(inspect.signature(function).parameters) == keywords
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
