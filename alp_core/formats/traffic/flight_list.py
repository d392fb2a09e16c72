"""A flight list: one row a flight, in CSV, TSV or xlsx."""

import re
from collections import Counter
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from alp_core.formats.airlines import airline_of
from alp_core.formats.cells.numbers import decimal_mark, parse_number
from alp_core.formats.cells.sheets import Sheet, read_sheet
from alp_core.formats.cells.text import key, quoted, revived
from alp_core.formats.cells.times import Moment, Notation, Timeline, guess_day_first, guess_style
from alp_core.formats.traffic.columns import (
    CLOCK_HEADERS,
    FLIGHT_ROLES,
    flight_roles,
    guess,
    listing,
    step_delay,
)
from alp_core.formats.traffic.options import Reading, ReadOptions, Understood
from alp_core.formats.traffic.runways import airport_named_by, numbered, parse_runways
from alp_core.formats.traffic.separation_file import check_separation, find_separation
from alp_core.formats.traffic.wake import read_aircraft
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Finding, Findings
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE, known_operation
from alp_core.problem.separation import SeparationMatrix, SeparationTable

Value = TypeVar("Value")
_Times = tuple[float, float, float, float | None]

_TIME_ROLES = ("target", "earliest", "latest", "appearance")
_COST_ROLES = ("early_cost", "late_cost")
# A list of airlines, or a legend of operations, is no sign of where the flights are.
_TELLING_ROLES = {
    r: names for r, names in FLIGHT_ROLES.items() if r not in ("operation", "airline")
}


def flight_sheet(data: bytes, options: ReadOptions) -> Sheet:
    wanted = {key(header) for header in options.columns.values()} - {""}

    def known_headers(cells: tuple[str, ...]) -> int:
        cells = cells[:200]
        # A data row's "H" or "L" is a wake category, not a header.
        roles = guess([cell for cell in cells if len(cell) > 1], _TELLING_ROLES)
        return len(roles) + sum(key(cell) in wanted for cell in cells)

    return read_sheet(data, known_headers, options.encoding, options.sheet)


def parse_flight_list(sheet: Sheet, options: ReadOptions) -> Reading:
    return _Reader(sheet, options).read()


