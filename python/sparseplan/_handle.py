"""The life of one of the library's objects."""

import weakref
from ctypes import c_void_p
from typing import Callable, NoReturn


def _release(destroy: Callable[[c_void_p], None], pointer: c_void_p, _needs: list[object]) -> None:
    doomed = c_void_p(pointer.value)
    pointer.value = None
    destroy(doomed)


class Handle:
    """Destroys the object when it is collected, and until then keeps all that is in `needs`."""

    def __init__(self, destroy: Callable[[c_void_p], None], *needs: object) -> None:
        self.place = c_void_p()  # for the function that creates the object to fill in
        self.needs = list(needs)
        self._finalizer = weakref.finalize(self, _release, destroy, self.place, self.needs)
        self._finalizer.atexit = False  # a daemon thread may still be planning then

    def close(self) -> None:
        """For an object that no other thread has. Ctrl-C is lost if it comes during collection."""
        self._finalizer()

    @property
    def pointer(self) -> c_void_p:
        """Valid for as long as the handle is held."""
        if not self.place:  # as a __del__ method can find, within a cycle that is being collected
            raise RuntimeError("the object has been destroyed")
        return self.place

    def __reduce__(self) -> NoReturn:
        raise TypeError("worlds and planners cannot be copied or pickled; pass their config")
