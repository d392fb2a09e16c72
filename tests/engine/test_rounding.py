"""Floating point and the grid may cost a proof, but never make a false one."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from alp_core import Closure, Flight, Instance, Pin, SeparationMatrix, read, solve
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.solver_model.precision import precision_of
from tests.cases import FIXTURES, apart
from tests.oracle import assert_matches, brute_force, random_case, seeds

CHEAP = [
    (466, 481, 546, 0.002, 0.001),
    (421, 439, 553, 0.001, 0.003),
    (506, 509, 642, 0.003, 0.003),
]


def test_one_very_dear_flight_does_not_blur_the_cheap_ones(either_search):
    assert_matches(solve(apart(60, (0, 0, 900, 1e9, 1e9), *CHEAP)), 0.114)


def test_costs_past_what_floating_point_can_tell_apart_end_with_a_hairs_gap(either_search):
    result = solve(apart(200, *[(-999, -999, 0, 1e9, 1e9)] * 4, (300, 300, 400, 1e-4, 1e-4)))
    assert (result.status, result.cost, result.stopped) == ("feasible", 1_200e9, False)
    assert 0 < result.gap < 1e-10
    assert "rounding leaves a hair's gap" in result.notes[-1]


@pytest.mark.parametrize("method", ["auto", "f5", "rf", "fcfs"])
def test_thirds_that_just_fit_are_not_called_infeasible(method):
    result = solve(apart(2 / 3, *[(0, 0, 4 / 3)] * 3), method=method)
    assert (result.status, result.cost) == ("feasible", pytest.approx(2, abs=1e-5))
    assert "rounded to 6 decimals" in result.notes[0]
    if method != "fcfs":
        assert 2 - 1e-5 < result.bound <= 2
        assert "hair's gap" in result.notes[0]


def test_rounded_times_that_are_all_on_target_are_optimal():
    result = solve(apart(2 / 3, (0, 1 / 3, 9), (0, 1, 9)))
    assert (result.status, result.cost, result.landings[0].time) == ("optimal", 0, 1 / 3)


@pytest.mark.parametrize(
    ("closure", "cost"),
    [((0, 0.1 + 0.2), 0.2), ((0, 1 / 3), 1 / 3 - 0.1), ((0, 2 / 3), 2 / 3 - 0.1)],
)
def test_a_closure_may_end_off_the_grid(closure, cost):
    result = solve(apart(1, (0, 0.1, 9)), closures=[Closure(1, *closure)])
    assert result.cost == pytest.approx(cost, abs=2e-6)


@pytest.mark.parametrize("seed", seeds(40))
def test_any_case_in_sevenths_keeps_its_plans_and_its_bound_holds(seed):
    instance, rules = random_case(seed, (2, 5))
    optimum, unit = (
        brute_force(instance, rules),
        random.Random(seed).choice([1 / 7, 2 / 3, math.pi]),
    )
    flights = [
        replace(f, earliest=f.earliest * unit, target=f.target * unit, latest=f.latest * unit)
        for f in instance.flights
    ]
    # The last open moment before a closure is a hair before it, not a whole unit.
    closures = [
        Closure(c.runway, (c.start - 1) * unit + 1e-7, c.end * unit) for c in rules.closures
    ]
    pins = [Pin(pin.flight, pin.runway, pin.time and pin.time * unit) for pin in rules.pins]
    rules = replace(
        rules, cross_separation=rules.cross_separation * unit, closures=closures, pins=pins
    )
    scaled = Instance(flights, SeparationMatrix(instance.separation.minima * unit))
    result = solve_with(scaled, rules, Settings())
    if optimum is None:
        assert result.status == "infeasible"
    else:
        assert result.bound <= optimum * unit + 1e-9
        assert result.cost == pytest.approx(optimum * unit, abs=0.01)
        assert result.cost - result.bound < 0.01


@pytest.mark.parametrize(("name", "optimum"), [("three", 999.85), ("six", 999.85)])
def test_fine_times_are_proven_by_the_engine_itself(name, optimum):
    result = solve(read(FIXTURES / f"{name}_decimals.csv", separation="classic"))
    assert (result.status, result.solver, result.notes) == ("optimal", "builtin", ())
    assert result.cost == pytest.approx(optimum, abs=0.005)


def test_times_whose_noise_is_above_a_millionth_pass_the_validator():
    start = 1.8e12 + 0.1
    flights = [Flight(name, start, start, start + 0.2 + 0.1, late_cost=1_000) for name in "AB"]
    result = solve(Instance(flights, SeparationMatrix([[0, 0.3], [0.3, 0]])))
    assert result.cost == pytest.approx(300, abs=1)


@pytest.mark.parametrize(
    ("rates", "step"),
    [
        ([1.84, 2.5, 0], 0.02),
        ([1 / 3, 5 / 7], 1 / 21),
        ([7e-3, 1e9], 1e-3),
        ([0.84 / 60, 2.2 / 60], 0.04 / 60),
        ([1, math.pi, math.e], 0),
    ],
)
def test_the_common_step_of_costs(rates, step):
    assert precision_of(np.array(rates)).step == pytest.approx(step, rel=1e-12)
