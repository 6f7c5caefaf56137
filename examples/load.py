"""Loads the table and the HDF5 tallies of an equilibrium run, and compares their P1.

Usage: python3 load.py RUN_FOLDER
"""

import csv
import json
import sys
from pathlib import Path

import h5py


def persistence_from_tallies(point: Path) -> float:
    """P1 at the last sample time: persistent up-spins over the up-spins at time 0."""
    replicas: dict[tuple[str, int], tuple[int, int]] = {}
    for path in point.glob("*.h5"):
        seed = path.name.split("-")[0]
        with h5py.File(path, "r") as batch:
            rows = zip(
                batch["replica"], batch["persistent_up"][:, -1], batch["up"][:, 0]
            )
            # Batches can overlap, so each replica is kept once.
            for replica, persistent, up in rows:
                replicas[seed, int(replica)] = int(persistent), int(up)
    persistent_spins, up_spins = map(sum, zip(*replicas.values()))
    return float(persistent_spins / up_spins)


def main(run: Path) -> None:
    manifest = json.loads((run / "manifest.json").read_text(encoding="utf-8"))
    print(f"{manifest['experiment']} on {manifest['parameters']['sites']} sites")
    with (run / "relaxation.csv").open(encoding="utf-8", newline="") as file:
        last_rows = {row["eps"]: row for row in csv.DictReader(file)}
    for eps, row in last_rows.items():
        recomputed = persistence_from_tallies(run / "batches" / f"eps={eps}")
        print(
            f"eps {eps} t {row['t']} table {float(row['P1']):.9g} tallies {recomputed:.9g}"
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
