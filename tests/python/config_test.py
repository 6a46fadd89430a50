"""Configs from dicts and from files."""

import math
import shutil
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from sparseplan import ConfigWarning, InputError, Planner, PluginError, World
from worlds import BOX, SOURCE


def test_numpy_values_stand_for_numbers_and_lists() -> None:
    overrides = {
        "sensor": {"boxes": np.array([[4, -3, 6, 4]], np.float32)},
        "planner": {"refine": np.bool_(True), "memory_limit": np.int64(100), "weight": 1.0},
        "start": (np.float64(1e-300), 0),
        "robot": {},
    }
    result = Planner(BOX, overrides).plan()
    assert result.cost == pytest.approx(12) and result.path[0, 0] == 1e-300


def test_a_heading_may_be_in_degrees() -> None:
    car = {"model": {"plugin": "dubins"}, "start": [0, 0, "90deg"], "goal": [0, 3, "90deg"]}
    assert Planner(BOX, car).plan().cost == pytest.approx(3)


def test_any_name_reaches_the_library_as_it_is(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    name = 'a "b"\\: #c,\n\x85\u2028\U0001f916'
    shutil.copy(SOURCE / "configs/office-map.yaml", tmp_path / name)
    shutil.copy(SOURCE / "configs/office.png", tmp_path)
    monkeypatch.chdir(tmp_path)
    for path in (name, tmp_path / name):
        info = World({**BOX, "sensor": {"plugin": "grid", "map": path}}).info
        assert info.extent.tolist() == [[0, 0], [26, 14]]
        assert (info.sensor, info.state_names, info.dimensions) == ("grid", ("x", "y"), 2)


@pytest.mark.parametrize(
    "config, words",
    [
        ({}, "the key 'model' is missing"),
        ({**BOX, "robot": {"radius": -1}}, "^robot.radius: "),
        ({**BOX, "robot": {"radius": math.nan}}, "^robot.radius: "),
        ({**BOX, "robot": {"radius": "0.3"}}, "a number has no quotes"),
        ({**BOX, "robot": {"radius": object()}}, "robot.radius: a config cannot hold"),
        ({**BOX, "robot\0": {}}, "null character"),
        ({**BOX, "model": {"plugin": "holonomic2d\0"}}, "^model.plugin: "),
        ({**BOX, "model": {"plugin": "holonomic"}}, "holonomic2d"),
        ("absent.yaml", "absent.yaml"),
        ("absent\0.yaml", "null character"),
        (7, "a dict or a file's path"),
    ],
)
def test_a_bad_config_raises_its_cause(config: Any, words: str) -> None:
    with pytest.raises(InputError, match=words):
        Planner(config)


def test_a_file_gives_the_place_of_a_mistake(tmp_path: Path) -> None:
    (tmp_path / "a.yaml").write_text("model: {plugin: holonomic2d}\nsensr: {}\n")
    with pytest.raises(InputError, match="a.yaml:2:1: sensr: unknown key"):
        Planner(tmp_path / "a.yaml")


def test_a_broken_plugin_is_told_apart(tmp_path: Path) -> None:
    (tmp_path / "broken.so").write_text("not a library")
    with pytest.raises(PluginError, match="broken.so"):
        Planner(BOX, {"model.plugin": tmp_path / "broken.so"})


def test_warnings_point_at_the_caller() -> None:
    robot = {"robot_radius": 1, "footprint": "[[1, 0], [0, 1], [0, -1]]"}
    with pytest.warns(ConfigWarning, match="is not used") as caught:
        planner = Planner({**BOX, "start": None, "model": {"plugin": "dubins"}, "robot": robot})
        planner.set_robot(robot)
    assert [warning.filename for warning in caught] == [__file__] * 2


def test_a_world_takes_no_overrides() -> None:
    with pytest.raises(InputError, match="already loaded"):
        Planner(World(BOX), {"robot.radius": 1})
