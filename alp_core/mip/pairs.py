"""The pairs of flights that a formulation writes rows for, refused if there are too many."""

import numpy as np

from alp_core.mip.model import require_size
from alp_core.problem.arrays import Ints
from alp_core.solver_model.task import Task


def all_pairs(task: Task, name: str, rows_a_pair: int) -> tuple[Ints, Ints]:
    count = len(task)
    require_size(name, count * (count - 1) / 2 * (rows_a_pair + _rule_rows(task)))
    a, b = np.triu_indices(count, 1)
    return a, b


def near_pairs(task: Task, name: str, rows_a_pair: int) -> tuple[Ints, Ints]:
    """Those whose windows come within reach of each other. `a` has the earlier window."""
    order = np.argsort(task.earliest, kind="stable")
    ends = np.searchsorted(task.earliest[order], task.latest[order] + max(task.gaps.reach, 1))
    counts = ends - np.arange(len(task)) - 1
    require_size(name, counts.sum() * (rows_a_pair + _rule_rows(task)))
    first = np.repeat(np.arange(len(task)), counts)
    return order[first], order[first + 1 + counting_up(counts)]


def counting_up(counts: Ints) -> Ints:
    """0 … count − 1 for each count, end to end."""
    return np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)


def _rule_rows(task: Task) -> int:
    if task.gaps.dependent:
        return 2 + 2 * sum(len(set(relations)) - 1 for relations in task.gaps.relation.tolist())
    return 0 if task.places is None else 2
