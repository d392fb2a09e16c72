"""Every method by name. A line here puts it in the CLI, the dashboard and the contract tests."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from alp_core.problem.errors import InputError
from alp_core.problem.settings import Settings
from alp_core.solver_model.run import Run

SOLVER_LABELS = {
    "builtin": "Built-in engine",
    "cp-sat": "CP-SAT",
    "scip": "SCIP",
    "highs": "HiGHS",
    "gurobi": "Gurobi",
}
_MIP = ("cp-sat", "scip", "highs", "gurobi")
_ANY = ("builtin", *_MIP)


@dataclass(frozen=True)
class Method:
    label: str
    entry: str  # "module:function" in this package; imported on use, as solvers load slowly
    solvers: tuple[str, ...]  # the first is the default
    windowed: bool = False  # takes W and O

    def load(self) -> Callable[[Run, Settings], None]:
        function: Callable[[Run, Settings], None] = resolve_name(f"{__package__}.{self.entry}")
        return function


METHODS = {
    "auto": Method("Best plan (auto)", "auto:auto", ("builtin",)),
    "f5": Method("Job-shop (F5 strengthened)", "exact:exact", _MIP),
    "rf": Method("Relax-and-fix (RF)", "relax_and_fix:relax_and_fix", _ANY, windowed=True),
    "rf-fo": Method("Relax-and-fix, then improve (RF+FO)", "fix_and_optimize:after_rf", _ANY, True),
    "g-fo": Method(
        "Solver's first plan, then improve (G+FO)",
        "fix_and_optimize:after_first_feasible",
        (*_MIP, "builtin"),
        windowed=True,
    ),
    "fo": Method("Fix-and-optimize from FCFS (FO)", "fix_and_optimize:after_fcfs", _ANY, True),
    "fcfs": Method("First come, first served (FCFS)", "fcfs:first_come_first_served", ("builtin",)),
    "f1": Method("Beasley's model (F1)", "exact:exact", _MIP),
    "f2": Method("Salehipour's model (F2)", "exact:exact", _MIP),
    "f3": Method("Time-indexed model (F3)", "exact:exact", _MIP),
    "f4": Method("Position-shift model (F4a)", "exact:exact", _MIP),
    "f4b": Method("Position-shift model, no limit (F4b)", "exact:exact", _MIP),
}


def method_label(name: str, strengthen: bool) -> str:
    """F5's two forms share a key, but give such different results that each has its own name."""
    if name == "f5" and not strengthen:
        return "Job-shop (F5 as published)"
    return METHODS[name].label if name in METHODS else name


def choose(settings: Settings) -> tuple[Method, str]:
    """The method that `settings` name and the solver that it will use."""
    if settings.method not in METHODS:
        raise InputError(f"There is no method '{settings.method}'. Use {', '.join(METHODS)}.")
    method = METHODS[settings.method]
    solver = settings.solver or method.solvers[0]
    if solver not in SOLVER_LABELS:
        raise InputError(f"There is no solver '{solver}'. Use {', '.join(SOLVER_LABELS)}.")
    if len(method.solvers) == 1:
        return method, method.solvers[0]
    if solver not in method.solvers:
        raise InputError(
            f"Method {settings.method} does not run on {solver}. Use {', '.join(method.solvers)}."
        )
    return method, solver
