"""From a file or a dict to a config of the library's."""

import numbers
import os
import warnings
from typing import Any, Iterator, Mapping, Optional, Sequence, Union

import numpy as np

from . import _abi
from ._arrays import Loan, implied_by, is_lent
from ._errors import ConfigWarning, InputError, call, text_of
from ._handle import Handle

Settings = Mapping[str, Any]
Source = Union[Settings, str, "os.PathLike[str]"]

# A built-in runs no bytecode, so no signal's exception can be raised within the callback.
_APPEND = _abi.spl_warning_sink(list.append)


def _quote(text: str) -> str:
    plain = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in text)
    return f'"{"".join(plain)}"'


def _to_yaml(key: str, value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.astype(float).tolist() if value.dtype.kind == "f" else value.tolist()
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        return _quote(os.fsdecode(value))
    if isinstance(value, Mapping):
        pairs = (f"{_quote(str(k))}: {_to_yaml(f'{key}.{k}', v)}" for k, v in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray, memoryview)):
        return f"[{', '.join(_to_yaml(key, item) for item in value)}]"
    raise InputError(f"{key}: a config cannot hold a value of type {type(value).__name__}")


def _flatten(settings: Settings, prefix: str = "") -> Iterator[tuple[str, object]]:
    if not isinstance(settings, Mapping):
        raise InputError(f"settings must be a dict, not {type(settings).__name__}")
    for name, value in settings.items():
        if isinstance(value, Mapping) and value:
            yield from _flatten(value, f"{prefix}{name}.")
        elif f"{prefix}{name}" == "sensor" and isinstance(value, (list, tuple)):
            # Each gets its own keys, as it may borrow an array.
            yield "sensor", [None] * len(value)
            yield from _flatten({str(i): item for i, item in enumerate(value)}, "sensor.")
        else:
            yield f"{prefix}{name}", value


def _encode(name: "str | os.PathLike[str]") -> bytes:
    encoded = os.fsencode(name)
    if b"\0" in encoded:
        raise InputError(f"{name!r}: a name cannot hold a null character")
    return encoded


class Config:
    """A config and the memory that it lends, for one `with` block.

    Its warnings are issued as the block ends, as from the code that is `depth` calls above.
    """

    def __init__(self, source: Source, overrides: Optional[Settings] = None, depth: int = 1):
        self._depth = depth
        self.loans: list[Loan] = []
        self._doubts: list[str] = []
        self._warnings: list[bytes] = []
        self.handle = Handle(_abi.config_destroy, self.loans, self._warnings)
        settings: dict[str, object] = {}
        if isinstance(source, Mapping):
            call(_abi.config_parse, b"{}", 2, b"config", self.handle.place)
            settings.update(_flatten(source))
        elif isinstance(source, (str, os.PathLike)):
            call(_abi.config_load, _encode(source), self.handle.place)
        else:
            raise InputError(f"a config is a dict or a file's path, not {type(source).__name__}")
        _abi.config_on_warning(self.handle.pointer, _APPEND, self._warnings)
        if overrides is not None:
            settings.update(_flatten(overrides))
        self._apply(settings)

    def _set(self, key: str, value: object) -> None:
        call(_abi.config_set, self.handle.pointer, _encode(key), _to_yaml(key, value).encode())

    def _apply(self, settings: Settings) -> None:
        for key, value in settings.items():
            if is_lent(key, value):
                self.loans.append(Loan(key, value))
            else:
                self._set(key, value)
        for loan in self.loans:
            for key, value in implied_by(loan, settings, self._doubts).items():
                self._set(key, value)
            address, size = loan.array.ctypes.data, loan.array.nbytes
            call(_abi.config_attach, self.handle.pointer, _encode(loan.key), address, size)

    def __enter__(self) -> "Config":
        return self

    def __exit__(self, *_: object) -> None:
        self.handle.close()
        for message in [*self._doubts, *map(text_of, self._warnings)]:
            warnings.warn(message, ConfigWarning, stacklevel=self._depth + 2)
