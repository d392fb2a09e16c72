"""F4, after Ikli et al. (2020): one order δ_ab for each pair, and constrained position shifting.

x_b ≥ x_a + S_ab (y_ar + y_br − 1) − M_ab (1 − δ_ab)
|Σ_b δ_ba − FCFS place of a| ≤ m
"""

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.pairs import all_pairs
from alp_core.problem.errors import RefusedError
from alp_core.solver_model.task import Task


def build(task: Task, shift_rows: bool = True) -> LandingModel:
    """Without a shift limit m is n − 1, which is F4a. Without `shift_rows` it is F4b."""
    if task.places is not None and not shift_rows:
        raise RefusedError("F4b has no rows for a limit on position shifts. Use method f4.")
    a, b = all_pairs(task, "F4", 2 * task.runways + 2)
    model = LandingModel(task)
    x, y = model.x[:, None], model.y
    s_ab, s_ba = model.gap(a, b)[:, None], model.gap(b, a)[:, None]
    m_ab = model.big_m(a, b, s_ab[:, 0])[:, None]
    m_ba = model.big_m(b, a, s_ba[:, 0])[:, None]
    ahead = model.landing_order(a, b)
    delta = ahead[:, None].copy()
    # With no gap one way round, the leader of a tie need not be the one ahead in the count.
    one_way = (s_ab == 0) != (s_ba == 0)
    delta[one_way] = model.binaries(int(one_way.sum()))
    for leader, follower, gap, switch, slack in (
        (a, b, s_ab, -m_ab, m_ab),
        (b, a, s_ba, m_ba, np.zeros_like(m_ba)),
    ):
        terms = (1, x[follower]), (-1, x[leader]), (-gap, y[a]), (-gap, y[b]), (switch, delta)
        model.rows(*terms, at_least=-gap - slack)
    model.separate_across_runways(a, b, ahead)
    if shift_rows:
        anywhere = np.add.outer(task.rank, [1 - len(task), len(task) - 1])
        model.limit_places(a, b, ahead, anywhere if task.places is None else task.places)
    return model
