"""Which column plays which role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.text import key, quoted
from alp_core.problem.clock import format_time
from alp_core.problem.errors import InputError
from alp_core.problem.operation import DEPARTURE, known_operation

Names = Mapping[str, str]  # role → its usual headers, the likeliest first

CLOCK_HEADERS = "eldt tldt eta sta sldt scheduled scheduledarrival estimatedarrival arrival arr"
FLIGHT_ROLES: Names = {
    "id": "id callsign acid arcid flight flightid flightnumber flightno flightnr flt fltno ident "
    "aircraftid name vol",
    "target": f"target t {CLOCK_HEADERS} preferred due landing time",
    "earliest": "earliest e elt early notbefore windowstart",
    "latest": "latest l llt late deadline notafter windowend",
    "appearance": "appearance appear appears entry",
    "early_cost": "earlycost costearly earliness earlinesscost earlypenalty penaltyearly g",
    "late_cost": "latecost costlate lateness latenesscost tardiness tardinesscost delaycost "
    "latepenalty penaltylate h",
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
}
_STEP = re.compile(r"(\d+(?:\.\d+)?)\s*(s|secs?|seconds?|(min)(?:ute)?s?)?", re.ASCII | re.I)
_FILLER = re.compile(
    r"(time|utc|z|local|lt|s|sec|secs|seconds|persecond|pers|hhmm|hhmmss|landing)$"
)


def guess(headers: Sequence[str], names: Names) -> dict[str, int]:
    """Each role's column. An exact name wins over one with an ending such as "time" or "_s"."""
    keys = [key(header) for header in headers]
    stems = [_FILLER.sub("", each) for each in keys]
    roles: dict[str, int] = {}
    for forms in (keys, stems, [_FILLER.sub("", stem) for stem in stems]):
        for role, usual in names.items():
            free = {
                form: place
                for place, form in reversed(list(enumerate(forms)))
                if place not in roles.values()
            }
            found = next((free[name] for name in usual.split() if name in free), None)
            if role not in roles and found is not None:
                roles[role] = found
    return roles


def step_role(delay: float) -> str:
    """The role, and the header, of the rate from so many seconds late."""
    return f"late_cost@{format_time(delay, clock=False)}" if delay else "late_cost"


def step_delay(role: str) -> float | None:
    """300 for late_cost@300, and None for any other kind of role."""
    return float(role.partition("@")[2]) if "@" in role else None


def flight_roles(sheet: Sheet, chosen: Mapping[str, str]) -> dict[str, int]:
    """Each role's column. A guess at the operation counts only if the cells bear it out."""
    roles = map_flight_columns(sheet.headers, chosen)
    while "operation" in roles and "operation" not in chosen:
        place = roles["operation"]
        if _holds_operations(sheet.headers[place], sheet.column(place)):
            break
        sheet = replace(sheet, headers=(*sheet.headers[:place], "", *sheet.headers[place + 1 :]))
        roles = map_flight_columns(sheet.headers, chosen)
    return roles


def _holds_operations(header: str, cells: Sequence[str]) -> bool:
    """A direction may be north, and an operation cargo. An odd cell among A and D is a fault."""
    operations = [known_operation(cell) for cell in cells if cell]
    unknown = operations.count(None)
    if key(header) == "operation" or not unknown:
        return unknown < len(operations)
    return DEPARTURE in operations and 2 * unknown < len(operations)


def map_flight_columns(headers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, int]:
    """`chosen` overrides the guess; an empty header there leaves the role unused."""
    chosen = {_as_step(role) or role: header for role, header in chosen.items()}
    problems = [
        f"There is no role '{role}'. Use {', '.join(FLIGHT_ROLES)} or late_cost@SECONDS."
        for role in chosen
        if role not in FLIGHT_ROLES and not _as_step(role)
    ]
    given = {role: _find(headers, header) for role, header in chosen.items() if header}
    problems += [
        f"There is no column '{chosen[role]}' for {role}. {listing(headers)}"
        for role, place in given.items()
        if place is None
    ]
    if problems:
        raise InputError(*problems)
    taken = {role: place for role, place in given.items() if place is not None}
    rest = ["" if place in taken.values() else header for place, header in enumerate(headers)]
    for place, header in enumerate(rest):
        if (step := _as_step(header)) is not None:
            rest[place] = ""
            if step not in chosen and taken.setdefault(step, place) != place:
                raise InputError(f"Columns {headers[taken[step]]} and {header} are both {step}.")
    roles = guess(rest, {role: FLIGHT_ROLES[role] for role in FLIGHT_ROLES if role not in chosen})
    roles |= taken
    # One cost column, such as "cost" or "cost_300", serves for both.
    if not {"early_cost", "late_cost"} & roles.keys():
        general = [
            p for p, name in enumerate(rest) if re.fullmatch(r"(cost|penalty)\w*", key(name))
        ]
        roles |= {r: general[0] for r in ("early_cost", "late_cost") if general and r not in chosen}
    steps = sorted(filter(step_delay, roles), key=lambda role: step_delay(role) or 0)
    return {role: roles[role] for role in (*FLIGHT_ROLES, *steps) if role in roles}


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


def listing(headers: Sequence[str]) -> str:
    named = [header[:40] for header in headers if header]
    return f"The columns are: {', '.join(named[:20])}{' …' * (len(named) > 20)}."


def _find(headers: Sequence[str], wanted: str) -> int | None:
    for same in (str.strip, str.casefold, key):
        for place, header in enumerate(headers):
            if same(header) and same(header) == same(wanted):
                return place
    return None
