"""What every method in the registry promises, on every solver that it takes."""

import pytest

from alp_core import read, solve
from alp_core.methods.exact import AS_PUBLISHED
from alp_core.methods.registry import METHODS
from alp_core.problem.errors import RefusedError
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from tests.airports import airport_case, one_way_ties
from tests.cases import endless_day
from tests.oracle import assert_matches, brute_force, random_case, seeds

PAIRS = [(name, solver) for name, method in METHODS.items() for solver in method.solvers]
EXACT = [(name, solver, False) for name, solver in PAIRS if name in AS_PUBLISHED]
EXACT += [("f5", solver, True) for solver in METHODS["f5"].solvers]
# Beside the first few: ties that need a zero gap, and two on which HiGHS rejects its own solution.
SEEDS = sorted({*seeds(7), 31, 110, 115, 168, 211})


@pytest.fixture(scope="module")
def cases():
    """Each with its optimum."""
    drawn = [(seed, random_case(seed, (2, 6))) for seed in SEEDS]
    drawn += [(seed, airport_case(seed)) for seed in seeds(5)]
    drawn += [(seed, one_way_ties(seed)) for seed in seeds(1)]
    return [(seed, *case, brute_force(*case)) for seed, case in drawn]


@pytest.mark.parametrize(("method", "solver", "strengthen"), EXACT)
def test_formulations_agree_with_brute_force(cases, method, solver, strengthen):
    for seed, instance, rules, optimum in cases:
        try:
            result = solve_with(
                instance, rules, Settings(method, solver, 600, strengthen=strengthen)
            )
        except RefusedError as refusal:
            assert method == "f4b" and "position shifts" in str(refusal), seed
        else:
            assert_matches(result, optimum)


@pytest.mark.parametrize(
    ("method", "solver"), [pair for pair in PAIRS if pair[0] not in AS_PUBLISHED]
)
def test_other_methods_keep_every_rule_and_claim_nothing_false(cases, method, solver):
    for seed, instance, rules, optimum in cases:
        result = solve_with(
            instance, rules, Settings(method, solver, 600, window=2, overlap=seed % 2)
        )
        if result.status == "feasible":
            assert result.schedule.violations == (), seed
            assert (result.bound or 0) - 1e-6 <= optimum <= result.cost + 1e-6, seed
        elif result.status == "overrun":
            assert method == "fcfs", seed
            assert {violation.kind for violation in result.schedule.violations} == {"overrun"}, seed
        elif result.status == "unknown":
            assert method in ("fo", "fcfs") and "no plan" in result.notes[0], seed
        else:
            assert_matches(result, optimum)


@pytest.mark.parametrize(("method", "solver", "strengthen"), EXACT)
def test_formulations_give_the_published_optima(data, method, solver, strengthen):
    airland1 = read(data / "orlib" / "airland1.txt")
    for runways, optimum in ((1, 700), (2, 90)):
        try:
            result = solve(
                airland1, runways, method, solver=solver, strengthen=strengthen, time_limit=600
            )
        except RefusedError as refusal:  # unless a full licence is installed
            assert (method, solver) == ("f3", "gurobi"), refusal
        else:
            assert_matches(result, optimum)


@pytest.mark.parametrize(
    ("method", "solver"), [p for p in PAIRS if p[0] in ("f5", "rf-fo", "g-fo") and p[1] != "gurobi"]
)
def test_stop_ends_a_method_that_would_run_for_hours(method, solver):
    polls = []
    result = solve(
        endless_day(),
        3,
        method,
        solver=solver,
        time_limit=36_000,
        window=200,
        stop=lambda: polls.append(1) or len(polls) > 30,
    )
    assert result.stopped
    assert result.status in ("feasible", "unknown")
