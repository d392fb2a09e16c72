"""F2, Salehipour et al. (2013): F1's variables, with every ordered pair alike and one M.

x_b − x_a ≥ S_ab z_ab + s (1 − z_ab) − M δ_ba
"""

from alp_core.mip.f1 import common_cross_gap, same_runway
from alp_core.mip.landing import LandingModel
from alp_core.mip.pairs import all_pairs
from alp_core.solver_model.task import Task


def build(task: Task) -> LandingModel:
    a, b = all_pairs(task, "F2", task.runways + 3)
    model = LandingModel(task)
    x, s = model.x, common_cross_gap(task)
    m = task.latest.max() + task.gaps.reach - task.earliest.min()
    delta_ab, delta_ba = model.binaries((2, len(a)))
    model.rows((1, delta_ab), (1, delta_ba), at_least=1, at_most=1)
    z = same_runway(model, a, b)
    for leader, follower, reverse in ((a, b, delta_ba), (b, a, delta_ab)):
        gap = model.gap(leader, follower)
        model.rows((1, x[follower]), (-1, x[leader]), (s - gap, z), (m, reverse), at_least=s)
    model.add_order_rules(a, b, cross=not s)
    return model
