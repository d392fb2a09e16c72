"""Flights that need more separation than the runways that they may use have time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alp_core.engine.counting import find_overload
from alp_core.problem.arrays import Ints
from alp_core.problem.gaps import ONE_RUNWAY, Gaps, Length
from alp_core.problem.rules import Rules
from alp_core.solver_model.task import Task


class Crowd(NamedTuple):
    """Flights and runways are indices."""

    flights: Ints
    runways: Ints  # the flights can use no others
    as_one: bool = False  # the runways hold each other up, and are counted as a single one
    needed: int = 0  # ticks of separation in all, where counting shows the conflict


def find_crowd(task: Task, rules: Rules) -> Crowd | None:
    for suspects in _groups(task, rules):
        if (overload := find_overload(_alone(task, suspects))) is not None:
            crowd = suspects._replace(flights=suspects.flights[overload.flights])
            # Alone, they are counted without the minima of classes that none of them has.
            return crowd._replace(needed=separation_needed(task, crowd) or overload.needed)
    return None


def separation_needed(task: Task, crowd: Crowd) -> int | None:
    """None unless counting shows that it takes all of the crowd to overload its runways."""
    overload = find_overload(_alone(task, crowd))
    return overload.needed if overload and len(overload.flights) == len(crowd.flights) else None


def runways_of(task: Task, flights: Ints, rules: Rules) -> Ints:
    return np.flatnonzero(task.allowed[flights].any(axis=0) | (rules.airport is None))


def as_one_runway(gaps: Gaps[Length], runways: Ints) -> Gaps[Length]:
    """What two flights keep whichever of `runways` each of them uses."""
    relations = np.unique(gaps.relation[np.ix_(runways, runways)])
    table = gaps.tables[relations].min(axis=0, keepdims=True)
    return Gaps(gaps.wake, table, np.array([[ONE_RUNWAY]]))


def _groups(task: Task, rules: Rules) -> Iterator[Crowd]:
    """Everybody first. Then one operation, whose gaps the other's short ones would hide."""
    operations = np.unique(task.operation)
    kinds = [np.full(len(task), True)]
    kinds += [task.operation == operation for operation in operations if len(operations) > 1]
    choices = [np.full(task.runways, True)]
    if rules.airport is not None:
        choices += [row for row in np.unique(task.allowed, axis=0) if not row.all()]
    for choice in choices:
        confined = ~task.allowed[:, ~choice].any(axis=1)
        for flights in filter(len, (np.flatnonzero(confined & kind) for kind in kinds)):
            runways = runways_of(task, flights, rules)
            yield Crowd(flights, runways)
            if len(runways) > 1 and rules.layout.dependencies:
                yield Crowd(flights, runways, as_one=True)


def _alone(task: Task, crowd: Crowd) -> Task:
    part, runways = task.subset(crowd.flights), crowd.runways
    if crowd.as_one:
        gaps, anywhere = as_one_runway(part.gaps, runways), np.full((len(part), 1), True)
        return replace(part, gaps=gaps, allowed=anywhere, closures=part.closures[:0])
    closures = part.closures[np.isin(part.closures[:, 0], runways)]
    closures[:, 0] = np.searchsorted(runways, closures[:, 0])
    gaps = replace(part.gaps, relation=part.gaps.relation[np.ix_(runways, runways)])
    return replace(part, gaps=gaps, allowed=part.allowed[:, runways], closures=closures)
