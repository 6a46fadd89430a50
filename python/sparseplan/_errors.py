"""The library's statuses, and its failures as exceptions."""

import enum
from typing import Any, Callable

from . import _abi


class Status(str, enum.Enum):
    """An outcome. Each equals its name in the JSON of sparseplan(1), such as "no_path"."""

    SOLVED = "solved"
    NO_PATH = "no_path"
    START_BLOCKED = "start_blocked"
    GOAL_BLOCKED = "goal_blocked"
    START_OUTSIDE = "start_outside"
    GOAL_OUTSIDE = "goal_outside"
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    CANCELLED = "cancelled"
    BAD_INPUT = "bad_input"
    PLUGIN_ERROR = "plugin_error"
    SYSTEM_ERROR = "system_error"

    def __str__(self) -> str:
        return str(self.value)


class Error(Exception):
    """A call has failed. The text is the library's message."""

    status = Status.SYSTEM_ERROR


class InputError(Error, ValueError):
    """A config, a map or an argument is wrong."""

    status = Status.BAD_INPUT


class PluginError(Error):
    """A plugin cannot be used, or broke its contract."""

    status = Status.PLUGIN_ERROR


class ConfigWarning(UserWarning):
    """Something in a config or a map is doubtful, but does not stop the work."""


def text_of(message: bytes) -> str:
    return message.decode(errors="replace")


def status_of(code: int) -> Status:
    return Status(text_of(_abi.status_name(code)))


def failure(status: Status, message: str) -> Error:
    kinds = {Status.BAD_INPUT: InputError, Status.PLUGIN_ERROR: PluginError}
    error = kinds.get(status, Error)(message)
    error.status = status
    return error


def call(function: Callable[..., int], *arguments: Any) -> None:
    """Calls a function whose last parameter is an spl_error, and raises what it reports."""
    error = _abi.spl_error()
    code = function(*arguments, error)
    if code != 0:
        raise failure(status_of(code), text_of(error.message))
