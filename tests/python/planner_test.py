"""Planning, replanning and checking."""

import json
import math
import os
import subprocess
from typing import Any, Callable

import numpy as np
import pytest

from sparseplan import Error, InputError, Planner, World
from worlds import BOX, ENDLESS, SOURCE, grid


def test_a_result_has_the_path_and_the_statistics() -> None:
    result = Planner(BOX).plan()
    assert result and str(result.status) == "solved" and result.final and result.message == ""
    assert result.cost == pytest.approx(12)
    assert np.allclose(result.path, [[0, 0], [4, -3], [6, -3], [10, 0]], atol=1e-5)
    assert result.directions.tolist() == [1, 1, 1]
    assert (result.stats.data_read, result.stats.area_sensed) == (1, None)


@pytest.mark.parametrize("name", ["office", "parking", "voxels"])
def test_it_answers_as_the_program_does(name: str) -> None:
    path = SOURCE / "configs" / f"{name}.yaml"
    command = [os.environ["SPARSEPLAN"], "plan", str(path), "--format=json", "--step=0.5"]
    answer = json.loads(subprocess.check_output([*command, "--set=planner.time_limit=600"]))
    planner = Planner(path, {"planner.time_limit": 600})
    result = planner.plan(step=0.5)
    assert result.cost == answer["cost"]
    assert result.path.tolist() == answer["path"]
    assert result.directions.tolist() == answer["directions"]
    assert result.stats.nodes == answer["stats"]["nodes"]
    assert planner.check(result.path)


def test_a_query_with_no_path_is_a_false_result() -> None:
    result = Planner(BOX).plan(goal=(5, 0))
    assert not result and str(result.status) == "goal_blocked" and "(5, 0)" in result.message
    assert (result.cost, result.path.shape, result.directions.shape) == (math.inf, (0, 2), (0,))


def test_a_moved_end_is_reported() -> None:
    planner = Planner(BOX, {"planner": {"start_tolerance": 1, "goal_tolerance": 1}})
    result = planner.plan([0, 0], [4.5, 0])
    assert result.goal_moved and not result.start_moved
    assert result.lower_bound == pytest.approx(result.cost, rel=1e-3)
    result = planner.plan([4.5, 0], [0, 0])
    assert result.start_moved and not result.goal_moved


def test_added_obstacles_come_and_go() -> None:
    planner = Planner(BOX)
    below = planner.add_box([4, -9], [6, -3])
    assert planner.plan().cost == pytest.approx(2 + 2 * math.hypot(4, 4))
    above = planner.add_polygon([[4, 4], [6, 4], [5, 7]])
    assert planner.plan().cost == pytest.approx(2 * math.hypot(5, 7))
    planner.remove_obstacle(below)
    planner.remove_obstacle(above)
    assert planner.plan().cost == pytest.approx(12)
    planner.add_polygon([[-10, 0]], radius=1)
    assert planner.plan([-12, 0], [-8, 0]).cost == pytest.approx(2 * 3**0.5 + math.pi / 3, 1e-3)


def test_a_box_in_space_is_a_cuboid() -> None:
    planner = Planner({"model.plugin": "holonomic3d", "sensor.plugin": "line_intersection"})
    planner.add_box([1, 1, 1], [2, 2, 2])
    assert planner.plan([0, 0, 0], [1.5, 1.5, 0.5])
    assert str(planner.plan(goal=[1.5, 1.5, 1.5]).status) == "goal_blocked"


def test_forgetting_drops_what_was_sensed_only_if_asked() -> None:
    planner = Planner(BOX)
    planner.plan()
    planner.forget()
    assert planner.plan(goal=[1, 0]).stats.obstacles == 1
    planner.forget(sensed=True)
    assert planner.plan().stats.obstacles == 0


def test_check_finds_the_first_fault() -> None:
    planner = Planner(BOX)
    good = planner.check([[0, 5], [10, 5]])
    assert good and (good.fault, good.step, good.position, good.cost) == (None, None, None, 10)
    bad = planner.check(np.asfortranarray([[0, 1], [0, 0], [10, 0]]))
    assert not bad and (str(bad.fault), bad.step, bad.cost) == ("collision", 1, 1)
    assert bad.position is not None and np.allclose(bad.position, [4, 0], atol=1e-5)


def test_the_body_and_the_time_limit_are_the_planners_own() -> None:
    world = World(BOX)
    wide, narrow = Planner(world), Planner(world)
    wide.set_robot({"radius": 0.5})
    wide.set_time_limit(500)
    assert wide.plan().cost == Planner(BOX, {"robot.radius": 0.5}).plan().cost > 12.5
    assert narrow.plan().cost == pytest.approx(12)
    assert (wide.info.time_limit, narrow.info.time_limit, world.info.time_limit) == (500, 600, 600)
    endless = Planner(ENDLESS)
    endless.set_time_limit(1e-3)
    assert str(endless.plan().status) == "time_limit"


