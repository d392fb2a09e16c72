"""The groups of options that several commands take, and the objects that they make."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

import click
from click.core import ParameterSource

from alp_core.cli.findings import warn, warnings_of
from alp_core.formats.cells.containers import Content
from alp_core.formats.cells.dates import DATE_ORDERS
from alp_core.formats.cells.times import TIME_STYLES
from alp_core.formats.stored.airport_file import LAYOUTS, read_airport
from alp_core.formats.traffic.options import DECIMAL_MARKS, KEEP, ONLY, Reading, ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.formats.typed_rules import parse_closure, parse_pin
from alp_core.methods.registry import METHODS, SOLVER_LABELS
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.pricing import COSTS
from alp_core.problem.rules import Rules
from alp_core.problem.settings import FCFS_ORDERS, OBJECTIVES, Settings
from alp_core.solve import count_of

Command = TypeVar("Command", bound=Callable[..., Any])
Options = Mapping[str, Any]

FILE = click.Path(dir_okay=False, path_type=Path)
option = click.option


def _group(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for each in reversed(options):
            command = each(command)
        return command

    return decorate


def choice(values: Any) -> click.Choice[str]:
    return click.Choice(list(values), case_sensitive=False)


reading_options = _group(
    option("--separation", help="icao, recat-eu, classic, or a CSV matrix. [default: by the file]"),
    option("--column", "columns", multiple=True, metavar="ROLE=HEADER", help="Override the guess."),
    option("--max-early", default=ReadOptions.max_early, help="Seconds, where no window is given."),
    option("--max-late", default=ReadOptions.max_late, help="Seconds, where no window is given."),
    option("--times", type=choice(TIME_STYLES), help="How to read bare numbers such as 0930."),
    option("--date-order", type=choice(DATE_ORDERS), help="How to read 03/04."),
    option("--decimal", type=choice(DECIMAL_MARKS), help="The decimal mark."),
    option("--encoding", help="Such as cp1250."),
    option("--sheet", help="The worksheet, the file in a zip, or the list in JSON."),
    option("--assume-wake", metavar="C", help="For flights of no known category. [default: M]"),
    option("--at", metavar="AIRPORT", help="[default: the one that most rows name]"),
    option("--only", type=choice(ONLY), help="Leave out the other kind."),
    option("--where", multiple=True, metavar="HEADER=VALUE", help="Keep only such rows."),
    option("--day", metavar="DATE", help="Keep one day: a date, or busiest."),
    option("--from", "from_", metavar="T", help="Keep targets from this time, date or both."),
    option("--to", metavar="T", help="Keep targets before this. A date alone counts whole."),
    option("--keep", multiple=True, type=choice(KEEP), help="Do not leave out these rows."),
)
airport_option = option(
    "--airport", metavar="FILE", help=f"An airport file, or a layout: {', '.join(LAYOUTS)}."
)
spacing_options = _group(
    option("--cross-separation", default=0.0, help="Between landings on different runways."),
    option("--buffer", type=float, help="Seconds added to every separation on a runway."),
    option("--rate", type=float, help="The most landings an hour on each runway."),
)
shift_option = option(
    "--max-shift", type=int, help="Places that a flight may move from target order."
)
rule_options_but_airport = _group(
    spacing_options,
    shift_option,
    option(
        "--close",
        "closures",
        multiple=True,
        metavar="RUNWAY:FROM-TO",
        help="FROM ≤ time < TO. Add :arrivals or :departures to close it to those alone.",
    ),
    option("--pin", "pins", multiple=True, metavar="ID=RUNWAY@TIME", help="Or just one half."),
    option(
        "--costs",
        type=choice(COSTS),
        default=Rules.costs,
        help="The file's own, euros by aircraft type, or 1 a second late.",
    ),
)
rule_options = _group(airport_option, rule_options_but_airport)
runway_options = _group(airport_option, spacing_options, shift_option)  # these need no traffic
# Apart from the other rules, and under its own key: a sweep's --max-delay is a threshold.
cap_option = option(
    "--max-delay", "cap", type=float, help="No flight more than this after its target."
)
objective_option = option(
    "--objective",
    type=choice(OBJECTIVES),
    default=Settings.objective,
    help="Least cost; or first the least worst delay, or the earliest finish.",
)
solver_options = _group(
    option("--solver", type=choice(SOLVER_LABELS), help="[default: what suits the method]"),
    option("--time-limit", default=Settings.time_limit, help="Seconds, for each solve."),
    option("--seed", default=Settings.seed),
    option("--threads", default=Settings.threads, help="For each solve."),
)
method_options = _group(
    option("--method", type=choice(METHODS), default=Settings.method),
    objective_option,
    solver_options,
    option("--window", default=Settings.window, help="W, for rf, rf-fo, g-fo and fo."),
    option("--overlap", default=Settings.overlap, help="O, which must be below W."),
    option("--fcfs-order", type=choice(FCFS_ORDERS), default=Settings.fcfs_order),
    option("--strengthen/--as-published", default=True, help="The form of F5."),
    option("--allow-overrun", is_flag=True, help="If nothing fits, overrun latest times least."),
)
cluster_options = _group(
    option("--scheduler", metavar="ADDRESS", help="Do the work on this Dask cluster."),
    option(
        "--wait-for-workers",
        metavar="SECONDS",
        type=click.IntRange(0, 1_000_000),
        default=60,
        help="Give up when the cluster has had no workers for this long.",
    ),
)
json_option = option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")


def read_traffic(path: Path, options: Options, among_others: bool = False) -> Reading:
    """Its warnings go to standard error."""
    where: dict[str, list[str]] = {}
    for header, value in _pairs(options["where"], "--where takes HEADER=VALUE, such as Terminal=2"):
        where.setdefault(header, []).append(value)
    given = {field.name: options[field.name] for field in fields(ReadOptions)}
    given |= {"columns": headers_by_role(options["columns"], "--column"), "where": where}
    reading = parse_traffic(Content.of(path), ReadOptions(**given))
    warn(f"{path.name}: " * among_others + warning for warning in warnings_of(reading))
    return reading


def headers_by_role(typed: Iterable[str], flag: str) -> dict[str, str]:
    pairs = _pairs(typed, f"{flag} takes ROLE=HEADER, such as id=Flight")
    return {role.lower().replace("-", "_"): header for role, header in pairs}


def _pairs(typed: Iterable[str], usage: str) -> Iterator[tuple[str, str]]:
    for pair in typed:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{usage}, not '{pair}'.")
        yield name.strip(), value.strip()


def airport_from(options: Options) -> Airport | None:
    return None if options.get("airport") is None else read_airport(options["airport"])


def rules_from(
    reading: Reading, options: Options, runways: int | None = None, *, usual: int = 1
) -> Rules:
    """A scenario's own rules hold unless an option replaces them.

    `runways` is for a command that tries several counts: an airport with fewer is extended.
    `usual` is the number of like runways if nothing else says.
    """
    instance = reading.instance
    given = _typed_by_user(options, Rules)
    if options.get("cap") is not None:
        given["max_delay"] = options["cap"]
    if "closures" in given:
        given["closures"] = [parse_closure(text, instance) for text in given["closures"]]
    if "pins" in given:
        given["pins"] = [parse_pin(text, instance) for text in given["pins"]]
    saved = reading.scenario.rules if reading.scenario else Rules(usual)
    if "closures" in given:  # the saved ones need not fit the runways, then
        saved = replace(saved, closures=())
    given.pop("airport", None)
    airport, count = airport_from(options), given.pop("runways", None)
    if airport is None and saved.airport is None:
        airport = airport_named_by(instance)
    rules = _on_runways(saved, airport, count)
    if runways is not None:
        extended = rules.airport and rules.airport.with_runways(max(runways, rules.runways))
        rules = replace(rules, runways=runways, airport=extended)
    rules = replace(rules, **given)
    rules.check_against(instance)
    return rules


def _on_runways(saved: Rules, airport: Airport | None, count: int | None) -> Rules:
    """No saved closure is dropped: one whose runway is gone is refused."""
    if airport is not None:
        count_of(count, airport)
        moved = saved.with_airport(airport)
        if len(moved.closures) < len(saved.closures):
            raise InputError(
                f"The scenario closes a runway that is not among {', '.join(airport.names)}. "
                "Give --close to replace its closures."
            )
        return moved
    if count is None or count == saved.runways:
        return saved
    if saved.airport is not None:
        click.echo(f"--runways {count} replaces the scenario's airport.", err=True)
        saved = replace(saved, buffer=saved.layout.buffer or None, rate=saved.layout.rate)
    return replace(saved, runways=count, airport=None)


def settings_from(reading: Reading, options: Options) -> Settings:
    given = _typed_by_user(options, Settings)
    saved = reading.scenario.settings if reading.scenario else Settings()
    if "method" in given:
        given.setdefault("solver", None)  # the saved one may not suit this method
    return replace(saved, **given)


def _typed_by_user(options: Options, kind: type) -> dict[str, Any]:
    source = click.get_current_context().get_parameter_source
    names = (field.name for field in fields(kind) if field.name in options)
    return {name: options[name] for name in names if source(name) != ParameterSource.DEFAULT}
