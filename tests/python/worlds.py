"""Configs whose answers are known in closed form, and a way to run a script alone."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

SOURCE = Path(os.environ["SPARSEPLAN_SOURCE"])
PATIENT = {"time_limit": 600}

# The way round the box is 5 + 2 + 5.
BOX: dict[str, Any] = {
    "model": {"plugin": "holonomic2d"},
    "sensor": {"plugin": "line_intersection", "boxes": [[4, -3, 6, 4]]},
    "planner": PATIENT,
    "start": [0, 0],
    "goal": [10, 0],
}

# The lattice has billions of nodes on the near side of the wall, so only a limit ends this.
ENDLESS: dict[str, Any] = {
    **BOX,
    "sensor": {"plugin": "line_intersection", "boxes": [[4, -900, 6, 900]]},
    "planner": {"graph": "lattice", "lattice": {"spacing": 0.01}, "time_limit": 30},
}


def grid(cells: object, **more: object) -> dict[str, Any]:
    sensor = {"plugin": "grid", "cells": cells, "resolution": 1, **more}
    return {"model": {"plugin": "holonomic2d"}, "sensor": sensor, "planner": PATIENT}


def run_python(*arguments: object) -> str:
    """What the interpreter prints. It must succeed, and say nothing else."""
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
