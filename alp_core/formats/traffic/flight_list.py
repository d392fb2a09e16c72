"""A flight list, read in stages that each report what they decided.

| Stage | Where; a bare name is in `stages/` |
| --- | --- |
| The table | `cells/sheets.py` for any container; `table.py`, `sections.py`, `matrix.py` |
| Roles | `traffic/columns.py`, with `roles/` |
| Rows to keep | `movements.py`, `leaving_out.py`; `targets.py` and `span.py` for those by time |
| Values, with their units | `values.py`, and `traffic/wake.py` for the aircraft |
| Sanity | `sanity.py` |

Until the span is chosen, rows go by in batches. From there on they are few enough to hold.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.cells.timeline import Timeline
from alp_core.formats.traffic.columns import find_roles, step_delay
from alp_core.formats.traffic.options import Reading, ReadOptions, Understood
from alp_core.formats.traffic.roles.finder import COST_ROLES
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.formats.traffic.separation_file import check_separation, find_separation
from alp_core.formats.traffic.stages import leaving_out, sanity, values
from alp_core.formats.traffic.stages.matrix import Separation, for_rows, largest_gap, take_matrix
from alp_core.formats.traffic.stages.movements import Movements
from alp_core.formats.traffic.stages.rows import Batches, Job, Rows, read_batches
from alp_core.formats.traffic.stages.sections import with_dates_in_a_column
from alp_core.formats.traffic.stages.span import Span, choose_span
from alp_core.formats.traffic.stages.table import describe_columns, open_flights, require_target
from alp_core.formats.traffic.stages.targets import Notations, timeline_of
from alp_core.formats.traffic.wake import read_aircraft
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_FLIGHTS
from alp_core.problem.operation import DEPARTURE, known_operation
from alp_core.problem.separation import SCHEMES

__all__ = ["flight_sheet", "open_flights", "parse_flight_list"]

# A list with one of these comes from a system, and may hold rows that get no slot.
_OF_EXPORTS = {"origin", "destination", "airport", "status", "departure_time", "registration"}


@dataclass(frozen=True)
class _Kept:
    """The rows that get a slot, with their targets, and the choices that led to them."""

    rows: Rows
    timeline: Timeline
    notations: Notations
    movements: Movements
    span: Span
    in_file: int


def flight_sheet(data: bytes, options: ReadOptions) -> Sheet:
    """As much of the table as a page can show."""
    findings = Findings()
    return open_flights(
        unpacked(Content.of(data), options.sheet, findings), options, findings
    ).extended()


def parse_flight_list(sheet: Sheet, options: ReadOptions) -> Reading:
    findings = sheet.notes
    sheet, beside = take_matrix(with_dates_in_a_column(sheet, findings), findings)
    separation = _given_separation(options, beside, findings)
    is_own = separation is not None and getattr(separation, "name", "") not in SCHEMES

    job = Job(sheet, options, find_roles(sheet, options.columns, options.at, is_own), findings)
    require_target(job)
    ignored = describe_columns(job)

    kept = _keep_rows(job, ignored, largest_gap(separation) if is_own else None)

    names = values.flight_names(job, kept.rows)
    defaults = values.report_defaults(job, kept.rows)
    instance = _traffic(job, kept, names, separation)

    unit_is_open = not (instance.clock or is_own or kept.notations.unit or options.times)
    sanity.check_columns(job, kept.rows)
    sanity.check_times(job, instance, kept.timeline, unit_is_open)
    sanity.check_repeats(job, kept.rows, names, instance)
    check_separation(instance, findings)

    costs = (role for role in job.roles.places if role in COST_ROLES or step_delay(role))
    return Reading(
        instance,
        tuple(dict.fromkeys(findings)),
        has_costs=any(any(kept.rows[role]) for role in costs),
        understood=_understood(job, kept, ignored, defaults),
    )


def _keep_rows(job: Job, ignored: tuple[str, ...], own_gap: float | None) -> _Kept:
    wanted = Batches(leaving_out.wanted_rows(job, _all_rows(job)))
    movements = Movements(job, wanted)
    is_export = (
        bool(_OF_EXPORTS & job.roles.places.keys()) or len(ignored) > 2 or wanted.count > 100
    )
    flying = (leaving_out.flying_rows(job, rows) for rows in movements.sorted(wanted))
    timed = (leaving_out.timed_rows(job, rows, is_export) for rows in flying)
    batches = Batches(leaving_out.single_rows(job, rows) for rows in timed)
    _require_rows(job, batches)
    notations = Notations(job, batches, own_gap)
    timeline, usable = timeline_of(job, batches, notations)
    span = choose_span(job, timeline, notations.of("target"))
    timeline.keep(span.kept)
    usable[usable] = span.kept
    rows = _gathered(job, batches, usable, timeline)
    movements.report()
    leaving_out.report_left_out(job)
    if timeline.rolled:
        job.findings.note("The list runs past midnight; the small hours count as the next day.")
    return _Kept(rows, timeline, notations, movements, span, wanted.count + job.left_out["where"])


def _traffic(job: Job, kept: _Kept, names: list[str], separation: Separation | None) -> Instance:
    rows, timeline = kept.rows, kept.timeline
    ids = values.unique_ids(job, names, timeline)
    separation = for_rows(separation, rows, ids, kept.in_file)
    aircraft = read_aircraft(
        rows["wake"], rows["type"], separation, job.options.assume_wake, job.findings
    )
    for index, (role, cause) in aircraft.faults.items():
        job.problem(rows["row"][index], role, cause)
    flights = values.make_flights(job, rows, (names, ids), aircraft, timeline, kept.notations)
    try:
        instance = Instance(tuple(flights), aircraft.separation, timeline.clock)
    except InputError:
        for row, flight in zip(rows["row"], flights, strict=True):
            for fault in flight.faults(timeline.clock):
                job.problem(row, None, f"for flight {flight.id} {fault}")
        job.refuse_if_faulty()
        raise
    job.refuse_if_faulty()
    if named := airport_named_by(instance):
        job.findings.note(
            f"The flights name the runways {', '.join(named.names)}. Without an airport, those "
            "are the runways, independent and open to all."
        )
    return instance


def _understood(
    job: Job, kept: _Kept, ignored: tuple[str, ...], defaults: dict[str, int]
) -> Understood:
    timeline, departures = kept.timeline, kept.rows["operation"].count(DEPARTURE)
    return Understood(
        arrivals=kept.rows.count - departures,
        departures=departures,
        first=timeline.label(timeline.wall_times[timeline.targets.argmin()]),
        last=timeline.label(timeline.wall_times[timeline.targets.argmax()]),
        airport=kept.movements.airport,
        airports=kept.movements.airports,
        day=kept.span.day,
        days=kept.span.days,
        day_format=timeline.day_format,
        left_out=dict(+job.left_out),
        columns={role: job.header(role) for role in job.roles.places},
        ignored=ignored,
        defaults=defaults,
    )


def _given_separation(
    options: ReadOptions, beside: Separation | None, findings: Findings
) -> Separation | None:
    choice = options.separation
    if choice is not None and beside is not None:
        findings.warn(
            "The separation that was asked for replaces the file's matrix.",
            Remedy("Use the file's", "separation", ""),
        )
    return find_separation(choice, findings) if isinstance(choice, str) else choice or beside


def _all_rows(job: Job) -> Iterator[Rows]:
    """Where nothing could shorten a list that is too long, it is refused at once."""
    places, options = job.roles.places, job.options
    needed = 1 + max(
        place
        for role, place in places.items()
        if role not in {"airline", "operation", *_OF_EXPORTS, "codeshare"}
    )
    if "operation" in places and any(
        known_operation(cell) == DEPARTURE for cell in job.sheet.column(places["operation"])
    ):
        needed = max(needed, places["operation"] + 1)
    is_dated = "date" in places or any(
        len(cell) > 8 for cell in job.sheet.column(places["target"])[:50]
    )
    may_shrink = (
        is_dated
        or _OF_EXPORTS & places.keys()
        or "codeshare" in places
        or any((options.where, options.only, options.from_, options.to))
    )
    for rows in read_batches(job, job.roles.all | leaving_out.where_columns(job), needed):
        if rows["place"][-1] >= MAX_FLIGHTS and not may_shrink:
            raise _too_many()
        yield rows


def _require_rows(job: Job, batches: Batches) -> None:
    if batches.count:
        return
    job.refuse_if_faulty()
    said = len(job.findings)
    leaving_out.report_left_out(job)
    causes = job.findings[said:]
    raise InputError(
        " ".join(["No flight is left.", *(cause.text for cause in causes)]),
        remedies=[remedy for cause in causes for remedy in cause.remedies],
    )


def _gathered(job: Job, batches: Batches, kept: np.ndarray, timeline: Timeline) -> Rows:
    if kept.sum() > MAX_FLIGHTS:
        raise _too_many()
    parts, start = [], 0
    for rows in batches:
        parts.append(rows.kept(kept[start : (start := start + rows.count)].tolist()))
    rows = Rows.joined(parts)
    if len(parts) == 1:
        return rows
    single = leaving_out.single_rows(job, rows)  # copies may have been in different batches
    timeline.keep(np.isin(rows["place"], single["place"]))
    return single


def _too_many() -> InputError:
    return InputError(
        f"The list has more than {MAX_FLIGHTS:,} rows to plan, which is the limit.",
        remedies=[
            Remedy("Choose when to begin", "from_"),
            Remedy("Choose when to end", "to"),
            Remedy("Choose the rows", "where"),
        ],
    )
