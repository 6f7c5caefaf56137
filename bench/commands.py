"""Times whole commands: speed, scaling, checkpoints, memory and disk.

Usage: python3 bench/commands.py [--doubling | --replay | --lattices | --relatives | --data
                                  | --graphs] [PROGRAM]

The sides of each ratio take turns and keep their best time, so that a busy machine
hurts them alike.
"""

import argparse
import csv
import json
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 3
RING = "equilibrium --sites 32768 --backend cpu --engine lanes"
MPIRUN = (
    "mpirun --allow-run-as-root --mca plm isolated --mca pml ob1 --mca btl self,tcp"
    " --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo -n"
)


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float
    cpu_seconds: float


class Bench:
    def __init__(self, program: str, scratch: Path) -> None:
        self.program = program
        self.out = scratch / "run"

    def cost_of(self, words: Sequence[str]) -> Cost:
        start = time.perf_counter()
        with tempfile.TemporaryFile("w+") as log:
            process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                log.seek(0)
                sys.exit(f"this failed: {' '.join(words)}\n{log.read()}")
        return Cost(
            time.perf_counter() - start,
            usage.ru_maxrss * 1.024e-3,
            usage.ru_utime + usage.ru_stime,
        )

    def simulate(self, line: str, ranks: int = 0) -> Cost:
        shutil.rmtree(self.out, ignore_errors=True)
        launcher = [*MPIRUN.split(), str(ranks)] if ranks else []
        words = [self.program, *line.split(), "--quiet", "--out", str(self.out)]
        return self.cost_of(launcher + words)

    def ratio(self, first: str, second: str, ranks: tuple[int, int] = (0, 0)) -> float:
        rounds = [
            (self.simulate(first, ranks[0]), self.simulate(second, ranks[1]))
            for _ in range(ROUNDS)
        ]
        return min(a for a, _ in rounds).seconds / min(b for _, b in rounds).seconds

    def class_lists_ns(self, task: str) -> float:
        words = [self.program, "bench", "--json", "--quiet", "--rounds", "1"]
        report = subprocess.check_output([*words, "--only", task])
        return float(json.loads(report)["results"][0]["ns_per_flip"])

    def speedup(self, eps: float, end: float, replicas: int, cold: bool) -> float:
        sites = 8192 if cold else 32768
        line = (
            f"equilibrium --backend cpu --threads 1 --sites {sites} --eps {eps}"
            f" --t-max {end} --replicas {replicas} {'' if cold else '--engine lanes'}"
        )
        task = f"{'cold' if cold else 'equilibrium'} eps={eps}"
        flips = 2 * (eps / (1 + eps)) ** 2 * sites * end * replicas
        return self.over_class_lists(task, line, flips)

    def over_class_lists(self, task: str, line: str, flips: float) -> float:
        rounds = [
            (self.class_lists_ns(task), self.simulate(line).seconds)
            for _ in range(ROUNDS)
        ]
        return min(ns for ns, _ in rounds) * 1e-9 * flips / min(s for _, s in rounds)


