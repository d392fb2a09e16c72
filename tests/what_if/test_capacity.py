"""The envelope against closed forms, brute force, the validator and the product's own FCFS."""

import json
import math
import random
from dataclasses import replace
from functools import cache
from itertools import permutations, product

import numpy as np
import pytest

from alp_core import (
    Airport,
    Flight,
    InputError,
    Instance,
    Runway,
    SeparationTable,
    read_airport,
    solve,
)
from alp_core.charts.envelope import capacity_by_hour
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.problem.separation import standard_table
from alp_core.what_if.capacity.envelope import envelope
from alp_core.what_if.capacity.fleet import fleet_of, fleet_with
from alp_core.what_if.capacity.hours import busiest_hour, clock_hours
from alp_core.what_if.capacity.queue import Runways, exact_interval, random_queue, serve
from alp_core.what_if.capacity.reorder import best_order
from alp_core.what_if.capacity.words import capacity_answer, capacity_notes
from tests.airports import airport_case
from tests.cases import SAMPLES
from tests.oracle import seeds

ICAO = standard_table("icao")
MIX = {"H": 20, "M": 80}
LANDING = 0.04 * 96 + 0.16 * 129 + 0.16 * 72 + 0.64 * 78
TAKE_OFF = 0.16 * 120 + 0.84 * 60


@cache
def mediums(layout):
    return envelope(fleet_with({"M": 1}, ICAO), Rules(airport=read_airport(layout)))


def arrivals_only(mix=MIX, table=ICAO, **rules):
    (point,) = envelope(fleet_with(mix, table, both=False), Rules(**rules)).points
    return point


def traffic(*targets, operation="A"):
    return [
        Flight(f"{operation}{number}", at, at, at + 9_000, wake="M", operation=operation)
        for number, at in enumerate(targets)
    ]


def random_runways(seed):
    instance, rules = airport_case(seed, (4, 6))
    rules = replace(rules, closures=(), pins=(), max_delay=None, max_shift=None)
    fleet = fleet_of(instance)
    runways = Runways.under(rules, fleet)
    mix = runways.weights / runways.weights.sum()
    return fleet.instance, rules, runways, mix


def queued(fleet, runways, kinds):
    """Those kinds as real flights that all wait from 0."""
    models = runways.flights[kinds]
    flights = [
        replace(fleet.flights[model], id=str(place), earliest=0, target=0, latest=99_999)
        for place, model in enumerate(models)
    ]
    if isinstance(separation := fleet.separation, SeparationTable):
        return Instance(flights, separation)
    class_of, minima = fleet.separation_classes
    return Instance(flights, type(separation)(minima[np.ix_(class_of[models], class_of[models])]))


def test_arrivals_on_one_runway_are_an_hour_over_the_mean_separation():
    point = arrivals_only()
    assert (point.fcfs, point.fcfs_exact) == (pytest.approx(3_600 / LANDING, rel=1e-12), True)
    assert point.fcfs < point.best < 3_600 / (0.2 * 96 + 0.8 * 78)  # like behind like
    assert arrivals_only(buffer=10).fcfs == pytest.approx(3_600 / (LANDING + 10))
    assert arrivals_only(rate=20)[1:3] == pytest.approx((20, 20))
    assert arrivals_only(max_shift=0).best == point.fcfs
    assert point.best < arrivals_only(max_shift=10**9).best


def test_a_take_off_between_two_landings_does_not_shorten_their_gap():
    """Landings are 180 s apart. Only a third take-off between two adds time, and 60 s each."""
    runways = Runways.under(Rules(rate=20), fleet_with({"M": 1}, ICAO))
    for share in (0.2, 0.5, 0.9):
        between_landings = sum(share * (1 - share) ** n * max(180, 60 * n + 60) for n in range(999))
        interval = exact_interval(runways, runways.mix_at(share))
        assert interval == pytest.approx(between_landings * share, rel=1e-9)


