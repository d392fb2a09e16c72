"""Departures, dependent runways and stepped costs, against oracles that share no solver code."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from alp_core import read, solve
from alp_core.engine import tuning
from alp_core.engine.block_search import prove
from alp_core.engine.few_flights import BranchAndBound
from alp_core.engine.kernels.ascent import Ascent
from alp_core.engine.view import View
from alp_core.methods.auto import auto
from alp_core.mip import f5
from alp_core.mip.execute import solve_model
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.bends import Bends
from alp_core.solver_model.grid import make_task
from alp_core.solver_model.run import Run
from alp_core.solver_model.timing import retime
from tests.airports import (
    AIRPORT_FAMILIES,
    airport_case,
    hidden_wakes,
    idle_runways,
    last_chances,
    lasting_chains,
    merged_streams,
    rush,
)
from tests.cases import reference
from tests.oracle import assert_matches, brute_force, cost_by_the_tick, seeds

CASES = {"any airport": airport_case, **AIRPORT_FAMILIES}
PATIENT = Settings(time_limit=600)


@pytest.mark.parametrize("seed", seeds(40))
@pytest.mark.parametrize("family", CASES)
def test_the_engine_and_f5_against_brute_force(family, seed, monkeypatch):
    instance, rules = CASES[family](seed)
    optimum = brute_force(instance, rules)
    assert_matches(solve_with(instance, rules, PATIENT), optimum)
    by_f5 = replace(PATIENT, method="f5", strengthen=seed % 2 == 0)
    assert_matches(solve_with(instance, rules, by_f5), optimum)
    monkeypatch.setattr(tuning, "FEW_FLIGHTS", 0)
    monkeypatch.setattr(tuning, "MOST_BRANCHED_FLIGHTS", 0)
    assert_matches(solve_with(instance, rules, PATIENT), optimum)


def assert_bounds_leave(task, optimum):
    """A solve would hide a bound that is too high, or a lost plan, behind a good first plan."""
    view, own = View(task, np.zeros(1, dtype=np.uint8)), optimum - task.base_cost.sum()
    scale = max(1.0, optimum / len(task))
    for passes in (0, 10, 100):
        steps = np.geomspace(1.5, 0.005, passes)
        bound, _ = view.ascend(np.full(len(task), scale), Ascent(steps, scale, np.inf))
        assert bound <= own + 1e-6
        plan = view.search(50_000, own + 1e-6).plan
        assert task.admits(plan)
        assert task.cost(plan) == pytest.approx(optimum)
    assert task.cost(retime(task, plan)) == pytest.approx(optimum)


def fits_a_sequence(task):
    return task.gaps.tie_order is not None and (task.places is None or not task.gaps.one_way.any())


@pytest.mark.parametrize("seed", seeds(25))
@pytest.mark.parametrize("family", CASES)
def test_costs_that_also_bend_before_the_target(family, seed, label_search, monkeypatch):
    instance, rules = CASES[family](seed)
    task, grid = make_task(instance, replace(rules, pins=()))
    rng = np.random.default_rng(seed)
    early_by, rise = rng.integers(0, 3, len(task)), rng.integers(0, 2, len(task)) * 4.0
    at = np.column_stack([task.bends.at, task.target - early_by])
    task = replace(task, bends=Bends(at, np.column_stack([task.bends.by, -rise * grid.tick])))

    def cost_of(flight, time):
        index = instance.index_of[flight.id]
        steeper = rise[index] * max(0, flight.target - early_by[index] * grid.tick - time)
        return cost_by_the_tick(flight, time) + steeper

    optimum = brute_force(instance, replace(rules, pins=()), cost_of=cost_of)
    monkeypatch.setattr(tuning, "FEW_FLIGHTS", 10)
    by_tree, by_f5 = Run(task, 600), Run(task, 600)
    auto(by_tree, PATIENT)
    solve_model(by_f5, partial(f5.strengthened, task), replace(PATIENT, solver="cp-sat"))
    for run in (by_tree, by_f5):
        assert run.proven
        assert run.ceiling == pytest.approx(math.inf if optimum is None else optimum)
    if optimum is not None and fits_a_sequence(task):
        assert_bounds_leave(task, optimum)


@pytest.mark.parametrize("seed", seeds(160))
@pytest.mark.parametrize(
    "family", [merged_streams, lasting_chains, idle_runways, hidden_wakes, last_chances, rush]
)
def test_lanes_chains_and_idlers_leave_the_branch_and_bounds_optimum(family, seed):
    """Too many flights for brute force. The tree shares none of the label search's rules."""
    instance, rules = family(seed, (6, 9))
    task, _ = make_task(instance, rules)
    tree = Run(task, 600)
    BranchAndBound(tree).search(1, lambda: False)
    assert tree.proven
    if tree.incumbent is not None and fits_a_sequence(task):
        assert_bounds_leave(task, tree.cost)


