"""Solve one window of RF or FO, on the engine or as F5, and describe it for the trace."""

from functools import partial

from alp_core.engine.subproblem import Subproblem
from alp_core.methods.auto import auto
from alp_core.mip import f5
from alp_core.mip.execute import solve_model
from alp_core.problem.arrays import Bools, Ints
from alp_core.problem.settings import Settings
from alp_core.problem.trace import Placement
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan


def solve_window(
    run: Run,
    subproblem: Subproblem,
    start: Plan | None,
    settings: Settings,
    seconds: float,
    relaxed: Bools | None = None,
) -> Run:
    """`relaxed` marks the subproblem's flights whose binaries a MIP solver sees as fractions."""
    step = run.child(subproblem.task, seconds)
    if start is not None:
        step.offer(start)
    if step.optimal:  # nobody is off target
        return step
    if settings.solver == "builtin":
        auto(step, settings)
    else:
        narrowed = subproblem.task.narrowed(step.ceiling)
        solve_model(step, partial(f5.strengthened, narrowed, step.incumbent, relaxed), settings)
    run.adopt_notes(step)
    return step


def status_of(step: Run) -> str:
    if step.incumbent is None:
        return "infeasible" if step.infeasible else "unknown"
    return "optimal" if step.optimal else "feasible"


def placements(run: Run, plan: Plan, flights: Ints, relaxed: bool = False) -> tuple[Placement, ...]:
    """`flights` as they land in the day's `plan`, in the user's runway numbers and times."""
    runways, times = (values.tolist() for values in plan.subset(flights))
    return tuple(
        Placement(flight, None if relaxed else runway + 1, run.grid.time(time))
        for flight, runway, time in zip(flights.tolist(), runways, times, strict=True)
    )
