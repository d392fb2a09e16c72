"""How many runways are needed: the same traffic on each number of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from alp_core.analysis.measures import Measures, measure
from alp_core.analysis.saving import Baseline, fcfs_baseline
from alp_core.analysis.wording import counted, duration, verdict
from alp_core.problem.instance import Instance
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with

DELAYS = ("mean", "worst")


@dataclass(frozen=True)
class SweepRow:
    result: Result
    measures: Measures | None
    baseline: Baseline | None
    baseline_measures: Measures | None
    extra_runway_saves: float | None  # against the row with one runway fewer, if both fit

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
        }


def solve_on(
    runways: int, instance: Instance, rules: Rules, settings: Settings, stop: Callable[[], bool]
) -> Result:
    """Solve with another number of runways. A pin to one that is not there cannot be kept."""
    if lost := [pin for pin in rules.pins if (pin.runway or 0) > runways]:
        note = f"Flight {lost[0].flight} is pinned to runway {lost[0].runway}."
        return Result("infeasible", settings.method, None, runways, None, None, 0.0, (note,))
    return solve_with(instance, rules.with_runways(runways), settings, stop)


def sweep(
    instance: Instance,
    rules: Rules,
    settings: Settings,
    counts: Iterable[int],
    stop: Callable[[], bool] = lambda: False,
) -> Iterator[SweepRow]:
    """The time limit holds for each row."""
    costs: dict[int, float] = {}
    for runways in counts:
        result = solve_on(runways, instance, rules, settings, stop)
        baseline = None
        if all((pin.runway or 0) <= runways for pin in rules.pins):
            baseline = fcfs_baseline(
                instance, rules.with_runways(runways), settings.fcfs_order, False
            )
        if result.cost is not None and result.status != "overrun":
            costs[runways] = result.cost
        comparable = {runways, runways - 1} <= costs.keys()
        yield SweepRow(
            result,
            measure(result.schedule) if result.schedule else None,
            baseline,
            measure(baseline.schedule) if baseline else None,
            round(costs[runways - 1] - costs[runways], 9) if comparable else None,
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


def fewest_runways(rows: Sequence[SweepRow], delay: str, threshold: float, clock: bool) -> str:
    """A sentence that answers the question. `delay` is "mean" or "worst"."""
    goal = f"the {delay} delay within {duration(threshold, clock)}"
    doubtful = []
    for row in sorted(rows, key=lambda row: row.result.runways):
        result = row.result
        reached = getattr(row.measures, f"{delay}_delay", None)
        if reached is not None and reached <= threshold and result.status != "overrun":
            answer = (
                f"{counted(result.runways, 'runway')}: the fewest tried whose plan keeps {goal} "
                f"(it is {duration(reached, clock)})."
            )
            break
        if result.status not in ("optimal", "infeasible"):
            doubtful.append(str(result.runways))
    else:
        answer = f"None of the runway counts tried has a plan that keeps {goal}."
    doubt = f" The result for {' and '.join(doubtful)} is not proven best, so fewer may do."
    return answer + doubt * bool(doubtful)
