"""Plan again from an earlier plan, and of equally good plans take one that moves few flights."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alp_core.problem.arrays import Bools, Ints
from alp_core.solver_model.greedy import land_in_order
from alp_core.solver_model.precision import NOISE
from alp_core.solver_model.task import Plan, Task

_WIDTH = 24  # ways of dealing out the runways that are followed at once
_MOST_REDEALT = 3_000  # flights


class Earlier(NamedTuple):
    plan: Plan  # a flight that was not in it is at its target
    known: Bools

    def moved_in(self, plan: Plan) -> Bools:
        differs = (plan.time != self.plan.time) | (plan.runway != self.plan.runway)
        return np.asarray(differs & self.known)


def restarted(task: Task, earlier: Earlier) -> Plan | None:
    """The earlier order and runways, as far as they are still allowed. It may overrun."""
    as_before = task.allowed & (earlier.plan.runway[:, None] == np.arange(task.runways))
    stays = earlier.known & as_before.any(axis=1)
    time = np.clip(earlier.plan.time, task.earliest, task.latest)
    order = task.sequence(Plan(np.where(stays, earlier.plan.runway, 0), time))
    held = replace(task, allowed=np.where(stays[:, None], as_before, task.allowed))
    return land_in_order(held, order, time) or land_in_order(task, order, time)


def steadied(task: Task, plan: Plan, earlier: Earlier) -> Plan:
    """`plan`, with changes that gain nothing taken back. It costs and overruns no more."""
    plan = _reverted(task, plan, earlier)
    if task.runways > 1 and earlier.moved_in(plan).any():
        redealt = Plan(_runways_as_before(task, plan, earlier), plan.time)
        if earlier.moved_in(redealt).sum() < earlier.moved_in(plan).sum() and task.admits(redealt):
            return redealt
    return plan


def _reverted(task: Task, plan: Plan, earlier: Earlier) -> Plan:
    """Put back each run of moved flights that is out of reach of the others, if that is free."""
    moved = np.flatnonzero(earlier.moved_in(plan))
    first, last = np.sort([plan.time[moved], earlier.plan.time[moved]], axis=0)
    order = np.argsort(first)
    apart = first[order][1:] > np.maximum.accumulate(last[order])[:-1] + task.gaps.reach
    extra = task.flight_costs(earlier.plan.time) - task.flight_costs(plan.time)
    fits = (earlier.plan.runway < task.runways) & (earlier.plan.time <= task.latest)
    noise = NOISE * task.cost(plan)
    for group in np.split(moved[order], np.flatnonzero(apart) + 1):
        if len(group) and fits[group].all() and extra[group].sum() <= noise:
            back = Plan(plan.runway.copy(), plan.time.copy())
            back.runway[group], back.time[group] = earlier.plan.subset(group)
            plan = back if task.admits(back) else plan
    return plan


class _Deal(NamedTuple):
    moves: int
    runway: int  # of the latest flight
    before: "_Deal | None"


def _runways_as_before(task: Task, plan: Plan, earlier: Earlier) -> Ints:
    """For these times, the runways that differ least from the earlier ones: a beam over flights."""
    order = task.sequence(plan)
    changed = np.flatnonzero(earlier.moved_in(plan)[order])
    if changed[-1] - changed[0] > _MOST_REDEALT:
        return plan.runway
    time, reach, lanes = plan.time[order], task.gaps.reach, np.arange(task.runways)
    begin = int(np.searchsorted(time, time[changed[0]] - reach))
    end = int(np.searchsorted(time, time[changed[-1]] + reach, "right"))
    choices = _open_runways(task, plan)
    margin = np.r_[order[begin : changed[0]], order[changed[-1] + 1 : end]]
    choices[margin] = plan.runway[margin, None] == lanes
    counts = earlier.known & (plan.time == earlier.plan.time)  # the others have moved anyway
    # Deals that agree on the flights still within reach have the same future.
    deals: dict[tuple[int, ...], _Deal] = {(): _Deal(0, 0, None)}
    for place in range(begin, end):
        flight = order[place]
        near = order[max(begin, int(np.searchsorted(time, time[place] - reach))) : place]
        later_by = (time[place] - plan.time[near])[:, None, None]
        clash = task.gaps.clash(
            near[:, None, None], flight, lanes[:, None], lanes, later_by
        ).tolist()
        following: dict[tuple[int, ...], _Deal] = {}
        for recent, deal in deals.items():
            recent = recent[len(recent) - len(near) :]
            for runway in lanes[choices[flight]].tolist():
                if not any(row[lane][runway] for row, lane in zip(clash, recent, strict=True)):
                    moves = deal.moves + bool(
                        counts[flight] and runway != earlier.plan.runway[flight]
                    )
                    key = (*recent, runway)
                    if key not in following or moves < following[key].moves:
                        following[key] = _Deal(moves, runway, deal)
        deals = dict(sorted(following.items(), key=lambda each: each[1].moves)[:_WIDTH])
        if not deals:
            return plan.runway
    runways, best = plan.runway.copy(), next(iter(deals.values()))
    for flight in order[begin:end][::-1]:
        runways[flight], best = best.runway, best.before or best
    return runways


def _open_runways(task: Task, plan: Plan) -> Bools:
    allowed = task.allowed.copy()
    for runway, last_open, reopens, operation in task.closures:
        closed = (last_open < plan.time) & (plan.time < reopens) & (task.operation == operation)
        allowed[closed, runway] = False
    return allowed
