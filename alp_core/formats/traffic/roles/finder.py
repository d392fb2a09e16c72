"""The columns of a table as they are given out, and the questions that can be asked of them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.text import is_blank, key
from alp_core.formats.traffic.roles.headers import Names, meanings
from alp_core.formats.traffic.roles.time_columns import USUAL_TARGETS, Rank

FLIGHT_ROLES: Names = {
    "id": "id callsign acid arcid flight flightid flightnumber flightno flightnr flt fltno ident "
    "aircraftid name vol",
    "target": USUAL_TARGETS,
    "earliest": "earliest e elt early notbefore windowstart ei",
    "latest": "latest l llt late deadline notafter windowend li",
    "appearance": "appearance appear appears entry",
    "early_cost": "earlycost costearly earliness earlinesscost earlypenalty penaltyearly g gi",
    "late_cost": "latecost costlate lateness latenesscost tardiness tardinesscost delaycost "
    "latepenalty penaltylate h hi",
    "wake": "wake wtc wakecategory wakecat wakeclass waketurbulence waketurbulencecategory "
    "category cat recat recateu class weightclass",
    "type": "type aircrafttype actype atyp icaotype typecode designator mdl model aircraft "
    "equipment ac",
    "runways": "runways permittedrunways allowedrunways permitted allowed",
    "date": "date day dof",
    "operation": "operation op operationtype movement movementtype mvt arrdep ad arrivaldeparture "
    "arrivalordeparture direction flightdirection",
    "airline": "airline airlinecode airlinename carrier carriercode operator acoperator "
    "aircraftoperator opuniquecarrier",
    "departure_time": "departuretime",
    "origin": "origin",
    "destination": "destination",
    "airport": "homeairport apticao apt",
    "status": "status",
    "codeshare": "codeshare",
    "registration": "registration",
}
TIME_ROLES = ("target", "departure_time", "earliest", "latest", "appearance")
COST_ROLES = ("early_cost", "late_cost")
_CELLS_LOOKED_AT = 40


@dataclass
class Roles:
    """`places` has each role's column. `helpers` has those that serve a role, such as "year"."""

    places: dict[str, int] = field(default_factory=dict)
    helpers: dict[str, int] = field(default_factory=dict)
    rank: Rank = Rank.TARGET  # of the target, unless the user chose it

    def __contains__(self, role: str) -> bool:
        return role in self.places or role in self.helpers

    @property
    def all(self) -> dict[str, int]:
        return self.places | self.helpers


class Finder:
    """A column is its place. Roles that the user has `chosen` are not given out."""

    def __init__(self, sheet: Sheet, chosen: Mapping[str, str], places: dict[str, int]) -> None:
        self.sheet, self.headers, self.chosen = sheet, sheet.headers, chosen
        self.roles, self.places = Roles(places), places
        self._filled: dict[int, list[str]] = {}

    def give(self, role: str, candidates: Iterable[int | None]) -> None:
        """The first of them, if the role is still open."""
        place = next(iter(candidates), None)
        if place is not None and role not in self.chosen and role not in self.roles:
            (self.places if role in FLIGHT_ROLES else self.roles.helpers)[role] = place

    def guessed(self, role: str) -> bool:
        return role in self.places and role not in self.chosen

    def free_headers(self) -> list[str]:
        """With those that are taken blank."""
        taken = set(self.roles.all.values())
        return ["" if place in taken else name for place, name in enumerate(self.headers)]

    def free(self) -> list[int]:
        return [place for place, name in enumerate(self.free_headers()) if name]

    def said(self, place: int) -> frozenset[str]:
        return meanings(self.headers[place])

    def saying(self, needs: str, allows: str = "") -> list[int]:
        """The free columns that mean all that `needs` names, and no more than it `allows`."""
        needed, allowed = set(needs.split()), {*needs.split(), *allows.split()}
        return [place for place in self.free() if needed <= self.said(place) <= allowed]

    def named(self, names: str) -> list[int]:
        """The free columns with one of these names, or with a dotted name that ends in one."""
        keys = [(key(name), key(name.rpartition(".")[2])) for name in self.free_headers()]
        return [place for name in names.split() for place, both in enumerate(keys) if name in both]

    def filled(self, place: int) -> list[str]:
        if place not in self._filled:
            self._filled[place] = [cell for cell in self.sheet.column(place) if not is_blank(cell)]
        return self._filled[place]

    def some(self, place: int) -> list[str]:
        cells = self.filled(place)
        return cells[:: len(cells) // _CELLS_LOOKED_AT + 1]

    def share(self, place: int, test: Callable[[str], object]) -> float:
        cells = self.some(place)
        return sum(bool(test(cell)) for cell in cells) / max(1, len(cells))