@pytest.mark.parametrize("seed", seeds(40))
@pytest.mark.parametrize("family", [merged_streams, hidden_wakes])
def test_no_ceiling_becomes_a_bound_above_the_optimum(family, seed, monkeypatch):
    instance, rules = family(seed, (8, 9))
    optimum, bounds = solve_with(instance, rules, PATIENT).cost, []
    monkeypatch.setattr(tuning, "PASSES", ())
    monkeypatch.setattr(tuning, "FIRST_ROOM", 0.01)
    monkeypatch.setattr(tuning, "MOST_ROOM_GROWTH", 1.1)
    run = Run(make_task(instance, rules)[0], 600)
    claim = run.raise_bound

    def watch(bound):
        if optimum is not None and run.cost > optimum + 1e-6:
            bounds.append(bound)
        claim(bound)

    monkeypatch.setattr(run, "raise_bound", watch)
    prove(run, None, tuning.WIDEST_LEVEL, np.zeros(1, dtype=np.uint8))
    assert run.proven
    assert run.ceiling == pytest.approx(math.inf if optimum is None else optimum)
    assert all(bound <= optimum + 1e-6 for bound in bounds)


@pytest.mark.parametrize("seed", seeds(60))
@pytest.mark.parametrize("family", [merged_streams, lasting_chains, last_chances])
def test_rising_ceilings_and_second_cuts_lose_nothing(family, seed, monkeypatch):
    instance, rules = family(seed, (9, 10))
    optimum = solve_with(instance, rules, PATIENT).cost
    narrow = tuning.ByLevel(1, 2)
    settings = {"FEW_FLIGHTS": 0, "MOST_BRANCHED_FLIGHTS": 0, "SMALLEST_BLOCK": 3, "LULL_PRICE": 9}
    settings |= {"FIRST_IMPROVING_LEVEL": 1, "FIRST_ROOM": 0.01, "EASY_WIDTH": 1}
    settings |= {"WIDTH": narrow, "INTERACTING_WIDTH": narrow, "WIDTH_UNDER_SHIFT_LIMIT": narrow}
    settings |= {"PASSES": (2,), "MERGED_PASSES": (2,)}
    for name, value in settings.items():
        monkeypatch.setattr(tuning, name, value)
    assert_matches(solve_with(instance, rules, PATIENT), optimum)


@pytest.mark.parametrize("seed", seeds(8))
def test_a_rush_against_f5_as_published(seed, label_search):
    instance, rules = rush(seed, (7, 8))
    by_f5 = solve_with(instance, rules, replace(PATIENT, method="f5", strengthen=False))
    assert by_f5.status in ("optimal", "infeasible")
    assert_matches(solve_with(instance, rules, PATIENT), by_f5.cost)
    task, _ = make_task(instance, rules)
    if by_f5.cost is not None and fits_a_sequence(task):
        assert_bounds_leave(task, by_f5.cost)


def test_the_30_published_optima_of_mixed_traffic(data):
    folder = data / "mixed"
    published = [row for row in reference(folder) if row["state"] == "published optimum"]
    assert len(published) == 30
    for row in published:
        instance = read(folder / "traffic" / row["file"], separation="classic")
        result = solve(instance, airport=folder / "airports" / row["airport"], time_limit=600)
        assert_matches(result, float(row["best"]))


def test_the_orly_optima_with_stepped_costs(data):
    rows = reference(data / "orly", "reference_stepped.csv")
    columns = {"late_cost@300": "cost_900", "late_cost@900": "cost_1800"}
    settled = [row for row in rows if row["state"] == "optimal"]
    assert len(settled) == 15
    for row in settled:
        instance = read(data / "orly" / row["file"], separation="classic", columns=columns)
        assert_matches(solve(instance, int(row["runways"]), time_limit=600), float(row["best"]))
