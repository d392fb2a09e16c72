"""A plan made anywhere, or one of our own exports: an id, a runway and a time for each flight."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from html.parser import HTMLParser
from typing import NamedTuple

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.numbers import decimal_mark
from alp_core.formats.cells.sheets import Sheet, read_sheet
from alp_core.formats.cells.text import decode, quoted, revived
from alp_core.formats.cells.time_styles import guess_style, lone_zone, shape_of, went_through_floats
from alp_core.formats.cells.times import Notation, on_nearest_day
from alp_core.formats.cells.workbook import is_workbook
from alp_core.formats.stored.scenario_file import FORMAT, parse_scenario
from alp_core.formats.stored.typed_json import load_json, typed
from alp_core.formats.traffic.roles.headers import (
    UNKNOWN,
    find_header,
    guess,
    listing,
    meanings,
    time_unit,
)
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.schedule import Landing

_ROLES = {
    "id": "id callsign flight flightid flightnumber acid aircraft",
    "runway": "runway rwy",
    "runway_name": "runwayname rwyname",
    "time": "time landing landed lands tldt eldt aldt sta",
}

_NOT_PLANNED = {"target", "earliest", "latest", "appearance", "cost", "late", "early", "departure"}


class Entry(NamedTuple):
    """One flight of a plan. A runway is text where only an airport can say if it is a name."""

    id: str
    runway: int | str
    time: float
    runway_name: str = ""


class PlanFile(NamedTuple):
    entries: tuple[Entry, ...]
    runways: int | None = None  # how many there were, if the file says
    columns: str = ""  # which ones were read

    def landings(self, airport: Airport | None = None) -> tuple[Landing, ...]:
        """With each runway as its number. One that is too high is left to the validator."""
        numbers = _numbers(list(dict.fromkeys(each.runway for each in self.entries)), airport)
        return tuple(Landing(each.id, numbers[each.runway], each.time) for each in self.entries)

    def warnings(self, airport: Airport | None) -> Iterator[str]:
        """A plan's `runway` counts, also where its `runway_name` says otherwise."""
        names = airport.names if airport else ()
        if not names and any(e.runway_name not in ("", str(e.runway)) for e in self.entries):
            yield "The plan names its runways, but without --airport they were checked as alike."
        pairs = zip(self.entries, self.landings(airport), strict=True)
        odd = [
            (entry, landing.runway)
            for entry, landing in pairs
            if entry.runway_name in names and names.index(entry.runway_name) + 1 != landing.runway
        ]
        if odd:
            (entry, number), more = odd[0], f" and {len(odd) - 1:,} more" * (len(odd) > 1)
            yield (
                f"For flight {entry.id}{more}, runway and runway_name disagree: "
                f"{entry.runway_name} is not the airport's runway number {number}. The number "
                "counted; take it out to go by the name."
            )


def _numbers(runways: list[int | str], airport: Airport | None) -> dict[int | str, int]:
    """One way of reading should fit the whole column: with runways 2 and 3, "1, 2" are places."""
    names = [name.casefold() for name in airport.names] if airport else []
    by_name = {name: number for number, name in enumerate(names, start=1)}
    by_place = {str(number): number for number in by_name.values()}
    by_short_name = {name.lstrip("0"): number for name, number in by_name.items()}  # Excel's 09
    ways = [by_name, by_place, by_short_name]
    if any(isinstance(runway, int) for runway in runways):
        ways = [by_place, by_name, by_short_name]
    words = {runway: str(runway).strip().casefold() for runway in runways}
    ways.sort(key=lambda way: not way.keys() >= set(words.values()))
    known = {word: int(word) for word in words.values() if re.fullmatch(r"-?[0-9]{1,18}", word)}
    known |= ways[2] | ways[1] | ways[0]
    if unknown := [quoted(str(runway)) for runway in runways if words[runway] not in known]:
        there = "that is not a runway number. Give --airport to use names"
        if airport is not None:
            there = f"the airport has {', '.join(airport.names)}"
        raise InputError(*(f"The plan names runway {name}, but {there}." for name in unknown))
    return {runway: known[word] for runway, word in words.items()}


