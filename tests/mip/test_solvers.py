from dataclasses import replace
from functools import partial

import psutil
import pytest

from alp_core import InputError, read, solve
from alp_core.methods.exact import AS_PUBLISHED
from alp_core.mip import execute
from alp_core.problem.rules import Rules
from alp_core.problem.trace import ModelSize
from alp_core.solver_model.grid import make_task
from alp_core.sources.generator import Demand, generate
from tests.cases import FIXTURES, apart, sample


def test_f5_as_published_has_the_papers_size_and_no_help():
    result = solve(sample("paper_example"), 2, "f5", strengthen=False)
    flights, pairs, runways = 5, 10, 2
    assert result.model_size == ModelSize(
        (flights + pairs) * runways, 3 * flights, 2 * flights + 2 * pairs * runways
    )
    assert result.notes == ()


def test_strengthened_f5_says_that_the_engine_helped():
    result = solve(sample("narrow_window"), 1, "f5")
    assert result.cost == pytest.approx(1803.91)
    assert "built-in engine's plan" in result.notes[0]


def test_the_bundled_gurobi_licence_gives_a_plain_sentence():
    try:
        solve(generate(Demand(60)), 2, "f5", solver="gurobi", strengthen=False, time_limit=20)
    except InputError as refusal:
        assert "free solvers: cp-sat, scip or highs" in str(refusal)
    else:
        pytest.skip("A full Gurobi licence is installed.")


@pytest.mark.parametrize("method", AS_PUBLISHED)
def test_a_model_too_large_is_refused_with_its_size(method):
    with pytest.raises(InputError, match=r"would need about [\d,]+ rows"):
        solve(generate(Demand(20_000, rate=200)), 8, method, strengthen=False)


def test_the_time_indexed_relaxation_is_tighter_than_big_m():
    task, _ = make_task(sample("by_hand"), Rules())
    f3, f5 = (
        execute.relaxation_bound(partial(AS_PUBLISHED[name], task), 600, lambda: False)
        for name in ("f3", "f5")
    )
    assert f5 == 0 < f3 <= 228 + 1e-6


@pytest.mark.parametrize("solver", ["cp-sat", "scip", "highs"])
def test_a_killed_solver_keeps_its_best_plan_and_the_next_solve_works(solver):
    execute._WORKERS.close()
    others = set(psutil.Process().children())

    def kill_once_it_has_a_plan(best):
        for child in set(psutil.Process().children()) - others if best.cost else ():
            child.kill()

    day = sample("morning_peak")
    result = solve(
        day,
        1,
        "f5",
        solver=solver,
        strengthen=False,
        time_limit=3_600,
        progress=kill_once_it_has_a_plan,
    )
    assert result.status == "feasible"
    assert "killed or ran out of memory" in result.notes[0]
    assert solve(sample("by_hand"), 1, "f5", solver=solver).cost == 228


FLOATING = ["highs", "scip", "gurobi"]


@pytest.mark.parametrize("strengthen", [True, False])
@pytest.mark.parametrize("solver", FLOATING)
def test_fine_times_get_the_best_plan_but_no_proof(solver, strengthen):
    day = read(FIXTURES / "six_decimals.csv", separation="classic")
    result = solve(day, 1, "f5", solver=solver, strengthen=strengthen, time_limit=600)
    assert (result.status, result.bound) == ("feasible", None)
    assert result.cost == pytest.approx(solve(day).cost, abs=1e-6)
    assert any("proofs and bounds are withheld" in note for note in result.notes)


@pytest.mark.parametrize("factor", [1e-9, 1e8])
@pytest.mark.parametrize("solver", [*FLOATING, "cp-sat"])
def test_the_unit_of_cost_changes_no_proof(solver, factor):
    day = generate(Demand(7, rate=90))
    flights = [
        replace(each, early_cost=each.early_cost * factor, late_cost=each.late_cost * factor)
        for each in day.flights
    ]
    result = solve(replace(day, flights=flights), 1, "f5", solver=solver, strengthen=False)
    assert result.status == "optimal"
    assert result.schedule.cost / factor == pytest.approx(solve(day).cost)


@pytest.mark.parametrize("solver", [*FLOATING, "cp-sat"])
def test_lopsided_costs_are_proven_only_in_whole_numbers(solver):
    day = apart(60, (0, 0, 900, 1e9, 1e9), (400, 410, 600, 1e-3, 1e-3), (400, 420, 600, 3e-3, 3e-3))
    result = solve(day, 1, "f1", solver=solver)
    if solver == "cp-sat":
        assert (result.status, result.cost) == ("optimal", 0.07)
    else:
        assert (result.status, result.bound) == ("feasible", None)


@pytest.mark.parametrize("solver", FLOATING)
def test_infeasible_is_withheld_on_fine_times_too(solver):
    day = apart(60.000001, (0, 0, 100), (0, 1, 100), (0, 2, 100))
    assert solve(day, 1, "f1", solver=solver).status == "unknown"
