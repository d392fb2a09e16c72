import tomllib
from dataclasses import replace

import numpy as np
import pytest

from alp_core import read_airport, solve
from alp_core.lab.steps import rf_schedule, slips
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.sources.catalog import samples
from alp_core.sources.generator import Demand, generate
from tests.cases import SAMPLES, sample

INDEX = tomllib.loads((SAMPLES / "index.toml").read_text(encoding="utf-8"))["sample"]


@pytest.mark.parametrize(
    "entry", [entry for entry in INDEX if "generate" in entry], ids=lambda e: e["file"]
)
def test_the_generator_makes_the_shipped_file(alp, entry):
    assert (
        alp("generate", *entry["generate"].split()).stdout == (SAMPLES / entry["file"]).read_text()
    )


def test_rate_peaks_and_mix_are_as_asked():
    day = generate(
        Demand(4_000, 1, rate=40, peaks=1, peak_height=0.5, mix={"H": 1, "L": 3}, start=0)
    )
    counts = np.histogram(day.column("target"), 5, (0, 100 * 3_600))[0]
    assert counts.sum() == 4_000
    assert counts[2] / 800 == pytest.approx(1.47, abs=0.1)
    assert sum(flight.wake == "L" for flight in day.flights) == pytest.approx(3_000, abs=100)


def test_departures_and_rounding_change_nothing_else():
    plain, mixed = generate(Demand(200, 5)), generate(Demand(200, 5, departures=0.3, round_to=300))
    assert mixed.departs.sum() == 60
    assert not (mixed.column("target") % 300).any()
    assert np.abs(mixed.column("target") - plain.column("target")).max() <= 150
    for before, after in zip(plain.flights, mixed.flights, strict=True):
        assert (after.id, after.aircraft_type) == (before.id, before.aircraft_type)
        assert (after.airline, after.target - after.earliest) == (
            after.id[:3],
            0 if after.departs else 60,
        )


def test_the_samples_of_airports_teach_what_they_say():
    def proven(name, **instead):
        rules = next(entry.rules for entry in samples() if entry.path.stem == name)
        result = solve_with(sample(name), replace(rules, **instead), Settings(time_limit=600))
        assert result.status == "optimal"
        return result.cost

    fcfs = solve(sample("mixed_day"), method="fcfs", airport="single", costs="euro")
    assert proven("mixed_day") / fcfs.cost == pytest.approx(0.5, abs=0.02)
    apart, close = (proven("parallels", airport=read_airport(n)) for n in ("independent", "close"))
    staggered = proven("parallels")
    assert (staggered / apart, close / staggered) == pytest.approx((1.2, 2.1), abs=0.05)


def test_each_sample_teaches_what_it_says():
    peak, by_hand, paper = sample("morning_peak"), sample("by_hand"), sample("paper_example")
    best, fcfs = (solve(peak, method=method, costs="euro") for method in ("auto", "fcfs"))
    assert (samples()[0].costs, best.cost / fcfs.cost) == ("euro", pytest.approx(0.37, abs=0.01))
    assert (solve(by_hand, method="fcfs").cost, solve(by_hand).cost) == (408, 228)
    assert solve(paper, method="fcfs").cost == 0
    assert solve(paper, method="fcfs", fcfs_order="appearance").status == "overrun"
    assert [solve(sample("too_busy"), runways).status for runways in (1, 2)] == [
        "infeasible",
        "optimal",
    ]


def test_a_narrow_window_loses_and_overlap_or_fo_recovers():
    day = sample("narrow_window")
    best, narrow = solve(day), solve(day, method="rf", window=4, overlap=0)
    improved = solve(day, method="rf-fo", window=4, overlap=0)
    assert narrow.cost / best.cost == pytest.approx(1.15, abs=0.005)
    assert best.cost < solve(day, method="rf", window=4, overlap=2).cost < narrow.cost
    assert improved.cost == pytest.approx(best.cost)
    assert rf_schedule(improved.schedule, improved.steps).cost == pytest.approx(narrow.cost)
    assert slips(best.schedule, best.schedule) == []
    misplaced = {
        a
        for a, b in zip(narrow.schedule.landing_order, best.schedule.landing_order, strict=True)
        if a != b
    }
    assert misplaced
    assert misplaced <= {slip.flight for slip in slips(narrow.schedule, best.schedule)}
