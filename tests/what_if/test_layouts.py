"""Counts, layouts and growth under every rule of an airport."""

import json
import random
from dataclasses import replace

import pytest

from alp_core import Airport, Closure, Flight, Instance, Pin, Runway, read_airport
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import standard_table
from alp_core.problem.settings import OBJECTIVES, Settings
from alp_core.what_if.growth import grown, growth_grid
from alp_core.what_if.sweep import by_name, compare_layouts, sweep
from alp_core.what_if.sweep_words import fewest_runways, smallest_layout, unlike_margins
from alp_core.what_if.threshold import Threshold
from tests.airports import airport_case
from tests.cases import SAMPLES, sample
from tests.oracle import brute_force, seeds

LAYOUTS = ("single", "close", "segregated", "staggered", "independent")


def at_once(*operations, **fields):
    """Mediums that all want the runway at 0. Landings are 78 s apart, and other pairs 60 s."""
    flights = [
        Flight(f"{operation}{number}", 0, 0, 900, wake="M", operation=operation, **fields)
        for number, operation in enumerate(operations, start=1)
    ]
    return Instance(flights, standard_table("icao"), clock=True)


def asked(instance, rules=None, **settings):
    return Scenario("", instance, rules or Rules(), Settings(**settings))


def shipped(*names):
    return by_name((name, read_airport(name)) for name in names)


@pytest.mark.parametrize("seed", seeds(25))
def test_the_worst_delay_on_each_count_against_brute_force(seed):
    instance, rules = airport_case(seed, (2, 4))
    rng = random.Random(seed)
    rules = replace(rules, pins=(), costs=rng.choice(["file", "file", "euro", "delay"]))
    limit, objective = rng.randint(0, 4), rng.choice(OBJECTIVES)
    question = asked(instance, rules, objective=objective)
    for row in sweep(question, range(1, rules.runways + 1), Threshold("worst", limit)):
        capped = replace(rules, max_delay=min(limit, rules.max_delay or limit))
        optimum = brute_force(instance.priced(rules.costs), capped.with_runways(row.result.runways))
        assert row.keeping.possible is (optimum is not None)
        if optimum is not None:
            assert row.keeping.schedule.cost == pytest.approx(optimum)
            assert row.keeping.bound == pytest.approx(optimum)


@pytest.mark.parametrize("seed", seeds(25))
def test_the_mean_delay_against_brute_force(seed):
    instance, rules = airport_case(seed, (2, 4))
    rules = replace(rules, costs=("file", "euro")[seed % 2])
    least = brute_force(instance.priced("delay"), replace(rules, costs="delay"))
    question = asked(instance, rules, objective=OBJECTIVES[seed % 3])
    for total in (0,) if least is None else (least, least - 1):
        (row,) = sweep(question, [rules.runways], Threshold("mean", total / len(instance)))
        assert row.keeping.possible is (total == least)
        if row.keeping.possible:
            optimum = brute_force(instance.priced(rules.costs), rules, total)
            assert row.keeping.bound - 1e-6 <= optimum <= row.keeping.schedule.cost + 1e-6


def test_a_count_that_leaves_flights_no_runway_is_an_answer():
    question = asked(at_once("A", "D"), Rules(airport=read_airport("segregated")))
    one, two, three = rows = list(sweep(question, [1, 2, 3], Threshold()))
    assert (one.result.status, one.result.notes) == ("infeasible", ("No runway takes departures.",))
    assert (one.baseline, two.result.cost, three.result.cost) == (None, 0, 0)
    assert "It is proven that no plan on 1 runway can." in fewest_runways(rows, True)
    cells = growth_grid(question, [1, 2], [100], Threshold())
    assert [(cell.runways, cell.meets_delay) for cell in cells] == [(2, True), (1, False)]


