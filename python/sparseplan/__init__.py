"""Motion planning that senses only along its best path. See sparseplan-python(3)."""

from . import _abi
from ._errors import ConfigWarning, Error, InputError, PluginError, Status
from ._planner import Planner
from ._results import Fault, Info, Report, Result, Stats
from ._world import World

__all__ = [
    "ConfigWarning",
    "Error",
    "Fault",
    "Info",
    "InputError",
    "Planner",
    "PluginError",
    "Report",
    "Result",
    "Stats",
    "Status",
    "World",
]

__version__: str = _abi.version().decode()
