"""The rows that are kept, as flights: names, windows and costs, in seconds."""

from collections import Counter
from functools import partial

from alp_core.formats.airlines import airline_of
from alp_core.formats.cells.numbers import parse_number
from alp_core.formats.cells.text import counted, revived, some
from alp_core.formats.cells.timeline import Timeline
from alp_core.formats.cells.times import UNIT_SECONDS
from alp_core.formats.traffic.columns import step_delay
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.roles.finder import COST_ROLES
from alp_core.formats.traffic.roles.headers import meanings, rate_unit
from alp_core.formats.traffic.runways import numbered, parse_runways
from alp_core.formats.traffic.stages.rows import Job, Rows, each
from alp_core.formats.traffic.stages.targets import WINDOW_ROLES, Notations
from alp_core.formats.traffic.wake import Aircraft
from alp_core.problem.clock import exact_duration, plain_number
from alp_core.problem.findings import Remedy
from alp_core.problem.instance import Flight
from alp_core.problem.operation import ARRIVAL, DEPARTURE


def flight_names(job: Job, rows: Rows) -> list[str]:
    """As the file gives them. Bare numbers get their airline's code if any is repeated."""
    pairs = enumerate(zip(rows["id"], rows["second id"], strict=True), start=1)
    names = [revived(first or second) or str(number) for number, (first, second) in pairs]
    if {"flight", "number"} <= meanings(job.header("id")):  # 730.0 has been through floats
        names = [name.removesuffix(".0") for name in names]
    in_file = job.sheet.column(job.roles.places["id"]) if "id" in rows else []
    if "airline" in rows and (len(set(names)) < len(names) or len(set(in_file)) < len(in_file)):
        for index, (name, code) in enumerate(zip(rows["id"], rows["airline"], strict=True)):
            if (number := name.removesuffix(".0")).isdigit() and len(code) in (2, 3):
                names[index] = f"{code}{number}"
    return names


def unique_ids(job: Job, names: list[str], timeline: Timeline) -> list[str]:
    """The second flight of a name, in time, is "QX1 (2)"."""
    taken, ids, seen = set(names), list(names), Counter[str]()
    if len(taken) == len(names):
        return ids
    for index in timeline.targets.argsort(kind="stable").tolist():
        name = names[index]
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            ids[index] = f"{name} ({seen[name]})"
    renamed = [new for new, old in zip(ids, names, strict=True) if new != old]
    job.findings.note(f"{counted(len(renamed), 'repeated id')} got a number: {some(renamed, 3)}.")
    return ids


def make_flights(
    job: Job,
    rows: Rows,
    ids: tuple[list[str], list[str]],
    aircraft: Aircraft,
    timeline: Timeline,
    notations: Notations,
) -> list[Flight]:
    """`ids` has the names as given, and as made unique."""
    options = job.options
    targets = list(map(plain_number, timeline.targets.tolist()))
    earliest, latest, appearance = (
        _window(job, rows, role, targets, timeline, notations) for role in WINDOW_ROLES
    )
    early_costs, late_costs = (_rates(job, rows, role, notations) for role in COST_ROLES)
    steps = {
        delay: _rates(job, rows, role, notations)
        for role in job.roles.places
        if (delay := step_delay(role))
    }
    runways = numbered(job.parsed(rows, "runways", parse_runways))
    airlines, operations = each(rows["airline"], revived), rows["operation"]
    flights, raised = [], 0
    for index, target in enumerate(targets):
        begins, ends = earliest[index], latest[index]
        early_cost, late_cost = early_costs[index], late_costs[index]
        if begins is None:
            begins = plain_number(target - options.max_early * (operations[index] == ARRIVAL))
        raised += operations[index] == DEPARTURE and begins < target
        flight = Flight(
            ids[1][index],
            begins,
            target,
            plain_number(target + options.max_late) if ends is None else ends,
            early_cost=1.0 if early_cost is None else early_cost,
            late_cost=1.0 if late_cost is None else late_cost,
            wake=aircraft.classes[index],
            aircraft_type=aircraft.types[index],
            appearance=appearance[index],
            runways=runways[index],
            operation=operations[index],
            airline=airlines[index] or airline_of(ids[0][index]),
            late_steps=tuple(
                (delay, rate)
                for delay, rates in steps.items()
                if (rate := rates[index]) is not None
            ),
        )
        flights.append(flight)
    if raised:
        job.findings.note(
            "A departure never leaves before its target, so earliest was raised to it "
            f"in {raised:,} of the rows."
        )
    return flights


def report_defaults(job: Job, rows: Rows) -> dict[str, int]:
    """How many flights get a default, by role."""
    options, counts = job.options, {}
    but = " (for a departure, the target)" * (DEPARTURE in rows["operation"])
    for role, default, option in (
        (
            "earliest",
            f"{exact_duration(options.max_early, True)} before the target{but}",
            "max_early",
        ),
        ("latest", f"{exact_duration(options.max_late, True)} after the target", "max_late"),
        *((role, "1 a second", "") for role in COST_ROLES),
    ):
        if empty := rows[role].count(""):
            counts[role] = empty
            where = f", in {empty:,} of the rows" if empty < rows.count else ""
            remedies = [Remedy("Change it", option)] if option else []
            job.findings.note(f"By default, {role} is {default}{where}.", *remedies)
        elif option and getattr(options, option) != getattr(ReadOptions, option):
            job.findings.warn(
                f"Every row has its own {role} time, so the one that was asked for holds for none.",
                Remedy("Ignore the file's", "columns", f"{role}="),
            )
    if but and "operation" in job.roles and (unsaid := rows["stated"].count(False)):
        job.findings.note(f"By default, operation is arrival, in {unsaid:,} of the rows.")
    return counts


def _window(
    job: Job, rows: Rows, role: str, targets: list[float], timeline: Timeline, notations: Notations
) -> list[float | None]:
    moments = job.parsed(rows, role, notations.of(role).parse)
    return [
        None if moment is None else timeline.beside(moment, target, role == "latest")
        for moment, target in zip(moments, targets, strict=True)
    ]


def _rates(job: Job, rows: Rows, role: str, notations: Notations) -> list[float | None]:
    """For each second. With no unit of its own, a cost goes by the unit of the times."""
    rates = job.parsed(rows, role, partial(parse_number, mark=notations.decimal(role)))
    header, style = job.header(role), notations.of("target").style
    stated = rate_unit(header)
    unit = stated or (style if style in ("minutes", "hours") else "seconds")
    if unit == "seconds" or notations.as_they_are or not any(rates):
        return rates
    text = f"{header} was read as a cost for each {unit[:-1]}"
    if stated:
        job.findings.note(f"{text}, as it says.")
    else:
        job.findings.warn(
            f"{text}, like the times. If it is for each second, put (per s) in its header."
        )
    return [rate and rate / UNIT_SECONDS[unit] for rate in rates]
