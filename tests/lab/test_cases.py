from alp_core.lab import cases
from alp_core.mip import execute
from tests.cases import sample


def test_a_solver_is_loaded_before_its_cases_time_starts(monkeypatch):
    solve_with, ready = cases.solve_with, []

    def noting(*arguments):
        ready.append(len(execute._WORKERS._idle))
        return solve_with(*arguments)

    execute._WORKERS.close()
    monkeypatch.setattr(cases, "solve_with", noting)
    day = sample("by_hand")
    grid = cases.Grid(methods=["fcfs", "f1"], time_limit=100)
    trials = [cases.run_case(case, day) for case in grid.cases({"day": day})]
    assert ([trial.cost for trial in trials], ready) == ([408, 228], [0, 1])
