"""Plans for a car on a map in a NumPy array, and plots its path with Matplotlib.

    python3 plot_path.py             # in a window
    python3 plot_path.py path.png    # to a file
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import sparseplan

RESOLUTION = 0.05
FOOTPRINT = np.array([[0.5, 0.2], [-0.1, 0.2], [-0.1, -0.2], [0.5, -0.2]])


def main() -> None:
    blocked = np.zeros((120, 200), dtype=bool)  # indexed [y, x]: 10 m wide and 6 m high
    blocked[:80, 60:70] = True
    blocked[40:, 130:140] = True

    planner = sparseplan.Planner(
        {
            "model": {"plugin": "reeds_shepp", "turning_radius": 0.8},
            "sensor": {"plugin": "grid", "cells": blocked, "resolution": RESOLUTION},
            "robot": {"footprint": FOOTPRINT, "padding": 0.05},
        }
    )
    result = planner.plan([1, 1, np.pi / 2], [9, 5, np.pi / 2], step=0.05)
    if not result:
        sys.exit(f"{result.status}: {result.message}")
    print(f"{result.status}, cost {result.cost:.2f}")

    _, axes = plt.subplots()
    axes.imshow(blocked, cmap="Greys", origin="lower", extent=planner.info.extent.T.ravel())
    axes.plot(result.path[:, 0], result.path[:, 1])
    for x, y, heading in [*result.path[::20], result.path[-1]]:
        cos, sin = np.cos(heading), np.sin(heading)
        corners = FOOTPRINT @ np.array([[cos, sin], [-sin, cos]]) + [x, y]
        axes.fill(corners[:, 0], corners[:, 1], fill=False, edgecolor="tab:orange")
    axes.set(xlabel="x (m)", ylabel="y (m)", title=f"Cost {result.cost:.2f}")
    if len(sys.argv) > 1:
        plt.savefig(sys.argv[1])
    else:
        plt.show()


if __name__ == "__main__":
    main()
