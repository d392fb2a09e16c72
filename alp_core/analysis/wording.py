"""Results in plain words, the same in the terminal, the dashboard and the report."""

from collections.abc import Iterable
from itertools import compress

from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.measures import measure
from alp_core.analysis.saving import Baseline
from alp_core.problem.clock import duration as duration
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.instance import Flight, Instance
from alp_core.problem.result import Result
from alp_core.problem.schedule import Schedule

DISCLAIMER = "A planning and teaching aid, not for operational separation."
CEILING = "Take the saving as a ceiling: it assumes that the whole day is known."


def money(cost: float | None, costs: str = "file", clock: bool = True) -> str:
    """A cost with the unit that `Rules.costs` gives it. Without a clock, delay has none."""
    if cost is None:
        return "–"
    cost = round(float(cost), 2) + 0.0
    if costs == "euro":
        return f"{'-' * (cost < 0)}€{abs(cost):,.2f}"
    if costs == "delay":
        return f"{plain_number(cost):,}" + " s" * clock
    return f"{cost:,.2f}"


def money_in(schedule: Schedule, cost: float | None) -> str:
    """A cost in the unit of that plan."""
    return money(cost, schedule.rules.costs, schedule.instance.clock)


def own_unit(schedule: Schedule) -> str:
    """To follow a cost that `money` can give no unit."""
    instance = schedule.instance
    if cost_unit(schedule.rules.costs, instance.clock):
        return ""
    rates = {(each.early_cost, each.late_cost, bool(each.late_steps)) for each in instance.flights}
    if instance.clock and rates == {(1, 1, False)}:
        return " (seconds early or late)"
    return " (in the file's own unit)"


