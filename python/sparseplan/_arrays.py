"""Arrays that are lent to a plugin, and the parameters that their shapes and types imply."""

import weakref
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._errors import InputError

Parameters = Mapping[str, object]


class Loan:
    """An array's own memory, which cannot move or be freed while this lasts."""

    def __init__(self, key: str, value: object) -> None:
        self.key = key
        try:
            source: Any = value if isinstance(value, np.ndarray) else _view_of(value)
        except TypeError:
            raise InputError(f"{key}: must be an array, not {type(value).__name__}") from None
        if isinstance(source, np.ma.MaskedArray):
            raise InputError(f"{key}: its mask would be ignored; give array.filled(value)")
        self.array: NDArray[Any] = np.asarray(source).view()
        if self.array.dtype.hasobject or not self.array.dtype.isnative:
            raise InputError(f"{key}: must hold plain numbers, in the processor's byte order")
        if not self.array.flags.c_contiguous:
            raise InputError(
                f"{key}: it is not copied, so its rows must follow each other in memory; "
                "make it with numpy.ascontiguousarray()"
            )
        self._pins = _pin(self.array)


def _view_of(value: Any) -> memoryview:
    return memoryview(value)


def _pin(owner: object) -> list[object]:
    """NumPy resizes no array that has a weak reference, and Python no buffer that has a view."""
    pins: list[object] = []
    while owner is not None:
        if isinstance(owner, np.ndarray):
            pins += [owner, weakref.ref(owner)]
            owner = owner.base
        elif isinstance(owner, memoryview):
            pins.append(memoryview(owner))
            owner = owner.obj if isinstance(owner.obj, np.ndarray) else None
        else:
            try:
                return [*pins, _view_of(owner)]
            except TypeError:
                return [*pins, owner]
    return pins


def _describe_cells(loan: Loan, given: Parameters, doubts: list[str]) -> Parameters:
    cells = loan.array
    if cells.dtype not in (np.bool_, np.int8, np.uint8):
        raise InputError(f"{loan.key}: must hold int8, uint8 or bool, not {cells.dtype}")
    if cells.ndim not in (1, 2):
        raise InputError(f"{loan.key}: must be indexed [y, x], not by {cells.ndim} numbers")
    implied = {"height": cells.shape[0], "width": cells.shape[1]} if cells.ndim == 2 else {}
    if cells.dtype == np.bool_:
        implied["threshold"] = 1
    elif not given.keys() & {"threshold", "values"} and cells.max(initial=0) == 1:
        doubts.append(
            f"{loan.key}: its greatest value is 1, which is free; "
            "if 1 is an obstacle, give a bool array, or a threshold of 1"
        )
    return implied


def _describe_points(loan: Loan, given: Parameters, _doubts: list[str]) -> Parameters:
    points = loan.array
    is_float = points.dtype in (np.float32, np.float64)
    if "point_step" in given:  # the caller has described its records
        return {"point_type": points.dtype.name} if is_float else {}
    if not is_float or points.ndim < 2 or points.shape[-1] not in (3, 4):
        raise InputError(
            f"{loan.key}: must be float32 or float64, with a row of 3 or 4 numbers for each "
            f"point, not {points.dtype} of shape {points.shape}; for other records, give point_step"
        )
    return {"point_type": points.dtype.name, "point_step": points.shape[-1] * points.itemsize}


# By the name of the parameter that takes the memory.
_DESCRIBERS: Mapping[str, Callable[[Loan, Parameters, list[str]], Parameters]] = {
    "cells": _describe_cells,
    "points": _describe_points,
}


def is_lent(key: str, value: object) -> bool:
    """Any other array stands for a list of numbers."""
    is_known = key.rpartition(".")[2] in _DESCRIBERS and not isinstance(value, (str, int, float))
    return isinstance(value, memoryview) or (is_known and value is not None)


def implied_by(loan: Loan, settings: Parameters, doubts: list[str]) -> Parameters:
    """The settings that go with a loan, by dotted key. Any that are given as well must agree."""
    section, dot, name = loan.key.rpartition(".")
    prefix = section + dot
    given = {
        key.removeprefix(prefix): value
        for key, value in settings.items()
        if key.startswith(prefix) and value is not None
    }
    implied = _DESCRIBERS[name](loan, given, doubts) if name in _DESCRIBERS else {}
    for key, value in implied.items():
        if given.get(key, value) != value:
            raise InputError(
                f"{prefix}{key}: is {given[key]}, but {loan.key}, an array of {loan.array.dtype} "
                f"with the shape {loan.array.shape}, needs {value}"
            )
    return {prefix + key: value for key, value in implied.items()}


_SAMPLE_TYPES = {
    "uint8": _abi.SPL_SAMPLE_UINT8,
    "uint16": _abi.SPL_SAMPLE_UINT16,
    "float32": _abi.SPL_SAMPLE_FLOAT32,
}


def pixels_of(loan: Loan) -> _abi.spl_pixels:
    image = loan.array
    if image.dtype.name not in _SAMPLE_TYPES:
        raise InputError(f"{loan.key}: must hold uint8, uint16 or float32, not {image.dtype}")
    if image.ndim not in (2, 3) or max(image.shape) >= 2**32:
        raise InputError(f"{loan.key}: must be indexed [row, column] or [row, column, channel]")
    height, width, channels = (*image.shape, 1)[:3]
    kind = _SAMPLE_TYPES[image.dtype.name]
    return _abi.spl_pixels(image.ctypes.data, kind, channels, width, height)
