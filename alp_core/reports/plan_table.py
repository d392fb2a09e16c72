"""A plan, and what it does to each airline, as a header and rows."""

from collections.abc import Callable, Sequence

from alp_core.analysis.airlines import NO_AIRLINE, Airline, Burden
from alp_core.analysis.fuel import CO2_PER_KG, fuel_at, in_seconds
from alp_core.analysis.wording import capitalised, cost_unit
from alp_core.formats.tables import Rows, shown, without_empty_columns
from alp_core.problem.clock import duration, plain_number
from alp_core.problem.schedule import Schedule

FUEL_COLUMNS = ("fuel_kg", "co2_kg")
TIME_COLUMNS = ("time", "target", "earliest", "latest")
COST_COLUMNS = ("cost", "fcfs_cost", "saving", "extra_cost")
_DELAYS = ("mean_delay", "worst_delay")
DURATION_COLUMNS = ("deviation", "later_by", *_DELAYS, *(f"fcfs_{name}" for name in _DELAYS))
_TITLES = {"id": "Flight", "deviation": "Off target", "fuel_kg": "Fuel (kg)", "co2_kg": "CO₂ (kg)"}


def plan_rows(schedule: Schedule, shown: Callable[[float, bool], object] = shown) -> Rows:
    """In time order. `shift` is in places from target order, and `shown` makes a time's cell.

    Columns that would say nothing are left out. New ones go last, for readers that count columns.
    """
    instance, rules, clock = schedule.instance, schedule.rules, schedule.instance.clock
    header = "place id runway time target deviation cost shift earliest latest wake type"
    rows: Rows = [[*header.split(), "runway_name", "operation", "airline", *FUEL_COLUMNS]]
    rank, mixed = instance.target_order.argsort().tolist(), instance.has_departures
    for place, index in enumerate(schedule.landing_order):
        flight, time = instance.flights[index], schedule.times[index]
        fuel = fuel_at(flight, time)
        burnt = [plain_number(round(kg, 1)) for kg in (fuel, fuel * CO2_PER_KG)]
        rows.append(
            [
                *(place + 1, flight.id, schedule.runways[index]),
                *(shown(time, clock), shown(flight.target, clock)),
                *(plain_number(time - flight.target), plain_number(flight.cost_at(time))),
                *(place - rank[index], shown(flight.earliest, clock), shown(flight.latest, clock)),
                *(flight.wake, flight.aircraft_type),
                schedule.landings[place].runway_name if rules.airport else None,
                *(flight.operation if mixed else None, flight.airline),
                *(burnt if in_seconds(instance) else (None, None)),
            ]
        )
    return without_empty_columns(rows)


def reading_rows(schedule: Schedule, with_number: bool = False) -> Rows:
    """For people: what a flight does, and where, come straight after it.

    `runway` is the name, unless the number is wanted beside it.
    """
    columns = {str(name): cells for name, *cells in zip(*plan_rows(schedule), strict=True)}
    if not with_number:
        columns["runway"] = columns.pop("runway_name", columns["runway"])
    first = filter(columns.__contains__, ("place", "id", "operation", "runway", "runway_name"))
    return _from_columns({name: columns[name] for name in (*first, *columns)})


def without_columns(rows: Rows, unwanted: Sequence[str]) -> Rows:
    columns = zip(*rows, strict=True)
    return _from_columns({str(name): cells for name, *cells in columns if name not in unwanted})


def airline_rows(airlines: Sequence[Airline]) -> Rows:
    """Each figure stands beside FCFS's, if there is a baseline."""
    figures = ("cost", "mean_delay", "worst_delay")
    rows: Rows = [["airline", "flights", "saving"]]
    rows[0] += [name for figure in figures for name in (figure, f"fcfs_{figure}")]

    def cell(burden: Burden | None, figure: str) -> float | None:
        return None if burden is None else round(float(getattr(burden, figure)), 2)

    for each in airlines:
        saving = None if each.saving is None else round(each.saving, 2) + 0.0
        cells = (cell(burden, figure) for figure in figures for burden in (each.plan, each.fcfs))
        rows.append([each.name or NO_AIRLINE, each.flights, saving, *cells])
    return without_empty_columns(rows)


def titled(rows: Rows, schedule: Schedule) -> Rows:
    """With plain words for a header, and the unit of costs."""
    money = cost_unit(schedule.rules.costs, schedule.instance.clock)

    def title(name: str) -> str:
        words = _TITLES.get(name) or capitalised(name.replace("_", " ").replace("fcfs", "FCFS"))
        return words + money * (name in COST_COLUMNS)

    return [[title(str(name)) for name in rows[0]], *rows[1:]]


def in_words(rows: Rows, clock: bool) -> Rows:
    """With durations as text, and every cost a float so that a column's decimals agree."""
    columns = {str(name): cells for name, *cells in zip(*rows, strict=True)}
    for name in columns.keys() & DURATION_COLUMNS:
        columns[name] = [duration(cell, clock) for cell in columns[name]]
    for name in columns.keys() & COST_COLUMNS:
        columns[name] = list(map(float, columns[name]))
    return _from_columns(columns)


def with_units(rows: Rows, schedule: Schedule) -> Rows:
    """The same names in the header, each with its unit in brackets. Clock times need none."""
    instance = schedule.instance
    seconds = " (s)" * in_seconds(instance)
    units = {"shift": " (places)"} | dict.fromkeys(DURATION_COLUMNS, seconds)
    units |= dict.fromkeys(TIME_COLUMNS, "" if instance.clock else seconds)
    units |= dict.fromkeys(COST_COLUMNS, cost_unit(schedule.rules.costs, instance.clock))
    return [[f"{name}{units.get(str(name), '')}" for name in rows[0]], *rows[1:]]


def _from_columns(columns: dict[str, list[object]]) -> Rows:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