def parse_plan(
    data: bytes, instance: Instance, columns: Mapping[str, str] | None = None
) -> PlanFile:
    """`columns` has headers by role, in place of those guessed."""
    data, columns = unpacked(Content.of(data), None, Findings()).whole(), columns or {}
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<"):
        return _from_table(_table_in(data.decode(errors="replace")), instance, columns)
    text = "" if is_workbook(data) else decode(data)[0].lstrip()
    if text.startswith(("{", "[")) and not columns:
        return _from_json(text)
    return _from_table(data, instance, columns)


def _from_json(text: str) -> PlanFile:
    document = load_json(text)
    if isinstance(document, list):
        document = {"landings": document}
    if document.get("format") == FORMAT:
        scenario = parse_scenario(text)
        landings = scenario.result.landings if scenario.result else ()
        saved = (Entry(each.id, each.runway, each.time, each.runway_name) for each in landings)
        return PlanFile(tuple(saved), scenario.rules.runways)
    entries = typed(tuple[dict, ...], document.get("landings"), "landings")
    for entry in entries:
        entry |= {
            key: str(entry[key]) for key in ("id", "runway_name") if entry.get(key) is not None
        }
        if entry.get("runway_name") is None:
            entry.pop("runway_name", None)
        else:
            entry.setdefault("runway", entry["runway_name"])
    runways = typed(int | None, document.get("runways"), "runways")
    return PlanFile(typed(tuple[Entry, ...], list(entries), "landings"), runways)


def _from_table(data: bytes, instance: Instance, columns: Mapping[str, str]) -> PlanFile:
    def known_headers(cells: tuple[str, ...]) -> int:
        named = (find_header(cells[:200], header) is not None for header in columns.values())
        return len(guess(cells[:200], _ROLES)) + sum(named)

    sheet = read_sheet(data, known_headers)
    roles = _plan_roles(sheet, instance, columns)
    times = sheet.column(roles["time"])
    names = sheet.column(roles["runway_name"]) if "runway_name" in roles else [""] * len(times)
    runways = sheet.column(roles["runway"]) if "runway" in roles else names
    has_runways = bool(roles.keys() & {"runway", "runway_name"})
    mark = decimal_mark(times) or ("," if sheet.delimiter == ";" else None)
    cells_seen, unit = (
        list(filter(None, dict.fromkeys(times))),
        time_unit(sheet.headers[roles["time"]]),
    )
    style = guess_style(cells_seen, False, mark, Findings()) if instance.clock else "seconds"
    # Minutes are converted unless the traffic is in minutes too, as its short gaps would show.
    if (
        unit in ("minutes", "hours")
        and style == "seconds"
        and instance.separation_classes[1].max() > 15
    ):
        style = unit
    # Only the time of day counts, so a date need only be a possible one.
    order = (
        "mdy" if any(re.match(r"\d\d?[./-](1[3-9]|[23]\d)[./-]", cell) for cell in times) else "dmy"
    )
    notation = Notation(style, order, mark, went_through_floats(cells_seen), lone_zone(cells_seen))
    entries, problems = [], []
    for _ in sheet.checked_rows(max(roles.values()) + 1):
        pass
    cells = zip(sheet.rows, sheet.column(roles["id"]), runways, names, times, strict=True)
    for row, cell, runway, runway_name, time in cells:
        name = _known_id(revived(cell), instance)
        target = instance.flights[instance.index_of.get(name, 0)].target
        try:
            where = _runway(runway, "runway" in roles and bool(runway_name)) if has_runways else 1
            when = on_nearest_day(notation.parse(time), target)
            entries.append(Entry(name, where, when, revived(runway_name)))
        except ValueError as error:
            problems.append(f"Row {row.number} of the plan: {error}.")
    if problems:
        raise InputError(*problems)
    used = ", ".join(f"{role} = {sheet.headers[place]}" for role, place in roles.items())
    return PlanFile(_with_repeats_numbered(entries, instance), None, used)


