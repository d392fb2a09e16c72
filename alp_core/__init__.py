"""Plan runway landings at the least cost. Only the names exported here are public."""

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
