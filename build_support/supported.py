"""Say plainly when ortools or numba has no build for this Python. `make` and pip both ask here.

Any Python 3 must be able to run this file.
"""

import platform
import sys
import sysconfig

OLDEST, NEWEST = (3, 11), (3, 14)  # as requires-python in pyproject.toml


def obstacle() -> str:
    """Empty if there is none."""
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        wanted = " to ".join(".".join(map(str, version)) for version in (OLDEST, NEWEST))
        return "It needs Python " + wanted + ", and this is " + platform.python_version() + "."
    # platform.machine() says ARM64 for an x64 Python under emulation too, and that one has wheels.
    if sysconfig.get_platform() == "win-arm64":
        return "ortools has no build for Windows on ARM. An x64 Python may work there."
    if platform.system() == "Darwin" and platform.machine() == "x86_64":
        return "numba has no build for Intel Macs. On Apple silicon, use an arm64 Python."
    return ""


def check() -> None:
    if obstacle():
        sys.exit("Aircraft Landing Planner cannot be installed. " + obstacle())


if __name__ == "__main__":
    check()
