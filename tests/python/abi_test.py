"""The declarations for ctypes agree with the headers, as the compiler reads them."""

import ctypes
import os
import shlex
import subprocess

from sparseplan import Fault, Status, _abi
from sparseplan._errors import status_of
from worlds import SOURCE

# The library owns these, and may add to their ends.
GROWING = (_abi.spl_result, _abi.spl_world_info)


def test_structs_and_constants_are_the_headers() -> None:
    claims = [f"SPL_FAULT_{fault.name} == {i + 1}" for i, fault in enumerate(Fault)]
    for name, value in vars(_abi).items():
        if name.startswith("SPL_"):
            claims.append(f"{name} == {value}")
        elif isinstance(value, type) and issubclass(value, ctypes.Structure):
            claims.append(f"sizeof({name}) {'>=' if value in GROWING else '=='} "
                          f"{ctypes.sizeof(value)}")
            for member, kind, *_ in value._fields_:
                place = getattr(value, member)
                access = f"(({name} *)0)->{member}"
                claims.append(f"offsetof({name}, {member}) == {place.offset}")
                claims.append(f"sizeof({access}) == {place.size}")
                claims.append(f"_Generic({access}, double: 1, default: 0) == "
                              f"{int(kind is ctypes.c_double)}")
    assert len(claims) > 150
    source = "#include <sparseplan/sparseplan.h>\n"
    source += "".join(f'_Static_assert({claim}, "");\n' for claim in claims)
    command = [*shlex.split(os.environ["CC"]), f"-I{SOURCE}/core/include", "-fsyntax-only", "-xc"]
    subprocess.run([*command, "-"], input=source, text=True, check=True)


def test_each_status_has_its_member() -> None:
    count = (SOURCE / "core/include/sparseplan/status.h").read_text().count("\n    SPL_")
    assert [status_of(code) for code in range(count)] == list(Status)
