import random
from dataclasses import replace

import numpy as np
import pytest

from alp_core import Closure, Flight, Instance, Pin, SeparationTable, solve
from alp_core.analysis.measures import typical_gap
from alp_core.engine import lulls, tuning
from alp_core.engine.block_search import prove
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.greedy import first_plan
from alp_core.solver_model.grid import make_task
from alp_core.sources.generator import Demand, generate
from tests.cases import endless_day, ten_apart
from tests.oracle import assert_matches, brute_force, random_case, seeds

DAY = generate(Demand(flights=120, seed=5, rate=68))


def changed(times=lambda time: time, cost=1.0, unit=1):
    flights = [
        replace(
            flight,
            **{
                name: times(getattr(flight, name) * unit)
                for name in ("earliest", "target", "latest")
            },
            early_cost=flight.early_cost * cost,
            late_cost=flight.late_cost * cost,
        )
        for flight in DAY.flights
    ]
    minima = (np.array(DAY.separation.minima) * unit).tolist()
    return Instance(flights, SeparationTable("scaled", DAY.separation.classes, minima))


def solve_until(enough, *arguments, **rules):
    """Stop once a plan is `enough`, however fast or slow the computer."""
    seen = []

    def watch(best):
        seen.append(best.cost is not None and enough(best))

    return solve(*arguments, time_limit=600, progress=watch, stop=lambda: any(seen), **rules)


@pytest.fixture(scope="module")
def optimum():
    result = solve(DAY, 2, time_limit=600)
    assert result.status == "optimal"
    return result.cost


@pytest.mark.parametrize(
    ("instance", "factor"),
    [
        (replace(DAY, flights=random.Random(0).sample(DAY.flights, len(DAY))), 1),
        (changed(lambda time: time - 1e6), 1),
        (changed(lambda time: time + 1.8e9), 1),
        (changed(lambda time: time + 1.8e12, unit=1_000), 1_000),
        (changed(unit=0.01), 0.01),
        (changed(cost=1e6), 1e6),
        (changed(cost=1 / 3_000), 1 / 3_000),
    ],
    ids=["shuffled", "negative", "epoch", "milliseconds", "decimals", "dear", "cheap"],
)
def test_order_origin_and_units_change_only_what_they_should(instance, factor, optimum):
    assert_matches(solve(instance, 2, time_limit=600), optimum * factor)


@pytest.mark.parametrize("day", [DAY, generate(Demand(10, rate=600))], ids=["long", "few"])
def test_a_seed_and_a_finished_search_give_one_schedule(day):
    plans = {
        solve(day, 2, seed=7, time_limit=600, threads=threads).landings for threads in (1, 2, 2, 4)
    }
    assert len(plans) == 1


@pytest.mark.parametrize("seed", seeds(50))
def test_cutting_into_blocks_loses_nothing(seed, monkeypatch, label_search):
    monkeypatch.setattr(tuning, "SMALLEST_BLOCK", 1)
    monkeypatch.setattr(lulls, "_lulls", lambda day, _: np.ones(len(day)))
    instance, rules = random_case(10_000 + seed, (4, 7))
    assert_matches(solve_with(instance, rules, Settings()), brute_force(instance, rules))


def test_a_latest_time_of_a_billion_allocates_nothing_by_it(either_search):
    assert_matches(solve(ten_apart((-1e9, 0, 1e9), (0, 1, 1e9), (0, 2, 1e9))), 18)


def test_times_too_fine_for_the_grid_go_to_cp_sat_and_say_so(label_search):
    table = SeparationTable("fine", ("M",), ((60.000001,),))
    flights = [Flight(str(n), n - 30.5, n + 0.123456, 900, wake="M") for n in range(3)]
    result = solve(Instance(flights, table))
    assert (result.status, result.solver) == ("optimal", "cp-sat")
    assert "handed over to strengthened F5 on CP-SAT" in result.notes[0]
    assert [landing.time for landing in result.landings] == [-30.5, 29.500001, 89.500002]


def test_all_rules_at_once_on_a_real_day():
    flight = DAY.flights[20]
    rules = {
        "closures": [Closure(2, flight.target + 600, flight.target + 1_200)],
        "pins": [Pin(flight.id, 2, flight.target + 200)],
        "cross_separation": 20,
        "max_shift": 4,
    }
    day = replace(DAY, flights=DAY.flights[:40])
    fcfs = solve(day, 2, "fcfs", **rules).cost
    result = solve_until(lambda best: best.cost < fcfs, day, 2, **rules)
    assert result.schedule.violations == ()
    assert result.bound <= result.cost < fcfs


def test_stop_keeps_the_best_so_far_with_an_honest_gap():
    result = solve_until(lambda best: best.bound, endless_day(), 3)
    assert (result.status, result.stopped) == ("feasible", True)
    assert 0 < result.bound < result.cost


def test_the_time_limit_ends_a_search():
    assert solve(endless_day(), 3, time_limit=0.5).status == "feasible"


def test_a_narrow_beam_does_not_put_off_cheap_flights_until_none_fits():
    rate = 0.85 * 3 * 3_600 / typical_gap(generate(Demand(350, 102)))
    task, _ = make_task(generate(Demand(350, 102, rate, peaks=1)), Rules(3))
    peak = max(lulls.cut_at_lulls(task, first_plan(task)), key=lambda block: len(block.flights))
    by_fcfs = peak.run.cost
    prove(peak.run, None, 0, np.zeros(1, dtype=np.uint8))
    assert peak.run.cost < by_fcfs / 4
    assert peak.run.cost < 1.5 * peak.run.bound
