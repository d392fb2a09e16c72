"""What the user's actions did to a live day, in words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from alp_core.analysis.wording import counted, duration, money
from alp_core.live.actions import title_of
from alp_core.live.tape import Tape
from alp_core.problem.schedule import Landing

_MOST_NAMED = 4


@dataclass(frozen=True)
class Outcome:
    """Of one action, on the flights known at its moment. The largest of `moves` comes first."""

    time: float
    title: str
    cost: float
    moves: tuple[str, ...]


def outcomes(tape: Tape) -> Iterator[Outcome]:
    traffic, rules = tape.traffic, tape.question.rules
    plan: dict[str, Landing] = {}

    def cost(landing: Landing | None) -> float:
        return traffic.flights[traffic.index_of[landing.id]].cost_at(landing.time) if landing else 0

    for update in tape.updates:
        if update.action is not None:
            extra = math.fsum(cost(now) - cost(plan.get(now.id)) for now in update.landings)
            moved = [(plan[now.id], now) for now in update.landings if now.id in plan]
            moved.sort(key=lambda pair: -abs(pair[1].time - pair[0].time))
            moves = tuple(_move(before, now, traffic.clock) for before, now in moved)
            yield Outcome(update.time, title_of(update.action, rules, traffic.clock), extra, moves)
        plan |= {landing.id: landing for landing in update.landings}


def _move(before: Landing, now: Landing, clock: bool) -> str:
    later = now.time - before.time
    when = f" {'+' if later > 0 else '−'}{duration(abs(later), clock)}" * bool(later)
    return now.id + when + f" to runway {now.runway_name}" * (now.runway != before.runway)


def priced(tape: Tape, cost: float) -> str:
    return money(cost, tape.question.rules.costs, tape.traffic.clock)


def action_sentence(tape: Tape, without: Tape | None) -> str:
    """Of the last action. `without` is the day as it was before that."""
    *_, last = outcomes(tape)
    at_once = _change(tape, last.cost)
    words = f"{last.title} {at_once} at once"
    if tape.flown and without and without.flown:
        whole = _change(tape, tape.flown.cost - without.flown.cost)
        words = f"{last.title} {whole}" if whole == at_once else f"{words}, and {whole} in the end"
    if not last.moves:
        return f"{words}. Nobody moved."
    more = f" and {len(last.moves) - _MOST_NAMED:,} more" * (len(last.moves) > _MOST_NAMED)
    named = ", ".join(last.moves[:_MOST_NAMED])
    return f"{words}. {counted(len(last.moves), 'flight')} moved: {named}{more}."


def _change(tape: Tape, extra: float) -> str:
    if abs(extra) < 0.005:
        return "costs nothing"
    return f"{'costs' if extra > 0 else 'saves'} {priced(tape, abs(extra))}"


def verdict(tape: Tape, untouched: Tape | None) -> str:
    """For the end of the day; empty until what it compares is known."""
    if tape.flown is None or untouched is None or untouched.flown is None:
        return ""
    cost, plain_cost = tape.flown.cost, untouched.flown.cost
    if tape.effects:
        extra = cost - plain_cost
        against = "the same as"
        if abs(extra) >= 0.005:
            against = f"{priced(tape, abs(extra))} {'more' if extra > 0 else 'less'} than"
        return (
            f"With {counted(len(tape.effects), 'action')}, your day cost {priced(tape, cost)}: "
            f"{against} the untouched day ({priced(tape, plain_cost)})."
        )
    words = f"Replanning as flights appeared cost {priced(tape, cost)}"
    if (fcfs := untouched.fcfs) is None or not fcfs.cost:
        return f"{words}."
    words += f", {_share(cost, fcfs.cost)} FCFS ({priced(tape, fcfs.cost)})."
    if (best := untouched.foresight) is None:
        return words
    return f"{words} Knowing the whole day, it would have been {_share(best.cost, fcfs.cost)} FCFS."


def _share(cost: float, fcfs: float) -> str:
    return f"{abs(1 - cost / fcfs):.0%} {'less' if cost <= fcfs else 'more'} than"
