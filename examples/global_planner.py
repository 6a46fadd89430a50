"""What Nav2 asks of a global planner, without ROS. global_planner.c does the same in C.

    python3 global_planner.py
"""

from typing import Callable

import numpy as np
from numpy.typing import NDArray

import sparseplan
from sparseplan import Status

Costs = NDArray[np.uint8]
Point = tuple[float, float]

RESOLUTION = 0.05
LETHAL = 254

# The error codes of nav2_msgs/action/ComputePathToPose. A cancelled goal has none.
ERROR_CODES = {
    Status.SOLVED: 0,  # NONE
    Status.CANCELLED: 0,
    Status.START_OUTSIDE: 203,  # START_OUTSIDE_MAP
    Status.GOAL_OUTSIDE: 204,  # GOAL_OUTSIDE_MAP
    Status.START_BLOCKED: 205,  # START_OCCUPIED
    Status.GOAL_BLOCKED: 206,  # GOAL_OCCUPIED
    Status.TIME_LIMIT: 207,  # TIMEOUT
    Status.NO_PATH: 208,  # NO_VALID_PATH
}
UNKNOWN = 200


def sensor_for(costs: Costs, origin: Point) -> dict[str, object]:
    """The planner sweeps the body itself, so only lethal cells block, and not inflated ones."""
    return {
        "plugin": "grid",
        "cells": costs,
        "resolution": RESOLUTION,
        "origin": [*origin, 0],
        "values": "costmap",
        "threshold": LETHAL,
    }


def create_plan(
    planner: sparseplan.Planner,
    event: str,
    start: Point,
    goal: Point,
    cancel_checker: Callable[[], bool] = lambda: False,
    via: tuple[Point, ...] = (),
) -> None:
    """A node holds the costmap's lock for all of this, and publishes result.path."""
    planner.clear_cancel()  # one that came too late for the last goal is not meant for this one
    result = planner.plan(start, goal, via=via, step=RESOLUTION, cancel=cancel_checker)
    code = ERROR_CODES.get(result.status, UNKNOWN)
    length = f", {result.length:.2f} m" if result else ""
    print(f"{event}: {result.status}, error code {code}{length}")


def observe(origin: Point, width: int, height: int, obstacles: list[tuple[Point, Point]]) -> Costs:
    """Stands for the costmap's layers: a window on the obstacles."""
    x = origin[0] + (np.arange(width) + 0.5) * RESOLUTION
    y = origin[1] + (np.arange(height)[:, None] + 0.5) * RESOLUTION
    costs = np.zeros((height, width), np.uint8)
    for low, high in obstacles:
        costs[(x > low[0]) & (x < high[0]) & (y > low[1]) & (y < high[1])] = LETHAL
    return costs


def main() -> None:
    shelf = ((4.0, 2.0), (5.0, 5.0))
    cart = ((4.0, 0.0), (5.0, 2.0))
    goal = (9, 3)
    costs = observe((0, 0), 200, 120, [shelf])
    planner = sparseplan.Planner(
        {
            "model": {"plugin": "holonomic2d"},
            "sensor": sensor_for(costs, (0, 0)),
            "robot": {"robot_radius": 0.2},
            "planner": {"hysteresis": 0.05},  # so as not to dither between two equal ways
        }
    )
    planner.set_time_limit(5)  # as from a parameter, max_planning_time
    create_plan(planner, "a goal", (1, 3), goal)
    create_plan(planner, "the robot moves", (2, 2.6), goal)

    costs[:] = observe((0, 0), 200, 120, [shelf, cart])
    planner.region_changed(*cart)
    create_plan(planner, "a cart appears", (2, 2.6), goal)

    planner.set_robot({"robot_radius": 0.6})
    create_plan(planner, "it takes a wide load", (2, 2.6), goal)

    costs = observe((1, 0), 240, 160, [shelf, cart])
    planner.set_sensor(sensor_for(costs, (1, 0)))
    create_plan(planner, "the window rolls and grows", (2, 2.6), goal)

    create_plan(planner, "it must call on the way", (2, 2.6), goal, via=((3, 7),))

    create_plan(planner, "the goal is cancelled", (2, 2.6), goal, lambda: True)
    planner.cancel()
    create_plan(planner, "a cancellation comes late", (2, 2.6), goal)
    create_plan(planner, "a goal on the shelf", (2, 2.6), (4.5, 3))
    create_plan(planner, "a goal off the window", (2, 2.6), (0.5, 3))


if __name__ == "__main__":
    main()
