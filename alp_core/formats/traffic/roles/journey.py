"""The columns that say which way a flight goes, between which airports, and whether it flies."""

import re
import unicodedata
from functools import partial

from alp_core.formats.cells.text import key, truth
from alp_core.formats.traffic.roles.finder import FLIGHT_ROLES, Finder
from alp_core.formats.traffic.roles.headers import UNKNOWN, words
from alp_core.formats.traffic.roles.status import is_status
from alp_core.formats.traffic.roles.time_columns import side_of
from alp_core.problem.operation import ARRIVAL, DEPARTURE, OPERATIONS, known_operation

_AIRPORT_CODE = re.compile(r"[A-Za-z][A-Za-z\d]{2,3}")
_HINTS_AT_OPERATION = "type kind dir direction phase leg adi io flag ad movement is"
_NAMES_THE_OPERATOR = "mainflight operatingflight operatedby masterflight csflightiata"
_MOST_STATUSES = 6
_MOST_COLUMNS_SEARCHED = 200


def operation_in(header: str, cell: str) -> str | None:
    """Under a header such as "is_arrival", true and false are operations too."""
    if (is_so := truth(cell)) is not None and (side := side_of(header)):
        return side if is_so else OPERATIONS[side == ARRIVAL]
    return known_operation(unicodedata.normalize("NFKC", cell))


def find_operation(finder: Finder) -> None:
    """A direction may be north, and an operation cargo. An odd cell among A and D is a fault."""
    named = finder.named(FLIGHT_ROLES["operation"])
    finder.give("operation", (place for place in named if _mostly_operations(finder, place)))
    finder.give("operation", (place for place in finder.free() if _all_operations(finder, place)))


def _mostly_operations(finder: Finder, place: int) -> bool:
    operations = [known_operation(cell) for cell in finder.sheet.column(place) if cell]
    unknown = operations.count(None)
    if key(finder.headers[place]) == "operation" or not unknown:
        return unknown < len(operations)
    return DEPARTURE in operations and 2 * unknown < len(operations)


def _all_operations(finder: Finder, place: int) -> bool:
    """Under an unusual header, A and D may as well be gates."""
    header, said = finder.headers[place], finder.said(place)
    operation = partial(operation_in, header)
    if "status" in said or finder.share(place, operation) < 1:
        return False
    cells = set(finder.sheet.column(place)) - {""}
    hinted = set(words(header)) & set(_HINTS_AT_OPERATION.split())
    by_side = bool(said) and said <= set(OPERATIONS) and not any(map(str.isdigit, cells))
    spelled_out = all(len(cell) > 2 and known_operation(cell) for cell in cells)
    return all(map(operation, cells)) and bool(hinted or by_side or spelled_out)


def find_airports(finder: Finder, at: str | None) -> None:
    """In codes of one kind if there is a choice, and in the kind that has the airport `at`."""

    def merit(place: int) -> tuple[object, ...]:
        cells, said = finder.filled(place), finder.said(place)
        return (
            not cells,
            not (at and at.casefold() in map(str.casefold, cells)),
            finder.share(place, _AIRPORT_CODE.fullmatch) < 0.8,
            "actual" in said,
            "icao" in words(finder.headers[place]),
            "name" in said,
            finder.share(place, str.isdigit),
        )

    plain = "airport code name flight estimated scheduled actual"
    for role, side in (("origin", DEPARTURE), ("destination", ARRIVAL)):
        places = finder.saying(role, f"{plain} {side}")
        places += finder.saying(f"{side} airport", plain) + finder.saying(f"{side} code", plain)
        places += [p for p in finder.saying(side, "flight") if finder.share(p, _is_place) > 0.8]
        places = places or [  # codes bear out a header that has words we do not know
            place
            for place in finder.saying(f"{role} code", f"{plain} {UNKNOWN}")
            + finder.saying(f"{role} airport", f"{plain} {UNKNOWN}")
            if finder.share(place, re.compile("[A-Z]{3,4}").fullmatch) > 0.8
        ]
        finder.give(
            role, sorted((p for p in places if not finder.share(p, lambda c: ":" in c)), key=merit)
        )
    # Alone, "airport" is as often the far end. Beside that, it is where the runway is.
    ends = len({"origin", "destination"} & finder.places.keys())
    if ends == 1 or (at is not None and not ends):
        finder.give("airport", sorted(finder.saying("airport", "code name"), key=merit))


def _is_place(cell: str) -> bool:
    return cell[0].isalpha() and truth(cell) is None and not re.search(r"\d", cell)


def find_status_and_copies(finder: Finder) -> None:
    finder.give(
        "codeshare", finder.saying("codeshare status", "flight") + finder.named(_NAMES_THE_OPERATOR)
    )
    marks = finder.saying("codeshare", "flight code number type airline name")
    finder.give("codeshare", (place for place in marks if finder.filled(place)))
    texts = finder.saying("status", f"flight type code name {ARRIVAL} {UNKNOWN}")
    flags = finder.saying("cancelled", "flight status") + finder.saying("diverted", "flight status")
    statuses = (finder.named("state") + texts)[:_MOST_STATUSES] + flags
    statuses += [  # some boards write it where the new time would be
        place
        for place in (*finder.roles.helpers.values(), *finder.free())
        if finder.said(place) & {"estimated", "actual"}
        and finder.said(place) <= {"estimated", "actual", "time", ARRIVAL}
        and any(cell[0].isalpha() and cell[-1].isalpha() for cell in finder.filled(place))
    ]
    statuses += [
        place
        for place in finder.free()[:_MOST_COLUMNS_SEARCHED]
        if place not in statuses and any(map(is_status, set(finder.sheet.column(place))))
    ]
    finder.give("status", statuses)
    for place in statuses if "status" in finder.roles else ():
        finder.give(f"status {place}", [place] * (place != finder.places["status"]))
    tails = finder.saying("registration", "aircraft flight number code")
    finder.give("registration", sorted(tails, key=lambda place: -len(finder.filled(place))))
    finder.give("gate", finder.named("gate stand"))
