"""F5, the paper's job-shop formulation: δ_abr says that a lands before b on runway r.

x_b ≥ x_a + S_ab − M_ab (3 − δ_abr − y_ar − y_br)
x_a ≥ x_b + S_ba − M_ba (2 + δ_abr − y_ar − y_br)
"""

from dataclasses import replace

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.model import Kind
from alp_core.mip.pairs import all_pairs, near_pairs
from alp_core.problem.arrays import Bools, Ints
from alp_core.solver_model.precedence import must_precede
from alp_core.solver_model.task import Plan, Task


def as_published(task: Task) -> LandingModel:
    a, b = all_pairs(task, "F5", 2 * task.runways)
    model = LandingModel(task)
    runway = np.tile(np.arange(task.runways), len(a))
    _separate(model, np.repeat(a, task.runways), np.repeat(b, task.runways), runway)
    model.add_order_rules(a, b)
    return model


def strengthened(
    task: Task, start: Plan | None = None, relaxed: Bools | None = None
) -> LandingModel:
    """The same rows, less those that cannot bind, with known orders fixed and no twin runways."""
    a, b = near_pairs(task, "F5", 2 * task.runways)
    task, start = _without_symmetry(task, start)
    model = LandingModel(task, start, relaxed)
    whole = ~(model.relaxed[a] | model.relaxed[b])
    matters = whole | relaxation_can_bind(task, a, b)
    a, b, whole = a[matters], b[matters], whole[matters]

    a_first, b_first = must_precede(task, a, b) & whole, must_precede(task, b, a) & whole
    for known, leader, follower in ((a_first, a, b), (b_first, b, a)):
        model.rows((1, model.x[follower]), (-1, model.x[leader]), at_least=0, where=known)
    # In a tie the one that is "first" may still be the follower, if only that way needs no gap.
    either = ((model.gap(a, b) == 0) != (model.gap(b, a) == 0)) | (a_first & b_first)
    a_first, b_first = a_first & ~either, b_first & ~either
    # An order is also decided where the windows leave no room for the other one.
    a_first |= ~b_first & (task.earliest[b] + model.gap(b, a) > task.latest[a])
    b_first |= ~a_first & (task.earliest[a] + model.gap(a, b) > task.latest[b])
    pair, runway = np.nonzero(task.allowed[a] & task.allowed[b])
    _separate(model, a[pair], b[pair], runway, a_first[pair], b_first[pair])
    model.add_order_rules(a[whole], b[whole])
    return model


def relaxation_can_bind(task: Task, a: Ints, b: Ints) -> Bools:
    """Whether a pair's rows restrict the times at all once its binaries may be fractions.

    Half a runway each switches both rows off. On one runway, some δ suits all times unless an
    M is smaller than S_ab + S_ba.
    """
    only = np.where(task.allowed.sum(axis=1) == 1, task.allowed.argmax(axis=1), -1)
    s_ab, s_ba = task.gaps.on_one_runway(a, b), task.gaps.on_one_runway(b, a)
    least_m = np.minimum(
        task.latest[a] + s_ab - task.earliest[b], task.latest[b] + s_ba - task.earliest[a]
    )
    return np.asarray(
        (only[a] >= 0) & (only[a] == only[b]) & (least_m > 0) & (least_m < s_ab + s_ba)
    )


def _separate(
    model: LandingModel,
    a: Ints,
    b: Ints,
    r: Ints,
    a_first: Bools | None = None,
    b_first: Bools | None = None,
) -> None:
    x, y = model.x, model.y
    s_ab, s_ba = model.gap(a, b), model.gap(b, a)
    m_ab, m_ba = model.big_m(a, b, s_ab), model.big_m(b, a, s_ba)
    lower, upper = np.zeros(len(a)), np.ones(len(a))
    forward = backward = np.ones(len(a), dtype=np.bool_)
    if a_first is not None and b_first is not None:
        lower[a_first], upper[b_first] = 1, 0
        forward, backward = ~b_first & (m_ab > 0), ~a_first & (m_ba > 0)
    kind = np.where(model.relaxed[a] | model.relaxed[b], Kind.FRACTION, Kind.BINARY)
    delta = model.variables(
        kind, lower, upper, start=lambda plan: plan.time[b] - plan.time[a] >= s_ab
    )
    model.rows(
        *((1, x[b]), (-1, x[a]), (-m_ab, delta), (-m_ab, y[a, r]), (-m_ab, y[b, r])),
        at_least=s_ab - 3 * m_ab,
        where=forward,
    )
    model.rows(
        *((1, x[a]), (-1, x[b]), (m_ba, delta), (-m_ba, y[a, r]), (-m_ba, y[b, r])),
        at_least=s_ba - 2 * m_ba,
        where=backward,
    )


def _without_symmetry(task: Task, start: Plan | None) -> tuple[Task, Plan | None]:
    """Number like runways in order of first use: the k-th flight needs only the first k of them."""
    allowed, kinds = task.allowed.copy(), task.interchangeable_runways()
    renumbered = np.arange(task.runways)
    for kind in np.unique(kinds):
        twins = np.flatnonzero(kinds == kind)
        users = np.flatnonzero(task.allowed[:, kind])
        for place, flight in enumerate(users[: len(twins)]):
            allowed[flight, twins[place + 1 :]] = False
        if start is not None:
            in_use = [runway for runway in start.runway.tolist() if runway in twins]
            renumbered[list(dict.fromkeys(in_use + twins.tolist()))] = twins
    if start is not None:
        start = Plan(renumbered[start.runway], start.time)
    return replace(task, allowed=allowed), start
