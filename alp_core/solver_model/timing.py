"""The best landing times for a fixed order, by linear programming."""

from collections.abc import Iterator
from itertools import chain, combinations, groupby, pairwise, product

import numpy as np

from alp_core.problem.arrays import Ints
from alp_core.problem.gaps import ONE_RUNWAY
from alp_core.solver_model.task import Plan, Task


def retime(task: Task, plan: Plan, time_limit: float = 30.0) -> Plan | None:
    """The cheapest times that keep `plan`'s runways, its order and its side of each closure.

    `plan` must be separated. Where its order cannot keep every latest time, the total overrun is
    made least first. None if time runs out, or the numbers defeat the solver.
    """
    from ortools.linear_solver import pywraplp  # slow to import, and most solves never get here

    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetTimeLimit(max(1, int(time_limit * 1000)))
    first, last = _open_stretch(task, plan)
    # Costs count in the cheapest rate, so that none falls under the solver's tolerances. Overrun
    # is dear enough that no saving in cost can pay for one tick of it.
    unit = task.precision.cheapest
    overrun_cost = unit + float(task.steepest.sum())
    objective = solver.Objective()
    may_overrun = task.overrun(plan) > 0
    times = []
    for flight in range(len(task)):
        target, latest = int(task.target[flight]), int(task.latest[flight])
        limit = last[flight] if may_overrun and not task.pinned[flight] else latest
        time = solver.NumVar(int(first[flight]), int(min(last[flight], limit)), "")
        times.append(time)
        hinges = [(-1, target, task.early_cost[flight]), (1, target, task.late_cost[flight])]
        bends = zip(task.bends.at[flight].tolist(), task.bends.by[flight].tolist(), strict=True)
        hinges += [(1 if by > 0 else -1, at, abs(by)) for at, by in bends if by]
        if may_overrun:
            hinges.append((1, latest, overrun_cost))
        for sign, corner, cost in hinges:
            excess = solver.NumVar(0, solver.infinity(), "")
            objective.SetCoefficient(excess, float(cost / unit))
            row = solver.RowConstraint(-solver.infinity(), sign * corner)
            row.SetCoefficient(time, sign)
            row.SetCoefficient(excess, -1)
    for leader, follower, gap in chain(_on_each_runway(task, plan), _across_runways(task, plan)):
        row = solver.RowConstraint(gap, solver.infinity())
        row.SetCoefficient(times[follower], 1)
        row.SetCoefficient(times[leader], -1)
    if solver.Solve() != solver.OPTIMAL:
        return None
    # Difference constraints with whole data have whole vertices.
    best = Plan(plan.runway, np.rint([time.solution_value() for time in times]).astype(np.int64))
    return best if task.admits(best) else None


def _open_stretch(task: Task, plan: Plan) -> tuple[Ints, Ints]:
    first = task.earliest.copy()
    last = np.maximum(plan.time, task.horizon)
    for runway, last_open, reopens, operation in task.closures:
        here = (plan.runway == runway) & (task.operation == operation)
        before = here & (plan.time <= last_open)
        last[before] = np.minimum(last[before], last_open)
        first[here & ~before] = np.maximum(first[here & ~before], reopens)
    return first, last


def _across_runways(task: Task, plan: Plan) -> Iterator[tuple[int, int, int]]:
    """A runway keeps its order, so of leaders there that need the same gaps, the last suffices."""
    if task.runways > 1 and task.places is not None:
        yield from ((*pair, 0) for pair in pairwise(task.landing_order(plan).tolist()))
    gaps = task.gaps
    if not gaps.dependent:
        return
    as_leader = np.hstack([*gaps.across, *gaps.ordered[ONE_RUNWAY + 1 :]])
    alike = np.unique(as_leader, axis=0, return_inverse=True)[1].ravel()
    runway, time, wake = plan.runway.tolist(), plan.time.tolist(), gaps.wake.tolist()
    last: dict[tuple[int, int], int] = {}
    for follower in task.sequence(plan).tolist():
        for (lane, _), leader in last.items():
            cell = gaps.relation[lane, runway[follower]], wake[leader], wake[follower]
            if lane != runway[follower] and gaps.ordered[cell]:
                gap = int(gaps.tables[cell])
                kept = time[follower] - time[leader] >= gap  # else a tie, which the other leads
                yield (leader, follower, gap) if kept else (follower, leader, 0)
        last[runway[follower], alike[wake[follower]]] = follower


def _on_each_runway(task: Task, plan: Plan) -> Iterator[tuple[int, int, int]]:
    """(leader, follower, gap) for every pair that a chain of nearer pairs does not separate."""
    order = task.sequence(plan).tolist()
    runway, time, wake = plan.runway.tolist(), plan.time.tolist(), task.gaps.wake.tolist()
    minima, reach = task.gaps.minima.tolist(), task.gaps.reach
    for lane in range(task.runways):
        # Flights that land at one instant form a group, in which either of a pair may lead.
        in_lane = (flight for flight in order if runway[flight] == lane)
        groups = [list(group) for _, group in groupby(in_lane, time.__getitem__)]
        steps = [
            min(minima[wake[leader]][wake[follower]] for leader, follower in product(*pair))
            for pair in pairwise(groups)
        ]
        for place, group in enumerate(groups):
            for one, other in combinations(group, 2):
                yield (other, one, 0) if minima[wake[one]][wake[other]] else (one, other, 0)
            implied = 0
            for later in range(place + 1, len(groups)):
                implied += steps[later - 1]
                for leader, follower in product(group, groups[later]):
                    gap = minima[wake[leader]][wake[follower]]
                    if later == place + 1 or gap > implied:
                        yield leader, follower, gap
                if implied >= reach:
                    break