def report(bench: Bench) -> None:
    for eps, end, replicas in [(0.3, 1e4, 64), (0.1, 1e6, 8), (0.02, 2e8, 4)]:
        speedup = bench.speedup(eps, end, replicas, cold=False)
        print(f"lanes at eps = {eps}: {speedup:.3g} times class lists")
    for eps, end in [(0.05, 4e8), (0.02, 1e11), (0.01, 5e12), (0.005, 2e14)]:
        speedup = bench.speedup(eps, end, 8, cold=True)
        print(f"default flags at eps = {eps}: {speedup:.3g} times class lists")
    cold = "equilibrium --backend cpu --no-plot --eps 0.01 --sites 8192 --replicas 8"
    for name, flags in [
        ("tables", "--t-max 1 --engine zones --zone-states 512"),
        ("zones", ""),
    ]:
        line = f"{cold} {flags} --threads"
        print(
            f"{name} on two threads: {bench.ratio(f'{line} 1', f'{line} 2'):.2f} times one"
        )

    sweep = f"{RING} --eps 0.1 --t-max 1e6 --replicas 16 --no-plot --threads"
    print(f"two threads: {bench.ratio(f'{sweep} 1', f'{sweep} 2'):.2f} times one")
    if shutil.which("mpirun"):
        gain = bench.ratio(f"{sweep} 1", f"{sweep} 1", (1, 2))
        print(f"two ranks: {gain:.2f} times one")
    lone = f"{RING} --eps 0.1 --t-max 5e6 --replicas 1 --no-plot --threads"
    gain = bench.ratio(f"{lone} 1", f"{lone} 2")
    print(f"two threads on one replica: {gain:.2f} times one")
    often = bench.ratio(f"{sweep} 1 --checkpoint-every 0.1s", f"{sweep} 1")
    print(f"checkpoints every 0.1 s: {often:.3f} times the time without")

    cost = bench.simulate("equilibrium --eps 0.3 --sites 64 --replicas 1e6")
    print(f"1e6 rings of 64 sites: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    cost = bench.cost_of([bench.program, "status", str(bench.out)])
    print(f"status of that run: {cost.seconds:.2f} s")
    for line in [
        "equilibrium --eps 0.3 --sites 2^26 --t-max 100 --replicas 1",
        "superdomain --size 1e7 --dr 4 --replicas 1",
        (
            "equilibrium --eps 0.02:0.005:100 --t-max 1e9 --replicas 2"
            " --engine zones --zone-states 512"
        ),
        (
            "quench --eps 0.3:0.6:20 --times 1..60 --max-length 65536 --sites 65536"
            " --replicas 1"
        ),
    ]:
        cost = bench.simulate(line)
        print(f"{line}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    for experiment in ["equilibrium", "quench"]:
        bench.simulate(f"{experiment} --eps 0.3 --replicas 1e4")
        size = sum(path.stat().st_size for path in bench.out.rglob("*"))
        print(f"1e4 replicas of {experiment}: {size / 1e6:.1f} MB on disk")


def report_replay(bench: Bench) -> None:
    """The cost of a given error, with default flags."""
    line = "equilibrium --engine replay --eps"
    gain = bench.ratio(f"{line} 1e-3 --threads 1", f"{line} 1e-3 --threads 2")
    print(f"two threads: {gain:.2f} times one")
    lone = f"{line} 1e-3 --replicas 1 --records 2000 --sites 1000 --threads"
    print(f"on one library: {bench.ratio(f'{lone} 1', f'{lone} 2'):.2f} times one")
    report_cost_of_tau(bench, line, [1e-3, 1e-4])


def report_doubling(bench: Bench) -> None:
    """The cost of a given error in the coldest runs, with default flags."""
    line = "equilibrium --engine doubling --no-plot --eps"
    gain = bench.ratio(f"{line} 1e-3 --threads 1", f"{line} 1e-3 --threads 2")
    print(f"two threads: {gain:.2f} times one")
    lone = f"{line} 1e-6 --replicas 1 --threads"
    print(f"on one library: {bench.ratio(f'{lone} 1', f'{lone} 2'):.2f} times one")
    report_cost_of_tau(bench, line, [1e-4, 1e-6, 1e-12])
    cost = bench.simulate(f"{line} 1e-12 --replicas 1 --checkpoint-every 2s")
    print(f"one replica at eps = 1e-12, with checkpoints: {cost.megabytes:.0f} MB")


def report_cost_of_tau(bench: Bench, line: str, all_eps: Sequence[float]) -> None:
    for eps in all_eps:
        cost = bench.simulate(f"{line} {eps} --threads 2")
        with (bench.out / "summary.csv").open() as table:
            row = next(csv.DictReader(table))
        error = float(row["tau_err"]) / float(row["tau"])
        print(
            f"eps = {eps}: tau to {error:.1%} in {cost.seconds:.0f} s and"
            f" {cost.megabytes:.0f} MB; error^2 x CPU time = {error**2 * cost.cpu_seconds:.2g} s"
        )


def report_lattices(bench: Bench) -> None:
    """The other rules, and what G4 adds to a run."""
    one_core = "equilibrium --backend cpu --threads 1"
    c = 0.1 / 1.1
    tasks = [
        (f"fa eps=0.1 dimension={d}", "--eps 0.1", d, side, 4 * d * c * c)
        for d, side in [(1, 32768), (2, 181), (3, 32)]
    ]
    c = 1 / (1 + math.exp(2))
    cooperative = "--temperature 0.5 --threshold 2 --facilitation any"
    allowed = 1 - (1 - c) ** 3 * (1 + 3 * c)
    tasks.append(("fa-2f T=0.5", cooperative, 2, 128, 2 * c * allowed))
    for task, rule, dimension, side, rate in tasks:
        lattice = f"{rule} --model fa --dimension {dimension}"
        flips = 4e8
        end = flips / (8 * rate * side**dimension)
        line = f"{one_core} {lattice} --sites {side} --t-max {end:.6g} --replicas 8"
        speedup = bench.over_class_lists(task, line, flips)
        side = round(2 ** (24 / dimension))
        large = bench.simulate(
            f"equilibrium {lattice} --sites {side} --t-max 10 --replicas 2"
        )
        print(
            f"{task}: {speedup:.2f} times class lists;"
            f" {large.megabytes:.0f} MB for 2^24 sites"
        )
    for run, reach in [
        ("--eps 0.2 --sites 32768", 50),
        ("--eps 0.2 --sites 32768", 500),
        ("--eps 0.1 --sites 32768", 100),
        ("--eps 0.1 --sites 32768", 500),
        ("--eps 0.1 --model fa --sites 32768", 100),
        ("--eps 0.1 --model fa --dimension 2 --sites 256", 32),
        ("--eps 0.1 --model fa --dimension 3 --sites 40", 20),
    ]:
        line = f"{one_core} --no-plot {run}"
        share = 1 - bench.ratio(line, f"{line} --max-distance {reach}")
        print(f"{run} --max-distance {reach}: G4 is {share:.0%} of the time")


def report_relatives(bench: Bench) -> None:
    """Folds and soft zones against the lists, and auto against the best engine."""
    one_core = "equilibrium --backend cpu --threads 1 --replicas 8"
    # The lists would take up to hours, so they run a share of the time.
    for model, end, share in [
        ("--dimension 2 --temperature 0.2 --sites 64", 4e9, 1e-2),
        ("--dimension 3 --temperature 0.15 --sites 32", 8e10, 2e-3),
        ("--eps 0.02 --softness 1e-11 --sites 4096", 3e10, 1e-3 / 3),
    ]:
        line = f"{one_core} {model} --t-max"
        lists = f"{line} {end * share:.6g} --engine lists --no-plot"
        speedup = bench.ratio(lists, f"{line} {end}") / share
        print(f"{model}: {speedup:.3g} times the lists")
    chain = f"{one_core} --eps 0.02 --t-max 3e10"
    ratio = bench.ratio(f"{chain} --softness 1e-11", chain)
    print(f"that soft chain takes {ratio:.2f} times as long as a hard one")
    report_choices(bench, f"{one_core} --no-plot")
    for dimension, side in [(2, 4096), (3, 256)]:
        cost = bench.simulate(
            f"quench --engine folds --eps 0.01 --dimension {dimension} --sites {side}"
            " --times 10 --replicas 2 --threads 2"
        )
        print(f"two replicas of {side}^{dimension} sites: {cost.megabytes:.0f} MB")


def report_choices(bench: Bench, line: str) -> None:
    """Each run has 3e7 flips. Where auto takes the quickest engine, its ratio is 1."""
    for dimension, softness, facilitation in [
        (1, 1e-2, "count"),
        (1, 1e-3, "count"),
        (1, 1e-6, "count"),
        (2, 0, "count"),
        (3, 0, "count"),
        (3, 0, "any"),
    ]:
        model = f"--dimension {dimension} --softness {softness} --facilitation {facilitation}"
        engines = ["lists", "folds"] + (["zones"] if dimension == 1 else [])
        ratios = []
        for eps in [1, 0.5, 0.3, 0.2, 0.14, 0.1, 0.07, 0.03]:
            c = eps / (1 + eps)
            end = 3e7 / (8 * 4096 * 2 * c * (dimension * c + softness))
            run = f"{line} {model} --eps {eps} --times {end:.3g} --engine"
            seconds = {
                engine: min(
                    bench.simulate(f"{run} {engine}") for _ in range(ROUNDS)
                ).seconds
                for engine in engines
            }
            plan = f"{run} auto --dry-run --out {bench.out}-plan".split()
            chosen = subprocess.check_output([bench.program, *plan], text=True).split()[
                1
            ]
            ratios.append(f"{seconds[chosen] / min(seconds.values()):.2f} ({chosen})")
        print(f"{model}, from eps = 1 down: auto takes {', '.join(ratios)}")


def report_data(bench: Bench) -> None:
    """Only the cost of saving every flip."""
    for run in [
        "--temperature 0.6 --sites 400 --t-max 2e4 --replicas 400",
        "--model fa --dimension 2 --sites 128 --eps 0.1 --t-max 5e4 --replicas 2",
    ]:
        line = f"trajectory --no-plot {run}"
        ratio = bench.ratio(f"{line} --save-flips", line)
        saving = bench.simulate(f"{line} --save-flips")
        size = sum(log.stat().st_size for log in bench.out.rglob("*.flips"))
        with (bench.out / "counts.csv").open() as table:
            flips = sum(float(row["flips"]) for row in csv.DictReader(table))
        print(
            f"{run}: saving takes {ratio:.2f} times as long, {size / flips:.1f} bytes"
            f" for each of {flips:.2g} flips, and {saving.megabytes:.0f} MB of memory"
        )


def report_graphs(bench: Bench) -> None:
    """The time and the memory that large graphs take."""
    line = "equilibrium --no-plot --threshold 2 --facilitation any --eps 0.12 --graph"
    regular = f"{line} regular:4 --sites 1e7"
    for flags in [
        "--times 0 --replicas 1",
        "--times 300 --replicas 2 --threads 2 --checkpoint-every 2s",
    ]:
        cost = bench.simulate(f"{regular} {flags}")
        print(f"1e7 sites, {flags}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    path = bench.out.with_name("edges.txt")
    for sites in [500_000, 2_500_000]:
        with path.open("w") as edges:
            for site in range(sites):
                for step in [1, random.randrange(2, sites - 1)]:
                    print(site, (site + step) % sites, file=edges)
        cost = bench.simulate(f"{line} {path} --times 0 --replicas 1")
        print(
            f"a file of {2 * sites} edges: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parts = parser.add_mutually_exclusive_group()
    for flag, part in [
        ("--doubling", report_doubling),
        ("--replay", report_replay),
        ("--lattices", report_lattices),
        ("--relatives", report_relatives),
        ("--data", report_data),
        ("--graphs", report_graphs),
    ]:
        parts.add_argument(
            flag, dest="part", action="store_const", const=part, help=part.__doc__
        )
    default = Path(__file__).parent.parent / "build" / "eastsim"
    parser.add_argument("program", nargs="?", default=str(default))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        (arguments.part or report)(Bench(arguments.program, Path(folder)))
