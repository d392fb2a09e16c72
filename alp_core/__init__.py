"""Plan runway landings at the least cost. Only the names exported here are public."""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alp_core.formats.stored.airport_file import read_airport
    from alp_core.formats.traffic.reader import read
    from alp_core.live.api import replay
    from alp_core.live.record import Replay
    from alp_core.problem.airport import Airport, Dependency, Runway
    from alp_core.problem.errors import InputError
    from alp_core.problem.findings import Finding
    from alp_core.problem.instance import Flight, Instance
    from alp_core.problem.result import Result
    from alp_core.problem.rules import Closure, Pin
    from alp_core.problem.separation import SeparationMatrix, SeparationTable
    from alp_core.solve import solve

__all__ = [
    "Airport",
    "Closure",
    "Dependency",
    "Finding",
    "Flight",
    "InputError",
    "Instance",
    "Pin",
    "Replay",
    "Result",
    "Runway",
    "SeparationMatrix",
    "SeparationTable",
    "read",
    "read_airport",
    "replay",
    "solve",
]

_HOMES = {
    "Airport": "problem.airport",
    "Closure": "problem.rules",
    "Dependency": "problem.airport",
    "Finding": "problem.findings",
    "Flight": "problem.instance",
    "InputError": "problem.errors",
    "Instance": "problem.instance",
    "Pin": "problem.rules",
    "Replay": "live.record",
    "Result": "problem.result",
    "Runway": "problem.airport",
    "SeparationMatrix": "problem.separation",
    "SeparationTable": "problem.separation",
    "read": "formats.traffic.reader",
    "read_airport": "formats.stored.airport_file",
    "replay": "live.api",
    "solve": "solve",
}


class _Package(ModuleType):
    """Imports each name on first use, so that a command or a worker loads only what it needs."""

    def __getattr__(self, name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __setattr__(self, name: str, value: object) -> None:
        if not (name in _HOMES and isinstance(value, ModuleType)):  # solve.py must not hide `solve`
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _Package
