"""What Python adds to a run, and how soon it stops one.

Usage: PYTHONPATH=build/python build/venv/bin/python bench/python_calls.py

The two sides of the difference take turns, and keep their best times.
"""

import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import eastsim

ROUNDS = 15
IN_CPP = Path(__file__).parent.parent / "build" / "eastsim-timed-call"


def seconds_of(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def in_python() -> float:
    return seconds_of(
        lambda: eastsim.equilibrium(
            eps=[0.3, 0.2], sites=1024, replicas=16, backend="cpu"
        ).tables["summary"]
    )


def in_cpp() -> float:
    with tempfile.TemporaryDirectory() as folder:
        return float(subprocess.check_output([IN_CPP, folder]))


def seconds_to_stop(call: Callable[[], object], after: float) -> float:
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, after)
    start = time.perf_counter()
    try:
        call()
    except KeyboardInterrupt:
        return time.perf_counter() - start - after
    sys.exit("a call ended before it could be interrupted")


def report() -> None:
    words = [sys.executable, "-c", "import eastsim"]
    best = min(seconds_of(lambda: subprocess.run(words, check=True)) for _ in range(5))
    print(f"starting Python and importing eastsim: {best:.2f} s")
    rounds = [(in_python(), in_cpp()) for _ in range(ROUNDS)]
    python, cpp = (1e3 * min(side) for side in zip(*rounds, strict=True))
    print(f"a call and one DataFrame: {python:.1f} ms, against {cpp:.1f} ms in C++")
    long_calls: dict[str, Callable[[], object]] = {
        "lanes": lambda: eastsim.equilibrium(
            eps=0.3, sites=2**20, t_max=1e9, quiet=True
        ),
        "tables": lambda: eastsim.equilibrium(eps=1e-3, zone_states=2048, quiet=True),
        "zones": lambda: eastsim.equilibrium(
            eps=0.01, sites=2**20, zone_states=64, quiet=True
        ),
        "superdomains": lambda: eastsim.superdomain(size=1e6, replicas=999, quiet=True),
        "theory.gap": lambda: eastsim.theory.gap(eps=[0.1, 0.2], sites=16),
    }
    for name, call in long_calls.items():
        worst = max(seconds_to_stop(call, after) for after in (1.0, 1.7, 2.3))
        print(f"KeyboardInterrupt stops {name} within {worst:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", eastsim.EastsimWarning)
    report()
