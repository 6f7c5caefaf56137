"""Gives a repaired wheel the notices of every library in it.

Usage: add_notices.py WHEEL FOLDER, which gets the new wheel.

Licence texts come from the Debian packages that the wheel was built from.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.metadata import files
from pathlib import Path


@dataclass(frozen=True)
class Library:
    name: str
    licence: str
    text: Path
    bundled_as: str | None = None  # or else it is compiled in


def debian(package: str) -> Path:
    return Path("/usr/share/doc", package, "copyright")


def libraries(has_cuda: bool) -> list[Library]:
    of_nanobind = [Path(str(file.locate())) for file in files("nanobind") or []]
    nanobind = next(path for path in of_nanobind if path.name == "LICENSE")
    robin_map = next(path for path in of_nanobind if path.name == "robin_map.h")
    known = [
        Library("CLI11", "BSD-3-Clause", debian("libcli11-dev")),
        Library(
            "Eigen",
            "MPL-2.0; its source is at gitlab.com/libeigen/eigen",
            debian("libeigen3-dev"),
        ),
        Library("kissfft", "BSD-3-Clause", debian("libkissfft-dev")),
        Library("nanobind", "BSD-3-Clause", nanobind),
        Library("nlohmann-json", "MIT", debian("nlohmann-json3-dev")),
        Library("robin-map", "MIT", robin_map),
        Library(
            "Spectra",
            "MPL-2.0; its source is at github.com/yixuan/spectra",
            debian("libspectra-dev"),
        ),
        Library("fmt", "MIT", debian("libfmt-dev"), "libfmt"),
        Library("HDF5", "BSD-style, its own", debian("libhdf5-dev"), "libhdf5"),
        Library("Highway", "Apache-2.0", debian("libhwy-dev"), "libhwy"),
        Library("oneTBB", "Apache-2.0", debian("libtbb-dev"), "libtbb"),
        Library("toml++", "MIT", debian("libtomlplusplus-dev"), "libtomlplusplus"),
    ]
    if has_cuda:
        toolkit = (
            Path(shutil.which("nvcc") or "/usr/local/cuda/bin/nvcc")
            .resolve()
            .parents[1]
        )
        thrust = next(toolkit.glob("**/thrust/version.h"))
        known += [
            Library(
                "NVIDIA's CUDA runtime and cuRAND headers",
                "the CUDA Toolkit EULA, at docs.nvidia.com/cuda/eula",
                toolkit / "include/cuda_runtime_api.h",
            ),
            Library("Thrust and CUB", "Apache-2.0 and BSD-3-Clause", thrust),
        ]
    return known


def text_of(library: Library) -> str:
    text = library.text.read_text(encoding="utf-8", errors="replace")
    # A header carries its licence in its first comment.
    return text[: text.index("*/")] if library.text.suffix == ".h" else text


def notices(unpacked: Path) -> str:
    bundled = [path.name for path in unpacked.glob("eastsim.libs/*")]
    known = libraries(b"cudaMalloc" in (unpacked / "eastsim/bin/eastsim").read_bytes())
    for name in bundled:
        if not any(re.match(f"({lib.bundled_as})-", name) for lib in known):
            sys.exit(f"the wheel has {name}, whose licence {__file__} does not list")
    parts = ["This wheel has the following libraries in it.\n"]
    parts += [f"{library.name}: {library.licence}" for library in known]
    parts += [
        f"\n\n===== {library.name} =====\n\n{text_of(library)}" for library in known
    ]
    for shared in ("Apache-2.0", "MPL-2.0"):
        text = Path("/usr/share/common-licenses", shared).read_text(encoding="utf-8")
        parts.append(f"\n\n===== {shared} =====\n\n{text}")
    return "\n".join(parts)


if __name__ == "__main__":
    wheel = [sys.executable, "-m", "wheel"]
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([*wheel, "unpack", "--dest", scratch, sys.argv[1]], check=True)
        (folder,) = Path(scratch).iterdir()
        licences = next(folder.glob("*.dist-info")) / "licenses"
        licences.mkdir(exist_ok=True)
        (licences / "THIRD_PARTY_NOTICES.txt").write_text(
            notices(folder), encoding="utf-8"
        )
        subprocess.run(
            [*wheel, "pack", "--dest-dir", sys.argv[2], str(folder)], check=True
        )
