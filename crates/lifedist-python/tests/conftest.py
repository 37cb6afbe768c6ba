import json
import os
import subprocess
import sys

import pytest

os.environ.setdefault("MPLBACKEND", "agg")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the binary that LIFEDIST names, or else the package's own, and returns its JSON."""
    program = [os.environ["LIFEDIST"]] if "LIFEDIST" in os.environ else [sys.executable, "-m", "lifedist"]

    def run(*words):
        done = subprocess.run([*program, *words, "--json"], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
