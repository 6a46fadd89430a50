"""No memory is freed while the library may use it, and none is kept for longer."""

import copy
import gc
import mmap
import pickle
import threading
import weakref

import numpy as np
import pytest

from sparseplan import InputError, Planner, World
from worlds import BOX, ENDLESS, grid, run_python


def test_an_array_lasts_as_long_as_its_planner() -> None:
    cells = np.zeros((300, 300), np.int8)
    watched = weakref.ref(cells)
    planner = Planner(World(grid(cells)))
    del cells
    result = planner.plan([1, 1], [299, 1])
    assert watched() is not None
    del planner
    assert watched() is None
    assert result.path.tolist() == [[1, 1], [299, 1]]


def test_only_the_last_sensors_array_is_kept() -> None:
    planner = Planner(BOX)
    watched = []
    for resolution in (3, 4, -1):
        cells = np.zeros((5, 5), np.int8)
        watched.append(weakref.ref(cells))
        try:
            planner.set_sensor(grid(cells, resolution=resolution)["sensor"])
        except InputError:
            assert resolution < 0
    del cells
    gc.collect()
    assert [array() is not None for array in watched] == [False, True, False]
    assert planner.plan([1, 1], [19, 1]).cost == pytest.approx(18)


def test_lent_memory_cannot_be_resized_or_closed() -> None:
    cells, data, mapped = np.zeros((10, 5), np.int8), bytearray(25), mmap.mmap(-1, 25)
    planners = [
        Planner(grid(cells[5:])),
        Planner(grid(data, width=5, height=5)),
        Planner(grid(np.ndarray((5, 5), np.int8, mapped))),
    ]
    with pytest.raises(ValueError):
        cells.resize(1, refcheck=False)
    with pytest.raises(BufferError):
        data.clear()
    with pytest.raises(BufferError):
        mapped.close()
    assert all(planner.plan([1, 1], [4, 4]) for planner in planners)


def test_a_copy_shares_the_planner_or_is_refused() -> None:
    assert copy.copy(Planner(BOX)).plan()
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.deepcopy(Planner(BOX))
    with pytest.raises(TypeError, match="or pickled"):
        pickle.dumps(World(BOX))


def test_a_finalizer_in_a_cycle_finds_the_planner_destroyed() -> None:
    messages = []

    class Node:
        def __init__(self) -> None:
            self.planner, self.cycle = Planner(BOX), self

        def __del__(self) -> None:
            try:
                self.planner.plan()
            except RuntimeError as error:
                messages.append(str(error))

    Node()
    gc.collect()
    assert messages == ["the object has been destroyed"]


def test_a_map_that_changes_during_queries_does_no_lasting_harm() -> None:
    cells = np.zeros((100, 100), bool)
    planner = Planner(grid(cells), {"planner.time_limit": 0.02, "robot.radius": 0.4})
    done = threading.Event()

    def scribble() -> None:
        random = np.random.default_rng(1)
        while not done.is_set():
            cells[5:95] = random.random((90, 100)) < 0.05

    writer = threading.Thread(target=scribble)
    writer.start()
    try:
        for x in range(20):
            planner.plan([2 + x, 2], [98, 98])
    finally:
        done.set()
        writer.join()
    cells[:] = False
    planner.region_changed()
    planner.set_time_limit(600)
    assert planner.plan([2, 2], [2, 98]).cost == pytest.approx(96)


def test_the_interpreter_exits_while_a_daemon_plans() -> None:
    script = f"""
import sparseplan, threading
begun = threading.Event()
planner = sparseplan.Planner({ENDLESS})
threading.Thread(target=planner.plan, kwargs={{"cancel": begun.set}}, daemon=True).start()
print(begun.wait())
"""
    assert run_python("-c", script) == "True\n"
