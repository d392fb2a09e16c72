from functools import partial

import psutil
import pytest

from alp_core import InputError, solve
from alp_core.methods.exact import AS_PUBLISHED
from alp_core.mip import execute
from alp_core.problem.rules import Rules
from alp_core.problem.trace import ModelSize
from alp_core.solver_model.grid import make_task
from alp_core.sources.generator import Demand, generate
from tests.cases import sample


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
