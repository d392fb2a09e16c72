"""Solve one window of RF or FO, on the engine or as F5, and describe it for the trace."""

from functools import partial

from alp_core.engine import tuning, warmup
from alp_core.engine.api import load_kernels, open_with, sketch
from alp_core.engine.subproblem import Subproblem
from alp_core.methods.auto import auto, to_the_end
from alp_core.mip import f5
from alp_core.mip.execute import solve_model, start_solver
from alp_core.problem.arrays import Bools, Ints
from alp_core.problem.settings import Settings
from alp_core.problem.trace import Placement
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan

_RESERVE = 0.1


def get_ready(run: Run, settings: Settings) -> None:
    """Load the solver before the time is shared out, or the first windows would pay for that."""
    if settings.solver != "builtin":
        start_solver(settings.solver, run.should_stop)
    elif warmup.is_compiled():
        load_kernels(run)
    else:
        start_solver("cp-sat", run.should_stop)  # the stand-in


def share_of(seconds: float, steps_left: int) -> float:
    """Equal shares, with a little held back for what later steps spend outside their solver."""
    return seconds / (steps_left + _RESERVE * (steps_left - 1))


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
        _on_engine(step, run, settings)
    else:
        narrowed = subproblem.task.narrowed(step.ceiling)
        solve_model(step, partial(f5.strengthened, narrowed, step.incumbent, relaxed), settings)
    run.adopt_notes(step)
    return step


def _on_engine(step: Run, run: Run, settings: Settings) -> None:
    """A quick plan comes first, and may outlast the step's share: each window gets its turn."""
    if not warmup.is_compiled():
        auto(step, settings)
        return
    load_kernels(step)  # if compiling has ended only now
    open_with(step)
    width = tuning.SKETCH_WIDTH
    took = sketch(step, width, run.should_stop)
    if step.incumbent is None or step.remaining >= tuning.SKETCHES_A_PROOF * took:
        if not step.finished and not step.should_stop():
            to_the_end(step, settings)
        return
    while width < tuning.WIDEST_SKETCH and 0 < (tuning.SKETCH_GROWTH - 1) * took <= step.remaining:
        width *= tuning.SKETCH_GROWTH
        took = sketch(step, width, run.should_stop)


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
