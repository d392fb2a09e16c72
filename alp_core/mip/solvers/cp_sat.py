"""CP-SAT. It knows only whole numbers, so a relaxed binary counts in 1,024ths."""

import numpy as np
from ortools.sat.python import cp_model

from alp_core.mip.model import Kind, Matrix
from alp_core.mip.solvers import Finding, Limits, Report
from alp_core.problem.arrays import Floats, Ints
from alp_core.problem.errors import RefusedError

_FRACTION_STEPS = 1024
_UNBOUNDED = 2.0**62


class _Solutions(cp_model.CpSolverSolutionCallback):
    def __init__(self, steps: Ints, report: Report) -> None:
        super().__init__()
        self._steps, self._report = steps, report

    def on_solution_callback(self) -> None:
        self._report(Finding(np.array(list(self.response_proto.solution)) / self._steps))


def solve(matrix: Matrix, limits: Limits, report: Report) -> None:
    steps = np.where(matrix.kind == Kind.FRACTION, _FRACTION_STEPS, 1)
    model = _load(matrix, steps)
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = limits.seconds_left
    parameters.random_seed = limits.seed
    parameters.num_workers = limits.threads
    parameters.stop_after_first_solution = limits.first_solution_only
    parameters.absolute_gap_limit = 0.0
    parameters.catch_sigint_signal = False
    solver.best_bound_callback = lambda bound: report(Finding(bound=bound))
    status = solver.solve(model, _Solutions(steps, report))
    if status == cp_model.MODEL_INVALID:
        raise RefusedError("The times or costs are too large for CP-SAT. Use a coarser unit.")
    if status == cp_model.INFEASIBLE:
        report(Finding(proven=True))
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        values = np.array(list(solver.response_proto.solution)) / steps
        report(Finding(values, solver.best_objective_bound, status == cp_model.OPTIMAL))


def _load(matrix: Matrix, steps: Ints) -> cp_model.CpModel:
    model = cp_model.CpModel()
    proto = model.proto
    for domain in zip(_whole(matrix.lower * steps), _whole(matrix.upper * steps), strict=True):
        proto.variables.add().domain.extend(domain)
    row = matrix.row_of_entry
    row_scale = np.ones(len(matrix.row_lower))
    np.maximum.at(row_scale, row, steps[matrix.column])
    columns = matrix.column.tolist()
    coefficients = _whole(matrix.coefficient * row_scale[row] / steps[matrix.column])
    starts = matrix.row_start.tolist()
    lower, upper = _whole(matrix.row_lower * row_scale), _whole(matrix.row_upper * row_scale)
    for begin, end, *bounds in zip(starts, starts[1:], lower, upper, strict=False):
        linear = proto.constraints.add().linear
        linear.vars.extend(columns[begin:end])
        linear.coeffs.extend(coefficients[begin:end])
        linear.domain.extend(bounds)
    costly = np.flatnonzero(matrix.cost)
    proto.floating_point_objective.vars.extend(costly.tolist())
    proto.floating_point_objective.coeffs.extend((matrix.cost / steps)[costly].tolist())
    proto.floating_point_objective.offset = matrix.constant
    if matrix.start is not None:
        proto.solution_hint.vars.extend(list(range(len(steps))))
        proto.solution_hint.values.extend(_whole(matrix.start * steps))
    return model


def _whole(values: Floats) -> list[int]:
    whole: list[int] = np.rint(values.clip(-_UNBOUNDED, _UNBOUNDED)).astype(np.int64).tolist()
    return whole
