"""The public C API, declared for ctypes. A test holds each struct to its header."""

import ctypes
from ctypes import (
    POINTER,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
    py_object,
)
from typing import Any, Callable

from ._location import LIBRARY

SPL_SHAPE_POLYGON = 0
SPL_SHAPE_RECTANGLE = 2
SPL_SHAPE_CUBOID = 3
SPL_SHAPE_VERTICES = 8
SPL_SAMPLE_UINT8 = 1
SPL_SAMPLE_UINT16 = 2
SPL_SAMPLE_FLOAT32 = 3
SPL_FORGET_SEARCH = 0
SPL_FORGET_SENSED = 1


class spl_error(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


class spl_box(ctypes.Structure):
    _fields_ = [("min", c_double * 3), ("max", c_double * 3)]


class spl_shape(ctypes.Structure):
    _fields_ = [
        ("kind", c_uint32),
        ("vertex_count", c_uint32),
        ("bounds", spl_box),
        ("radius", c_double),
        ("vertices", c_double * 2 * SPL_SHAPE_VERTICES),
    ]


class spl_body(ctypes.Structure):
    _fields_ = [
        ("radius", c_double),
        ("outline", c_void_p),
        ("outline_count", c_size_t),
        ("reach", c_double),
        ("margin", c_double),
    ]


class spl_world_info(ctypes.Structure):
    _fields_ = [
        ("model", c_char_p),
        ("searcher", c_char_p),
        ("sensor", c_char_p),
        ("dimensions", c_uint32),
        ("state_size", c_uint32),
        ("state_names", c_char_p),
        ("has_heading", c_bool),
        ("y_down", c_bool),
        ("body", spl_body),
        ("bounded", c_bool),
        ("bounds", spl_box),
        ("extent", spl_box),
        ("start", c_void_p),
        ("goal", c_void_p),
        ("goal_size", c_size_t),
        ("load_ms", c_double),
        ("graph", c_char_p),
        ("time_limit", c_double),
    ]


class spl_stats(ctypes.Structure):
    _fields_ = [
        ("plan_ms", c_double),
        ("nodes", c_uint64),
        ("edges", c_uint64),
        ("obstacles", c_uint64),
        ("sensor_queries", c_uint64),
        ("expansions", c_uint64),
        ("data_read", c_uint64),
        ("data_total", c_uint64),
        ("area_sensed", c_int64),
        ("memory", c_uint64),
    ]


class spl_result(ctypes.Structure):
    _fields_ = [
        ("status", c_int),
        ("message", c_char_p),
        ("state_count", c_size_t),
        ("states", c_void_p),
        ("directions", c_void_p),
        ("cost", c_double),
        ("final", c_bool),
        ("goal_moved", c_bool),
        ("stats", spl_stats),
        ("lower_bound", c_double),
        ("start_moved", c_bool),
        ("length", c_double),
        ("via_indices", c_void_p),
        ("via_count", c_size_t),
        ("times", c_void_p),
    ]


class spl_path_report(ctypes.Structure):
    _fields_ = [
        ("fault", c_int),
        ("step", c_size_t),
        ("position", c_double * 3),
        ("cost", c_double),
    ]


class spl_path_measures(ctypes.Structure):
    _fields_ = [
        ("length", c_double),
        ("reverse_length", c_double),
        ("clearance", c_double),
        ("cusps", c_size_t),
    ]


class spl_via(ctypes.Structure):
    _fields_ = [("state", c_void_p), ("size", c_size_t)]


class spl_pixels(ctypes.Structure):
    _fields_ = [
        ("data", c_void_p),
        ("type", c_uint32),
        ("channels", c_uint32),
        ("width", c_uint32),
        ("height", c_uint32),
        ("stride", c_size_t),
    ]


class spl_camera_frame(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("pose", c_double * 7),
        ("image", spl_pixels),
        ("right", spl_pixels),
    ]


# The context of each callback is a Python object.
spl_warning_sink = ctypes.CFUNCTYPE(None, py_object, c_char_p)
spl_cancel_check = ctypes.CFUNCTYPE(c_bool, py_object)

try:
    # Other threads run during a slow call. A quick one keeps the GIL, which is slow to win back.
    _SLOW = ctypes.CDLL(LIBRARY)
    _QUICK = ctypes.PyDLL(LIBRARY)
except OSError as cause:
    raise ImportError(f"sparseplan cannot load its library: {cause}") from None


def _declare(library: ctypes.CDLL, name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    function: Any = getattr(library, f"spl_{name}")
    function.restype = result
    function.argtypes = arguments
    declared: Callable[..., Any] = function
    return declared


def _fallible(library: ctypes.CDLL, name: str, *arguments: Any) -> Callable[..., Any]:
    return _declare(library, name, c_int, *arguments, POINTER(spl_error))


_MADE = POINTER(c_void_p)

version = _declare(_QUICK, "version", c_char_p)
status_name = _declare(_QUICK, "status_name", c_char_p, c_int)

config_load = _fallible(_SLOW, "config_load", c_char_p, _MADE)
config_parse = _fallible(_QUICK, "config_parse", c_char_p, c_size_t, c_char_p, _MADE)
config_set = _fallible(_QUICK, "config_set", c_void_p, c_char_p, c_char_p)
config_attach = _fallible(_QUICK, "config_attach", c_void_p, c_char_p, c_void_p, c_size_t)
config_on_warning = _declare(
    _QUICK, "config_on_warning", None, c_void_p, spl_warning_sink, py_object
)
config_destroy = _declare(_QUICK, "config_destroy", None, c_void_p)

world_create = _fallible(_SLOW, "world_create", c_void_p, _MADE)
world_describe = _declare(_QUICK, "world_describe", POINTER(spl_world_info), c_void_p)
world_destroy = _declare(_QUICK, "world_destroy", None, c_void_p)

planner_create = _fallible(_QUICK, "planner_create", c_void_p, _MADE)
planner_destroy = _declare(_QUICK, "planner_destroy", None, c_void_p)
planner_describe = _declare(_QUICK, "planner_describe", POINTER(spl_world_info), c_void_p)
planner_set_start = _fallible(_QUICK, "planner_set_start", c_void_p, c_void_p, c_size_t)
planner_set_goal = _fallible(_QUICK, "planner_set_goal", c_void_p, c_void_p, c_size_t)
planner_set_via = _fallible(_QUICK, "planner_set_via", c_void_p, POINTER(spl_via), c_size_t)
planner_set_step = _fallible(_QUICK, "planner_set_step", c_void_p, c_double)
planner_set_time_limit = _fallible(_QUICK, "planner_set_time_limit", c_void_p, c_double)
planner_set_model = _fallible(_SLOW, "planner_set_model", c_void_p, c_void_p)
planner_set_robot = _fallible(_SLOW, "planner_set_robot", c_void_p, c_void_p)
planner_set_sensor = _fallible(_SLOW, "planner_set_sensor", c_void_p, c_void_p)
planner_plan = _declare(_SLOW, "planner_plan", POINTER(spl_result), c_void_p)
planner_measure = _fallible(
    _SLOW,
    "planner_measure",
    c_void_p,
    c_void_p,
    c_size_t,
    POINTER(spl_path_report),
    POINTER(spl_path_measures),
)
planner_cancel = _declare(_QUICK, "planner_cancel", None, c_void_p)
planner_clear_cancel = _declare(_QUICK, "planner_clear_cancel", c_bool, c_void_p)
planner_set_cancel_check = _declare(
    _QUICK, "planner_set_cancel_check", None, c_void_p, spl_cancel_check, py_object, c_double
)
planner_forget = _declare(_QUICK, "planner_forget", None, c_void_p, c_int)
planner_add_obstacle = _fallible(
    _QUICK, "planner_add_obstacle", c_void_p, POINTER(spl_shape), POINTER(c_uint32)
)
planner_remove_obstacle = _fallible(_QUICK, "planner_remove_obstacle", c_void_p, c_uint32)
planner_region_changed = _fallible(_QUICK, "planner_region_changed", c_void_p, POINTER(spl_box))
planner_add_frame = _fallible(_SLOW, "planner_add_frame", c_void_p, POINTER(spl_camera_frame))