def cost_unit(costs: str, clock: bool = True) -> str:
    """To follow the title of a column or an axis whose figures are bare."""
    return {"euro": " (€)", "delay": " (s of delay)" * clock}.get(costs, "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def kilograms(mass: float | None) -> str:
    return "–" if mass is None else f"{mass:,.0f} kg"


def capitalised(text: str) -> str:
    """Unlike str.capitalize, it leaves callsigns alone."""
    return text[:1].upper() + text[1:]


def movement(instance: Instance) -> str:
    return "movement" if instance.has_departures else "landing"


def operations(arrivals: int, departures: int) -> str:
    counts = {"arrival": arrivals, "departure": departures}
    return " and ".join(counted(number, noun) for noun, number in counts.items() if number)


def to_land(flights: Iterable[Flight]) -> str:
    """The verb for what these flights do."""
    return " or ".join(sorted({"take off" if flight.departs else "land" for flight in flights}))


def aim(objective: str, instance: Instance) -> str:
    """What an objective makes least before the cost."""
    if objective == "throughput":
        return f"the earliest last {movement(instance)}"
    return "the least worst delay" if objective == "worst-delay" else "the least cost"


def limits_passed(schedule: Schedule) -> tuple[bool, bool]:
    """Whether a plan passes flights' own latest times, and whether it passes the cap on delay."""
    cap, instance = schedule.rules.max_delay, schedule.instance
    late = [
        (instance.flights[index], schedule.times[index])
        for violation in schedule.violations
        if violation.kind == "overrun"
        for index in map(instance.index_of.__getitem__, violation.flights)
    ]
    past_cap = cap is not None and any(time > flight.target + cap for flight, time in late)
    return not past_cap or any(time > flight.latest for flight, time in late), past_cap


def overrun_clause(schedule: Schedule) -> str:
    """What a plan that overruns does, as in "FCFS itself …"."""
    verb = "holds" if schedule.instance.has_departures else "lands"
    faults = (f"{verb} flights past their latest times", "breaks the cap on delay")
    return " and ".join(compress(faults, limits_passed(schedule)))


def verdict(result: Result) -> str:
    """A few words on how sure the result is."""
    if result.status == "feasible" and result.gap is not None:
        return f"Within {max(result.gap, 0.0001):.2%}"
    if result.status == "overrun" and result.schedule and not limits_passed(result.schedule)[0]:
        return "Past the cap"
    return {
        "optimal": "Proven optimal",
        "feasible": "Not proven",
        "overrun": "Past latest times",
        "infeasible": "Nothing fits",
        "unknown": "No plan found",
    }[result.status]


def status_sentence(result: Result, objective: str = "cost") -> str:
    if result.status == "infeasible":
        return "Proven infeasible: no plan keeps every window and rule."
    if (schedule := result.schedule) is None:
        ended = "before it was stopped" if result.stopped else "in the time allowed"
        return f"No plan was found {ended}, and no proof that there is none."
    if result.status == "overrun":
        late = counted(sum(each.kind == "overrun" for each in schedule.violations), "flight")
        total = duration(schedule.overrun, schedule.instance.clock)
        limits = compress(("the latest time", "the cap on delay"), limits_passed(schedule))
        return f"Separated, but past {' or '.join(limits)} for {late}, by {total} in all."
    if result.status == "optimal":
        sooner = f"has an earlier last {movement(schedule.instance)}"
        better = {"worst-delay": "has a smaller worst delay", "throughput": sooner}.get(objective)
        first = f"{better}, and none that matches it " if better else ""
        return f"Proven optimal: no valid plan {first}costs less."
    if result.bound is None:
        return "Valid, with no proof of how far from the best it is."
    unproven = "stopped before a proof" if result.stopped else "not proven best"
    rivals = "" if objective == "cost" else f" with {aim(objective, schedule.instance)}"
    bound = money_in(schedule, result.bound)
    return f"Valid, but {unproven}. No plan{rivals} can cost less than {bound}."


def saving_sentence(result: Result, baseline: Baseline | None) -> str:
    if baseline is None:
        return "FCFS cannot keep these rules, so there is no baseline."
    saving, share = baseline.saving(result) or 0.0, baseline.share_saved(result)
    fcfs = baseline.schedule
    against = f"{baseline.name} ({money_in(fcfs, fcfs.cost)})"
    if fcfs.overrun:
        against += f", which itself {overrun_clause(fcfs)}"
    if abs(saving) < 0.005:
        return f"Costs the same as {against}."
    amount = money_in(fcfs, abs(saving)) + ("" if share is None else f" ({abs(share):.1%})")
    return (
        f"Saves {amount} against {against}."
        if saving > 0
        else f"Costs {amount} more than {against}."
    )


def split_sentence(result: Result, baseline: Baseline | None) -> str | None:
    if baseline is None or not (split := baseline.split(result)) or sum(split) < 0.005:
        return None
    if split[1] < 0.005:
        return "Retiming that order saves as much, with no other order or runways."
    retiming, resequencing = (money_in(baseline.schedule, part) for part in split)
    return (
        f"Retiming that order saves {retiming}; resequencing (another order or other runways) "
        f"saves {resequencing} more."
    )


def objective_figure(schedule: Schedule, objective: str) -> str:
    """The time of the last movement, or else the worst delay."""
    if objective == "throughput":
        return format_time(max(schedule.times), schedule.instance.clock)
    return duration(measure(schedule).worst_delay, schedule.instance.clock)


def objective_sentence(schedule: Schedule, baseline: Baseline | None, objective: str) -> str:
    """What was put before the cost, with the plan's figure for it beside FCFS's."""
    first, own = aim(objective, schedule.instance), objective_figure(schedule, objective)
    if baseline is not None:
        own += f", against {objective_figure(baseline.schedule, objective)} under {baseline.name}"
    return f"{capitalised(first)} comes before the cost. This plan's is {own}."


def fuel_sentence(schedule: Schedule, baseline: Baseline | None) -> str | None:
    """None where times are not seconds."""

    def burnt(plan: Schedule) -> tuple[str, str]:
        measures = measure(plan)
        return kilograms(measures.fuel_kg), kilograms(measures.co2_kg)

    if not in_seconds(schedule.instance):
        return None
    own = "The delay burns about {} of fuel and gives {} of CO₂".format(*burnt(schedule))
    if baseline is None:
        return f"{own}."
    return f"{own}, against {' and '.join(burnt(baseline.schedule))} under {baseline.name}."
