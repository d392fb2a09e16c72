"""Warnings of a reading that is valid, and yet would give an absurd plan."""

import re
from itertools import pairwise

import numpy as np

from alp_core.formats.cells.text import counted, key, some
from alp_core.formats.cells.timeline import Timeline
from alp_core.formats.traffic.columns import is_plan
from alp_core.formats.traffic.roles.headers import UNKNOWN, meanings
from alp_core.formats.traffic.roles.time_columns import Rank, side_of
from alp_core.formats.traffic.stages.leaving_out import far_ends_of
from alp_core.formats.traffic.stages.rows import Job, Rows
from alp_core.problem.clock import SECONDS_PER_DAY
from alp_core.problem.findings import Remedy
from alp_core.problem.instance import Instance
from alp_core.problem.operation import ARRIVAL, DEPARTURE

_LONG_PAUSE = 1.5 * SECONDS_PER_DAY
_SHORTEST_ROUND_TRIP = 20 * 60
_CROWDED = 15  # seconds between targets on average, which no airport's runways could take
_NOT_ITS_NAME = re.compile("len|occup|dist|width|time|takeoff|dep", re.IGNORECASE)
_OTHER_COLUMN = Remedy("Choose another column", "columns")


def check_columns(job: Job, rows: Rows) -> None:
    findings, target = job.findings, job.header("target")
    if job.roles.rank == Rank.STAMP:
        findings.warn(
            f"The target is {target}, which may be when the row was recorded.", _OTHER_COLUMN
        )
    elif job.roles.rank == Rank.UNNAMED:
        findings.warn(f"No header names a landing time, so the target is {target}.", _OTHER_COLUMN)
    elif job.roles.rank in (Rank.ACTUAL, Rank.SEEN):
        findings.note(f"The list has no scheduled times, so the targets are actual ones: {target}.")
    if is_plan(job.sheet.headers) and "late_cost" not in job.roles:
        findings.warn(
            "This is a plan, which does not hold its flights' rates of cost or their separation, "
            "so those are the defaults. A scenario file keeps them."
        )
    if stand_ins := sum(rows["stand-in"]):
        second = job.header("second target") or job.header("second departure_time")
        findings.warn(
            f"With no time under {target}, {second} stood in for {counted(stand_ins, 'flight')}.",
            _OTHER_COLUMN,
        )
    has_route = {"origin", "destination"} <= rows.keys() and "departure_time" not in rows
    if has_route and side_of(target) == ARRIVAL and DEPARTURE in rows["operation"]:
        findings.warn(
            f"The departures were planned at {target}, which may be when they land elsewhere.",
            Remedy("Leave them out", "only", "arrivals"),
        )
    used = set(job.roles.all.values())
    for place, header in enumerate(job.sheet.headers):
        if place not in used and meanings(header) & {"runway", "airport", UNKNOWN}:
            _check_ignored(job, header, set(job.sheet.column(place)) - {""})


def _check_ignored(job: Job, header: str, cells: set[str]) -> None:
    """A column of runways, airports or operations that the plan does not keep to."""
    settled = {*job.roles.places, *job.options.columns}
    is_place = re.search("gate|pier|terminal|concourse|stand|hall|zone", key(header))
    if cells == {"A", "D"} and "operation" not in settled and not is_place:
        job.findings.warn(
            f"The column {header} holds A and D, and was ignored.",
            Remedy("Read them as arrival and departure", "columns", f"operation={header}"),
        )
    is_runway = re.search("runway|rwy", key(header)) and not _NOT_ITS_NAME.search(header)
    if is_runway and "runways" not in settled and cells and max(map(len, cells)) <= len("RWY 27L"):
        job.findings.warn(
            f"The column {header} was ignored, so each flight may use any runway.",
            Remedy("Keep the file's runways", "columns", f"runways={header}"),
        )
    is_airport = (
        meanings(header) <= {"airport", "code"} and 1 < len(cells) <= len(job.sheet.rows) / 2
    )
    if is_airport and not {"origin", "destination", "airport"} & settled:
        job.findings.warn(
            f"The column {header} names {some(sorted(cells), 3)}. "
            "Those were taken for the far ends of the flights.",
            Remedy("Take them for the airports of the runways", "columns", f"airport={header}"),
        )


def check_times(job: Job, instance: Instance, timeline: Timeline, in_seconds: bool) -> None:
    """`in_seconds` is for plain numbers that nothing says are seconds, beside a shipped table."""
    order, times = instance.target_order, np.sort(instance.column("target"))
    groups = np.split(order, np.flatnonzero(np.diff(times) > _LONG_PAUSE) + 1)
    main = max(groups, key=len)
    strays = [
        index
        for group in groups
        if group is not main and len(group) <= max(1, len(main) / 10)
        for index in group
    ]
    if (
        strays
        and (instance.clock or in_seconds)
        and (len(groups) <= 3 or len(strays) <= len(instance) / 10)
    ):
        flights = (instance.flights[index] for index in strays)
        named = some((f"{flight.id} ({timeline.label(flight.target)})" for flight in flights), 3)
        remedy = (
            Remedy("Take the busiest day", "day", "busiest")
            if timeline.first_day
            else Remedy("Choose a span", "from_")
        )
        job.findings.warn(
            f"Days away from all the others, perhaps by a slip in a date: {named}.", remedy
        )
    spacing = np.ptp(times) / max(1, len(times) - 1)
    if len(times) >= 10 and not spacing:
        job.findings.warn(
            f"Every flight has the same target under {job.header('target')}.", _OTHER_COLUMN
        )
    elif (
        in_seconds
        and 0 < spacing < _CROWDED
        and (
            len(times) >= 12
            or (len(times) > 2 and meanings(job.header("target")) & {"scheduled", "estimated"})
        )
    ):
        job.findings.warn(
            f"Read as seconds, all {len(times):,} targets lie within {np.ptp(times):g} s. "
            "They may be minutes.",
            Remedy("Read them as minutes", "times", "minutes"),
        )


def check_repeats(job: Job, rows: Rows, names: list[str], instance: Instance) -> None:
    """One aircraft on several rows, where nothing proves it."""
    if len(set(names)) < len(names) and instance.clock:
        flights = sorted(
            zip(
                names,
                rows["operation"],
                rows["origin"],
                (f.target for f in instance.flights),
                strict=True,
            )
        )
        close = [
            b[0]
            for a, b in pairwise(flights)
            if a[:3] == b[:3] and b[3] - a[3] < _SHORTEST_ROUND_TRIP
        ]
        if close and "duplicates" not in job.options.keep:
            job.findings.warn(
                f"Listed again within 20 minutes, and given a slot each time: "
                f"{some(dict.fromkeys(close), 3)}. "
                "These rows may be updates of one flight.",
                Remedy("Choose the rows", "where"),
            )
    far_end = "origin" if "origin" in rows else "destination"
    if (
        far_end in rows
        and not {"codeshare", "registration", "type"} & rows.keys()
        and "codeshares" not in job.options.keep
    ):
        ends = zip(instance.flights, far_ends_of(job, rows), strict=True)
        slots = {(f.target, f.operation, end, f.airline) for f, end in ends if end}
        twins = len(slots) - len({slot[:-1] for slot in slots})
        if twins >= len(instance) / 10:
            job.findings.warn(
                f"{counted(twins, 'row')} with the time and {far_end} of another airline's "
                "row may be codeshares.",
                Remedy(
                    "Count each such set once", "columns", f"registration={job.header(far_end)}"
                ),
            )
