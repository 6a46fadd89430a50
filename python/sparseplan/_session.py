"""Calls on one of the library's planners: one at a time, and each open to Ctrl-C."""

import threading
from ctypes import c_void_p
from typing import Callable, Iterator, Optional, TypeVar

from . import _abi
from ._errors import call
from ._handle import Handle

T = TypeVar("T")
Cancel = Optional[Callable[[], object]]

# Seconds. Each poll may wait 5 ms for a busy thread to give up the GIL.
POLL_INTERVAL = 0.02

# Python runs a signal's handler, and raises its exception, wherever bytecode next runs. In a plain
# function that may be before its `try`, and ctypes would drop the exception. A generator resumes
# within its `try`.
_RESUME = _abi.spl_cancel_check(next)


def _poll(cancel: Cancel, raised: list[BaseException]) -> Iterator[bool]:
    try:
        yield False
        while True:
            yield cancel is not None and bool(cancel())
    except GeneratorExit:
        return
    except BaseException as exception:
        raised.append(exception)
    while True:
        yield True


class Session:
    """Owns a planner. No other code holds its pointer, except within `run`."""

    def __init__(self, world: Handle) -> None:
        self.handle = Handle(_abi.planner_destroy, world)
        call(_abi.planner_create, world.pointer, self.handle.place)
        info = _abi.planner_describe(self.handle.pointer).contents
        self.dimensions: int = info.dimensions
        self.state_size: int = info.state_size
        self._lock = threading.RLock()
        self._is_busy = False

    def run(self, work: Callable[[c_void_p], T], cancel: Cancel = None) -> T:
        """Waits for other threads' calls. An exception from `cancel`, or from a signal's handler,
        stops the work and is raised here."""
        raised: list[BaseException] = []
        poll = _poll(cancel, raised)
        next(poll)
        with self._lock:
            if self._is_busy:
                raise RuntimeError("the planner is in use; a callback or a handler may only cancel")
            try:
                self._is_busy = True
                planner = self.handle.pointer
                # This outlasts `poll`, but only a call from here polls, and each sets its own.
                _abi.planner_set_cancel_check(planner, _RESUME, poll, POLL_INTERVAL)
                return work(planner)
            finally:
                self._is_busy = False
                if raised:
                    raise raised.pop() from None

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        """Runs a function whose last parameter is an spl_error."""
        self.run(lambda planner: call(function, planner, *arguments))