class _Reader:
    """Gathers every problem in the sheet before it gives up."""

    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet, self.options = sheet, options
        self.roles = flight_roles(sheet, options.columns)
        self.steps = {role: delay for role in self.roles if (delay := step_delay(role))}
        self.notes = list(sheet.notes)
        self.findings = Findings()
        self.problems: list[tuple[int, str]] = []
        self.operations = [each or ARRIVAL for each in self._parsed("operation", _operation)]
        with_numbers = (*_TIME_ROLES, *_COST_ROLES, *self.steps)
        numeric = [cell for role in with_numbers for cell in self._cells(role)]
        self.decimal = decimal_mark(set(numeric))
        if self.decimal is None and any("," in cell and ":" not in cell for cell in numeric):
            self.decimal = "," if sheet.delimiter == ";" else None

    def read(self) -> Reading:
        ids = self._ids()
        separation = self._separation(ids)
        self._require_columns()
        self._describe_columns()
        spare = {"airline"} if DEPARTURE in self.operations else {"airline", "operation"}
        needed = (place for role, place in self.roles.items() if role not in spare)
        if misshapen := list(self.sheet.misshapen(needed)):
            raise InputError(*misshapen)
        times, clock = self._times()
        costs = [self._costs(role) for role in _COST_ROLES]
        aircraft = read_aircraft(
            self._cells("wake"),
            self._cells("type"),
            separation,
            self.options.assume_wake,
            self.findings,
        )
        for index, (role, cause) in aircraft.faults.items():
            self._problem(index, role, cause)
        steps = {delay: self._rates(role) for role, delay in self.steps.items()}
        runways = numbered(self._parsed("runways", parse_runways))
        airlines = [revived(cell) for cell in self._cells("airline")]
        flights = []
        for index, (earliest, target, latest, appearance) in times.items():
            flight = Flight(
                ids[index],
                earliest,
                target,
                latest,
                early_cost=costs[0][index],
                late_cost=costs[1][index],
                wake=aircraft.classes[index],
                aircraft_type=aircraft.types[index],
                appearance=appearance,
                runways=runways[index],
                operation=self.operations[index],
                airline=airlines[index] or airline_of(ids[index]),
                late_steps=tuple(
                    (delay, rate)
                    for delay, rates in steps.items()
                    if (rate := rates[index]) is not None
                ),
            )
            flights.append(flight)
            for fault in flight.faults(clock):
                self._problem(index, None, f"for flight {flight.id} {fault}")
        if self.problems:
            raise InputError(*(text for _, text in sorted(self.problems, key=lambda p: p[0])))
        self._describe_departures(flights, times)
        has_costs = any(any(self._cells(role)) for role in (*_COST_ROLES, *self.steps))
        instance = Instance(tuple(flights), aircraft.separation, clock)
        check_separation(instance, self.findings)
        if named := airport_named_by(instance):
            self.notes.append(
                f"The flights name the runways {', '.join(named.names)}. Without an airport, those "
                "are the runways, independent and open to all."
            )
        departures = self.operations.count(DEPARTURE)
        span = (format_time(end(flight.target for flight in flights), clock) for end in (min, max))
        understood = Understood(len(flights) - departures, departures, *span)  # type: ignore[arg-type]
        findings = (*self.findings, *map(Finding, self.notes))
        return Reading(instance, findings, None, has_costs, understood)

    def _cells(self, role: str) -> list[str]:
        if role not in self.roles:
            return [""] * len(self.sheet.rows)
        return self.sheet.column(self.roles[role])

    def _problem(self, index: int, role: str | None, cause: str) -> None:
        row = self.sheet.rows[index].number
        column = f", column {self.sheet.headers[self.roles[role]]}" if role in self.roles else ""
        self.problems.append((row, f"Row {row}{column}: {cause}."))

    def _parsed(self, role: str, parse: Callable[[str], Value]) -> list[Value | None]:
        """None for a cell that is empty or faulty."""
        values: list[Value | None] = []
        for index, cell in enumerate(self._cells(role)):
            try:
                values.append(parse(cell) if cell else None)
            except ValueError as error:
                values.append(None)
                self._problem(index, role, str(error))
        return values

    def _require_columns(self) -> None:
        if missing := [] if "target" in self.roles else ["the target time (target)"]:
            raise InputError(
                f"No column was recognised for {', nor for '.join(missing)}. "
                f"{listing(self.sheet.headers)} Name one with --column ROLE=HEADER."
            )

    def _describe_columns(self) -> None:
        headers = self.sheet.headers
        used = ", ".join(f"{role} = {headers[place]}" for role, place in self.roles.items())
        self.notes.append(f"Columns: {used}.")
        unused = [name for at, name in enumerate(headers) if name and at not in self.roles.values()]
        if unused:
            self.notes.append(f"Ignored: {', '.join(unused[:30])}.")
        but = " (for a departure, the target)" * (DEPARTURE in self.operations)
        for role, default in (
            *[("operation", "arrival")] * (DEPARTURE in self.operations),
            ("earliest", f"{self.options.max_early:g} s before the target{but}"),
            ("latest", f"{self.options.max_late:g} s after the target"),
            *((role, "1 a second") for role in _COST_ROLES),
        ):
            if empty := self._cells(role).count(""):
                where = f", in {empty:,} of the rows" if empty < len(self.sheet.rows) else ""
                self.notes.append(f"By default, {role} is {default}{where}.")

    def _describe_departures(self, flights: list[Flight], times: dict[int, _Times]) -> None:
        given = zip(flights, times.values(), strict=True)
        if raised := sum(flight.earliest > earliest for flight, (earliest, *_) in given):
            self.notes.append(
                "A departure never leaves before its target, so earliest was raised to it "
                f"in {raised:,} of the rows."
            )

    def _ids(self) -> list[str]:
        cells = self._cells("id")
        ids = [revived(cell) or str(index + 1) for index, cell in enumerate(cells)]
        first_row: dict[str, int] = {}
        for index, (name, row) in enumerate(zip(ids, self.sheet.rows, strict=True)):
            if first_row.setdefault(name, row.number) != row.number:
                self._problem(index, "id", f"the id {name} is repeated from row {first_row[name]}")
        return ids

    def _separation(self, ids: list[str]) -> SeparationTable | SeparationMatrix | None:
        choice = self.options.separation
        found = find_separation(choice, self.findings) if isinstance(choice, str) else choice
        if (
            isinstance(found, SeparationTable)
            and set(ids) <= set(found.classes)
            and not (set(self._cells("wake")) <= set(found.classes))
        ):
            place = {name: index for index, name in enumerate(found.classes)}
            order = [place[name] for name in ids]
            return SeparationMatrix(np.array(found.minima)[np.ix_(order, order)])
        return found

    def _mark(self, role: str) -> str | None:
        return self.options.decimal or decimal_mark(set(self._cells(role))) or self.decimal

    def _rates(self, role: str) -> list[float | None]:
        mark = self._mark(role)
        return self._parsed(role, lambda cell: parse_number(cell, mark))

    def _costs(self, role: str) -> list[float]:
        return [1.0 if cost is None else cost for cost in self._rates(role)]

    def _notation(self) -> Notation:
        options, header = self.options, self.sheet.headers[self.roles["target"]]
        cells = [cell for role in _TIME_ROLES for cell in self._cells(role) if cell]
        words = set(re.findall("[a-z]+", header.lower()))
        in_seconds = words & {"s", "sec", "secs", "seconds"}
        clock_header = bool(words & {*CLOCK_HEADERS.split(), "hhmm"})
        style, style_note = options.times or "seconds", None
        if options.times is None and not in_seconds:
            style, style_note = guess_style(cells, clock_header, self._mark("target"))
        day_first, date_note = options.date_order == "dmy", None
        if options.date_order is None:
            day_first, date_note = guess_day_first(cells + self._cells("date"))
        self.notes += [note for note in (style_note, date_note) if note]
        return Notation(style, day_first, self._mark("target"))

    def _times(self) -> tuple[dict[int, _Times], bool]:
        """For each row with a usable target: earliest, target, latest and appearance."""
        notation = self._notation()
        moments = {role: self._parsed(role, notation.parse) for role in _TIME_ROLES}
        for index, cell in enumerate(self._cells("target")):
            if not cell:
                self._problem(index, "target", "there is no target time")
        targets = {index: moment for index, moment in enumerate(moments["target"]) if moment}
        if any(moment.clock and moment.day is None for moment in targets.values()):
            for index, day in enumerate(self._parsed("date", notation.parse_day)):
                if day is not None and index in targets:
                    targets[index] = targets[index]._replace(day=day)
        self._drop_odd_notations(targets)
        if not targets:
            return {}, False
        timeline = Timeline(list(targets.values()))
        if timeline.rolled:
            self.notes.append("The list runs past midnight; the small hours count as the next day.")

        def beside(role: str, index: int, target: float) -> float | None:
            moment = moments[role][index]
            return None if moment is None else timeline.beside(moment, target, role == "latest")

        times = {}
        for index, target in zip(targets, timeline.targets, strict=True):
            earliest, latest, appearance = (beside(role, index, target) for role in _TIME_ROLES[1:])
            most_early = self.options.max_early * (self.operations[index] == ARRIVAL)
            times[index] = (
                plain_number(target - most_early) if earliest is None else earliest,
                target,
                plain_number(target + self.options.max_late) if latest is None else latest,
                appearance,
            )
        return times, timeline.clock

    def _drop_odd_notations(self, targets: dict[int, Moment]) -> None:
        """A time with no date or zone among times with them could be hours off. Refuse it."""

        def notation(moment: Moment) -> str:
            dated = "a date and time" if moment.day is not None else "a time of day"
            zoned = " with a zone" if moment.offset is not None else ""
            return dated + zoned if moment.clock else "a plain number"

        usual = Counter(map(notation, targets.values())).most_common(1)
        for index, moment in list(targets.items()):
            if notation(moment) != usual[0][0]:
                cell = quoted(self._cells("target")[index])
                self._problem(
                    index,
                    "target",
                    f"{cell} is {notation(moment)}, but most rows have {usual[0][0]}",
                )
                del targets[index]


def _operation(cell: str) -> str:
    if (operation := known_operation(cell)) is None:
        raise ValueError(
            f"{quoted(cell)} is not A, D, arrival or departure "
            "(--column operation= ignores the column)"
        )
    return operation
