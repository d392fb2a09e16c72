"""A false "optimal", a false "infeasible" or a bound above the optimum must never happen."""

import numpy as np
import pytest

from alp_core import Closure, Flight, Instance, SeparationTable, read, solve
from alp_core.engine import api, tuning
from alp_core.engine.kernels.ascent import Ascent
from alp_core.engine.view import View
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.grid import make_task
from benchmarks.few import ten_flights
from tests.cases import reference, ten_apart
from tests.families import FAMILIES, reversed_in_time
from tests.oracle import (
    assert_matches,
    best_over_subsets,
    brute_force,
    queue_case,
    random_case,
    seeds,
)


def assert_exact_both_ways(instance, rules):
    optimum = brute_force(instance, rules)
    for case in ((instance, rules), reversed_in_time(instance, rules)):
        result = solve_with(*case, Settings())
        assert_matches(result, optimum)
        assert optimum is None or abs(result.cost - optimum) < 1e-3  # however dear the plan
    return optimum


@pytest.mark.parametrize("seed", seeds(150))
def test_any_matrix_and_any_rules_against_brute_force(seed, either_search):
    assert_exact_both_ways(*random_case(seed, (1, 6)))


@pytest.mark.parametrize("seed", seeds(25))
@pytest.mark.parametrize("family", FAMILIES)
def test_aimed_cases_against_brute_force(family, seed, either_search):
    assert_exact_both_ways(*FAMILIES[family](seed))


@pytest.mark.parametrize("seed", seeds(40))
@pytest.mark.parametrize("family", ["ties", "reopening"])
def test_the_known_orders_leave_a_best_plan_to_find(family, seed):
    """A solve would hide a search that finds nothing wherever its first plan is already best."""
    instance, rules = FAMILIES[family](seed)
    if (optimum := brute_force(instance, rules)) is not None:
        task, _ = make_task(instance, rules)
        view = View(task, np.zeros(1, dtype=np.uint8))
        ceiling = optimum - task.base_cost.sum() + 0.5
        assert task.cost(view.search(5_000, ceiling, view.no_reduced_costs()).plan) == optimum


@pytest.mark.parametrize("seed", seeds(20))
def test_a_tree_that_is_resumed_after_the_label_search_loses_nothing(seed, monkeypatch):
    turns = {"NODES_A_TURN": 3, "NODES_BEFORE_LABELS": 9, "NODES_BEFORE_SLOW_LABELS": 9}
    for name, value in (turns | {"FEW_LAST_LEVELS": (0, 0)}).items():
        monkeypatch.setattr(tuning, name, value)
    assert_exact_both_ways(*random_case(seed, (5, 7)))


def test_ten_flights_on_six_dependent_runways_are_left_to_the_tree(monkeypatch):
    """It proves them after more than its usual first turn. The label search is far slower."""
    monkeypatch.setattr(api, "_try_labels", lambda *_: pytest.fail("The label search was tried."))
    instance, rules = ten_flights(185, spread=(0.0, 0.2))
    assert (rules.runways, rules.cross_separation) == (6, 1)
    assert solve_with(instance, rules, Settings(time_limit=600)).status == "optimal"


def test_three_landings_at_the_instant_of_a_reopening(either_search):
    first = [(0, 5, 10, 1, 1), (0, 5, 100, 1, 17), (5, 10, 100, 1, 26)]
    day = ten_apart(*first, *[(40, 60, 100, 1, 2)] * 4)
    assert_matches(solve(day, 3, closures=[Closure(runway, 0, 10) for runway in (1, 2, 3)]), 100)


def test_six_flights_whose_neighbours_do_not_suffice():
    rows = [
        (3237.3, 3245.2, 3279.2, 0.02, 0.06, "B"),
        (3243.4, 3247.6, 3273.8, 0.06, 0.07, "D"),
        (3242.2, 3242.8, 3259.1, 0.05, 1000, "B", None, None, (1, 3)),
        (3247.7, 3248.2, 3282.2, 0.04, 1000, "B"),
        (3245.0, 3246.4, 3270.8, 0.08, 0.04, "C"),
        (3235.7, 3241.6, 3265.1, 0.02, 0.06, "A"),
    ]
    gaps = [
        (1.9, 11.8, 4.4, 11.3),
        (14.5, 13.6, 3, 0.7),
        (16.9, 12.4, 11.1, 8.2),
        (5, 13.7, 17.1, 5),
    ]
    flights = [Flight(str(number), *row) for number, row in enumerate(rows)]
    assert_matches(solve(Instance(flights, SeparationTable("own", "ABCD", gaps)), 3), 0.104)


@pytest.mark.parametrize("seed", seeds(15))
def test_larger_cases_against_f5_as_published(seed, monkeypatch):
    instance, rules = random_case(seed, (7, 10))
    by_f5 = solve_with(instance, rules, Settings("f5", strengthen=False, time_limit=600))
    assert by_f5.status in ("optimal", "infeasible")
    assert_matches(solve_with(instance, rules, Settings(time_limit=600)), by_f5.cost)
    monkeypatch.setattr(tuning, "FEW_FLIGHTS", 0)
    assert_matches(solve_with(instance, rules, Settings(time_limit=600)), by_f5.cost)


@pytest.mark.parametrize("seed", seeds(30))
def test_queues_against_every_order(seed, monkeypatch):
    instance, rules = queue_case(seed)
    optimum = best_over_subsets(instance, rules)
    assert_matches(solve_with(instance, rules, Settings()), optimum)
    monkeypatch.setattr(tuning, "FEW_FLIGHTS", 0)
    assert_matches(solve_with(instance, rules, Settings()), optimum)
    if optimum is None:
        return
    # A run caps its bound at its own best cost, which would hide one that is too high.
    task, _ = make_task(instance, rules)
    view = View(task, np.zeros(1, dtype=np.uint8))
    for passes in (0, 10, 200):
        bound, _ = view.ascend(
            np.full(len(task), 90.0), Ascent(np.geomspace(1.5, 0.005, passes), 90.0, np.inf)
        )
        assert bound <= optimum + 1e-6
        outcome = view.search(20_000, optimum + 1e-6)
        assert task.cost(outcome.plan) == pytest.approx(optimum)


def test_the_49_benchmark_cases(data):
    for row in reference(data / "orlib"):
        result = solve(read(data / "orlib" / row["file"]), int(row["runways"]), time_limit=600)
        assert_matches(result, float(row["best"]))


def test_the_orly_lists_load_as_they_are_and_give_their_optima(data):
    settled = [row for row in reference(data / "orly") if row["state"] in ("optimal", "infeasible")]
    assert len(settled) == 19
    for row in settled:
        instance = read(data / "orly" / row["file"], separation="classic")
        result = solve(instance, int(row["runways"]), time_limit=600)
        assert_matches(result, float(row["best"]) if row["best"] else None)
