"""Planning, replanning, checking and cancelling."""

import operator
from ctypes import c_uint32, c_void_p, sizeof
from typing import Iterable, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Loan, pixels_of
from ._config import Config, Settings, Source
from ._errors import InputError, call
from ._results import Floats, Info, Report, Result, read_info, read_report, read_result
from ._session import Cancel, Session
from ._world import World, load_world


def _numbers(name: str, value: ArrayLike, *shape: Optional[int]) -> Floats:
    """A copy that has this shape, in which None is any size."""
    try:
        array = np.asarray(value).astype(np.float64, order="C", casting="same_kind")
    except (TypeError, ValueError):
        raise InputError(f"{name}: must be numbers, not {value!r:.80}") from None
    if array.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, array.shape)):
        wanted = str(shape).replace("None", "n")
        raise InputError(f"{name}: must have the shape {wanted}, not {array.shape}")
    return array


def _via_points(via: Iterable[ArrayLike]) -> list[Floats]:
    points = list(via) if isinstance(via, Iterable) else [0]
    if not all(isinstance(point, Iterable) for point in points):
        raise InputError(f"via: must be positions or states, as in [[4, 2]], not {via!r:.80}")
    return [_numbers(f"via point {i + 1}", point, None) for i, point in enumerate(points)]


def _box(name: str, low: Optional[ArrayLike], high: Optional[ArrayLike], size: int) -> _abi.spl_box:
    if low is None or high is None:
        raise InputError(f"{name}: needs both of its corners")
    box = _abi.spl_box()
    box.min[:size] = _numbers(name, low, size).tolist()
    box.max[:size] = _numbers(name, high, size).tolist()
    return box


