"""A sweep as a table, and as the sentences that answer its question."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from alp_core.analysis.decisions import listed
from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.wording import cost_unit, counted, duration, money_in, verdict
from alp_core.problem.airport import Airport
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.rules import Rules
from alp_core.what_if.cells import Lasting
from alp_core.what_if.sweep import SweepRow
from alp_core.what_if.threshold import in_brief


def sweep_table(
    rows: Sequence[SweepRow], clock: bool, costs: str, with_fcfs: bool = True
) -> list[dict[str, Any]]:
    """Under the headings that users see. Beside its charts, it can do without FCFS."""
    currency = cost_unit(costs, clock)
    plans = (plan for row in rows if (plan := row.result.schedule))
    with_minutes, table = any(in_seconds(plan.instance) for plan in plans), []
    for row in rows:
        line: dict[str, Any] = {"Layout": row.layout} if row.layout else {}
        line |= {"Runways": row.result.runways, "Status": verdict(row.result)}
        line[f"Cost{currency}"] = row.result.cost
        if not row.layout:
            line[f"Extra runway saves{currency}"] = row.extra_runway_saves
        extra = row.keeping.extra_cost(row.result)
        line["Can keep the delay"] = in_brief(row.keeping.possible, extra, costs, clock)
        own, fcfs = row.measures, row.baseline_measures
        first_come = row.baseline and row.baseline.schedule
        line |= {
            "Mean delay": own and Lasting.of(own.mean_delay, clock),
            "Worst delay": own and Lasting.of(own.worst_delay, clock),
        }
        if with_minutes:
            line["Over 5 min"] = own and own.over_5_minutes
            line["Over 15 min"] = own and own.over_15_minutes
        line["Utilisation (%)"] = own and round(100 * own.utilisation)
        if with_fcfs:
            line |= {
                f"FCFS cost{currency}": first_come and first_come.cost,
                "FCFS mean delay": fcfs and Lasting.of(fcfs.mean_delay, clock),
                "FCFS worst delay": fcfs and Lasting.of(fcfs.worst_delay, clock),
                "FCFS fits": first_come and ("No" if first_come.overrun else "Yes"),
            }
        table.append(line)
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
    doubtful = [row for row in fewer if row.result.runways > ruled_out]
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
        sentences.append(_left_open(doubtful))
    if fewest is not None:
        sentences.append(_price(fewest, f"on {counted(fewest.result.runways, 'runway')}", clock))
    return " ".join(sentences)


def smallest_layout(rows: Sequence[SweepRow], clock: bool) -> str:
    """The same for layouts. Size is the number of runways, so several may be the smallest."""
    goal = rows[0].keeping.threshold.words(clock)
    fewest = min((row.result.runways for row in rows if row.keeping.possible), default=MAX_RUNWAYS)
    able, unable, doubtful = (
        [row for row in rows if row.keeping.possible is answer and row.result.runways <= fewest]
        for answer in (True, False, None)
    )
    if not able:
        shown = "was shown to" if doubtful else "can"
        sentences = [f"None of the layouts tried {shown} keep {goal}."]
    else:
        names, size = listed([row.label for row in able]), counted(fewest, "runway")
        layout = "layout" if len(able) == 1 else "layouts"
        sentences = [f"{names}: the smallest {layout} tried ({size}) that can keep {goal}."]
    if unable:
        sentences.append(f"It is proven that {listed([row.label for row in unable])} cannot.")
    if doubtful:
        sentences.append(_left_open(doubtful))
    if len(able) == 1:
        sentences.append(_price(able[0], "there", clock))
    elif able:
        plans = [(row.label, plan) for row in able if (plan := row.keeping.schedule)]
        plans.sort(key=lambda each: each[1].cost)
        prices = [f"{money_in(plan, plan.cost)} on {name}" for name, plan in plans]
        found = " found" * (not all(row.keeping.is_cheapest for row in able))
        sentences.append(f"The cheapest plan{found} that keeps it costs {listed(prices)}.")
    return " ".join(sentences)


def what_counts_mean(airport: Airport) -> str:
    return (
        f"A count takes the airport's runways in order ({', '.join(airport.names)}). "
        "Any beyond them take all traffic and hold up no other."
    )


def unlike_margins(rules: Rules, layouts: Iterable[Airport]) -> str | None:
    """A warning for where a layout's own buffer or rate may decide the comparison."""
    in_force = [rules.with_airport(airport).layout for airport in layouts]
    if len({(each.buffer, each.rate) for each in in_force}) < 2:
        return None
    return (
        "These layouts differ in their buffer or landing rate, as well as in their runways. "
        "Set both yourself to compare the runways alone."
    )


def _left_open(rows: Sequence[SweepRow]) -> str:
    labels = listed([row.label for row in rows])
    return f"On {labels}, neither a plan nor a proof was found in time."


def _price(row: SweepRow, where: str, clock: bool) -> str:
    kept, result, threshold = row.keeping, row.result, row.keeping.threshold
    assert kept.schedule is not None
    money = partial(money_in, kept.schedule)
    extra, cost = kept.extra_cost(result), money(kept.schedule.cost)
    floor = "" if kept.is_cheapest else f" (no way can cost less than {money(kept.bound)})"
    if extra is None or result.schedule is None:
        return f"A plan that keeps it {where} costs {cost}."
    if not kept.against_cheapest:
        return f"Keeping it {where} costs {cost}{floor}."
    usual = "the cheapest plan" if result.status == "optimal" else "the plan in the table"
    reached = duration(threshold.reached_by(result.schedule), clock)
    if threshold.kept_by(result.schedule):
        has = f"has a {threshold.delay} delay of {reached}"
        return f"Keeping it {where} costs nothing extra: {usual} ({cost}) {has}."
    if extra == 0:
        return f"Keeping it {where} costs nothing extra: a plan for {cost} does."
    if reached == duration(threshold.limit, clock):
        reached = "just above that"
    share = f" ({extra / result.cost:.1%})" if result.cost and extra > result.cost / 1_000 else ""
    return (
        f"Keeping it {where} costs {cost}{floor}. That is {money(extra)}{share} more "
        f"than {usual}, whose {threshold.delay} delay is {reached}."
    )
