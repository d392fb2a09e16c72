"""Pairs of flights whose order is known before any search. docs/engine.md has the proofs."""

import numpy as np

from alp_core.problem.arrays import Bools, Ints
from alp_core.solver_model.task import FREE, Task


def must_precede(task: Task, a: Ints, b: Ints) -> Bools:
    """Whether some best plan, one and the same for all pairs, lands `a` no later than `b`."""
    known = _kept(task, a, b) | _no_worse_first(task, a, b)
    if task.places is not None:
        known |= task.places[a, 1] < task.places[b, 0]
    return known


def families(task: Task) -> Ints:
    """A number shared by flights that can trade slots: one class, and the same runways."""
    permits = task.allowed @ (1 << np.arange(task.runways))
    shared = (task.gaps.wake << task.runways) + permits
    return np.where(task.kept_order == FREE, shared, -1 - np.arange(len(task)))


def _kept(task: Task, a: Ints, b: Ints) -> Bools:
    key, runway = task.kept_order, task.allowed.argmax(axis=1)
    related = task.runways_interact | (runway[a] == runway[b])
    return np.asarray((key[a] != FREE) & (key[a] < key[b]) & related)


def _no_worse_first(task: Task, a: Ints, b: Ints) -> Bools:
    """Like flights can swap slots, and that cannot cost more if a's cost rises no slower."""
    family = families(task)
    known = (family[a] == family[b]) & (task.rank[a] < task.rank[b])
    for times in (task.earliest, task.target, task.latest):
        known &= times[a] <= times[b]
    # Slopes matter only where both flights could land. That includes both ends, since urgency
    # must agree on the order of simultaneous landings.
    meet = known & (task.earliest[b] <= task.latest[a])
    a, b = (np.broadcast_to(side, meet.shape)[meet] for side in (a, b))
    no_slower = np.ones(len(a), dtype=np.bool_)
    # a's slope never falls, so b's can only pass it at the start, or where it steps up.
    for corner in (task.earliest[b], task.target[b], *task.bends.at[b].T):
        tick = np.clip(corner, task.earliest[b], task.latest[a])
        no_slower &= task.slope(a, tick) >= task.slope(b, tick)
    known[meet] = no_slower
    return np.asarray(known)