def test_a_costmap_rolls_and_grows() -> None:
    planner = Planner(grid(np.zeros((5, 8), np.int8)))
    assert str(planner.plan([2, 1], [10, 1]).status) == "goal_outside"
    cells = np.zeros((6, 12), np.int8)
    cells[:4, 4:6] = 100
    planner.set_sensor(grid(cells, origin=[1, 0, 0])["sensor"])
    assert planner.info.extent.tolist() == [[1, 0], [13, 6]]
    assert planner.plan().cost == pytest.approx(2 + 2 * math.hypot(3, 3))
    cells[:] = 0
    planner.region_changed()
    assert planner.plan().cost == pytest.approx(8)


MISTAKES: list[tuple[Callable[[Any], object], str]] = [
    (lambda p: p.plan([0, 0, 0]), "start: holonomic2d needs 2 numbers"),
    (lambda p: p.plan([]), "not 0"),
    (lambda p: p.plan(goal=range(1000)), "not 1000"),
    (lambda p: p.plan([0, math.nan]), "not finite"),
    (lambda p: p.plan([[0, 0]]), "start: must have the shape"),
    (lambda p: p.plan("0,0"), "start: must be numbers"),
    (lambda p: p.plan([1j, 0]), "start: must be numbers"),
    (lambda p: p.plan([None, 0]), "start: must be numbers"),
    (lambda p: p.plan(step=-1), "step: it must be finite"),
    (lambda p: p.check(np.zeros((0, 2))), "path: it has no states"),
    (lambda p: p.check([[0, 0, 0]]), r"path: must have the shape \(n, 2\), not \(1, 3\)"),
    (lambda p: p.check([[0, math.inf]]), "not finite"),
    (lambda p: p.add_box([0, 0], [1, 1, 1]), "obstacle: must have the shape"),
    (lambda p: p.add_box([1, 1], [0, 0]), "obstacle: it is not a convex shape"),
    (lambda p: p.add_polygon(np.zeros((9, 2))), "1 to 8 vertices"),
    (lambda p: p.add_polygon([[0, 0]], math.nan), "obstacle: it is not a convex shape"),
    (lambda p: p.remove_obstacle(0), "none has the id 0"),
    (lambda p: p.remove_obstacle(2**32), "none has the id 4294967296"),
    (lambda p: p.region_changed([1, 1], [0, 0]), "min is not below max"),
    (lambda p: p.region_changed([1, 1]), "both of its corners"),
    (lambda p: p.set_time_limit(0), "time_limit: it must be above 0"),
    (lambda p: p.set_robot({"raduis": 1}), "robot.raduis: unknown key"),
    (lambda p: p.set_robot(0.3), "robot: must be a map"),
    (lambda p: p.set_sensor(None), "the key 'sensor' is missing"),
    (lambda p: p.set_sensor({"plugin": "grid"}), "needs a map"),
]


@pytest.mark.parametrize("mistake, words", MISTAKES)
def test_a_mistake_raises_and_does_no_harm(mistake: Callable[[Any], object], words: str) -> None:
    planner = Planner(BOX)
    with pytest.raises(InputError, match=words) as caught:
        mistake(planner)
    assert isinstance(caught.value, ValueError) and str(caught.value.status) == "bad_input"
    assert planner.plan().cost == pytest.approx(12)


def test_a_query_needs_its_ends() -> None:
    with pytest.raises(Error, match="start: none was given"):
        Planner(BOX, {"start": None}).plan()


def test_costs_via_points_and_a_list_of_sensors() -> None:
    cells = np.zeros((40, 100), np.int8)
    planner = Planner(
        {
            "model": {"plugin": "reeds_shepp"},
            "sensor": [
                {"plugin": "line_intersection", "boxes": [[0, 0, 10, 1.5]]},
                {"plugin": "grid", "cells": cells, "resolution": 0.1, "cost_weight": 2},
            ],
            "bounds": {"min": [0, 2], "max": [10, 2]},
        }
    )
    result = planner.plan([2, 2, 0], [4, 2, 0], via=[[6, 2]])
    assert result.length == pytest.approx(6)
    assert result.path[result.via_indices[0]] == pytest.approx([6, 2, 0])

    cells[:] = 25
    planner.region_changed()
    planner.set_model({"plugin": "reeds_shepp", "reverse_cost": 2, "cusp_cost": 5})
    report = planner.check(result.path)
    assert (report.cost, report.reverse_length) == pytest.approx((4 + 2 * 2 + 5 + 3, 2))
    assert (report.cusps, report.clearance) == pytest.approx((1, 0.5), abs=1e-6)
    assert planner.plan(via=[]).cost == pytest.approx(3)


def test_times_come_with_a_model_that_has_time() -> None:
    sensor = {"plugin": "line_intersection"}
    mass = Planner({"model": {"plugin": "double_integrator"}, "sensor": sensor})
    result = mass.plan([0, 0, 0, 0], [6, 0, 0, 0])
    assert result.times is not None
    assert len(result.times) == len(result.path)
    assert result.times[-1] == pytest.approx(6)
    point = Planner({"model": {"plugin": "holonomic2d"}, "sensor": sensor})
    assert point.plan([0, 0], [6, 0]).times is None