class Planner:
    """Answers queries, and keeps what it has learned from one to the next.

    It takes a World, or what a World takes. Calls from several threads take turns, except for
    `cancel` and `clear_cancel`, which never wait.
    """

    def __init__(self, config: Union[World, Source], overrides: Optional[Settings] = None) -> None:
        if not isinstance(config, World):
            self._session = Session(load_world(config, overrides))
        elif overrides is None:
            self._session = Session(config._handle)
        else:
            raise InputError("overrides go with a config, and a World is already loaded")

    @property
    def info(self) -> Info:
        """As a World's, with this planner's own sensor and time limit."""
        return self._session.run(lambda planner: read_info(_abi.planner_describe(planner).contents))

    def plan(
        self,
        start: Optional[ArrayLike] = None,
        goal: Optional[ArrayLike] = None,
        *,
        via: Optional[Iterable[ArrayLike]] = None,
        step: float = 0,
        cancel: Cancel = None,
    ) -> Result:
        """Finds a path. What is left out of the query is as it was last given, or the config's.

        The goal, and each point that the path must pass, may be only a position. With a `step`, no
        two neighbouring states are farther apart. `cancel` is called at once and then every 20 ms,
        and returns true to cancel.
        """
        session = self._session
        gap = float(_numbers("step", step))
        setters = [
            (setter, _numbers(name, state, None))
            for setter, name, state in [
                (_abi.planner_set_start, "start", start),
                (_abi.planner_set_goal, "goal", goal),
            ]
            if state is not None
        ]
        states = None if via is None else _via_points(via)

        def work(planner: c_void_p) -> Result:
            if states is not None:
                given = [_abi.spl_via(point.ctypes.data, len(point)) for point in states]
                points = (_abi.spl_via * len(given))(*given)
                call(_abi.planner_set_via, planner, points, len(points))
            for setter, state in setters:
                call(setter, planner, state.ctypes.data, len(state))
            call(_abi.planner_set_step, planner, gap)
            return read_result(_abi.planner_plan(planner).contents, session.state_size)

        return session.run(work, cancel)

    def check(self, path: ArrayLike) -> Report:
        """Says whether a path from anywhere, with a row for each state, is drivable and clear."""
        session = self._session
        states = _numbers("path", path, None, session.state_size)
        report, measures = _abi.spl_path_report(), _abi.spl_path_measures()
        session.call(_abi.planner_measure, states.ctypes.data, len(states), report, measures)
        return read_report(report, measures, session.dimensions)

    def cancel(self) -> None:
        """Stops the query that is running or, if none is, the next."""
        handle = self._session.handle
        _abi.planner_cancel(handle.pointer)

    def clear_cancel(self) -> bool:
        """Withdraws a cancellation that has yet to stop anything, and says if there was one."""
        handle = self._session.handle
        return bool(_abi.planner_clear_cancel(handle.pointer))

    def set_time_limit(self, seconds: float) -> None:
        """Replaces planner.time_limit for later queries."""
        self._session.call(_abi.planner_set_time_limit, float(_numbers("time_limit", seconds)))

    def set_model(self, model: Settings) -> None:
        """Replaces the config's whole `model` section, as for other costs. States stay the same."""
        with Config({"model": model}) as config:
            if config.loans:
                raise InputError("model: one that borrows an array needs a new planner")
            self._session.call(_abi.planner_set_model, config.handle.pointer)

    def set_robot(self, robot: Settings) -> None:
        """Replaces the config's whole `robot` section, as with {"radius": 0.3}."""
        with Config({"robot": robot}) as config:
            self._session.call(_abi.planner_set_robot, config.handle.pointer)

    def set_sensor(self, sensor: Union[Settings, Sequence[Settings]]) -> None:
        """Replaces the config's whole `sensor` section, as when a costmap moves or is resized."""
        session = self._session

        def work(planner: c_void_p) -> None:
            # After the world come the loans. Both old and new are held until the outcome is known.
            needs = session.handle.needs
            needs.append(config.loans)
            try:
                call(_abi.planner_set_sensor, planner, config.handle.pointer)
            except InputError:
                needs.pop()
                raise
            del needs[1:-1]

        with Config({"sensor": sensor}) as config:
            session.run(work)

    def region_changed(
        self, low: Optional[ArrayLike] = None, high: Optional[ArrayLike] = None
    ) -> None:
        """Says that the lent array has changed between two corners or, without them, anywhere."""
        session = self._session
        is_everywhere = low is None and high is None
        region = None if is_everywhere else _box("region", low, high, session.dimensions)
        session.call(_abi.planner_region_changed, region)

    def add_frame(
        self, pose: ArrayLike, image: ArrayLike, right: Optional[ArrayLike] = None
    ) -> None:
        """Gives the sensor a depth image or a stereo pair, from [tx, ty, tz, qx, qy, qz, qw]."""
        frame = _abi.spl_camera_frame(size=sizeof(_abi.spl_camera_frame))
        frame.pose[:] = _numbers("pose", pose, 7).tolist()
        images = {"image": image} if right is None else {"image": image, "right": right}
        loans = [Loan(name, np.ascontiguousarray(pixels)) for name, pixels in images.items()]
        for loan in loans:
            setattr(frame, loan.key, pixels_of(loan))
        self._session.call(_abi.planner_add_frame, frame)

    def _add(self, shape: _abi.spl_shape) -> int:
        made = c_uint32()
        self._session.call(_abi.planner_add_obstacle, shape, made)
        return made.value

    def add_box(self, low: ArrayLike, high: ArrayLike) -> int:
        """Adds an obstacle between its least corner and its greatest, and returns its id."""
        dimensions = self._session.dimensions
        kind = _abi.SPL_SHAPE_CUBOID if dimensions == 3 else _abi.SPL_SHAPE_RECTANGLE
        return self._add(_abi.spl_shape(kind=kind, bounds=_box("obstacle", low, high, dimensions)))

    def add_polygon(self, vertices: ArrayLike, radius: float = 0) -> int:
        """Adds a convex polygon, grown by `radius`, and returns its id. One vertex is a circle."""
        corners = _numbers("obstacle", vertices, None, 2)
        if not 1 <= len(corners) <= _abi.SPL_SHAPE_VERTICES:
            raise InputError(
                f"obstacle: must have 1 to {_abi.SPL_SHAPE_VERTICES} vertices, not {len(corners)}"
            )
        shape = _abi.spl_shape(kind=_abi.SPL_SHAPE_POLYGON, vertex_count=len(corners))
        shape.radius = float(_numbers("radius", radius))
        for i, corner in enumerate(corners):
            shape.vertices[i][:] = corner.tolist()
        return self._add(shape)

    def remove_obstacle(self, obstacle: int) -> None:
        """Takes away one that was added."""
        number = operator.index(obstacle)
        if c_uint32(number).value != number:
            raise InputError(f"obstacle: none has the id {number}")
        self._session.call(_abi.planner_remove_obstacle, number)

    def forget(self, *, sensed: bool = False) -> None:
        """Drops the search and, with `sensed`, all that the sensor found. Added obstacles stay."""
        what = _abi.SPL_FORGET_SENSED if sensed else _abi.SPL_FORGET_SEARCH

        def work(planner: c_void_p) -> None:
            _abi.planner_forget(planner, what)

        self._session.run(work)
