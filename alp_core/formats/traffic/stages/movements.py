"""Which rows use this airport's runways, and whether each lands or takes off."""

import re
from collections import Counter
from collections.abc import Iterator

from alp_core.formats.cells.text import counted, quoted, some
from alp_core.formats.traffic.roles.headers import meanings
from alp_core.formats.traffic.roles.journey import operation_in
from alp_core.formats.traffic.roles.time_columns import side_of
from alp_core.formats.traffic.stages.rows import Batches, Job, Rows, each
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Remedy
from alp_core.problem.operation import ARRIVAL, DEPARTURE

_MOST_AIRPORTS = 50_000  # a column of more values holds something else
_ENDS = {ARRIVAL: "destination", DEPARTURE: "origin"}  # where each uses a runway


class Movements:
    """Chooses the airport from all the rows, and then sorts them a batch at a time."""

    def __init__(self, job: Job, batches: Batches) -> None:
        self.job = job
        self.side = side_of(job.header("target"))
        self._usual = self._usual_operation(batches)
        self._columns = self._home_columns()
        self._counts = self._count(batches)
        self.airports = self._on_offer()
        self.airport = self._choose()

    def sorted(self, batches: Batches) -> Iterator[Rows]:
        """With "operation" filled, and with a departure's own time and date as its target's."""
        for rows in batches:
            rows = self._at_airport(Rows(rows))
            if only := self.job.options.only:
                gone = [f"{operation}s" != only for operation in rows["operation"]]
                rows = self.job.leave_out(rows, "only", gone)
            yield self._with_departure_times(rows)

    def report(self) -> None:
        if self.airport is None:
            return
        job, gone = self.job, self.job.left_out["other-airports"]
        left_out = f" Left out {counted(gone, 'row')} of other airports." * bool(gone)
        keep = [Remedy("Keep every row", "keep", "other-airports")] * bool(gone)
        is_only_one = list(self._counts.get(self._usual, ())) == [self.airport]
        if job.options.at is not None or (is_only_one and not gone):
            job.findings.note(f"The airport is {self.airport}.{left_out}", *keep)
        elif len(self.airports) == 1:
            report = job.findings.warn if gone else job.findings.note
            report(f"The airport is {self.airport}.{left_out}", *keep)
        else:
            job.findings.warn(
                f"The list names {len(self.airports):,} airports, and {self.airport} was chosen, "
                f"which most rows name.{left_out}",
                Remedy("Choose another airport", "at"),
                *keep,
            )

    def _usual_operation(self, batches: Batches) -> str:
        """Of a row that does not say."""
        job, header = self.job, self.job.header("target")
        if "operation" in job.roles:
            return ARRIVAL
        if self.side == DEPARTURE and job.options.columns.get("operation") != "":
            job.findings.warn(
                f"{header} is a time of leaving, so the flights were read as departures.",
                Remedy("Read them as arrivals", "columns", "operation="),
            )
            return DEPARTURE
        places = job.roles.places.keys() & {"origin", "destination", "airport"}
        is_board = self.side is None and meanings(header) & {"time", "scheduled"}
        far_ends = set(next(iter(batches))["destination"]) - {""}
        if (
            is_board
            and "target" not in meanings(header)
            and places == {"destination"}
            and len(far_ends) > 1
        ):
            job.findings.warn(
                "The flights have destinations and no origins, so they were read as departures.",
                Remedy("Read them as arrivals", "columns", "destination="),
            )
            return DEPARTURE
        return ARRIVAL

    def _home_columns(self) -> dict[str, str]:
        """For each operation that a row could be, the role that says where."""
        roles = self.job.roles
        if "other-airports" in self.job.options.keep:
            return {}
        if "airport" in roles:
            return dict.fromkeys(_ENDS if "operation" in roles else [self._usual], "airport")
        if "origin" in roles and "destination" in roles:
            return _ENDS
        # Beside an operation, a lone origin or destination is the far end of both kinds.
        if "operation" in roles or _ENDS[self._usual] not in roles:
            return {}
        return {self._usual: _ENDS[self._usual]} if self.side or self.job.options.at else {}

    def _count(self, batches: Batches) -> dict[str, Counter[str]]:
        counts: dict[str, Counter[str]] = {operation: Counter() for operation in self._columns}
        for rows in batches if counts else ():
            stated = self._stated(rows, report=False)
            for operation, role in self._columns.items():
                cells = zip(rows[role], stated, strict=True)
                counts[operation].update(
                    name for name, said in cells if name and said in (operation, None)
                )
                if len(counts[operation]) > _MOST_AIRPORTS:
                    raise InputError(
                        f"Column {self.job.header(role)} has too many values to be airports.",
                        remedies=[Remedy("Ignore it", "columns", f"{role}=")],
                    )
        return counts

    def _has_times(self, operation: str) -> bool:
        roles = self.job.roles
        if "operation" in roles or operation == self._usual or self.side is None:
            return True
        return operation == DEPARTURE and "departure_time" in roles

    def _on_offer(self) -> dict[str, int]:
        """The rows that name each airport, for those that would be left with a flight."""
        only = self.job.options.only
        wanted = {op: n for op, n in self._counts.items() if only in (None, f"{op}s")}
        named = sum(wanted.values(), Counter[str]())
        usable = {name for op, counts in wanted.items() if self._has_times(op) for name in counts}
        usual = self._counts.get(self._usual, Counter())
        ranked = sorted(usable, key=lambda name: (-named[name], -usual[name], name))
        return {name: named[name] for name in ranked}

    def _choose(self) -> str | None:
        if (wanted := self.job.options.at) is None:
            return next(iter(self.airports), None)
        undo = Remedy("Choose no airport", "at", "")
        if "other-airports" in self.job.options.keep:
            raise InputError(
                "An airport cannot be chosen while all others are kept.", remedies=[undo]
            )
        if not self.airports:
            raise InputError(
                f"No column says which rows are at {wanted}.",
                remedies=[undo, Remedy("Name the column of the airport", "columns")],
            )
        code = wanted.strip().upper()
        within = re.compile(rf"(?<!\w){re.escape(code)}(?!\w)")  # as in "Zurich (ZRH)"
        for fits in (
            code.__eq__,
            within.search,
            lambda name: f"K{name}" == code or name == f"K{code}",
        ):
            if found := [name for name in self.airports if fits(name)]:
                return found[0]
        raise InputError(
            f"No flight with a time is at {wanted}. The list has {some(self.airports, 10)}.",
            remedies=[Remedy("Choose another airport", "at"), undo],
        )

    def _stated(self, rows: Rows, report: bool) -> list[str | None]:
        header = self.job.header("operation")

        def operation(cell: str) -> str:
            if (found := operation_in(header, cell)) is None:
                raise InputError(
                    f"{quoted(cell)} is not A, D, arrival or departure",
                    remedies=[Remedy(f"Ignore the column {header}", "columns", "operation=")],
                )
            return found

        if report:
            return self.job.parsed(rows, "operation", operation)
        return each(rows["operation"], lambda cell: operation_in(header, cell))

    def _at_airport(self, rows: Rows) -> Rows:
        stated = self._stated(rows, report=True)
        rows["stated"] = [bool(operation) for operation in stated]
        if self.airport is None:
            rows["operation"] = [operation or self._usual for operation in stated]
            return rows
        ends = [rows[self._columns.get(op, "")] for op in (ARRIVAL, DEPARTURE)]
        triples = list(zip(stated, *ends, strict=True))
        operations = {triple: self._operation(*triple) for triple in set(triples)}
        rows["operation"] = list(map(operations.__getitem__, triples))
        rows = self.job.leave_out(rows, "other-airports", [not op for op in rows["operation"]])
        if not self._is_list_of_arrivals():
            return rows
        kinds = zip(rows["operation"], rows["stated"], strict=True)
        return self.job.leave_out(
            rows, "outbound", [operation == DEPARTURE and not said for operation, said in kinds]
        )

    def _is_list_of_arrivals(self) -> bool:
        """Then a row that only its origin shows to leave from here is planned on request."""
        return (
            self._usual == ARRIVAL
            and self.job.options.only is None
            and self.airport in self._counts.get(ARRIVAL, ())
        )

    def _operation(self, stated: str | None, lands_at: str, leaves: str) -> str | None:
        """None for a flight elsewhere. Boards leave their own airport blank."""
        where = {ARRIVAL: lands_at, DEPARTURE: leaves}
        if stated is not None:
            return stated if where[stated] in ("", self.airport) else None
        for operation in (self._usual, *_ENDS):
            if where[operation] == self.airport:
                return operation if self._has_times(operation) else None
        alone = len(self._counts[self._usual]) == 1
        return self._usual if alone and not where[self._usual] else None

    def _with_departure_times(self, rows: Rows) -> Rows:
        if "departure_time" not in rows or DEPARTURE not in rows["operation"]:
            return rows
        columns = (rows[role] for role in ("operation", "target", "departure_time", "stated"))
        # Where the list says who departs and gives no other time, the target serves for all.
        own = [
            operation == DEPARTURE
            and (
                bool(leaves) or not stated or "origin" in rows
                if self.side == ARRIVAL
                else not target
            )
            for operation, target, leaves, stated in zip(*columns, strict=True)
        ]
        swaps = {"target": "departure_time", "second target": "second departure_time"}
        swaps |= {"date": "departure date"} if "departure date" in rows else {}
        for role, source in swaps.items():
            cells = zip(rows[role], rows[source], own, strict=True)
            rows[role] = [theirs if swap else ours for ours, theirs, swap in cells]
        return rows
