"""F1, Beasley et al. (2000): δ_ab orders a pair over all runways, z_ab says that they share one.

    x_b ≥ x_a + S_ab z_ab + s (1 − z_ab) − (L_a + max(S_ab, s) − E_b) δ_ba

Pairs whose windows force both their order and their separation get no row.
"""

import numpy as np

from alp_core.mip.landing import LandingModel
from alp_core.mip.model import Kind
from alp_core.mip.pairs import near_pairs
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


def build(task: Task) -> LandingModel:
    a, b = near_pairs(task, "F1", task.runways + 4)
    model = LandingModel(task)
    x, s = model.x, common_cross_gap(task)
    forced = task.latest[a] < task.earliest[b]
    delta_ab = model.variables(Kind.BINARY, forced, 1)
    delta_ba = model.variables(Kind.BINARY, 0, ~forced)
    model.rows((1, delta_ab), (1, delta_ba), at_least=1, at_most=1)
    z = same_runway(model, a, b)
    for leader, follower, reverse, possible in ((a, b, delta_ba, True), (b, a, delta_ab, ~forced)):
        gap = model.gap(leader, follower)
        m = model.big_m(leader, follower, np.maximum(gap, s))
        terms = (1, x[follower]), (-1, x[leader]), (s - gap, z), (m, reverse)
        model.rows(*terms, at_least=s, where=(m > 0) & possible)
    model.add_order_rules(a, b, cross=not s)
    return model


def common_cross_gap(task: Task) -> int:
    """s, if it is one number. Otherwise 0, and dependencies get rows of their own."""
    gaps = np.unique(task.gaps.across)
    return int(gaps[0]) if len(gaps) == 1 else 0


def same_runway(model: LandingModel, a: Ints, b: Ints) -> Ints:
    """z_ab ≥ y_ar + y_br − 1, with one variable for z_ab and z_ba."""
    z, y = model.binaries(len(a)), model.y
    model.rows((1, z[:, None]), (-1, y[a]), (-1, y[b]), at_least=-1)
    # The published rows assume s ≤ S. Where it is not, z = 1 is the easy way out and must be true.
    tempting = common_cross_gap(model.task) > np.minimum(model.gap(a, b), model.gap(b, a))
    model.rows((1, z[:, None]), (1, y[a]), (-1, y[b]), at_most=1, where=tempting[:, None])
    return z
