"""A flight list, read in stages that each report what they decided.

1. The table: `cells/sheets.py` finds the header and the rows in any container.
2. Roles: `columns.py`, with `roles/`, says which column holds what.
3. Rows to keep: `movements.py`, `leaving_out.py` and `span.py` in `stages/`.
4. Values, with their units: `targets.py`, `values.py`, and `wake.py` for the aircraft.
5. Sanity: `sanity.py`.

Until the span is chosen, rows go by in batches. From there on they are few enough to hold.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alp_core.formats.cells.containers import Content, unpacked
from alp_core.formats.cells.sheets import Row, Sheet, open_sheet
from alp_core.formats.cells.text import key, some
from alp_core.formats.cells.time_styles import shape_of
from alp_core.formats.cells.timeline import Timeline
from alp_core.formats.traffic.columns import find_roles, known_headers, step_delay
from alp_core.formats.traffic.options import Reading, ReadOptions, Understood
from alp_core.formats.traffic.roles.finder import COST_ROLES
from alp_core.formats.traffic.roles.headers import listing, words
from alp_core.formats.traffic.roles.time_columns import Rank
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.formats.traffic.separation_file import check_separation, find_separation
from alp_core.formats.traffic.stages import leaving_out, sanity, values
from alp_core.formats.traffic.stages.matrix import Separation, for_rows, largest_gap, take_matrix
from alp_core.formats.traffic.stages.movements import Movements
from alp_core.formats.traffic.stages.rows import Batches, Job, Rows, read_batches
from alp_core.formats.traffic.stages.sections import with_dates_in_a_column
from alp_core.formats.traffic.stages.span import choose_span
from alp_core.formats.traffic.stages.targets import Notations, timeline_of
from alp_core.formats.traffic.wake import read_aircraft
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.limits import MAX_FLIGHTS
from alp_core.problem.operation import DEPARTURE, known_operation
from alp_core.problem.separation import SCHEMES

_OF_EXPORTS = {"origin", "destination", "airport", "status", "departure_time", "registration"}
_CHOOSE_COLUMNS = Remedy("Name the column", "columns")


def flight_sheet(data: bytes, options: ReadOptions) -> Sheet:
    """As much of the table as a page can show."""
    findings = Findings()
    return open_flights(
        unpacked(Content.of(data), options.sheet, findings), options, findings
    ).extended()


def open_flights(content: Content, options: ReadOptions, findings: Findings) -> Sheet:
    wanted = {key(header) for header in (*options.columns.values(), *options.where)} - {""}

    def score(cells: tuple[str, ...]) -> int:
        if _is_data(cells):
            return 0
        return known_headers(cells) + sum(key(cell) in wanted for cell in cells[:200])

    sheet = open_sheet(content, score, options.encoding, options.sheet, findings)
    if not _is_data(sheet.headers):
        return sheet
    findings.warn(
        "The file has no header row, so its columns were told by their cells.", _CHOOSE_COLUMNS
    )
    first = Row(max(1, sheet.rows[0].number - 1), sheet.headers)
    numbered = tuple(f"column {place + 1}" for place in range(len(sheet.headers)))
    return replace(sheet, headers=numbered, rows=(first, *sheet.rows), named=False)


def _is_data(cells: tuple[str, ...]) -> bool:
    """A header may number its last columns, but it holds no times, and few bare numbers."""
    shapes = [shape_of(cell) for cell in cells[:12] if cell[:1].isdigit()]
    numbers = [cell for cell in cells[:6] if cell.replace(".", "").isdigit()]
    return "clock" in shapes or (len(numbers) > 1 and not known_headers(cells))


def parse_flight_list(sheet: Sheet, options: ReadOptions) -> Reading:
    findings = sheet.notes
    sheet, beside = take_matrix(with_dates_in_a_column(sheet, findings), findings)
    separation = _given_separation(options, beside, findings)
    is_own = separation is not None and getattr(separation, "name", "") not in SCHEMES
    job = Job(sheet, options, find_roles(sheet, options.columns, options.at, is_own), findings)
    _require_target(job)
    ignored = _describe_columns(job)

    in_file = Batches(leaving_out.wanted_rows(job, _all_rows(job)))
    movements = Movements(job, in_file)
    is_export = (
        bool(_OF_EXPORTS & job.roles.places.keys()) or len(ignored) > 2 or in_file.count > 100
    )
    batches = Batches(
        leaving_out.single_rows(
            job, leaving_out.timed_rows(job, leaving_out.flying_rows(job, rows), is_export)
        )
        for rows in movements.sorted(in_file)
    )
    _require_rows(job, batches)
    notations = Notations(job, batches, largest_gap(separation) if is_own else None)
    timeline, usable = timeline_of(job, batches, notations)
    span = choose_span(job, timeline, notations.of("target"))
    timeline.keep(span.kept)
    usable[usable] = span.kept
    rows = _gathered(job, batches, usable, timeline)
    movements.report()
    leaving_out.report_left_out(job)

    names = values.flight_names(job, rows)
    ids = values.unique_ids(job, names, timeline)
    separation = for_rows(separation, rows, ids, in_file.count + job.left_out["where"])
    aircraft = read_aircraft(rows["wake"], rows["type"], separation, options.assume_wake, findings)
    for index, (role, cause) in aircraft.faults.items():
        job.problem(rows["row"][index], role, cause)
    defaults = values.report_defaults(job, rows)
    if timeline.rolled:
        findings.note("The list runs past midnight; the small hours count as the next day.")
    flights = values.make_flights(job, rows, (names, ids), aircraft, timeline, notations)
    try:
        instance = Instance(tuple(flights), aircraft.separation, timeline.clock)
    except InputError:
        for row, flight in zip(rows["row"], flights, strict=True):
            for fault in flight.faults(timeline.clock):
                job.problem(row, None, f"for flight {flight.id} {fault}")
        job.refuse_if_faulty()
        raise
    job.refuse_if_faulty()

    unit_is_open = not (instance.clock or is_own or notations.unit or options.times)
    sanity.check_columns(job, rows)
    sanity.check_times(job, instance, timeline, unit_is_open)
    sanity.check_repeats(job, rows, names, instance)
    check_separation(instance, findings)
    if named := airport_named_by(instance):
        findings.note(
            f"The flights name the runways {', '.join(named.names)}. Without an airport, those "
            "are the runways, independent and open to all."
        )
    departures = int(instance.departs.sum())
    understood = Understood(
        arrivals=len(instance) - departures,
        departures=departures,
        first=timeline.label(timeline.wall_times[timeline.targets.argmin()]),
        last=timeline.label(timeline.wall_times[timeline.targets.argmax()]),
        airport=movements.airport,
        airports=movements.airports,
        day=span.day,
        days=span.days,
        day_format=timeline.day_format,
        left_out=dict(+job.left_out),
        columns={role: job.header(role) for role in job.roles.places},
        ignored=ignored,
        defaults=defaults,
    )
    has_costs = any(
        any(rows[role]) for role in job.roles.places if role in COST_ROLES or step_delay(role)
    )
    return Reading(instance, tuple(dict.fromkeys(findings)), None, has_costs, understood)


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


def _require_target(job: Job) -> None:
    headers = job.sheet.headers
    if "target" not in job.roles and not job.sheet.named:
        raise InputError(
            "The file is a table with no header row, and no column is plainly the target time. "
            f"Add a first row such as id, type, wake, target. {listing(headers)}",
            remedies=[_CHOOSE_COLUMNS],
        )
    if "target" not in job.roles:
        raise InputError(
            f"No column was recognised for the target time (target). {listing(headers)}",
            remedies=[_CHOOSE_COLUMNS],
        )
    of_tracks = {"altitude", "baroaltitude", "geoaltitude", "position", "groundspeed", "velocity"}
    if (
        job.roles.rank >= Rank.BARE
        and of_tracks & {word for name in headers for word in words(name)}
        and job.sheet.rows[1:]
    ):
        names = job.sheet.column(job.roles.places["id"]) if "id" in job.roles else []
        if job.roles.rank > Rank.BARE or 2 * len(set(names)) <= len(job.sheet.rows):
            raise InputError(
                "This is a track, with a row for each position of an aircraft. A flight list has "
                "a row for each landing, with its time.",
                remedies=[
                    Remedy("Read it all the same", "columns", f"target={job.header('target')}")
                ],
            )


def _describe_columns(job: Job) -> tuple[str, ...]:
    """Return the headers that are ignored."""
    used = ", ".join(f"{role} = {job.header(role)}" for role in job.roles.places)
    job.findings.note(f"Columns: {used}.")
    taken = set(job.roles.all.values())
    ignored = tuple(
        name for place, name in enumerate(job.sheet.headers) if name and place not in taken
    )
    if ignored:
        job.findings.note(f"Ignored: {some(ignored, 30)}.")
    return ignored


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
