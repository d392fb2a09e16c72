"""Replays, beside the published figures. Times leave out the plan with foresight."""

import time
from dataclasses import replace
from typing import Any

from alp_core import Instance, Replay, read, replay
from alp_core.lab.runner import LocalProcesses
from alp_core.live.estimates import shifted
from alp_core.problem.clock import SECONDS_PER_DAY
from alp_core.sources.generator import Demand, generate
from benchmarks.measure import DATA, header, reference, row, verdict

_MIXED = Demand(flights=700, seed=1, rate=42, departures=0.5)
_DISTURBED = Demand(flights=150, seed=1, rate=34)
_MOST_SLOWDOWN = 1.5  # for each flight, on a day four times as long


def live() -> None:
    _replayed(generate(Demand(30, rate=60)))  # loads the kernels
    _published()
    _without_freeze()
    _mixed_days()
    _disturbed_days()


def _replayed(instance: Instance, runways: int = 1, **options: Any) -> Replay:
    return replay(instance, runways, foresight_limit=0, **options)


def _unproven(result: Replay) -> int:
    return sum(not update.proven for update in result.updates)


def _published() -> None:
    header("Case", "R", "Cost", "Displacement", "Total", "Their exact", "Their best", "Open", "s")
    ours = theirs = best = seconds = 0.0
    for case in reference("dynamic"):
        result = _replayed(read(DATA / "orlib" / case["file"]), int(case["runways"]))
        assert result.cost is not None
        total = result.cost + result.displacement
        exact, least = float(case["cost"]) + float(case["displacement"]), float(case["best_total"])
        figures = (result.cost, result.displacement, total, exact, least)
        row((case["file"], result.runways, *figures, _unproven(result), result.seconds))
        ours, theirs, best = ours + total, theirs + exact, best + least
        seconds += result.seconds
    sums = f"{ours:,.2f} against {theirs:,.2f}, and {best:,.2f} for the best of their three."
    verdict("within 1 % of their exact method, in sum", [ours <= 1.01 * theirs], sums)
    verdict("all in 60 s", [seconds <= 60], f"{seconds:.1f} s; theirs took over 13 hours.")


def _without_freeze() -> None:
    result = _replayed(read(DATA / "orlib" / "airland13.txt"), freeze=0)
    figures = (
        f"{result.seconds:.1f} s, at a cost of {result.cost:,.2f} and a displacement of "
        f"{result.displacement:,.2f}, with {_unproven(result)} steps left open. "
        "A step of theirs hit a limit of 10 hours."
    )
    verdict("airland13 on one runway with no freeze in 60 s", [result.seconds <= 60], figures)


def _mixed_days() -> None:
    """The longer days repeat the first, so that their traffic is just as hard."""
    header("Mixed movements", "Status", "FCFS", "Cost", "Displacement", "Open", "s", "ms a flight")
    day, seconds = generate(_MIXED), {}
    for days in (1, 2, 4):
        copies = (
            replace(shifted(flight, copy * SECONDS_PER_DAY), id=f"{flight.id} {copy}")
            for copy in range(days)
            for flight in day.flights
        )
        result, flights = _replayed(replace(day, flights=tuple(copies))), days * len(day)
        seconds[flights] = result.seconds
        figures = (result.fcfs_cost, result.cost, result.displacement, _unproven(result))
        row((flights, result.status, *figures, result.seconds, 1_000 * result.seconds / flights))
    verdict("700 mixed movements on one runway in 15 s", [seconds[700] <= 15])
    slowdown = seconds[2_800] / seconds[700] / 4
    words = f"A flight takes {slowdown:.2f} times as long on a day four times as long."
    verdict("time linear in the day's length", [slowdown <= _MOST_SLOWDOWN], words)


def _disturbed_days() -> None:
    started = time.monotonic()
    with LocalProcesses(2) as executor:
        result = _replayed(
            generate(_DISTURBED), punctuality=300, eta_error=60, runs=100, executor=executor
        )
    seconds = time.monotonic() - started
    header("Over 100 days", "Mean", "From", "To", "90th percentile")
    for figure, spread in result.over_days.items():
        if spread is not None:
            row((figure, spread.mean, spread.low, spread.high, spread.p90))
    words = f"{seconds:.0f} s, with {sum(day.unproven_steps for day in result.days)} steps open."
    verdict("100 disturbed days of 150 flights in 2 minutes", [seconds <= 120], words)
