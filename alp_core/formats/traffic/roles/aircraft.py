"""The columns that say who flies what: id, airline, wake category and type."""

import re

from alp_core.formats.airlines import airline_of
from alp_core.formats.traffic.roles.finder import Finder
from alp_core.formats.traffic.roles.headers import UNKNOWN, words
from alp_core.formats.traffic.wake import names_aircraft, names_category

_OPAQUE_ID = 15  # characters
_MOST_TRIED = 60  # of the columns whose headers say nothing


def find_category_and_type(finder: Finder, own_classes: bool) -> None:
    places = finder.places
    if finder.guessed("wake") and not own_classes and "wake" not in finder.said(places["wake"]):
        fits = finder.share(
            places["wake"],
            lambda cell: len(cell) < 3 or names_category(cell) or names_aircraft(cell),
        )
        if finder.filled(places["wake"]) and not fits:  # such as a category of "Domestic"
            del places["wake"]
    finder.give("wake", finder.saying("wake", "category aircraft code type flight"))
    if "type" not in finder.chosen:
        finder.give("type", _type_columns(finder))
    if not {"wake", "type"} & places.keys():
        finder.give("wake", (place for place in finder.free() if _holds_categories(finder, place)))


def _holds_categories(finder: Finder, place: int) -> bool:
    letters = set(finder.some(place))
    if letters <= set("JHML"):
        return len(letters) > 1 or (
            bool(letters) and bool(finder.said(place) & {"category", "aircraft"})
        )
    return finder.share(place, lambda cell: len(cell) > 3 and names_category(cell)) > 0.8


def _type_columns(finder: Finder) -> list[int]:
    """The likeliest first. "Type" may hold "Cargo", and a board may have a code and a name."""
    by_name = [finder.places.pop("type")] if "type" in finder.places else []
    said = {place: finder.said(place) for place in finder.free()}
    hinted = [p for p in said if said[p] & {"aircraft", "type"} and "registration" not in said[p]]
    unnamed = [
        p for p in _unnamed(finder) if not re.search("(?i)gate|stand|seat", finder.headers[p])
    ]
    known = {
        place: finder.share(place, lambda cell: not cell.isdigit() and names_aircraft(cell))
        for place in (*hinted, *by_name, *unnamed)
    }

    def merit(place: int) -> tuple[object, ...]:
        rows = known[place] * len(finder.filled(place)) / len(finder.sheet.rows)
        is_icao = "icao" in words(finder.headers[place])
        return place not in by_name, -round(rows, 1), not is_icao, max(map(len, finder.some(place)))

    fitting = sorted((place for place in (*by_name, *hinted) if known[place] >= 0.3), key=merit)
    by_cells = [place for place in unnamed if known[place] >= 0.8 and "wake" not in finder.places]
    return [*fitting, *by_name, *finder.saying("aircraft type", "code flight"), *by_cells]


def _unnamed(finder: Finder) -> list[int]:
    return [place for place in finder.free() if finder.said(place) <= {UNKNOWN}][:_MOST_TRIED]


def find_id_and_airline(finder: Finder) -> None:
    places, flights = finder.places, _flight_columns(finder)
    if flights and finder.guessed("id"):
        # A database's key gives way to a name that people know, and so does "flight.number".
        is_key = not finder.share(places["id"], lambda cell: len(cell) < _OPAQUE_ID)
        is_part = (
            re.search(r"\w\.\w", finder.headers[places["id"]])
            and finder.share(places["id"], str.isdigit) == 1
        )
        if is_key or (is_part and finder.share(flights[0], airline_of)):
            del places["id"]
    finder.give("id", flights)
    if "id" not in places:
        callsigns = (
            place
            for place in (*finder.saying("flight", f"code number {UNKNOWN}"), *_unnamed(finder))
            if finder.share(place, lambda cell: airline_of(cell) and not names_aircraft(cell))
            >= 0.8
        )
        finder.give(
            "id",
            [
                *finder.saying("aircraft", "code number name"),
                *callsigns,
                *finder.named("uid ectrlid"),
            ],
        )
    if "id" in places and len(finder.filled(places["id"])) < len(finder.sheet.rows):
        finder.give("second id", (place for place in flights if place != places["id"]))
    airlines = finder.saying("airline", "code name flight aircraft")
    airlines = [p for p in airlines if finder.filled(p) and finder.share(p, str.isdigit) < 0.5]
    finder.give("airline", sorted(airlines, key=lambda place: "name" in finder.said(place)))


def _flight_columns(finder: Finder) -> list[int]:
    """Callsigns, then flight numbers with their airline, then bare ones."""
    places = finder.saying("callsign", "flight code")
    for what in ("number", "code", "name"):
        places += finder.saying(f"flight {what}", "number code name airline")
    places += finder.named("flight flug vuelo volo voo vlucht number ident")
    numbered = [p for p in dict.fromkeys(places) if finder.share(p, re.compile(r"\d").search) > 0.5]
    return sorted(
        numbered,
        key=lambda p: ("callsign" not in finder.said(p), finder.share(p, airline_of) < 0.5),
    )
