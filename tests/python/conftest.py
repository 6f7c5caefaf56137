import os
import subprocess
import sys
import warnings
from pathlib import Path

import eastsim
import pytest

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Runs this small leave columns empty, and say so.
    warnings.simplefilter("ignore", eastsim.EastsimWarning)


@pytest.fixture
def source():
    return Path(__file__).parents[2]


@pytest.fixture
def command():
    """The package's own `eastsim` command, which returns what it prints."""

    def run(line):
        words = [sys.executable, "-m", "eastsim", *line.split()]
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    return run
