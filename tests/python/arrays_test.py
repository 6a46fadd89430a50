"""Arrays that are lent, and not copied."""

import array
import math
import os
from typing import Any

import numpy as np
import pytest

from sparseplan import ConfigWarning, InputError, Planner
from worlds import PATIENT, grid

ROUND_THE_WALL = 1 + 2 * math.hypot(3, 3)


def cost_on(cells: object, **more: object) -> float:
    return Planner(grid(cells, **more)).plan([1, 1], [8, 1]).cost


def wall(dtype: Any, value: int) -> Any:
    cells = np.zeros((5, 9), dtype)
    cells[:4, 4] = value
    return cells


def test_the_first_index_is_y_in_each_type() -> None:
    assert cost_on(wall(np.int8, 100)) == pytest.approx(ROUND_THE_WALL)
    assert cost_on(wall(np.int8, -1)) == pytest.approx(ROUND_THE_WALL)
    assert cost_on(wall(bool, True)) == pytest.approx(ROUND_THE_WALL)
    assert cost_on(wall(np.uint8, 254), values="costmap") == pytest.approx(ROUND_THE_WALL)
    assert cost_on(wall(np.uint8, 200), values="costmap") == pytest.approx(7)


def test_a_flat_buffer_takes_its_size_from_the_config() -> None:
    data = wall(np.int8, 100).tobytes()
    for flat in (data, array.array("b", data), memoryview(data)):
        assert cost_on(flat, width=9, height=5) == pytest.approx(ROUND_THE_WALL)


def test_a_change_in_place_is_seen() -> None:
    cells = np.zeros((5, 9), np.int8)
    planner = Planner(grid(cells))
    assert planner.plan([1, 1], [8, 1]).cost == pytest.approx(7)
    cells[:4, 4] = 100
    planner.region_changed([4, 0], [5, 4])
    assert planner.plan().cost == pytest.approx(ROUND_THE_WALL)


def test_ones_that_would_be_free_get_a_warning() -> None:
    with pytest.warns(ConfigWarning, match="greatest value is 1"):
        assert cost_on(wall(np.uint8, 1)) == pytest.approx(7)
    assert cost_on(wall(np.uint8, 1), threshold=1) == pytest.approx(ROUND_THE_WALL)


@pytest.mark.parametrize(
    "cells, more, words",
    [
        (wall(float, 1), {}, "must hold int8, uint8 or bool, not float64"),
        (wall(object, 1), {}, "plain numbers"),
        (wall(np.int8, 100)[::-1], {}, "ascontiguousarray"),
        (wall(np.int8, 100).T, {}, "ascontiguousarray"),
        (wall(np.int8, 9).view(np.ma.MaskedArray), {}, "mask"),
        (np.zeros((2, 5, 9), np.int8), {}, r"indexed \[y, x\]"),
        (np.zeros((0, 9), np.int8), {}, "sensor.height"),
        (wall(np.int8, 100), {"width": 5, "height": 9}, "sensor.height: is 9"),
        (wall(bool, True), {"threshold": 50}, "sensor.threshold: is 50"),
        (bytes(44), {"width": 9, "height": 5}, "has 44 bytes"),
        (bytes(45), {}, "needs width, height"),
        ([[0, 0], [0, 0]], {}, "must be an array, not list"),
    ],
)
def test_an_array_that_would_be_misread_is_refused(cells: object, more: Any, words: str) -> None:
    with pytest.raises(InputError, match=words):
        cost_on(cells, **more)


def cloud(points: object) -> Planner:
    sensor = {"plugin": "cloud", "points": points, "resolution": 1}
    return Planner({"model": {"plugin": "holonomic3d"}, "sensor": sensor, "planner": PATIENT})


@pytest.mark.parametrize("points", [np.zeros((3, 10)), np.zeros((10, 3), int), np.zeros(30)])
def test_points_that_would_be_misread_are_refused(points: object) -> None:
    with pytest.raises(InputError, match="a row of 3 or 4 numbers"):
        cloud(points)


@pytest.mark.skipif("cloud" not in os.environ["SPARSEPLAN_PLUGINS"].split(), reason="not built")
@pytest.mark.parametrize("dtype, columns", [(np.float32, 3), (np.float64, 3), (np.float32, 4)])
def test_points_give_their_type_and_step(dtype: Any, columns: int) -> None:
    planner = cloud(np.array([[7.5, 7.5, 7.5, 9], [2.5, 0.5, 1.5, 9]], dtype)[:, :columns].copy())
    assert planner.plan([0, 0, 0], [1, 0, 0]).stats.data_total == 2
    assert str(planner.plan(goal=[2.5, 0.5, 1.5]).status) == "goal_blocked"
