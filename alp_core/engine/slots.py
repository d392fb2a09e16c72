"""The runways as the label search holds them."""

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.flights import Flights
from alp_core.engine.kernels.labels import UNORDERED, Slots
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


def as_slots(task: Task, flights: Flights, groups: list[list[int]]) -> Slots:
    """`groups` are the runways that depend on each other."""
    runway = np.concatenate(groups)
    # A shift limit counts places over all runways, so that any two landings have an order.
    limited = task.places is not None
    sizes = [len(runway)] if limited else [len(group) for group in groups]
    ends = np.cumsum(sizes)
    longest = np.maximum(1, flights.tables.max(axis=(0, 2)))
    return Slots(
        runway=runway,
        kind=flights.kind[runway],
        chains=1 if flights.neighbours_suffice else 2,
        peers=np.repeat(np.column_stack([ends - sizes, ends]), sizes, axis=0),
        relation=np.ascontiguousarray(flights.relation[np.ix_(runway, runway)]),
        gaps=np.where(task.gaps.ordered | limited, flights.tables, UNORDERED),
        takes=flights.takes[runway],
        finds_idlers=not limited,
        gone_after=longest,
        hidden_after=_hidden_after(flights, longest),
    )


def _hidden_after(flights: Flights, longest: Ints) -> Ints:
    if len(longest) > tuning.MOST_COMPARED_CLASSES:
        return np.repeat(longest[:, None], len(longest), axis=1)
    outlasts = (flights.tables[:, :, None] - flights.tables[:, None]).max(axis=(0, 3))
    return np.asarray(np.maximum(1, np.maximum(flights.minima, outlasts)))