@pytest.mark.parametrize("seed", seeds(4))
def test_the_exact_interval_of_any_table_against_a_long_queue(seed):
    rng = random.Random(seed)
    gaps = [[rng.choice([0, 1, 2, 9]) for _ in "abc"] for _ in "abc"]
    fleet = fleet_with({"a": 1, "b": 2, "c": 3}, SeparationTable("own", tuple("abc"), gaps))
    runways = Runways.under(Rules(), fleet)
    last, time = [-math.inf] * 3, 0
    for kind in rng.choices(range(3), (1, 2, 3), k=60_000):
        time = last[kind] = max(time, *(at + gaps[other][kind] for other, at in enumerate(last)))
    assert exact_interval(runways, runways.mix_at(1)) == pytest.approx(time / 60_000, rel=0.02)


def test_mediums_on_each_layout():
    single, staggered = mediums("single"), mediums("staggered")
    assert [point.arrival_share for point in single.points] == [n / 10 for n in range(11)]
    for point in single.points:  # only a landing behind a landing takes more than 60 s
        assert point.fcfs == pytest.approx(3_600 / (60 + 18 * point.arrival_share**2))
        assert point.fcfs <= point.best <= 60 + 1e-9
    assert single.points[5].best > 59
    assert staggered.points[-1][1:] == (pytest.approx(3_600 / 40), pytest.approx(90), False)
    assert staggered.points[0].fcfs == pytest.approx(120)
    assert arrivals_only({"M": 1}, runways=3)[1:3] == pytest.approx((3 * 3_600 / 78,) * 2)
    assert arrivals_only({"M": 1}, runways=3, cross_separation=50).best == pytest.approx(72)


def test_segregated_runways_give_a_rectangle():
    found = envelope(fleet_with(MIX, ICAO), Rules(airport=read_airport("segregated")))
    landings, take_offs = 3_600 / LANDING, 3_600 / TAKE_OFF
    for share, fcfs, best, exact in found.points[1:-1]:
        assert fcfs == pytest.approx(min(landings / share, take_offs / (1 - share)))
        assert (best > fcfs, exact) == (True, True)
    assert found.outline("fcfs")[1] == pytest.approx((landings, take_offs))
    loads = found.load("fcfs", [landings, landings, 1], [take_offs, 1, 2 * take_offs])
    assert loads == pytest.approx([1, 1, 2])


def test_flights_with_no_runway_leave_no_capacity():
    rules = Rules(airport=Airport([Runway("09", "arrivals")]))
    found = envelope(fleet_with({"M": 1}, ICAO), rules)
    assert [point.best for point in found.points] == [0] * 10 + [pytest.approx(3_600 / 78)]
    day = Instance([*traffic(0), *traffic(0, operation="D")], ICAO, clock=True)
    assert "no steady stream" in capacity_answer(found, rules, day)


@pytest.mark.parametrize("seed", seeds(20))
def test_fcfs_is_the_products_own_and_the_best_order_is_valid(seed):
    fleet, rules, runways, mix = random_runways(seed)
    queue, shift = random_queue(mix, 40, seed)[None], seed % 4
    day = queued(fleet, runways, queue[0])
    assert solve_fcfs(day, rules) == tuple(serve(runways, queue)[0][0])
    places, lanes = best_order(runways, queue, shift, width=8)
    times, _ = serve(runways, np.take_along_axis(queue, places, axis=1), chosen=lanes)
    turn = np.argsort(places[0])
    assert sorted(places[0]) == list(range(40))
    assert abs(turn - np.arange(40)).max() <= shift
    assert Schedule(day, rules, tuple(lanes[0, turn] + 1), tuple(times[0, turn])).violations == ()


def solve_fcfs(day, rules):
    given = {name: getattr(rules, name) for name in ("cross_separation", "buffer", "rate")}
    return solve(day, method="fcfs", airport=rules.airport, **given).schedule.times


