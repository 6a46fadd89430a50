"""What the library answers, copied into Python's own values."""

import ctypes
import dataclasses
import enum
import math
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._errors import Status, failure, status_of, text_of

Floats = NDArray[np.float64]


@dataclasses.dataclass(frozen=True)
class Stats:
    """The work that a query took."""

    plan_ms: float
    nodes: int
    edges: int
    obstacles: int
    sensor_queries: int
    expansions: int
    data_read: int
    data_total: int
    area_sensed: Optional[int]  # None without planner.sensed_cell
    memory: int  # bytes


@dataclasses.dataclass(frozen=True, eq=False)
class Result:
    """The answer to a query. It is true only if it is solved."""

    status: Status
    message: str  # the cause, unless it is solved
    cost: float  # infinite without a path
    length: float  # that the reference point travels
    lower_bound: float  # no path costs less; 0 without a path
    path: Floats  # a row for each state, and none if there is no path
    directions: NDArray[np.int8]  # 1 or -1 for each neighbouring pair
    times: Optional[Floats]  # when each row is reached; None unless the model has time
    via_indices: tuple[int, ...]  # the row at which it passes each via point
    final: bool  # false for a path that a limit or a cancellation left unfinished
    start_moved: bool
    goal_moved: bool
    stats: Stats

    def __bool__(self) -> bool:
        return self.status is Status.SOLVED


class Fault(str, enum.Enum):
    """What is wrong with a path. In the order of spl_fault, which has none first."""

    UNDRIVABLE = "undrivable"
    COLLISION = "collision"
    OUTSIDE = "outside"

    def __str__(self) -> str:
        return str(self.value)


@dataclasses.dataclass(frozen=True, eq=False)
class Report:
    """The verdict on a path. It is true only if the path is drivable and clear."""

    fault: Optional[Fault]  # the first
    step: Optional[int]  # it lies between this state and the next
    position: Optional[Floats]  # of the reference point there
    cost: float  # up to that step, or of the whole path, as the rest are
    length: float
    reverse_length: float
    clearance: float  # the bare body's least distance from the obstacles
    cusps: int  # changes of gear

    def __bool__(self) -> bool:
        return self.fault is None


@dataclasses.dataclass(frozen=True, eq=False)
class Info:
    """What is planned for, and where. A box is two rows: its least corner and its greatest."""

    model: str
    searcher: str
    sensor: str
    dimensions: int
    state_names: tuple[str, ...]
    extent: Floats  # of the sensor's data
    bounds: Floats  # infinite if there are none
    time_limit: float


def _copy(address: Optional[int], shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    array: NDArray[Any] = np.empty(shape, dtype)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def read_result(result: _abi.spl_result, state_size: int) -> Result:
    """Raises a status that says that the query could not be asked."""
    status, message = status_of(result.status), text_of(result.message)
    if status in (Status.BAD_INPUT, Status.PLUGIN_ERROR, Status.SYSTEM_ERROR):
        raise failure(status, message)
    stats = {field.name: getattr(result.stats, field.name) for field in dataclasses.fields(Stats)}
    if stats["area_sensed"] < 0:
        stats["area_sensed"] = None
    count = result.state_count
    return Result(
        status=status,
        message=message,
        cost=result.cost if count > 0 else math.inf,
        path=_copy(result.states, (count, state_size), np.float64),
        directions=_copy(result.directions, (max(count - 1, 0),), np.int8),
        times=_copy(result.times, (count,), np.float64) if result.times else None,
        via_indices=tuple(_copy(result.via_indices, (result.via_count,), np.uintp).tolist()),
        length=result.length,
        final=result.final,
        lower_bound=result.lower_bound,
        start_moved=result.start_moved,
        goal_moved=result.goal_moved,
        stats=Stats(**stats),
    )


def read_report(
    report: _abi.spl_path_report, measures: _abi.spl_path_measures, dimensions: int
) -> Report:
    sums = (measures.length, measures.reverse_length, measures.clearance, measures.cusps)
    if report.fault == 0:
        return Report(None, None, None, report.cost, *sums)
    position = np.array(report.position[:dimensions])
    return Report(list(Fault)[report.fault - 1], report.step, position, report.cost, *sums)


def read_info(info: _abi.spl_world_info) -> Info:
    def corners(box: _abi.spl_box) -> Floats:
        return np.array([box.min[: info.dimensions], box.max[: info.dimensions]])

    return Info(
        model=text_of(info.model),
        searcher=text_of(info.searcher),
        sensor=text_of(info.sensor),
        dimensions=info.dimensions,
        state_names=tuple(text_of(info.state_names).split(",")),
        extent=corners(info.extent),
        bounds=corners(info.bounds),
        time_limit=info.time_limit,
    )
