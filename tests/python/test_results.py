"""What Python returns, against the command and against exact values."""

import csv
import io
import pickle
import shutil
import warnings
from pathlib import Path

import eastsim
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

SMALL = {"sites": 200, "replicas": 6}
EXPERIMENTS = {
    "equilibrium": {"eps": [0.3, 0.2], "max_distance": 5, "seed": 2**64 - 1, **SMALL},
    "quench": {"eps": [0.1], "t_max": 1e4, "waiting_times": [0, 10], **SMALL},
    "passage": {"eps": [0.3], "distances": [1, 2, 8], "replicas": 9},
    "history": {"eps": [0.3], "t_max": 100, "window": 30, **SMALL},
    "trajectory": {"eps": [0.3], "t_max": 100, "frames": 9, **SMALL},
    "protocol": {"stage_eps": [0.3, 0.1], "stage_durations": [10, 90], **SMALL},
    "cooling": {"rates": [1e-2, 1e-3], "reheat": True, **SMALL},
    "superdomain": {"ratio": [1, 1.1], "size": 500, "dr_max": 2, "replicas": 4},
}
THEORY = {
    "coarsening": {"stages": 3},
    "scaling": {"x": [1, 2.5]},
    "barrier": {"distances": [1, 3], "path": True},
    "reach": {"heights": [3]},
    "passage": {"eps": [0.3], "distances": [2, 3]},
    "gap": {"eps": [0.3], "sites": [4]},
    "ring": {"eps": [0.3], "sites": 6, "times": [1, 20]},
    "activity": {"eps": [0.5], "sites": [6, 16], "bias": [-0.1, 0.02]},
}


def flags(keywords):
    words = []
    for keyword, value in keywords.items():
        words.append("--" + keyword.replace("_", "-"))
        if value is not True:
            words.append(
                ",".join(map(str, value)) if isinstance(value, list) else str(value)
            )
    return " ".join(words)


def read_csv(file):
    digits = {"configuration": str, "spins": str, "flipped": str}
    return pd.read_csv(file, dtype=digits)


def assert_tables_are(run, folder):
    files = {path.stem: path for path in Path(folder).glob("*.csv")}
    assert files and set(run.tables) == set(files)
    for name, path in files.items():
        pd.testing.assert_frame_equal(
            run.tables[name], read_csv(path), check_exact=True
        )


@pytest.mark.filterwarnings("error")
def test_a_frame_has_the_very_numbers_of_the_text_and_no_warning_from_pandas(command):
    text = command("theory ring --eps 0.3 --sites 6 --times 0.1:1000:50")
    printed = [float(row["C"]) for row in csv.DictReader(text.splitlines())]
    frame = eastsim.theory.ring(eps=0.3, sites=6, times="0.1:1000:50")
    assert frame["C"].tolist() == printed


def test_every_command_is_a_function_and_is_tried_here(command):
    names = [
        line[2:21].strip()
        for line in command("--help").splitlines()
        if line[:2] == "  "
    ]
    simulations = names[: names.index("theory coarsening")]
    assert set(simulations) == set(EXPERIMENTS) <= set(eastsim.__all__)
    assert (
        {n[7:] for n in names if n.startswith("theory")}
        == set(THEORY)
        == set(eastsim.theory.__all__)
    )


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_tables_and_plots_are_the_commands(name, command):
    command(f"{name} {flags(EXPERIMENTS[name])} --out run")
    run = getattr(eastsim, name)(**EXPERIMENTS[name])
    assert run.complete
    assert_tables_are(run, "run")
    assert_tables_are(eastsim.load("run"), "run")
    assert set(run.plots) == {path.stem for path in Path("run").glob("*.gp")}
    for plot in run.plots:
        figure = run.plot(plot)
        figure.savefig(io.BytesIO())
        assert (
            f"set ylabel '{figure.axes[0].get_ylabel().split('$')[0]}"
            in Path(f"run/{plot}.gp").read_text()
        )
        pyplot.close(figure)


@pytest.mark.parametrize("name", THEORY)
def test_exact_results_are_the_commands(name, command):
    printed = command(f"theory {name} {flags(THEORY[name])}")
    table = getattr(eastsim.theory, name)(**THEORY[name])
    pd.testing.assert_frame_equal(
        table, read_csv(io.StringIO(printed)), check_exact=True
    )


def test_a_plot_shows_the_table():
    run = eastsim.passage(eps=0.3, distances=[1, 2, 8], flip="up", replicas=50)
    axes = run.plot().axes[0]
    drawn = next(line for line in axes.lines if len(line.get_xdata()) == 3)
    assert list(drawn.get_xdata()) == [1, 2, 8]
    assert np.allclose(drawn.get_ydata(), run.tables["passage"]["mean"])
    assert axes.get_yscale() == "log"
    sweep = eastsim.equilibrium(eps=np.linspace(0.3, 0.9, 9), **SMALL).plot(
        "relaxation"
    )
    assert "ε" in [axes.get_ylabel() for axes in sweep.axes], (
        "a large sweep has a colour bar"
    )