@pytest.mark.parametrize("seed", seeds(12))
def test_a_wide_beam_finds_the_best_of_every_order(seed):
    fleet, rules, *_ = random_runways(seed)
    pair = Airport([Runway("A"), Runway("B")][: 1 + seed % 2])
    rules = replace(rules, airport=pair, cross_separation=seed % 4 // 3)
    runways = Runways.under(rules, fleet_of(fleet))
    count, shift = 7 - 2 * (seed % 2), 1 + seed % 3
    queue = random_queue(runways.weights / runways.weights.sum(), count, seed)[None]
    gaps = rules.gaps(queued(fleet_of(fleet).instance, runways, queue[0]))

    def end(order, lanes):
        landed = []
        for flight, lane in zip(order, lanes, strict=True):
            held = (
                time + gaps.least(other, flight, its, lane)
                for other, its, time in landed
                if its == lane or rules.cross_separation
            )
            landed.append((flight, lane, max(held, default=0)))
        return max(time for *_, time in landed)

    orders = (o for o in permutations(range(count)) if abs(o - np.arange(count)).max() <= shift)
    choices = [(0, *rest) for rest in product(range(rules.runways), repeat=count - 1)]
    places, lanes = best_order(runways, queue, shift, width=5_000)
    assert end(places[0], lanes[0]) == min(end(*each) for each in product(orders, choices))


def test_hours_are_held_to_the_capacity_at_their_own_share():
    """With all landings 46 fit under FCFS; with half, 55.8, or nearly 60 in the best order."""
    arrivals = traffic(*[0] * 47, *[3_600] * 29, *[7_200] * 20, *[14_300] * 30, *[14_500] * 30)
    day = Instance([*arrivals, *traffic(*[3_600] * 29, *[7_200] * 20, operation="D")], ICAO, True)
    hours = clock_hours(day, mediums("single"))
    assert [(hour.label, hour.beyond_fcfs, hour.beyond_best) for hour in hours] == [
        ("00:00", True, True),
        ("01:00", True, False),
        ("02:00", False, False),
        ("03:00", False, False),
        ("04:00", False, False),
    ]
    assert busiest_hour(day, mediums("single"))[:4] == (14_300, "03:58", 60, 0)
    assert capacity_answer(mediums("single"), Rules(), day).endswith(
        "2 of 5 hours ask for more than FCFS can take (from 00:00 and 01:00); from 00:00, a queue "
        "builds even in the best order. The busiest 60 minutes, from 03:58, have 60 arrivals: 130% "
        "of what FCFS can take."
    )


def test_arrivals_alone_are_shown_without_a_word_of_departures():
    day = Instance(traffic(*[0] * 50), ICAO, clock=True)
    found = envelope(fleet_of(day, both=False), Rules())
    shown = [capacity_answer(found, Rules(), day), *capacity_notes(found, Rules())]
    shown.append(capacity_by_hour(found, day).to_json())
    assert shown[0].startswith(
        "The runway takes 46.2 arrivals an hour, and reordering adds nothing"
    )
    assert "depart" not in " ".join(shown).lower()


def test_no_separation_is_no_limit():
    with pytest.raises(InputError, match="no limit"):
        arrivals_only({"M": 1}, SeparationTable("none", ("M",), ((0,),)))


def test_the_command(alp):
    first, again = (
        alp("capacity", "--mix", mix, "--json").stdout for mix in ("H=20,M=80", "m=4,h=1")
    )
    points = json.loads(first)
    assert first == again
    assert (points[0]["arrival_share"], points[0]["fcfs"]) == (0, pytest.approx(3_600 / TAKE_OFF))
    assert (points[-1]["arrival_share"], points[-1]["fcfs"]) == (1, pytest.approx(3_600 / LANDING))
    assert all(point["best"] > point["fcfs"] for point in points)
    assert "depart" not in alp("capacity", SAMPLES / "morning_peak.csv").stdout.lower()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--mix", "H=20,X=80"), "names X, but the icao separation table has J, H, M, L"),
        (("--mix", "H=-1,M=2"), "none negative"),
        (("--mix", "H=1,M=nan"), "finite shares"),
        (("--runways", 3, "--airport", "close"), "Give an airport or a number"),
        ((SAMPLES / "paper_example.txt", "--departures"), "no rows for departures"),
    ],
)
def test_bad_input_names_its_cause(alp, arguments, cause):
    assert cause in alp("capacity", *arguments, expect=2).stderr


def test_a_rush_between_two_clock_hours_is_not_missed():
    day = Instance(traffic(*[3_500] * 30, *[3_700] * 30), ICAO, clock=True)
    answer = capacity_answer(mediums("single"), Rules(), day)
    assert "Every clock hour fits, but a rush between two does not." in answer
