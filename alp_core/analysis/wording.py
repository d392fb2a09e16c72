"""Results in plain words, the same in the terminal, the dashboard and the report."""

from alp_core.analysis.saving import Baseline
from alp_core.problem.clock import plain_number
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule

DISCLAIMER = "A planning and teaching aid, not for operational separation."


def money(cost: float | None, costs: str = "file", clock: bool = True) -> str:
    """A cost with the unit that `Rules.costs` gives it. Without a clock, delay has none."""
    if cost is None:
        return "–"
    cost = round(cost, 2) + 0.0
    if costs == "euro":
        return f"{'-' * (cost < 0)}€{abs(cost):,.2f}"
    if costs == "delay":
        return f"{plain_number(cost):,}" + " s" * clock
    return f"{cost:,.2f}"


def money_in(schedule: Schedule, cost: float | None) -> str:
    """A cost in the unit of that plan."""
    return money(cost, schedule.rules.costs, schedule.instance.clock)


def cost_unit(costs: str, clock: bool = True) -> str:
    """To follow the title of a column or an axis whose figures are bare."""
    return {"euro": " (€)", "delay": " (s of delay)" * clock}.get(costs, "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def duration(length: float, clock: bool) -> str:
    """Minutes and seconds for clock times; a plain number in a file's own unit."""
    if not clock:
        return f"{plain_number(round(length, 1)):,}"
    minutes, seconds = divmod(round(abs(length)), 60)
    parts = [f"{minutes} min"] * bool(minutes) + [f"{seconds} s"] * bool(seconds or not minutes)
    return "−" * bool(length <= -0.5) + " ".join(parts)


def verdict(result: Result) -> str:
    """A few words on how sure the result is."""
    if result.status == "feasible" and result.gap is not None:
        return f"Within {max(result.gap, 0.0001):.2%}"
    return {
        "optimal": "Proven optimal",
        "feasible": "Not proven",
        "overrun": "Past latest times",
        "infeasible": "Nothing fits",
        "unknown": "No plan found",
    }[result.status]


def status_sentence(result: Result) -> str:
    ended = "before it was stopped" if result.stopped else "in the time allowed"
    if result.status == "overrun" and (schedule := result.schedule) is not None:
        late = sum(violation.kind == "overrun" for violation in schedule.violations)
        total = duration(schedule.overrun, schedule.instance.clock)
        return (
            f"Separated, but past the latest time for {counted(late, 'flight')}, by {total} in all."
        )
    if result.status == "feasible" and result.bound is not None:
        unproven = "stopped before a proof" if result.stopped else "not proven best"
        return f"Valid, but {unproven}. No plan can cost less than {money(result.bound)}."
    return {
        "optimal": "Proven optimal: no valid plan costs less.",
        "feasible": "Valid, with no proof of how far from the best it is.",
        "infeasible": "Proven infeasible: no plan keeps every window and rule.",
    }.get(result.status, f"No plan was found {ended}, and no proof that there is none.")


def saving_sentence(result: Result, baseline: Baseline | None) -> str:
    if baseline is None:
        return "FCFS cannot keep these rules, so there is no baseline."
    saving, share = baseline.saving(result) or 0.0, baseline.share_saved(result)
    against = f"{baseline.name} ({money(baseline.schedule.cost)})"
    if baseline.schedule.overrun:
        against += ", which itself lands flights past their latest times"
    if abs(saving) < 0.005:
        return f"Costs the same as {against}."
    amount = money(abs(saving)) + ("" if share is None else f" ({abs(share):.1%})")
    return (
        f"Saves {amount} against {against}."
        if saving > 0
        else f"Costs {amount} more than {against}."
    )


def split_sentence(result: Result, baseline: Baseline | None) -> str | None:
    split = baseline and baseline.split(result)
    if not split or sum(split) < 0.005:
        return None
    return (
        f"Retiming that order saves {money(split[0])}; resequencing (another order or other "
        f"runways) saves {money(split[1])} more."
    )