def test_spins_and_tallies_agree_with_the_start_and_each_other():
    start = np.random.default_rng(1).random(77) < 0.4
    run = eastsim.quench(
        eps=[0, 0.2], initial=start, times=[0, 50], replicas=5, save_spins=True
    )
    spins, tallies = run.spins(eps=0.2), run.tallies(eps=np.float32(0.2))
    assert spins.dtype == bool and spins.shape == (5, 2, 77)
    assert (spins[:, 0] == start).all()
    assert (spins.sum(axis=2) == tallies["up"]).all()
    assert list(tallies["samples"]) == [0, 50] and list(tallies["replica"]) == [
        0,
        1,
        2,
        3,
        4,
    ]
    # At eps = 0 no spin flips up, so those that have flipped are those that went down.
    assert (run.flipped("eps=0")[:, 1] == start & ~run.spins(eps=0)[:, 1]).all()


def test_a_lattice_starts_from_an_array_of_its_shape():
    start = np.tri(5, dtype=int)
    run = eastsim.quench(
        eps=0.1, dimension=2, initial=start, times=0, replicas=1, save_spins=True
    )
    assert (run.spins().reshape(5, 5) == start).all()


def test_a_threshold_blocks_a_start_that_has_two_empty_rows():
    start = np.ones((6, 6), dtype=int)
    start[:2] = 0
    rule = {"model": "fa", "dimension": 2, "threshold": 2}
    run = eastsim.quench(eps=1, initial=start, times=50, replicas=4, **rule)
    assert run.tables["summary"]["blocked"][0] == pytest.approx(1 / 3)
    assert (run.tallies()["blocked_down"] == 12).all()
    # From an independent solution of the master equation.
    ring = eastsim.theory.ring(eps=0.5, sites=3, times=1, **rule)
    assert ring["P1"][0] == pytest.approx(0.5230305994264)


def test_a_point_is_named_by_its_values():
    run = eastsim.passage(eps=0.3, distances=[1, 2], replicas=2000)
    tallies = run.tallies(eps=0.3, up=True)
    times = tallies["time_whole"][:, 0] + tallies["time_fraction"][:, 0] * 2.0**-52
    # The first site flips up at the rate eps.
    assert times.mean() == pytest.approx(1 / 0.3, abs=4.5 / 0.3 / 2000**0.5)
    assert run.tallies(down=2)["replica"].size == 2000
    with pytest.raises(eastsim.BadInput, match="eps=0.3 fits 3 .* eps=0.3,up"):
        run.tallies(eps=0.3)
    with pytest.raises(eastsim.BadInput, match="save_spins"):
        run.spins(up=True)


@pytest.mark.parametrize(
    "name", ["equilibrium", "quench", "passage", "history", "superdomain"]
)
def test_load_opens_a_released_folder_and_changes_nothing(name, source):
    shutil.copytree(source / "tests/fixtures/format-1" / name, "old")
    before = {
        path: path.read_bytes() for path in Path("old").rglob("*") if path.is_file()
    }
    run = eastsim.load(Path("old"))
    assert run.complete and run.experiment == name
    assert len(run.tallies(run.points[0])["replica"]) > 0
    table = {"equilibrium": "relaxation", "quench": "density"}.get(name, name)
    released = read_csv(f"old/{table}.csv").iloc[:, :5].filter(regex="(?<!_err)$")
    pd.testing.assert_frame_equal(run.tables[table][released.columns], released)
    assert before == {
        path: path.read_bytes() for path in Path("old").rglob("*") if path.is_file()
    }


def test_load_opens_a_released_folder_that_was_interrupted(source):
    run = eastsim.load(source / "tests/fixtures/format-1-stopped/equilibrium")
    assert not run.complete
    assert run.tallies()["up"].shape[0] == 0
    assert run.status()["missing"].sum() == 3


def test_python_and_the_command_continue_each_others_folders(command):
    eastsim.equilibrium(eps=0.3, sites=200, replicas=3, out="a run")
    Path("a run").rename("run")
    assert Path("run/relaxation.png").exists()
    command("equilibrium --eps 0.3,0.2 --sites 200 --replicas 6 --out run")
    assert_tables_are(eastsim.equilibrium(eps=[0.3, 0.2], **SMALL), "run")


def test_shards_merge_and_export():
    parts = [eastsim.equilibrium(eps=0.3, shard=(i, 2), **SMALL) for i in range(2)]
    merged = eastsim.merge(parts, out="merged")
    assert_tables_are(eastsim.equilibrium(eps=0.3, **SMALL), "merged")
    merged.export("all.h5")
    assert Path("all.h5").read_bytes().startswith(b"\x89HDF")


def test_a_temporary_folder_goes_with_its_run_and_travels_in_a_pickle():
    run = eastsim.equilibrium(eps=0.3, **SMALL)
    path, up, packed = run.path, run.tallies()["up"], pickle.dumps(run)
    del run
    assert not path.exists() and not list(Path().iterdir())
    assert (pickle.loads(packed).tallies()["up"] == up).all()


