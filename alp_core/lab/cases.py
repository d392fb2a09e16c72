"""The grid of a study, and one case of it run."""

import hashlib
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from alp_core.lab.trial import STRENGTHENED, Case, Trial
from alp_core.methods.exact import AS_PUBLISHED
from alp_core.methods.registry import METHODS, choose
from alp_core.mip.execute import relaxation_bound
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.grid import make_task

STUDY_METHODS = (*METHODS, STRENGTHENED)
_MOST_PROGRESS_POINTS = 60


@dataclass(frozen=True)
class Grid:
    """W and O apply to the windowed methods, and `solver` to those that can use it."""

    runways: Sequence[int] = (1,)
    methods: Sequence[str] = ("auto",)
    windows: Sequence[int] = (Settings.window,)
    overlaps: Sequence[int] = (Settings.overlap,)
    solver: str | None = None
    time_limit: float = Settings.time_limit
    seed: int = 0

    def cases(self, traffic: Mapping[str, Instance]) -> Iterator[Case]:
        shapes = [(w, o) for w, o in product(self.windows, self.overlaps) if o < w]
        for name, instance in traffic.items():
            digest = _digest(instance)
            for runways, token in product(self.runways, self.methods):
                Rules(runways)
                method, default = choose(
                    Settings(token.removesuffix("+"), time_limit=self.time_limit)
                )
                if token not in STUDY_METHODS:
                    raise InputError(f"Only F5 has a strengthened form, so there is no {token}.")
                if method.windowed and not shapes:
                    raise InputError(
                        "Every overlap is as large as every window; O must be below W."
                    )
                solver = self.solver if self.solver in method.solvers else default
                for shape in shapes if method.windowed else [(None, None)]:
                    yield Case(
                        name, digest, runways, token, solver, self.time_limit, self.seed, *shape
                    )


def run_case(
    case: Case,
    instance: Instance,
    rules: Rules | None = None,
    stop: Callable[[], bool] = lambda: False,
    threads: int = Settings.threads,
    relaxation: bool = False,
) -> Trial:
    """A case that is refused or breaks is a failed trial, not an error."""
    settings = Settings(
        method=case.method.removesuffix("+"),
        solver=case.solver,
        time_limit=case.time_limit,
        seed=case.seed,
        window=case.window or Settings.window,
        overlap=Settings.overlap if case.overlap is None else case.overlap,
        strengthen=case.method == STRENGTHENED,
        threads=threads,
    )
    rules = (rules or Rules()).with_runways(case.runways)
    try:
        result = solve_with(instance, rules, settings, stop)
        relaxed = None
        if relaxation and case.method in AS_PUBLISHED:
            build = partial(AS_PUBLISHED[case.method], make_task(instance, rules)[0])
            relaxed = relaxation_bound(build, case.time_limit, stop)
    except (InputError, RuntimeError, MemoryError) as error:
        return failed(case, error)
    stride = 1 + len(result.progress) // _MOST_PROGRESS_POINTS
    return Trial(
        case,
        result.status,
        result.cost,
        result.bound,
        result.seconds,
        result.model_size,
        None if relaxed == math.inf else relaxed,
        result.progress[::-stride][::-1],
        result.notes + ("Stopped before its time limit.",) * result.stopped,
    )


def failed(case: Case, error: BaseException) -> Trial:
    return Trial(case, "failed", notes=(str(error) or type(error).__name__,))


def trial_table(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    return [
        {
            "Traffic": trial.case.problem,
            "Method": trial.case.contender,
            "Status": trial.status,
            "Cost": trial.cost,
            "Bound": trial.bound,
            "Gap (%)": None if trial.gap is None else 100 * trial.gap,
            "Time (s)": trial.seconds,
            "Binaries": trial.size and trial.size.binaries,
            "Continuous": trial.size and trial.size.continuous,
            "Rows": trial.size and trial.size.rows,
            "LP relaxation": trial.relaxation,
            "Notes": " ".join(trial.notes),
        }
        for trial in trials
    ]


def _digest(instance: Instance) -> str:
    """Of the numbers alone, so that it holds however the file was saved."""
    class_of, minima = instance.separation_classes
    fields = ("earliest", "target", "latest", "early_cost", "late_cost", "appearance")
    parts = [*(instance.column(field) for field in fields), class_of, minima]
    permitted = repr([flight.runways for flight in instance.flights]).encode()
    return hashlib.sha256(
        b"".join(part.astype("<f8").tobytes() for part in parts) + permitted
    ).hexdigest()[:16]
