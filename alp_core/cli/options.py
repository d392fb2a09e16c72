"""The groups of options that several commands take, and the objects that they make."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

import click
from click.core import ParameterSource

from alp_core.formats.cells.times import DATE_ORDERS, TIME_STYLES
from alp_core.formats.files import read_bytes
from alp_core.formats.traffic.options import DECIMAL_MARKS, Reading, ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.typed_rules import parse_closure, parse_pin
from alp_core.methods.registry import METHODS, SOLVER_LABELS
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.problem.settings import FCFS_ORDERS, Settings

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
    option("--sheet", help="The worksheet to read."),
)
rule_options = _group(
    option("--cross-separation", default=0.0, help="Between landings on different runways."),
    option("--max-shift", type=int, help="Places that a flight may move from target order."),
    option(
        "--close", "closures", multiple=True, metavar="RUNWAY:FROM-TO", help="FROM ≤ time < TO."
    ),
    option("--pin", "pins", multiple=True, metavar="ID=RUNWAY@TIME", help="Or just one half."),
)
solver_options = _group(
    option("--solver", type=choice(SOLVER_LABELS), help="[default: what suits the method]"),
    option("--time-limit", default=Settings.time_limit, help="Seconds, for each solve."),
    option("--seed", default=Settings.seed),
    option("--threads", default=Settings.threads, help="For each solve."),
)
method_options = _group(
    option("--method", type=choice(METHODS), default=Settings.method),
    solver_options,
    option("--window", default=Settings.window, help="W, for rf, rf-fo, g-fo and fo."),
    option("--overlap", default=Settings.overlap, help="O, which must be below W."),
    option("--fcfs-order", type=choice(FCFS_ORDERS), default=Settings.fcfs_order),
    option("--strengthen/--as-published", default=True, help="The form of F5."),
    option("--allow-overrun", is_flag=True, help="If nothing fits, overrun latest times least."),
)
json_option = option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")


def read_traffic(path: Path, options: Options) -> Reading:
    columns = {}
    for pair in options["columns"]:
        role, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column takes ROLE=HEADER, such as target=ETA, not '{pair}'.")
        columns[role.strip().lower().replace("-", "_")] = header.strip()
    given = {field.name: options[field.name] for field in fields(ReadOptions)}
    given["columns"] = columns
    return parse_traffic(read_bytes(path), ReadOptions(**given))


def rules_from(reading: Reading, options: Options, runways: int | None = None) -> Rules:
    """A scenario's own rules hold unless an option replaces them."""
    instance = reading.instance
    given = _typed_by_user(options, Rules)
    if runways is not None:
        given["runways"] = runways
    if "closures" in given:
        given["closures"] = [parse_closure(text, instance) for text in given["closures"]]
    if "pins" in given:
        given["pins"] = [parse_pin(text, instance) for text in given["pins"]]
    rules = replace(reading.scenario.rules if reading.scenario else Rules(), **given)
    rules.check_against(instance)
    return rules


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