def test_a_dry_run_writes_nothing():
    plan = eastsim.equilibrium(eps=[0.3, 0.01], dry_run=True, out="run").tables["plan"]
    assert list(plan["engine"]) == ["lanes", "zones"]
    assert not Path("run").exists()


def test_tables_and_a_dry_run_travel_in_a_pickle():
    run = eastsim.passage(eps=0.3, distances=[1, 2], replicas=9)
    tables = pickle.loads(pickle.dumps(run.tables))
    assert list(tables) == list(run.tables)
    pd.testing.assert_frame_equal(tables["passage"], run.tables["passage"])
    plan = eastsim.equilibrium(eps=0.3, dry_run=True)
    assert repr(pickle.loads(pickle.dumps(plan))) == repr(plan)


def test_runs_at_different_eps_merge_into_one_sweep():
    sweep = [0.1 + 0.2, 0.2]
    merged = eastsim.merge(eastsim.equilibrium(eps=eps, **SMALL) for eps in sweep)
    assert merged.complete
    for name, table in eastsim.equilibrium(eps=sweep, **SMALL).tables.items():
        pd.testing.assert_frame_equal(merged.tables[name], table, check_exact=True)


def test_replay_reaches_times_beyond_any_integer():
    run = eastsim.passage(
        eps=1e-4, distances=[2, 40], flip="up", engine="replay", replicas=4, samples=8
    )
    times = run.tallies()["passage_bits"].view(np.float64)
    assert times.shape == (4, 2, 8)
    assert times[:, 1].mean() > 1e22
    table = run.tables["passage"]
    assert table["mean"].tolist() == pytest.approx(times.mean(axis=(0, 2)), rel=1e-11)
    assert run.manifest["parameters"]["t-max"] == [1e100]
    assert run.plot().axes[0].get_ylim()[1] > 1e22


def test_doubling_keeps_distances_and_times_beyond_32_bits_and_draws_them():
    run = eastsim.passage(
        eps=1e-12,
        distances=[2, 2**33 + 1],
        flip="up",
        engine="doubling",
        records=8000,
        samples=50,
        replicas=2,
    )
    table = run.tables["passage"]
    assert table["d"].tolist() == [2, 2**33 + 1]
    assert 1e260 < table["mean"].iloc[1] < 1e288
    assert 0 < table["mean_err"].iloc[1] < 2 * table["mean"].iloc[1]
    figure = run.plot("passage")
    figure.canvas.draw()
    assert table["mean"].iloc[1] < figure.axes[0].get_ylim()[1] < 1e306


def test_activity_keeps_a_folder_and_leaves_a_missed_point_empty(tmp_path):
    keywords = {"eps": 0.25, "sites": 30, "bias": [-0.1, 3], "out": tmp_path / "run"}
    with pytest.warns(eastsim.EastsimWarning, match="max_bond 6 is too small"):
        table = eastsim.theory.activity(**keywords, max_bond=6, no_plot=True)
    assert table["theta"].isna().tolist() == [True, False]
    table = eastsim.theory.activity(**keywords, threads=1)
    pd.testing.assert_frame_equal(table, read_csv(tmp_path / "run" / "activity.csv"))
    assert (tmp_path / "run" / "activity.png").exists()


def test_activity_takes_even_steps_and_its_folder_loads():
    bias = np.linspace(-0.1, 0.2, 7)
    table = eastsim.theory.activity(temperature=0.7, sites=6, bias=bias, out="run")
    assert table.s[2] == 0
    assert set(table["T"]) == {0.7}
    run = eastsim.load("run")
    assert run.complete
    pd.testing.assert_frame_equal(run.tables["activity"], table)
    assert "0.7" in run.plot("density").texts[0].get_text()
    assert run.status().done.sum() == 7
    assert pickle.loads(pickle.dumps(run)).manifest["boundary"] == "open"
    with pytest.raises(eastsim.BadInput, match="no replicas"):
        run.tallies()
    pyplot.close("all")


def test_a_released_folder_of_activity_loads_whole_and_unchanged(source):
    released = source / "tests/fixtures/release-1.6/activity"
    shutil.copytree(released, "run")
    before = sorted(Path("run").rglob("*"))
    with pytest.warns(eastsim.EastsimWarning, match="corrected"):
        run = eastsim.load("run")
    old = pd.read_csv(released / "activity.csv")
    np.testing.assert_allclose(run.tables["activity"].theta, old.theta, rtol=1e-9)
    assert sorted(Path("run").rglob("*")) == before


def test_load_keeps_the_warnings_of_a_run_and_does_not_repeat_them():
    with pytest.warns(eastsim.EastsimWarning, match="empty"):
        made = eastsim.equilibrium(eps=0.3, times=[1, 2], replicas=8, out="run")
    with warnings.catch_warnings():
        warnings.simplefilter("error", eastsim.EastsimWarning)
        loaded = eastsim.load("run")
        assert len(loaded.tables["relaxation"]) == 2
    assert loaded.warnings == made.warnings
    assert "add later times" in loaded.warnings[0]