def test_a_flights_own_runways_may_be_gone():
    rules = Rules(airport=read_airport("independent"))
    either, right = (at_once("A", runways=names) for names in (("27L", "27R"), ("27R",)))
    assert [row.result.cost for row in sweep(asked(either, rules), [1, 2], Threshold())] == [0, 0]
    (row,) = sweep(asked(right, rules), [1], Threshold())
    assert row.result.notes == ("No runway takes A1.",)


def test_layouts_by_hand():
    question, layouts = asked(at_once("A", "A", "D")), shipped(*LAYOUTS)
    rows = list(compare_layouts(question, layouts, Threshold("worst", 60)))
    assert [row.result.cost for row in rows] == [60 + 120, 78, 78, 60, 60]
    assert [row.keeping.possible for row in rows] == [False, False, False, True, True]
    assert smallest_layout(rows, True) == (
        "Staggered parallels and Independent parallels: the smallest layouts tried (2 runways) "
        "that can keep the worst delay within 1 min. It is proven that One mixed runway, Close "
        "parallels and Segregated parallels cannot. The cheapest plan that keeps it costs 60.00 on "
        "Staggered parallels and 60.00 on Independent parallels."
    )
    solved = [row.result for row in rows]
    rows = list(compare_layouts(question, layouts, Threshold("worst", 120), solved=solved))
    assert smallest_layout(rows, True).startswith("One mixed runway: the smallest")
    rows = list(compare_layouts(question, layouts, Threshold("worst", 59), solved=solved))
    assert smallest_layout(rows, True).startswith("None of the layouts tried can keep")


def test_closures_pins_and_own_runways_follow_a_runways_name():
    mirrored = Airport([Runway("27R"), Runway("27L")], name="Mirrored")
    rules = Rules(airport=read_airport("independent"), closures=[Closure("27R", 0, 50)])
    question = asked(at_once("A", runways=(2,)), rules)
    (row,) = compare_layouts(question, {"Mirrored": mirrored}, Threshold())
    assert [(each.runway_name, each.time) for each in row.result.landings] == [("27R", 50)]
    question = asked(at_once("A"), replace(rules, pins=[Pin("A1", "27R")]))
    (row,) = compare_layouts(question, shipped("segregated"), Threshold())
    assert row.result.notes == ("Flight A1 is pinned to runway 27R, which it may not use.",)


def test_a_layouts_own_buffer_is_pointed_out_unless_it_is_overruled():
    layouts = [read_airport("single"), replace(read_airport("close"), buffer=10)]
    assert "differ in their buffer" in unlike_margins(Rules(), layouts)
    assert unlike_margins(Rules(buffer=5), layouts) is None


def test_growth_copies_operations_airlines_and_steps():
    day = sample("parallels").priced("euro")

    def kinds(flights):
        return {(f.operation, f.airline, f.aircraft_type, f.late_steps) for f in flights}

    added = grown(day, 100, seed=1).flights[len(day) :]
    assert kinds(added) <= kinds(day.flights)
    assert {flight.operation for flight in added} == {"arrival", "departure"}
    assert all(flight.airline and flight.late_steps for flight in added)


def test_the_command_compares_layouts_and_counts_an_airport(alp, tmp_path):
    day = SAMPLES / "by_hand.csv"
    (tmp_path / "my.toml").write_text('[[runway]]\nname = "09"\nnot_for = ["H"]\n')
    options = ("--layouts", "single,my.toml,independent", "--close", "27R:0-23:00", "--json")
    rows = json.loads(alp("sweep", day, *options, "--runways", 1).stdout)
    assert [(row["layout"], row["cost"], row["meets_delay"]) for row in rows] == [
        ("1 runway", 228, True),
        ("One mixed runway", 228, True),
        ("my.toml", None, False),
        ("Independent parallels", 228, True),
    ]
    printed = alp("sweep", day, "--airport", "segregated", "--costs", "euro").stdout
    assert [line.split()[0] for line in printed.splitlines() if "Proven" in line] == list("123")
    assert "Cost (€)" in printed
    assert "depart" not in printed.lower()
    assert "Did you mean close?" in alp("sweep", day, "--layouts", "clos", expect=2).stderr
