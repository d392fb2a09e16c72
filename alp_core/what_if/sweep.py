"""How many runways are needed: the same traffic on each number of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from alp_core.analysis.decisions import listed
from alp_core.analysis.measures import Measures, measure
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.analysis.wording import counted, duration, money, verdict
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_core.solve import solve_with
from alp_core.what_if.threshold import Keeping, Threshold, in_brief, keeping


@dataclass(frozen=True)
class SweepRow:
    result: Result
    measures: Measures | None
    baseline: Baseline | None
    baseline_measures: Measures | None
    extra_runway_saves: float | None  # against the row with one runway fewer, if both fit
    keeping: Keeping

    def to_dict(self) -> dict[str, Any]:
        fcfs = None
        if self.baseline is not None and self.baseline_measures is not None:
            schedule = self.baseline.schedule
            fcfs = {"order": self.baseline.order, "cost": round(schedule.cost, 9)}
            fcfs |= {"overrun": schedule.overrun, **asdict(self.baseline_measures)}
        return {
            **self.result.to_dict(),
            "measures": self.measures and asdict(self.measures),
            "fcfs": fcfs,
            "extra_runway_saves": self.extra_runway_saves,
            "meets_delay": self.keeping.possible,
            "within_delay": self.keeping.to_dict(self.result),
        }


def solve_on(runways: int, asked: Scenario, stop: Callable[[], bool]) -> Result:
    """Solve with another number of runways. A pin to one that is not there cannot be kept."""
    rules, settings = asked.rules.with_runways(runways), asked.settings
    if lost := [pin for pin in rules.pins if int(pin.runway or 0) > runways]:
        note = f"Flight {lost[0].flight} is pinned to runway {lost[0].runway}."
        return Result("infeasible", settings.method, None, runways, None, None, 0.0, (note,))
    return solve_with(asked.instance, rules, settings, stop)


def sweep(
    asked: Scenario,
    counts: Iterable[int],
    threshold: Threshold,
    stop: Callable[[], bool] = lambda: False,
    solved: Iterable[Result] = (),
) -> Iterator[SweepRow]:
    """The time limit holds for each row, and again for its threshold.

    `solved` are results of an earlier sweep, which are judged anew but not solved again.
    """
    results = {result.runways: result for result in solved}
    costs: dict[int, float] = {}
    kept: list[Schedule] = []  # a plan for fewer runways is one for more
    for runways in counts:
        rules = asked.rules.with_runways(runways)
        result = results.get(runways) or solve_on(runways, asked, stop)
        baseline = None
        if all(int(pin.runway or 0) <= runways for pin in rules.pins):
            baseline = fcfs_baseline(asked.instance, rules, asked.settings.fcfs_order, False)
        if result.cost is not None and result.status != "overrun":
            costs[runways] = result.cost
        comparable = {runways, runways - 1} <= costs.keys()
        known = [*kept[-1:], *([baseline.schedule] if baseline else [])]
        answer = keeping(threshold, replace(asked, rules=rules), result, known, stop)
        kept += [answer.schedule] if answer.schedule else []
        yield SweepRow(
            result,
            measure(result.schedule) if result.schedule else None,
            baseline,
            measure(baseline.schedule) if baseline else None,
            round(costs[runways - 1] - costs[runways], 9) if comparable else None,
            answer,
        )
        if stop():
            return


def sweep_table(rows: Sequence[SweepRow], clock: bool) -> list[dict[str, Any]]:
    """The what-if table, under the headings that users see."""
    unit = " (s)" if clock else ""
    table = []
    for row in rows:
        line: dict[str, Any] = {"Runways": row.result.runways, "Status": verdict(row.result)}
        line |= {"Cost": row.result.cost, "Extra runway saves": row.extra_runway_saves}
        line["Can keep the delay"] = in_brief(
            row.keeping.possible, row.keeping.extra_cost(row.result)
        )
        own, fcfs = row.measures, row.baseline_measures
        first_come = row.baseline and row.baseline.schedule
        table.append(
            line
            | {
                f"Mean delay{unit}": own and round(own.mean_delay, 1),
                f"Worst delay{unit}": own and own.worst_delay,
                "Over 5 min": own and own.over_5_minutes,
                "Over 15 min": own and own.over_15_minutes,
                "Utilisation (%)": own and round(100 * own.utilisation),
                "FCFS cost": first_come and first_come.cost,
                f"FCFS mean delay{unit}": fcfs and round(fcfs.mean_delay, 1),
                f"FCFS worst delay{unit}": fcfs and fcfs.worst_delay,
                "FCFS fits": first_come and ("No" if first_come.overrun else "Yes"),
            }
        )
    return table


def fewest_runways(rows: Sequence[SweepRow], clock: bool) -> str:
    """Sentences that answer the question: how many, at what cost, and how sure that is."""
    rows = sorted(rows, key=lambda row: row.result.runways)
    goal = rows[0].keeping.threshold.words(clock)
    fewest = next((row for row in rows if row.keeping.possible), None)
    fewer = [row for row in rows if fewest is None or row.result.runways < fewest.result.runways]
    # What is impossible on some runways is impossible on fewer.
    ruled_out = max(
        (row.result.runways for row in fewer if row.keeping.possible is False), default=0
    )
    doubtful = [str(row.result.runways) for row in fewer if row.result.runways > ruled_out]
    if fewest is not None:
        opening = (
            f"{counted(fewest.result.runways, 'runway')}: the fewest tried that can keep {goal}."
        )
        sentences = [opening]
    else:
        able = "was shown to" if doubtful else "can"
        sentences = [f"None of the runway counts tried {able} keep {goal}."]
    if ruled_out:
        sentences.append(f"It is proven that no plan on {counted(ruled_out, 'runway')} can.")
    if doubtful:
        sentences.append(f"On {listed(doubtful)}, neither a plan nor a proof was found in time.")
    if fewest is not None:
        sentences.append(_price(fewest, clock))
    return " ".join(sentences)


def _price(row: SweepRow, clock: bool) -> str:
    kept, result, threshold = row.keeping, row.result, row.keeping.threshold
    assert kept.schedule is not None
    extra, cost = kept.extra_cost(result), money(kept.schedule.cost)
    if extra is None or result.schedule is None:
        return f"A plan that keeps it on {result.runways} costs {cost}."
    usual = "the cheapest plan" if result.status == "optimal" else "the plan in the table"
    reached = duration(threshold.reached_by(result.schedule), clock)
    if threshold.kept_by(result.schedule):
        return f"Keeping it on {result.runways} costs nothing extra: in {usual} it is {reached}."
    if extra == 0:
        return f"Keeping it on {result.runways} costs nothing extra: a plan for {cost} does."
    if reached == duration(threshold.limit, clock):
        reached = "just above that"
    share = f" ({extra / result.cost:.1%})" if result.cost and extra > result.cost / 1_000 else ""
    floor = "" if kept.is_cheapest else f" (no way can cost less than {money(kept.bound)})"
    return (
        f"Keeping it on {result.runways} costs {cost}{floor}. That is {money(extra)}{share} more "
        f"than {usual}, whose {threshold.delay} delay is {reached}."
    )