def _plan_roles(sheet: Sheet, instance: Instance, chosen: Mapping[str, str]) -> dict[str, int]:
    """Failing usual headers, the ids are where the flights' are, and the time is no target."""
    headers, roles = list(sheet.headers), {}
    remedies = [Remedy("Name the column", "plan_columns")]
    for role, header in chosen.items():
        if role not in _ROLES:
            raise InputError(f"A plan has no role '{role}'. Use {', '.join(_ROLES)}.")
        if header and (place := find_header(sheet.headers, header)) is None:
            raise InputError(
                f"The plan has no column '{header}'. {listing(sheet.headers)}", remedies=remedies
            )
        if header and place is not None:
            roles[role], headers[place] = place, ""
    roles |= guess(headers, {role: _ROLES[role] for role in _ROLES if role not in chosen})
    free = {p: meanings(name) for p, name in enumerate(headers) if name and p not in roles.values()}
    named_runway = [p for p in free if re.search("(?i)runway(?!s)|rwy", headers[p])]
    timed = [
        place
        for place, said in free.items()
        if said & {"time", "arrival", "scheduled"}
        and not said & _NOT_PLANNED
        and shape_of(sheet.column(place)[0]) != "text"
    ]

    def known_share(place: int) -> float:
        names = {_known_id(cell, instance) for cell in sheet.column(place)}
        return len(names & instance.index_of.keys()) / len(sheet.rows)

    listing_flights = [place for place in free if place not in timed and known_share(place) > 0.5]
    found = {
        "time": sorted(
            timed,
            key=lambda p: (UNKNOWN in free[p], "runway" not in free[p], "estimated" in free[p]),
        ),
        "runway": [p for p in named_runway if p not in timed and "runway_name" not in roles],
        "id": sorted(
            listing_flights, key=lambda p: not free[p] & {"aircraft", "flight", "callsign"}
        ),
    }
    roles |= {r: places[0] for r, places in found.items() if places and r not in {*roles, *chosen}}
    if missing := [role for role in ("id", "time") if role not in roles]:
        cause = f"The plan has no {' or '.join(missing)} column. {listing(sheet.headers)}"
        raise InputError(cause, remedies=remedies)
    return roles


def _with_repeats_numbered(entries: list[Entry], instance: Instance) -> tuple[Entry, ...]:
    """The plan's second QX1 is the list's "QX1 (2)", if it has one."""
    seen = Counter[str]()
    for place, entry in sorted(enumerate(entries), key=lambda pair: pair[1].time):
        seen[entry.id] += 1
        if seen[entry.id] > 1 and (name := f"{entry.id} ({seen[entry.id]})") in instance.index_of:
            entries[place] = entry._replace(id=name)
    return tuple(entries)


def _runway(cell: str, beside_name: bool) -> int | str:
    """Beside its name, as in our own exports, a runway is its number."""
    if not cell:
        raise ValueError("there is no runway")
    if number := re.fullmatch(r"(\d{1,3})([.,]0+)?", cell, re.ASCII):
        return int(number[1]) if beside_name else number[1]
    return revived(cell)


def _known_id(name: str, instance: Instance) -> str:
    """A spreadsheet that has been through Excel has lost the zeros of 007, or written 7.0."""
    if name in instance.index_of or not name.removesuffix(".0").isdigit():
        return name
    name = name.removesuffix(".0")
    padded = (name.zfill(width) for width in range(len(name), 9))
    return next((other for other in padded if other in instance.index_of), name)


class _LandingsTable(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._in_table = self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._in_table = ("id", "landings") in attrs
        elif self._in_table and tag == "tr":
            self.rows.append([])
        elif self._in_table and self.rows and tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "tr", "table")
        self._in_table &= tag != "table"

    def handle_data(self, data: str) -> None:
        if self._in_cell and self.rows[-1]:
            self.rows[-1][-1] += data


def _table_in(html: str) -> bytes:
    table = _LandingsTable()
    try:
        table.feed(html)
    except AssertionError as error:  # how html.parser refuses a broken declaration
        raise InputError("The HTML cannot be read.") from error
    if not table.rows:
        raise InputError("The HTML file has no table of landings.")
    buffer = io.StringIO()
    csv.writer(buffer).writerows(table.rows)
    return buffer.getvalue().encode(errors="replace")
