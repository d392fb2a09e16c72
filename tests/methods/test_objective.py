"""The least worst delay and the earliest last movement, each followed by the least cost."""

from dataclasses import replace

import pytest

from alp_core import Flight, Instance, Pin, SeparationTable, solve
from alp_core.methods import objective
from alp_core.methods.registry import METHODS
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from tests.airports import airport_case
from tests.oracle import assert_matches, brute_force, cost_by_the_tick, seeds

# The cheapest plan holds CHEAP for 30, and brings nobody in early.
QUEUE = Instance(
    [
        Flight("CHEAP", -20, 0, 99, 50, 1, "M"),
        *(Flight(f"DEAR{n}", 10 * n, 10 * n, 99, 50, 9, "M") for n in range(3)),
    ],
    SeparationTable("ten", "M", [[10]]),
)


def reached(name, flight, time):
    return max(0, time - flight.target) if name == "worst-delay" else time


def best_by(name, instance, rules):
    """The least cap under which brute force finds a plan, and that plan's cost."""
    for cap in range(-5, 30):

        def cost_of(flight, time, cap=cap):
            return cost_by_the_tick(flight, time) + 1e9 * (reached(name, flight, time) > cap)

        if (cost := brute_force(instance, rules, cost_of=cost_of)) is None or cost < 1e9:
            return cap, cost
    raise AssertionError("no window is that long")


@pytest.mark.parametrize("seed", seeds(30))
@pytest.mark.parametrize("name", ["worst-delay", "throughput"])
def test_against_brute_force(name, seed):
    instance, rules = airport_case(seed, (2, 5))
    cap, cost = best_by(name, instance, rules)
    method = "f5" if seed % 5 == 0 else "auto"
    result = solve_with(instance, rules, Settings(method, objective=name, time_limit=600))
    assert_matches(result, cost)
    if cost is not None:
        landed = zip(instance.flights, result.schedule.times, strict=True)
        assert max(reached(name, flight, time) for flight, time in landed) == cap


def test_each_objective_gives_its_own_plan():
    assert solve(QUEUE).cost == 30
    assert solve(QUEUE, max_delay=10).cost == 190
    fair = solve(QUEUE, objective="worst-delay")
    assert (fair.status, fair.cost) == ("optimal", 500)
    assert fair.notes == ("The worst delay is 0, and it cannot be less.",)
    quick = solve(QUEUE, objective="throughput", pins=[Pin("CHEAP", time=0)])
    assert quick.notes == ("The last landing is at 30, and it cannot be earlier.",)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_ignores_an_objective(method):
    result = solve(QUEUE, method=method, objective="worst-delay")
    if method == "fcfs":
        assert "worst-delay was not used" in result.notes[0]
        assert result.status == "feasible"
    else:
        assert result.schedule.times == (-10, 0, 10, 20)


def test_a_cap_that_is_not_proven_is_not_optimal_and_has_no_bound(monkeypatch):
    monkeypatch.setattr(objective, "_CAP_SHARE", 0)
    result = solve(QUEUE, objective="worst-delay")
    assert (result.status, result.bound) == ("feasible", None)
    assert result.notes == ("The worst delay is 10 at most, and it cannot be less than 0.",)


def test_when_nothing_fits_the_least_overrun_says_that_the_objective_was_not_applied():
    tight = [replace(flight, earliest=0, target=0, latest=5) for flight in QUEUE.flights]
    instance = replace(QUEUE, flights=tight)
    assert solve(instance, objective="throughput").status == "infeasible"
    result = solve(instance, objective="throughput", allow_overrun=True)
    assert result.status == "overrun"
    assert "throughput was not applied" in result.notes[0]
