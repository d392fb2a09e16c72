import math
from dataclasses import replace

import pytest

from alp_core.charts.methods import performance_profile
from alp_core.lab.profiles import calibration, profile, ratios
from alp_core.lab.trial import Case, Trial


def trial(problem, method, cost, seconds=1.0, **shape):
    case = Case(problem, "", 1, method, "builtin", 1.0, **shape)
    return Trial(case, "unknown" if cost is None else "feasible", cost, seconds=seconds)


# Worked by hand.      costs         ratios
#                   RF     FO      RF    FO
#   problem a      100    110       1   1.1
#   problem b      300    200     1.5     1
#   problem c        0      0       1     1
#   problem d       50   none       1     ∞
TRIALS = [
    trial(problem, method, cost)
    for problem, costs in {"a": (100, 110), "b": (300, 200), "c": (0, 0), "d": (50, None)}.items()
    for method, cost in zip(("rf", "fo"), costs, strict=True)
]


def test_the_profile_matches_the_table_worked_by_hand():
    found = ratios(TRIALS, "cost")
    assert found == {"RF": [1, 1, 1, 1.5], "FO": [1, 1, 1.1, math.inf]}
    assert profile(found["RF"]) == [(1, 0.75), (1.5, 1)]
    assert profile(found["FO"]) == [(1, 0.5), (1.1, 0.75)]
    rf, fo = performance_profile(TRIALS, "cost").data
    assert (rf.x[:2], rf.y, fo.y) == ((1, 1.5), (75, 100, 100), (50, 75, 75))


def test_a_quick_run_with_no_plan_is_not_the_fastest():
    assert ratios([trial("a", "rf", 5, 8.0), trial("a", "fo", None, 0.1)], "time") == {
        "RF": [1],
        "FO": [math.inf],
    }


def test_calibration_averages_the_papers_percentage():
    narrow, wide = ({"window": window, "overlap": 1} for window in (2, 3))
    runs = [trial("a", "rf", 100, 1, **narrow), trial("a", "rf", 80, 3, **wide)]
    runs += [trial("b", "rf", 10, 2, **narrow), trial("b", "rf", 10, 5, **wide)]
    assert calibration(runs) == [
        pytest.approx((2, 1, 55, 10, 1.5)),
        pytest.approx((3, 1, 45, 0, 4)),
    ]


def test_a_cheap_plan_that_misses_the_objective_is_not_the_best():
    fair, cheap = (
        replace(trial("a", method, cost, objective="worst-delay"), objective_value=delay)
        for method, cost, delay in (("rf", 200, 60), ("fo", 100, 90))
    )
    assert ratios([fair, cheap], "cost") == {"RF": [1], "FO": [math.inf]}


def test_one_name_under_two_sets_of_rules_is_two_problems():
    first, second = trial("a", "rf", 100), trial("a", "fo", 300)
    second = replace(second, case=replace(second.case, digest="other"))
    assert ratios([first, second], "cost") == {"RF": [1, math.inf], "FO": [1, math.inf]}
