"""Which column plays which role."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from alp_core.problem.errors import InputError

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
}
_FILLER = re.compile(
    r"(time|utc|z|local|lt|s|sec|secs|seconds|persecond|pers|hhmm|hhmmss|landing)$"
)


def key(header: str) -> str:
    """A header without case, accents, punctuation or a bracketed unit."""
    plain = unicodedata.normalize("NFKD", re.sub(r"[(\[].*?[)\]]", "", header)).casefold()
    return re.sub(r"[\W_]", "", plain)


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


def map_flight_columns(headers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, int]:
    """`chosen` overrides the guess; an empty header there leaves the role unused."""
    problems = [
        f"There is no role '{role}'. Use {', '.join(FLIGHT_ROLES)}."
        for role in chosen
        if role not in FLIGHT_ROLES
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
    roles = guess(rest, {role: FLIGHT_ROLES[role] for role in FLIGHT_ROLES if role not in chosen})
    roles |= taken
    # One cost column, such as "cost" or "cost_300", serves for both.
    if not {"early_cost", "late_cost"} & roles.keys():
        general = [
            p for p, name in enumerate(rest) if re.fullmatch(r"(cost|penalty)\w*", key(name))
        ]
        roles |= {r: general[0] for r in ("early_cost", "late_cost") if general and r not in chosen}
    return {role: roles[role] for role in FLIGHT_ROLES if role in roles}


def listing(headers: Sequence[str]) -> str:
    named = [header[:40] for header in headers if header]
    return f"The columns are: {', '.join(named[:20])}{' …' * (len(named) > 20)}."


def _find(headers: Sequence[str], wanted: str) -> int | None:
    for same in (str.strip, str.casefold, key):
        for place, header in enumerate(headers):
            if same(header) and same(header) == same(wanted):
                return place
    return None
