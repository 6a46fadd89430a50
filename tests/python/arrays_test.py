"""Arrays that are lent, and not copied."""

import array
import math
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


@pytest.mark.parametrize("dtype, columns", [(np.float32, 3), (np.float64, 3), (np.float32, 4)])
def test_points_give_their_type_and_step(dtype: Any, columns: int) -> None:
    planner = cloud(np.array([[7.5, 7.5, 7.5, 9], [2.5, 0.5, 1.5, 9]], dtype)[:, :columns].copy())
    assert planner.plan([0, 0, 0], [1, 0, 0]).stats.data_total == 2
    assert str(planner.plan(goal=[2.5, 0.5, 1.5]).status) == "goal_blocked"


AHEAD = [0, 0, 0, 0, 0, 0, 1]


def camera(plugin: str, **more: object) -> Planner:
    sensor = {"plugin": plugin, "intrinsics": [100, 100, 63.5, 47.5], "live_frames": 1, **more}
    config = {"model": {"plugin": "holonomic3d"}, "sensor": sensor, "planner": PATIENT}
    return Planner(config, {"sensor.image_size": [128, 96], "robot.radius": 0.1})


def depth_met(planner: Planner, x: float) -> float:
    """How far ahead the body first touches anything."""
    position = planner.check([[x, 0, 1], [x, 0, 3]]).position
    return math.inf if position is None else float(position[2]) + 0.1


@pytest.mark.parametrize("dtype, two_metres", [(np.uint16, 2010), (np.float32, 2.01)])
def test_a_depth_image_shows_an_obstacle(dtype: Any, two_metres: float) -> None:
    planner = camera("depth", max_range=5)
    image = np.zeros((96, 128), dtype)
    image[:, :64] = two_metres
    planner.add_frame(AHEAD, image[:, ::-1])
    assert [depth_met(planner, x) for x in (-0.5, 0.5)] == pytest.approx([math.inf, 2], abs=1e-4)


def test_a_stereo_pair_shows_an_obstacle() -> None:
    planner = camera("stereo", baseline=0.2, min_range=1)
    texture = np.random.default_rng(1).integers(0, 256, (96, 138, 3), np.uint8)
    planner.add_frame(AHEAD, texture[:, :128], texture[:, 10:])
    assert depth_met(planner, 0) == pytest.approx(100 * 0.2 / 10, abs=0.1)


@pytest.mark.parametrize(
    "image", [np.zeros((96, 128)), np.zeros((128, 96), np.uint16), np.zeros(9, np.uint16), None]
)
def test_an_image_that_does_not_fit_is_refused(image: Any) -> None:
    with pytest.raises(InputError, match="image|frame"):
        camera("depth", max_range=5).add_frame(AHEAD, image)
