"""DMRG in `theory activity` beside TeNPy's, at equal accuracy; and how its time grows with size.

Usage: python3 -m venv build/tenpy && build/tenpy/bin/pip install physics-tenpy
       build/tenpy/bin/python bench/tenpy_peer.py

Both get one core, and take turns. TeNPy is timed at the loosest of its truncations that reaches
the tolerance, for the eigenvalue alone. eastsim is timed as a whole command, which also gives the
susceptibility.
"""

import csv
import importlib
import math
import os
import subprocess
import time
from pathlib import Path
from typing import Any

EASTSIM = Path(__file__).parent.parent / "build" / "eastsim"
TOLERANCE = 1e-9
ROUNDS = 3
# eps, sites, s, and the starts that TeNPy needs there.
CASES = [
    (0.25, 100, -0.1, ["equilibrium"]),
    (1.0, 100, 0.001, ["equilibrium", "empty"]),
]


def ours(eps: float, sites: int, s: float, *flags: str) -> tuple[float, dict[str, str]]:
    command = (
        f"theory activity --eps {eps} --sites {sites} --bias {s} --threads 1 --quiet"
    )
    start = time.perf_counter()
    text = subprocess.check_output([EASTSIM, *command.split(), *flags], text=True)
    return time.perf_counter() - start, next(csv.DictReader(text.splitlines()))


def peer_model(tenpy: Any, eps: float, sites: int, s: float) -> Any:
    """Minus the biased generator, with an up-spin clamped behind the first site."""
    site = tenpy.SpinHalfSite(conserve=None)
    up = 0.5 * (site.Id + site.Sigmaz)
    hop = math.exp(-s) * math.sqrt(eps)
    site.add_op("n", up)
    site.add_op("h", eps * site.Id + (1 - eps) * up - hop * site.Sigmax)
    lattice = tenpy.Chain(sites, site)
    terms = tenpy.CouplingModel(lattice)
    terms.add_onsite_term(1.0, 0, "h")
    terms.add_coupling(1.0, 0, "n", 0, "h", 1)
    return tenpy.MPOModel(lattice, terms.calc_H_MPO())


def peer(
    eps: float, sites: int, s: float, starts: list[str], cut: float
) -> tuple[float, float, int]:
    """Its seconds, theta and bond dimension."""
    tenpy = importlib.import_module("tenpy")
    numpy = importlib.import_module("numpy")
    begun = time.perf_counter()
    model = peer_model(tenpy, eps, sites, s)
    found = []
    for start in starts:
        up = eps / (1 + eps) if start == "equilibrium" else 0
        spin = numpy.sqrt([up, 1 - up])
        state = tenpy.MPS.from_product_state(
            model.lat.mps_sites(), [spin] * sites, unit_cell_width=sites
        )
        options = {
            "trunc_params": {"chi_max": 256, "svd_min": cut},
            "max_E_err": TOLERANCE,
            "max_S_err": 1.0,
            "combine": True,
        }
        energy, _ = tenpy.TwoSiteDMRGEngine(state, model, options).run()
        found.append((-float(energy), int(max(state.chi))))
    return time.perf_counter() - begun, *max(found)


def compare(eps: float, sites: int, s: float, starts: list[str]) -> None:
    truth = float(ours(eps, sites, s, "--tolerance", "1e-11")[1]["theta"])
    for cut in (1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 1e-10):
        peer_seconds, theta, bond = peer(eps, sites, s, starts, cut)
        if abs(theta / truth - 1) <= TOLERANCE:
            break
    seconds, row = ours(eps, sites, s)
    for _ in range(ROUNDS - 1):
        peer_seconds = min(peer_seconds, peer(eps, sites, s, starts, cut)[0])
        seconds = min(seconds, ours(eps, sites, s)[0])
    print(
        f"eps {eps}, {sites} sites, s {s}: "
        f"TeNPy {peer_seconds:.1f} s (error {abs(theta / truth - 1):.0e}, bond {bond}), "
        f"eastsim {seconds:.2f} s (error {abs(float(row['theta']) / truth - 1):.0e}, "
        f"bond {row['bond']}): {peer_seconds / seconds:.0f} times faster",
        flush=True,
    )


def growth() -> None:
    for sites in (125, 250, 500, 1000):
        runs = [ours(0.25, sites, -0.1) for _ in range(ROUNDS)]
        seconds = min(seconds for seconds, _ in runs)
        print(
            f"{sites} sites: {1e3 * seconds / sites:.2f} ms a site, "
            f"bond {runs[0][1]['bond']}",
            flush=True,
        )


if __name__ == "__main__":
    # Before NumPy is imported.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"
    for case in CASES:
        compare(*case)
    growth()
