"""Threads, forks, signals and progress: the library as a guest in a process."""

import multiprocessing
import os
import pty
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import eastsim
import pytest

# Zone tables and a long ring both use parallel loops.
KINDS = [
    {"eps": 0.05, "sites": 500, "replicas": 4, "engine": "zones", "zone_states": 64},
    {"eps": 0.3, "sites": 2**16, "replicas": 1, "t_max": 100, "engine": "lanes"},
]
LONG = "eastsim.equilibrium(eps=0.3, sites=4096, t_max=1e9, replicas=2"


def curve(run):
    return run.tables["relaxation"].to_csv()


def call(keywords):
    return eastsim.equilibrium(threads=2, **keywords)


def python(code, **options):
    return subprocess.Popen(
        [sys.executable, "-c", "import eastsim\n" + code], text=True, **options
    )


def test_one_after_another_and_from_two_threads():
    expected = [curve(call(keywords)) for keywords in KINDS]
    with ThreadPoolExecutor(2) as pool:
        assert [curve(run) for run in pool.map(call, KINDS * 3)] == expected * 3
    assert [curve(call(keywords)) for keywords in KINDS] == expected


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_after_a_run(method):
    before = [call(keywords) for keywords in KINDS]
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = [
            pool.apply_async(partial(eastsim.equilibrium, threads=2, **k))
            for k in KINDS
        ]
        runs = [result.get(120) for result in results]
        with pytest.raises(eastsim.BadInput, match="eps"):
            pool.apply(eastsim.theory.gap, kwds={"eps": -1})
    assert list(map(curve, runs)) == list(map(curve, before))
    for run, original in zip(runs, before, strict=True):
        assert (run.tallies()["up"] == original.tallies()["up"]).all()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_while_another_thread_builds_the_same_tables():
    keywords = KINDS[0] | {"zone_states": 512}
    with ThreadPoolExecutor(1) as threads:
        mine = threads.submit(call, keywords | {"out": "run"})
        while not Path("run/manifest.json").exists():
            time.sleep(0.01)
        time.sleep(0.1)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            theirs = pool.apply_async(partial(eastsim.equilibrium, **keywords))
            assert curve(theirs.get(120)) == curve(mine.result())
            # The child has the parent's lock file open, and must not keep the folder claimed.
            assert call(keywords | {"out": "run"}).complete


def test_a_run_leaves_no_thread_or_handler_and_joins_no_ranks():
    code = f"""
import os, re
def state():
    status = open("/proc/self/status").read()
    # The C library takes signals 32 and 33 for itself, once it has started a thread.
    signals = [int(mask, 16) & 0x7FFFFFFF for mask in re.findall(r"Sig(?:Cgt|Ign):\\s*(.*)", status)]
    return signals, os.sched_getaffinity(0)
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
before = state()
assert eastsim.equilibrium(threads=2, backend="cpu", **{KINDS[0]}).complete
assert state() == before and "libmpi" not in open("/proc/self/maps").read()
while len(os.listdir("/proc/self/task")) > 1: pass
"""
    as_a_rank = os.environ | {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "1"}
    with python(code, env=as_a_rank) as child:
        try:
            assert child.wait(60) == 0
        finally:
            child.kill()


def test_other_threads_run_meanwhile():
    def stop_once_it_has_saved():
        while not list(Path().glob("run/checkpoints/*/*.checkpoint")):
            time.sleep(0.01)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=stop_once_it_has_saved, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        eastsim.equilibrium(
            eps=0.3, t_max=1e9, out="run", checkpoint_every=0.05, time_limit=120
        )


def test_an_interrupt_loses_nothing():
    keywords = {
        "eps": 0.3,
        "sites": 4096,
        "t_max": 5e5,
        "replicas": 2,
        "engine": "lanes",
    }
    with python(
        f"eastsim.equilibrium(out='run', threads=1, **{keywords})",
        stderr=subprocess.PIPE,
    ) as child:
        assert "lanes engine" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.stderr.read()
    assert eastsim.load("run").status()["checkpointed"].sum() > 0
    assert curve(eastsim.equilibrium(out="run", **keywords)) == curve(
        eastsim.equilibrium(**keywords)
    )


@pytest.mark.parametrize(
    "endless",
    [
        "eastsim.theory.ring(eps=[0.1 + i / 1e5 for i in range(9999)], sites=14, times=1e5)",
        "eastsim.theory.gap(eps=[0.1 + i / 1e5 for i in range(9999)], sites=16)",
        "eastsim.theory.passage(eps=[0.1 + i / 1e5 for i in range(9999)], distances=12)",
        "eastsim.theory.activity(eps=0.25, sites=1000, bias='1e-6:1e-5:999')",
        "eastsim.theory.activity(eps=0.25, sites=23, bias=[0.1, 0.2], method='exact')",
        "eastsim.equilibrium(eps=0.001, zone_states=2048, t_max=1e20)",
    ],
)
def test_an_interrupt_stops_solvers_and_tables_too(endless):
    timer = """
import signal
signal.signal(signal.SIGPROF, signal.default_int_handler)
signal.setitimer(signal.ITIMER_PROF, 0.4)
"""
    with python(timer + endless, stderr=subprocess.PIPE) as child:
        try:
            assert "KeyboardInterrupt" in child.communicate(timeout=60)[1]
        finally:
            child.kill()


def test_a_daemon_thread_lets_the_interpreter_end():
    code = f"""
import os, threading, time
threading.Thread(target=lambda: {LONG}, out="run", time_limit=300), daemon=True).start()
while not os.path.exists("run/manifest.json"): time.sleep(0.01)
"""
    with python(code) as child:
        assert child.wait(120) == 0


def test_a_terminal_shows_a_bar_unless_it_is_quiet():
    for quiet in (False, True):
        mine, theirs = pty.openpty()
        with python(
            f"{LONG}, time_limit=2, threads=1, quiet={quiet})", stderr=theirs
        ) as child:
            assert child.wait() == 0
        shown = os.read(mine, 4096).decode()
        assert ("0/2 replicas" in shown and "\r[" in shown) != quiet
        os.close(mine)
        os.close(theirs)


def test_importing_leaves_the_slow_libraries_for_later():
    code = "import sys; sys.exit(bool({'numpy', 'pandas', 'matplotlib'} & set(sys.modules)))"
    assert python(code).wait() == 0
