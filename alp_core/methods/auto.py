"""The default method: the built-in engine, with CP-SAT for whatever that cannot prove."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from alp_core.engine import warmup
from alp_core.engine.api import open_with, optimise
from alp_core.problem.errors import RefusedError
from alp_core.problem.settings import Settings
from alp_core.solver_model.run import Run

_COMPILING_SECONDS = 45.0  # roughly, on two cores
_STAND_IN_SECONDS = 4.0


def auto(run: Run, settings: Settings) -> None:
    open_with(run)
    if not run.finished and not warmup.is_compiled():
        _while_compiling(run, settings)
    if not run.finished and not run.should_stop():
        to_the_end(run, settings)


def to_the_end(run: Run, settings: Settings) -> None:
    """For a run that is opened, with the kernels compiled."""
    with _credited(run, "builtin"):
        reason = optimise(run, settings.seed, settings.threads)
    if reason is not None and not run.finished:
        run.note(f"The engine handed over to strengthened F5 on CP-SAT, because {reason}.")
        _hand_over(run, settings)


def _while_compiling(run: Run, settings: Settings) -> None:
    run.note(
        "The engine was still being compiled, which happens once, so strengthened F5 on CP-SAT "
        "stood in."
    )
    warmup.start_compiling(outlive=True)
    can_wait, turn_ends = run.remaining > _COMPILING_SECONDS, math.inf

    def should_make_way() -> bool:
        """With time to wait for the engine, CP-SAT soon leaves the cores to the compiler."""
        nonlocal turn_ends
        if can_wait and run.model_size is not None:
            turn_ends = min(turn_ends, run.elapsed + _STAND_IN_SECONDS)
        return warmup.is_compiled() or (run.elapsed > turn_ends and run.incumbent is not None)

    with run.also_stopping(should_make_way):
        _hand_over(run, replace(settings, threads=1))
    if not run.finished:
        warmup.compile_now(run.should_stop)


@contextmanager
def _credited(run: Run, solver: str) -> Iterator[None]:
    """The result names the solver that last improved the plan or the bound."""
    before = (run.overrun, run.cost, run.bound)
    yield
    if (run.overrun, run.cost, run.bound) != before:
        run.solver = solver


def _hand_over(run: Run, settings: Settings) -> None:
    from alp_core.mip import f5  # most solves never get here
    from alp_core.mip.execute import solve_model

    build = partial(f5.strengthened, run.task.narrowed(run.ceiling), run.incumbent)
    try:
        with _credited(run, "cp-sat"):
            solve_model(run, build, replace(settings, solver="cp-sat"))
    except RefusedError:
        run.note("F5 is too large for this traffic, so CP-SAT could add nothing.")
