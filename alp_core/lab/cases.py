"""The grid of a study, and one case of it run."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from alp_core.lab.trial import STRENGTHENED, Case, Trial
from alp_core.methods.exact import AS_PUBLISHED
from alp_core.methods.registry import METHODS, choose
from alp_core.mip.execute import relaxation_bound, start_solver
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.grid import make_task

STUDY_METHODS = (*METHODS, STRENGTHENED)
OBJECTIVE_COLUMNS = {"worst-delay": "Worst delay", "throughput": "Last movement"}
_MOST_PROGRESS_POINTS = 60


@dataclass(frozen=True)
class Grid:
    """W and O apply to the windowed methods, and `solver` to those that can use it.

    The cases are told apart by `rules` too, so run them under those.
    """

    runways: Sequence[int] = (1,)
    methods: Sequence[str] = ("auto",)
    windows: Sequence[int] = (Settings.window,)
    overlaps: Sequence[int] = (Settings.overlap,)
    solver: str | None = None
    time_limit: float = Settings.time_limit
    seed: int = 0
    rules: Rules = field(default_factory=Rules)
    objective: str = Settings.objective

    def cases(self, traffic: Mapping[str, Instance]) -> Iterator[Case]:
        shapes = [(w, o) for w, o in product(self.windows, self.overlaps) if o < w]
        for name, instance in traffic.items():
            digests = {
                runways: _digest(instance, self.rules.with_runways(runways))
                for runways in self.runways
            }
            for (runways, digest), token in product(digests.items(), self.methods):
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
                asked = (name, digest, runways, token, solver, self.time_limit, self.seed)
                for window, overlap in shapes if method.windowed else [(None, None)]:
                    yield Case(*asked, window, overlap, self.objective)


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
        objective=case.objective,
    )
    rules = (rules or Rules()).with_runways(case.runways)
    try:
        if (solver := choose(settings)[1]) != "builtin":
            start_solver(solver, stop)  # or the first case would be charged for its loading
        result = solve_with(instance, rules, settings, stop)
        relaxed = None
        if relaxation and case.method in AS_PUBLISHED and case.objective == "cost":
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
        _objective_value(result.schedule, case.objective),
    )


def _objective_value(plan: Schedule | None, objective: str) -> float | None:
    if plan is None:
        return None
    if objective == "worst-delay":
        return plain_number(max(0.0, *(plan.times - plan.instance.column("target"))))
    return plain_number(max(plan.times)) if objective == "throughput" else None


def failed(case: Case, error: BaseException) -> Trial:
    return Trial(case, "failed", notes=(str(error) or type(error).__name__,))


def trial_table(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    aims = [aim for aim in OBJECTIVE_COLUMNS if any(t.case.objective == aim for t in trials)]
    return [
        {
            "Traffic": trial.case.problem,
            "Method": trial.case.contender,
            "Status": trial.status,
            **{
                OBJECTIVE_COLUMNS[aim]: trial.objective_value
                if aim == trial.case.objective
                else None
                for aim in aims
            },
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


def _digest(instance: Instance, rules: Rules) -> str:
    """Of the numbers alone, so that it holds however the file was saved.

    What is at its default adds nothing, so that studies stored before it existed still resume.
    """
    instance = instance.priced(rules.costs)
    class_of, minima = instance.separation_classes
    fields = ("earliest", "target", "latest", "early_cost", "late_cost", "appearance")
    parts = [*(instance.column(name) for name in fields), class_of, minima]
    words = repr([flight.runways for flight in instance.flights])
    if instance.has_departures or any(flight.late_steps for flight in instance.flights):
        words += repr([(flight.operation, flight.late_steps) for flight in instance.flights])
    plain = asdict(Rules(rules.runways))
    if chosen := {name: value for name, value in asdict(rules).items() if value != plain[name]}:
        as_floats = json.loads(json.dumps(chosen, default=float), parse_int=float)  # 10 is 10.0
        words += repr(as_floats)
        parts.append(rules.permitted(instance).astype(np.float64))
    numbers = b"".join(part.astype("<f8").tobytes() for part in parts)
    return hashlib.sha256(numbers + words.encode()).hexdigest()[:16]
