"""A config brought to life."""

from typing import Optional

from . import _abi
from ._config import Config, Settings, Source
from ._errors import call
from ._handle import Handle
from ._results import Info, read_info


def load_world(source: Source, overrides: Optional[Settings]) -> Handle:
    """For a constructor, whose caller gets the warnings."""
    with Config(source, overrides, depth=2) as config:
        world = Handle(_abi.world_destroy, config.loans)
        call(_abi.world_create, config.handle.pointer, world.place)
    return world


class World:
    """Loaded plugins and a map, which planners on any number of threads can share.

    `config` is a dict or a file's path, as in sparseplan(5). `overrides` replaces some of its
    keys, which may be dotted, as in {"robot.radius": 0.3}.
    """

    def __init__(self, config: Source, overrides: Optional[Settings] = None) -> None:
        self._handle = load_world(config, overrides)

    @property
    def info(self) -> Info:
        """The plugins' names, the names in a state, the map's extent and the bounds."""
        handle = self._handle
        return read_info(_abi.world_describe(handle.pointer).contents)
