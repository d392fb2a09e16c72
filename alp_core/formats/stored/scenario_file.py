"""A scenario as one JSON file: traffic, rules, settings and result, under a format version."""

import json
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from alp_core.formats.airlines import airline_of
from alp_core.formats.files import require_size, require_version
from alp_core.formats.stored.typed_json import load_json, typed
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.live import LiveSetup
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import SeparationMatrix, SeparationTable
from alp_core.problem.settings import Settings

FORMAT = "alp-scenario"
VERSION = 2


def to_scenario_json(scenario: Scenario) -> bytes:
    instance, separation = scenario.instance, scenario.instance.separation
    if isinstance(separation, SeparationMatrix):
        # By its classes, a matrix of 500 flights takes a few kilobytes and loses nothing.
        class_of, minima = instance.separation_classes
        whole = (minima % 1 == 0).all()
        stored = {"class_of": class_of, "minima": minima.astype(np.int64) if whole else minima}
    else:
        stored = asdict(separation)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": scenario.name,
        "clock": instance.clock,
        "flights": [vars(flight) for flight in instance.flights],
        "separation": stored,
        "rules": asdict(scenario.rules),
        "settings": asdict(scenario.settings),
        "result": None if scenario.result is None else _stored_result(scenario.result),
        "notes": scenario.notes,
        "warnings": scenario.warnings,
        "live": asdict(scenario.live),
    }
    if instance.freeze is not None:
        document["freeze"] = instance.freeze
    text = json.dumps(document, separators=(",", ":"), default=lambda value: value.tolist())
    require_size(len(text))  # a file that could not be opened again must not pass for saved
    return text.encode()


def _stored_result(result: Result) -> dict[str, Any]:
    plan = result.schedule and {"runways": result.schedule.runways, "times": result.schedule.times}
    return {
        **vars(result),
        "schedule": plan,
        "steps": [{**vars(step), "size": step.size and vars(step.size)} for step in result.steps],
        "model_size": result.model_size and vars(result.model_size),
    }


def parse_scenario(text: str) -> Scenario:
    document = load_json(text)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("This JSON file is not a saved scenario, so it holds no traffic.")
    version = require_version("scenario", document.get("version"), VERSION)
    flights = typed(tuple[Flight, ...], document.get("flights"), "flights")
    if version == 1:  # all else that it lacks has a default: arrivals, like runways, straight costs
        flights = tuple(replace(flight, airline=airline_of(flight.id)) for flight in flights)
    clock = typed(bool, document.get("clock"), "clock")
    freeze = typed(float | None, document.get("freeze"), "freeze")
    instance = Instance(flights, _separation(document.get("separation")), clock, freeze=freeze)
    rules = typed(Rules, document.get("rules"), "rules")
    rules.check_against(instance)
    stored = typed(dict | None, document.get("result"), "result")
    return Scenario(
        name=typed(str, document.get("name"), "name"),
        instance=instance,
        rules=rules,
        settings=typed(Settings, document.get("settings"), "settings"),
        result=None if stored is None else _result(stored, instance, rules),
        notes=typed(tuple[str, ...], document.get("notes", []), "notes"),
        warnings=typed(tuple[str, ...], document.get("warnings", []), "warnings"),
        live=typed(LiveSetup, document.get("live", {}), "live"),
    )


def _separation(stored: object) -> SeparationTable | SeparationMatrix:
    if not (isinstance(stored, dict) and "class_of" in stored):
        table: SeparationTable = typed(SeparationTable, stored, "separation")
        return table
    class_of = typed(tuple[int, ...], stored["class_of"], "separation.class_of")
    try:
        SeparationMatrix.require_size(len(class_of))
        minima = np.array(stored["minima"], dtype=np.float64)[np.ix_(class_of, class_of)]
    except (KeyError, IndexError, OverflowError, TypeError, ValueError) as error:
        raise InputError("In the file, separation is not a matrix for these flights.") from error
    return SeparationMatrix(minima)


def _result(stored: dict[str, Any], instance: Instance, rules: Rules) -> Result:
    """A stored plan passes the validator like any other."""
    plan = typed(dict | None, stored.get("schedule"), "result.schedule")
    schedule = None
    if plan is not None:
        runways = typed(tuple[int, ...], plan.get("runways"), "result.schedule.runways")
        times = typed(tuple[float, ...], plan.get("times"), "result.schedule.times")
        schedule = Schedule(instance, rules, runways, times)
    result: Result = typed(Result, {**stored, "schedule": schedule}, "result")
    problems = [f"The saved plan is not valid. {fault}" for fault in result.faults()]
    named = (
        flight
        for step in result.steps
        for flight in (
            *step.window,
            *step.overlap,
            *step.moved,
            *(p.flight for p in step.placements),
        )
    )
    if not all(0 <= flight < len(instance) for flight in named):
        problems.append("The saved steps name flights that are not in the traffic.")
    if problems:
        raise InputError(*problems)
    return result
