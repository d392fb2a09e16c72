"""A false "optimal", a false "infeasible" or a bound above the optimum must never happen."""

import numpy as np
import pytest

from alp_core import read, solve
from alp_core.engine import parts, tuning
from alp_core.engine.blocks import make_block
from alp_core.engine.kernels.paths import Ascent
from alp_core.engine.view import View
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.grid import make_task
from alp_core.sources.generator import Demand, generate
from tests.cases import reference
from tests.oracle import (
    assert_matches,
    best_over_subsets,
    brute_force,
    queue_case,
    random_case,
    seeds,
)


@pytest.mark.parametrize("seed", seeds(150))
def test_any_matrix_and_any_rules_against_brute_force(seed):
    instance, rules = random_case(seed, (1, 6))
    assert_matches(solve_with(instance, rules, Settings()), brute_force(instance, rules))


@pytest.mark.parametrize("seed", seeds(15))
def test_larger_cases_against_f5_as_published(seed):
    instance, rules = random_case(seed, (7, 10))
    by_f5 = solve_with(instance, rules, Settings("f5", strengthen=False, time_limit=600))
    assert by_f5.status in ("optimal", "infeasible")
    assert_matches(solve_with(instance, rules, Settings(time_limit=600)), by_f5.cost)


@pytest.mark.parametrize("seed", seeds(30))
def test_queues_against_every_order(seed):
    instance, rules = queue_case(seed)
    optimum = best_over_subsets(instance, rules)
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


@pytest.mark.parametrize("seed", seeds(2))
def test_the_bound_by_parts_stays_below_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(tuning, "LARGEST_FIRST_PART", 15)
    day = generate(Demand(50, seed, rate=70))
    best = solve(day, 2, time_limit=600)
    task, _ = make_task(day, Rules(2))
    block = make_block(task, 0, len(task), [])
    block.level = 5
    bound = parts.bound_by_parts(block, block.run.plan, np.zeros(1, dtype=np.uint8))
    assert (best.status, len(block.parts)) == ("optimal", 2)
    assert best.cost / 2 < bound <= best.cost + 1e-6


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
