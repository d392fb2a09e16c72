"""Call every kernel once on a tiny task, which compiles it or loads it from the cache."""

from functools import cache

import numpy as np

from alp_core.problem.instance import Flight, Instance
from alp_core.problem.rules import Rules
from alp_core.problem.separation import standard_table
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run
from alp_core.solver_model.task import Plan


@cache
def load(kernel: str) -> None:
    from alp_core.engine.few_flights import BranchAndBound
    from alp_core.engine.kernels.anneal import Cooling
    from alp_core.engine.kernels.ascent import Ascent
    from alp_core.engine.view import View

    flights = tuple(Flight(name, 0, 0, 999, wake=name) for name in "HML")
    task, _ = make_task(Instance(flights, standard_table("classic")), Rules(2))
    view = View(task, np.zeros(1, dtype=np.uint8))
    match kernel:
        case "search":
            view.search(1, np.inf, view.no_reduced_costs())
        case "bound":
            view.ascend(np.ones(3), Ascent(np.ones(1), 1.0, np.inf))
            view.reduced_costs(np.inf)
        case "annealing":
            view.anneal(
                Plan(np.zeros(3, dtype=np.int64), np.arange(3) * 200), Cooling(1, 1.0, 1.0, 0)
            )
        case "branching":
            BranchAndBound(Run(task, np.inf)).search(1, lambda: False)
