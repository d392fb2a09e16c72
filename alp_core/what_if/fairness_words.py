"""The price of fairness as a table, and as the sentences that answer its question."""

from typing import Any

from alp_core.analysis.measures import measure
from alp_core.analysis.wording import cost_unit, duration, money_in, status_sentence
from alp_core.what_if.cells import Lasting
from alp_core.what_if.fairness import Curve, Point

_HALF_A_CENT = 0.005


def fairness_table(curve: Curve) -> list[dict[str, Any]]:
    table = []
    for point in curve.points:
        clock, measures = point.schedule.instance.clock, measure(point.schedule)
        currency = cost_unit(point.schedule.rules.costs, clock)
        cheapest, gap = curve.points[-1].cost, 1 - point.bound / (point.cost or 1)
        table.append(
            {
                "Cap on delay": Lasting.of(point.cap, clock),
                "Status": "Proven optimal" if point.proven else f"Within {max(gap, 0.0001):.2%}",
                f"Cost{currency}": point.cost,
                f"Extra cost{currency}": curve.extra_cost(point),
                "Extra (%)": round(100 * curve.extra_cost(point) / cheapest, 1)
                if cheapest
                else None,
                "Mean delay": Lasting.of(measures.mean_delay, clock),
                "Worst delay": Lasting.of(measures.worst_delay, clock),
            }
        )
    return table


def price_of_fairness(curve: Curve) -> str:
    """What the fairest plan costs, what is nearly as fair for less, and how FCFS compares."""
    if not curve.points:
        return f"There is no curve without a plan. {status_sentence(curve.uncapped)}"
    sentences = [_whole_way(curve), _bargain(curve), _own_cap(curve), _against_fcfs(curve)]
    if not all(point.proven for point in curve.points):
        sentences.append("Not every cost is proven least; a longer time limit may lower them.")
    return " ".join(filter(None, sentences))


def _cap(point: Point) -> str:
    return duration(point.cap, point.schedule.instance.clock)


def _price(curve: Curve, point: Point) -> str:
    extra, cheapest = curve.extra_cost(point), curve.points[-1].cost
    if extra < _HALF_A_CENT:
        return "nothing extra"
    share = f" ({extra / cheapest:.1%})" if cheapest and extra > cheapest / 1_000 else ""
    return f"{money_in(point.schedule, extra)}{share} more"


def _whole_way(curve: Curve) -> str:
    fairest, cheapest = curve.points[0], curve.points[-1]
    plan = f"cheapest plan{' found' * (not cheapest.proven)}"
    plan += f" ({money_in(cheapest.schedule, cheapest.cost)})"
    if fairest is cheapest and curve.least_proven:
        held = f"none has a worst delay below its {_cap(cheapest)}"
        return f"Fairness is free here: the {plan} is also the fairest, as " + (
            f"{held}." if cheapest.cap else "it delays nobody."
        )
    opening = f"The {plan} holds one flight for {_cap(cheapest)}."
    if fairest is cheapest:
        return f"{opening} No fairer one has been found."
    least = "the least possible" if curve.least_proven else "the least found"
    return f"{opening} Cutting that to {_cap(fairest)}, {least}, costs {_price(curve, fairest)}."


def _bargain(curve: Curve) -> str | None:
    """The point that lies furthest below the straight line between the ends."""
    fairest, cheapest = curve.points[0], curve.points[-1]
    if len(curve.points) < 3 or (whole := curve.extra_cost(fairest)) < _HALF_A_CENT:
        return None

    def advantage(point: Point) -> float:
        cut = (cheapest.cap - point.cap) / (cheapest.cap - fairest.cap)
        return cut - curve.extra_cost(point) / whole

    best = max(curve.points[1:-1], key=advantage)
    if advantage(best) <= 0 or best.cap == curve.own_cap:
        return None
    return f"A cap of {_cap(best)} costs {_price(curve, best)}."


def _own_cap(curve: Curve) -> str | None:
    if curve.own_cap is None:
        return None
    yours = f"your cap of {duration(curve.own_cap, curve.points[0].schedule.instance.clock)}"
    if (point := curve.at(curve.own_cap)) is None:
        return f"No plan {'can' if curve.least_proven else 'was found to'} keep {yours}."
    if point.cap < curve.own_cap and point is not curve.points[-1]:  # it is yet to be solved
        return None
    return f"Keeping {yours} costs {_price(curve, point)}."


def _against_fcfs(curve: Curve) -> str | None:
    if curve.baseline is None:
        return None
    name, first_come = curve.baseline.name, curve.baseline.schedule
    worst = measure(first_come).worst_delay
    facts = f"{name} holds one for {duration(worst, first_come.instance.clock)}"
    if first_come.overrun:
        return f"{facts}, and passes latest times."
    point = curve.at(worst)
    if point is None or first_come.cost - point.cost < _HALF_A_CENT:
        return None
    saving = money_in(first_come, first_come.cost - point.cost)
    return f"{facts}; a plan that holds none for longer saves {saving} against it."
