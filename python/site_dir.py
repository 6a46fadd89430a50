"""For configure: prints where modules go below a prefix, as a relative path.

It is where this interpreter looks, if it looks there at all. Automake's answer is not, on Debian.
"""

import site
import sys
from pathlib import Path


def site_dir(prefix: Path) -> Path:
    for folder in map(Path, [*site.getsitepackages(), site.getusersitepackages()]):
        if folder.parents[2:3] == (prefix,):
            return folder.relative_to(prefix)
    return Path("lib", f"python{sys.version_info.major}.{sys.version_info.minor}", "site-packages")


if __name__ == "__main__":
    print(site_dir(Path(sys.argv[1])))
