"""How well and how fast the methods solve."""

import time
from dataclasses import replace

from alp_core import Instance, read
from alp_core.analysis.measures import typical_gap
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import standard_table
from alp_core.problem.settings import Settings
from alp_core.sources.generator import Demand, generate
from alp_core.what_if.sweep import sweep
from alp_core.what_if.threshold import Threshold
from benchmarks.baseline import textbook_cp_sat
from benchmarks.measure import COLUMNS, DATA, header, measure, reference, row, verdict

_BASELINE_FACTOR = 20
_HARSH_MIX = {"H": 30, "M": 60, "L": 10}


def _orlib_cases() -> list[tuple[dict[str, str], Instance, int]]:
    return [
        (case, read(DATA / "orlib" / case["file"]), int(case["runways"]))
        for case in reference("orlib")
    ]


def orlib() -> None:
    header("Case", "R", *COLUMNS)
    runs = []
    for case, instance, runways in _orlib_cases():
        runs.append((case, instance, runways, run := measure(instance, runways)))
        row((case["file"], runways, *run.cells))
    seconds = [run.seconds for *_, run in runs]
    right = [
        run.status == "optimal" and abs((run.cost or 0) - float(case["best"])) < 0.005
        for case, *_, run in runs
    ]
    figures = f"{sum(seconds):.1f} s in all, {max(seconds):.2f} s at most."
    verdict(
        "all 49 optimal in 30 s, none over 5 s",
        [*right, sum(seconds) <= 30, max(seconds) <= 5],
        figures,
    )
    first = max(run.first_at or 99.0 for _, instance, _, run in runs if len(instance) == 500)
    verdict("a first schedule for 500 flights in 0.2 s", [first <= 0.2], f"{first:.3f} s at most.")

    header("Case", "R", "Optimum", "Our proof s", "Baseline given s", "Its cost", "Its bound")
    behind = []
    for case, instance, runways, run in runs:
        if case["paper_rf"]:
            cost, bound = textbook_cp_sat(
                instance, runways, given := _BASELINE_FACTOR * run.seconds
            )
            row((case["file"], runways, run.cost, run.seconds, given, cost, bound))
            behind.append(cost is None or cost > float(case["best"]) + 0.005)
    verdict("given 20 times our time, the baseline has not reached our cost", behind)

    began = time.monotonic()
    asked = Scenario("", read(DATA / "orlib" / "airland13.txt"), Rules(), Settings())
    rows = list(sweep(asked, range(1, 6), Threshold()))
    took = time.monotonic() - began
    proven = [each.result.status == "optimal" for each in rows]
    verdict("airland13 swept over 1 to 5 runways in 10 s", [*proven, took <= 10], f"{took:.1f} s.")


def paper_methods() -> None:
    header("Case", "R", "Optimum", "Paper's RF", "Its s", "RF", "s", "RF+FO", "s")
    met = []
    for case, instance, runways in _orlib_cases():
        if case["paper_rf"]:
            rf, both = (measure(instance, runways, method=method) for method in ("rf", "rf-fo"))
            paper = (float(case[name]) for name in ("best", "paper_rf", "paper_rf_seconds"))
            row((case["file"], runways, *paper, rf.cost, rf.seconds, both.cost, both.seconds))
            met.append(both.reaches(case["paper_rf"]) and both.seconds <= 5)
    verdict("RF+FO at or below the paper's RF, in 5 s each", met)

    small = [
        (case, instance, runways)
        for case, instance, runways in _orlib_cases()
        if len(instance) <= 50
    ]
    runs = [(case, measure(instance, runways, method="f5")) for case, instance, runways in small]
    total = sum(run.seconds for _, run in runs)
    proven = [run.status == "optimal" and run.reaches(case["best"]) for case, run in runs]
    figures = f"{total:.1f} s for {len(runs)} cases, a solver process started for each."
    verdict("strengthened F5 on CP-SAT proves airland1-8 in 60 s", [*proven, total <= 60], figures)


def hurried() -> None:
    airland13 = read(DATA / "orlib" / "airland13.txt")
    optimum, fcfs = (measure(airland13, 1, method=name).cost or 0.0 for name in ("auto", "fcfs"))
    header("Method", "Needs s", "Above the optimum %", "Given a third, s", "Above it then %")
    row(("FCFS", None, 100 * (fcfs / optimum - 1), None, None))
    met = []
    for method in ("rf", "rf-fo"):
        whole = measure(airland13, 1, method=method)
        third = measure(airland13, 1, method=method, time_limit=whole.seconds / 3)
        above = [100 * ((run.cost or fcfs) / optimum - 1) for run in (whole, third)]
        row((method, whole.seconds, above[0], third.seconds, above[1]))
        met.append(above[1] <= 10)
    verdict("airland13 within 10 % in a third of the time", met)


def orly() -> None:
    header("List", "R", "Known before", *COLUMNS)
    met = []
    for case in reference("orly"):
        run = measure(
            read(DATA / "orly" / case["file"], separation="classic"), int(case["runways"])
        )
        row((case["file"], case["runways"], f"{case['best']} {case['state']}".strip(), *run.cells))
        if case["state"] == "infeasible":
            met.append(run.status == "infeasible" and run.seconds <= 2)
        elif case["best"]:
            met.append(run.reaches(case["best"]) and case["state"] in ("best found", run.status))
    verdict("every optimum proven, every best found reached, infeasibility proven in 2 s", met)


def _day(flights: int, runways: int, load: float, seed: int, harsh: bool = False) -> Instance:
    """`load` is demand over what the runways could take in random order."""

    def made(rate: float) -> Instance:
        if not harsh:
            return generate(Demand(flights, seed, rate))
        return replace(
            generate(Demand(flights, seed, rate, mix=_HARSH_MIX)),
            separation=standard_table("classic"),
        )

    return made(load * runways * 3_600 / typical_gap(made(30)))


def generated_days() -> None:
    header("Fleet", "R", "Load", "Seed", *COLUMNS)
    days = [(False, runways, load, 11) for runways in (1, 4) for load in (0.6, 0.9, 1.0)]
    days += [
        (False, r, load, seed)
        for r in (2, 3)
        for load in (0.8, 0.9, 0.95, 1.0)
        for seed in (11, 12)
    ]
    days += [(True, r, load, seed) for r in (2, 3) for load in (0.85, 0.95) for seed in (11, 12)]
    busy: list[bool] = []
    saturated: list[bool] = []
    for harsh, runways, load, seed in days:
        run = measure(_day(350, runways, load, seed, harsh), runways, time_limit=10)
        row(("harsh" if harsh else "usual", runways, f"{load:.0%}", seed, *run.cells))
        if runways in (2, 3):
            (busy if load < 1 else saturated).append(run.gap is not None and run.gap <= 0.01)
    verdict("2 or 3 busy runways (80 to 95 %) within 1 % of the bound in 10 s", busy)
    verdict("the same when saturated (100 %)", saturated)


def long_days() -> None:
    header("Flights", *COLUMNS)
    for flights in (1_250, 2_500, 5_000, 10_000, 20_000):
        run = measure(_day(flights, 1, 0.75, 11), 1, time_limit=40)
        row((f"{flights:,}", *run.cells))
        if flights == 5_000:
            met = [run.gap is not None and run.gap <= 0.03, run.peak_mb < 1_024]
    verdict("5,000 flights within 3 % of the bound in 40 s, under 1 GB", met)
