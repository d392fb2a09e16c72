"""Which column plays which role, by its header and by its cells."""

import re
from collections.abc import Mapping, Sequence

from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.text import key, quoted
from alp_core.formats.traffic.roles import aircraft, journey, times
from alp_core.formats.traffic.roles.finder import (
    COST_ROLES,
    FLIGHT_ROLES,
    TIME_ROLES,
    Finder,
    Roles,
)
from alp_core.formats.traffic.roles.headers import UNKNOWN, find_header, guess, listing, meanings
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy

__all__ = [
    "FLIGHT_ROLES",
    "find_roles",
    "flight_roles",
    "guess",
    "is_plan",
    "known_headers",
    "step_delay",
    "step_role",
]

_BY_NAME = (*TIME_ROLES[2:], *COST_ROLES, "id", "wake", "type", "runways", "airline", "airport")
# A list of airlines, or a legend of operations, is no sign of where the flights are.
_TELLING = {r: names for r, names in FLIGHT_ROLES.items() if r not in ("operation", "airline")}
_STEP = re.compile(r"(\d+(?:\.\d+)?)\s*(s|secs?|seconds?|(min)(?:ute)?s?)?", re.ASCII | re.I)


def step_role(delay: float) -> str:
    """The role, and the header, of the rate from so many seconds late."""
    return f"late_cost@{format_time(delay, clock=False)}" if delay else "late_cost"


def step_delay(role: str) -> float | None:
    """300 for late_cost@300, and None for any other kind of role."""
    return float(role.partition("@")[2]) if "@" in role else None


def flight_roles(sheet: Sheet, chosen: Mapping[str, str]) -> dict[str, int]:
    return find_roles(sheet, chosen).places


def find_roles(
    sheet: Sheet, chosen: Mapping[str, str], at: str | None = None, own_classes: bool = False
) -> Roles:
    """`chosen` overrides the guess, and an empty header there leaves the role unused.

    `at` is an airport to look for. With `own_classes`, any word may be a wake category.
    """
    chosen = {_as_step(role) or role: header for role, header in chosen.items()}
    finder = Finder(sheet, chosen, _chosen_places(sheet.headers, chosen))
    _find_steps(finder)
    journey.find_operation(finder)
    usual = {
        role: FLIGHT_ROLES[role] for role in FLIGHT_ROLES if role in _BY_NAME and role not in chosen
    }
    finder.places.update(guess(finder.free_headers(), usual))
    _find_costs(finder)
    times.find_times(finder)
    aircraft.find_category_and_type(finder, own_classes)
    journey.find_airports(finder, at)
    journey.find_status_and_copies(finder)
    aircraft.find_id_and_airline(finder)
    roles, places = finder.roles, finder.places
    steps = sorted(filter(step_delay, places), key=lambda role: step_delay(role) or 0)
    roles.places = {role: places[role] for role in (*FLIGHT_ROLES, *steps) if role in places}
    return roles


def known_headers(cells: Sequence[str]) -> int:
    """How much a row looks like the header of a flight list."""
    cells = [cell for cell in cells[:200] if 1 < len(cell) < 80]  # "H" may be a wake category
    roles = guess(cells, _TELLING)
    named = set(roles.values())
    others = {meanings(cell) for place, cell in enumerate(cells) if place not in named}
    # One word, such as "Landed" or "Arrival", is as likely a cell.
    phrases = (said - {"runway", "actual"} for said in others if not said & {UNKNOWN, "status"})
    return len(named) + ("target" in roles) + sum(len(said) > 1 for said in phrases)


def is_plan(headers: Sequence[str]) -> bool:
    """As we export one. Its `cost` is each flight's whole cost, and no rate."""
    return {"place", "deviation", "cost"} <= {key(name.partition("(")[0]) for name in headers}


def _find_steps(finder: Finder) -> None:
    for place in finder.free():
        step = _as_step(header := finder.headers[place])
        if step and step not in finder.chosen and finder.places.setdefault(step, place) != place:
            first = finder.headers[finder.places[step]]
            raise InputError(f"Columns {first} and {header} are both {step}.")


def _find_costs(finder: Finder) -> None:
    for role, when in zip(COST_ROLES, ("early", "late"), strict=True):
        places = finder.saying(f"cost {when}", "time target arrival runway flight")
        finder.give(role, (place for place in places if "@" not in finder.headers[place]))
    # "cost" or "cost_300" serves for both.
    if not finder.places.keys() & set(COST_ROLES) and not is_plan(finder.headers):
        general = [
            p for p in finder.free() if key(finder.headers[p]).startswith(("cost", "penalty"))
        ]
        for role in COST_ROLES:
            finder.give(role, general)


def _chosen_places(headers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, int]:
    problems = [
        f"There is no role '{role}'. Use {', '.join(FLIGHT_ROLES)} or late_cost@SECONDS."
        for role in chosen
        if role not in FLIGHT_ROLES and not _as_step(role)
    ]
    given = {role: find_header(headers, header) for role, header in chosen.items() if header}
    problems += [
        f"There is no column '{chosen[role]}' for {role}. {listing(headers)}"
        for role, place in given.items()
        if place is None
    ]
    if problems:
        raise InputError(*problems, remedies=[Remedy("Choose the columns", "columns")])
    return {role: place for role, place in given.items() if place is not None}


def _as_step(header: str) -> str | None:
    """The role of a header such as "late_cost@300" or "Late cost @ 5 min".

    No looser name will do: "Delay cost @ 5 min" is as likely the whole cost as a rate.
    """
    name, at, delay = re.sub(r"[(\[].*?[)\]]", "", header).partition("@")
    match = _STEP.fullmatch(delay.strip())
    if at and name == "late_cost" and match is None:
        raise InputError(f"{quoted(header)} needs seconds after the @, such as late_cost@300.")
    if key(name) != "latecost" or match is None:
        return None
    return step_role(float(match[1]) * (60 if match[3] else 1))
