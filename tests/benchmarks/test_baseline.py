"""A yardstick that solved another problem would make every comparison with it false."""

import math
from dataclasses import fields

import pytest

from alp_core import solve
from benchmarks.baseline import textbook_cp_sat
from tests.airports import airport_case, one_way_ties, rush
from tests.cases import ten_apart
from tests.oracle import seeds


def few_in_a_rush(seed):
    return rush(seed, flights=(5, 7))


@pytest.mark.parametrize(
    ("family", "cases"), [(airport_case, 80), (one_way_ties, 5), (few_in_a_rush, 12)]
)
def test_it_proves_the_engines_optimum_under_every_rule(family, cases):
    for seed in seeds(cases):
        instance, rules = family(seed)
        options = {each.name: getattr(rules, each.name) for each in fields(rules)}
        ours = solve(instance, **options)
        cost, bound = textbook_cp_sat(instance, options.pop("runways"), 60, **options)
        if ours.status == "infeasible":
            assert (cost, bound) == (None, math.inf), seed
        else:
            assert (cost, bound) == pytest.approx((ours.cost, ours.cost), abs=1e-3), seed


def test_it_refuses_what_it_would_have_to_round():
    with pytest.raises(ValueError, match="whole times"):
        textbook_cp_sat(ten_apart((0, 0.5, 9)), 1, 1)
