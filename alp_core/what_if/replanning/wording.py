"""What every comparison of the three ways says: savings, doubts and what was assumed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from alp_core.analysis.decisions import listed
from alp_core.analysis.wording import counted, duration, money
from alp_core.live.spread import Spread
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.scenario import Scenario
from alp_core.what_if.replanning.candidates import (
    freeze_in_force,
    horizon_in_force,
    own_appearances,
)
from alp_core.what_if.replanning.record import Comparison, Row, Way

NOTHING = 0.005  # a cost that is shown as 0.00
_IN_A_SENTENCE: dict[Way, str] = {"fcfs": "FCFS", "live": "replanning", "foresight": "foresight"}


@dataclass(frozen=True)
class Units:
    """Figures in the words of one question."""

    asked: Scenario

    @property
    def clock(self) -> bool:
        return self.asked.instance.clock

    @property
    def fcfs(self) -> str:
        return f"FCFS in {self.asked.settings.fcfs_order} order"

    def money(self, cost: float) -> str:
        return money(cost, self.asked.rules.costs, self.clock)

    def time(self, length: float) -> str:
        return duration(length, self.clock)

    def lasting(self, length: float) -> str:
        """For a sentence, in which a bare number would not read as a time."""
        return self.time(length) + f" time unit{'s' * (length != 1)}" * (not self.clock)

    def roughly(self, length: float) -> str:
        return self.lasting(round(length / 60) * 60 if self.clock and length > 120 else length)

    def shown(self, value: float, figure: str = "cost") -> str:
        return self.money(value) if figure == "cost" else self.time(value)

    def mean(self, spread: Spread, figure: str = "cost") -> str:
        """With its confidence interval, if there were days enough for one."""
        mean = self.shown(spread.mean, figure)
        half = self.shown(0 if spread.high is None else spread.high - spread.mean, figure)
        return mean if half == self.shown(0, figure) else f"{mean} ± {half}"

    def saves(self, saving: Spread, against: str) -> str:
        """As in "saves €9.00 ± €2.00 a day against FCFS"."""
        if abs(saving.mean) < NOTHING:
            return f"saves nothing against {against}"
        doubt = ""
        if saving.low is not None and saving.high is not None and saving.low < 0 < saving.high:
            doubt = ", but it would take more days to be sure"
        if saving.mean > 0:
            return f"saves {self.mean(saving)} a day against {against}{doubt}"
        high = None if saving.low is None else -saving.low
        loss = self.mean(Spread(-saving.mean, None, high, 0))
        return f"costs {loss} a day more than {against}{doubt}"


def what_can_be_had(row: Row, units: Units) -> str:
    """How much of the promised saving replanning gets. It follows "On 2 runways, "."""
    fcfs, live, promised = row.spread("fcfs"), row.saving("live"), row.saving("foresight")
    if (cost := row.spread("live")) is None:
        return "replanning has no plan."
    if fcfs is None or live is None:
        return f"replanning costs {units.mean(cost)} a day. FCFS has no plan to set against it."
    saves = f"replanning {units.saves(live, f'{units.fcfs} ({units.money(fcfs.mean)})')}."
    if promised is None:
        return saves
    if any(map(row.overruns, _IN_A_SENTENCE)) and not 0 <= live.mean <= promised.mean:
        return f"{saves} Flights overran, so foresight is no ceiling here."
    if promised.mean < NOTHING:
        found = "found" if row.unproven_days else "has"
        return f"{saves} Perfect foresight {found} nothing to save."
    promise = units.money(promised.mean)
    unproven = " (not proven best)" * bool(row.unproven_days)
    if live.mean < NOTHING:
        return f"{saves} Perfect foresight{unproven} would save {promise}."
    share = "all" if promised.mean - live.mean < NOTHING else percent(live.mean / promised.mean)
    return f"{saves} That is {share} of the {promise} that perfect foresight{unproven} would save."


def its_price(row: Row, units: Units) -> str:
    live, fcfs = row.spread("live", "worst_delay"), row.spread("fcfs", "worst_delay")
    if live is None or fcfs is None or units.time(live.mean) == units.time(fcfs.mean):
        return ""
    return (
        f"The day's worst delay is then {units.lasting(live.mean)}, against "
        f"{units.time(fcfs.mean)} under FCFS."
    )


def handicap(row: Row, uncertainty: Uncertainty) -> str:
    """Why replanning can lose."""
    loses = (saving := row.saving("live")) is not None and saving.mean <= -NOTHING
    return "FCFS is spared the wrong estimates." * (loses and bool(uncertainty.eta_error))


def percent(share: float) -> str:
    """A part is never rounded up to the whole."""
    return f"{min(share, 0.99) if share < 1 else share:.0%}"


def drawn_days(uncertainty: Uncertainty, days: int, units: Units) -> str:
    if not uncertainty.disturbs:
        return "One day, exactly as in the traffic"
    late, wrong = uncertainty.punctuality, uncertainty.eta_error
    parts = [f"flights about {units.lasting(late)} off their timetable"] * bool(late)
    parts += [f"estimates about {units.lasting(wrong)} off"] * bool(wrong)
    return f"{counted(days, 'day')}, with {' and '.join(parts)}"


def notice(asked: Scenario) -> str:
    """As in "flights appear 40 min ahead, and freeze 10 min ahead"."""
    units, own = Units(asked), own_appearances(asked)
    ahead = f"{units.lasting(asked.live.horizon)} ahead"
    if own == len(asked.instance):
        ahead = f"when the file says (about {units.roughly(horizon_in_force(asked))} ahead)"
    elif own:
        ahead = f"when the file says or else {ahead}"
    freeze = freeze_in_force(asked)
    frozen = f"freeze {units.lasting(freeze)} ahead" if freeze else "never freeze"
    return f"flights appear {ahead} and {frozen}"


def how_far(comparison: Comparison) -> str:
    """For a comparison that is not complete."""
    runs, rows, tried = comparison.uncertainty.runs, len(comparison.rows), len(comparison.tried)
    if rows < tried:
        return f"{rows} of the first day's {tried} replays"
    return f"{comparison.days} of {counted(runs, 'day')}"


def overrun_warning(comparison: Comparison, asked: Scenario) -> str:
    """Empty if every plan kept its limits."""
    rows = comparison.rows

    def ways(row: Row) -> str:
        counts = {name: row.overruns(way) for way, name in _IN_A_SENTENCE.items()}
        parts = [f"{name} on {counted(days, 'day')}" for name, days in counts.items() if days]
        return listed(parts) if parts else ""

    if comparison.subject != "horizon":
        cases = [f"On {row.label}: {ways(row)}." for row in rows if ways(row)]
    else:
        others = sum(bool(row.overruns("live")) for row in rows[1:])
        cases = [f"As things are: {ways(rows[0])}."] * bool(ways(rows[0]))
        cases += [f"Replanning did so at {counted(others, 'point')}, drawn open."] * bool(others)
    limits = "latest times" + " or the cap on delay" * (asked.rules.max_delay is not None)
    if not cases:
        return ""
    return f"Flights overran their {limits}, and those days count in the means. {' '.join(cases)}"


def notes(comparison: Comparison, asked: Scenario) -> Iterator[str]:
    """What is missing or in doubt, and then what was assumed."""
    rows, units, by_horizon = comparison.rows, Units(asked), comparison.subject == "horizon"
    yield from _gaps(rows, units, by_horizon)
    unproven = [row for row in rows[: 1 if by_horizon else None] if row.unproven_days]
    if unproven:
        where = [f"{counted(row.unproven_days, 'day')} on {row.label}" for row in unproven]
        yield (
            f"Foresight is not proven best for {listed(where)}. It is the best plan found in the "
            "time allowed, so the true ceiling on the saving may be higher."
        )
    if steps := sum(day.unproven_steps for row in rows for day in row.days):
        yield f"In {counted(steps, 'step')} of replanning, the plan is the best found, not proven."
    uncertainty = comparison.uncertainty
    drawn = f"{drawn_days(uncertainty, comparison.days, units)}."
    if uncertainty.disturbs:
        drawn += f" Every way and every row gets the same days (seed {uncertainty.seed})."
    if comparison.days > 1:
        drawn += " Figures are means, and ± is the 95% confidence interval."
        drawn += " Nine days in ten are no worse than the 90th-percentile day." * (not by_horizon)
    yield drawn
    aim = ", whatever the objective" * (asked.settings.objective != "cost")
    yield (
        f"FCFS is first come, first served, in {asked.settings.fcfs_order} order. Live replanning "
        f"plans again for each new flight. As things are, {notice(asked)}. Foresight knows the "
        f"whole day. The engine plans both, for the least cost{aim}."
        + " Only replanning suffers from wrong estimates."
        * bool(uncertainty.eta_error)
    )
    if moves := [_moves(row, units) for row in rows[: 1 if by_horizon else None] if _moved(row)]:
        yield (
            "Costs are those of the final times. They leave out displacement, the price of "
            f"changing a time that was given. A day has {'; '.join(moves)}."
        )


def _moved(row: Row) -> bool:
    return row.values("live") is not None and any(day.moves for day in row.days)


def _moves(row: Row, units: Units) -> str:
    moves = counted(max(1, round(fmean(day.moves for day in row.days))), "change")
    return f"{moves} ({units.money(fmean(day.displacement for day in row.days))}) on {row.label}"


def _gaps(rows: Sequence[Row], units: Units, by_horizon: bool) -> Iterator[str]:
    def name(row: Row) -> str:
        if not by_horizon:
            return f"On {row.label}"
        setting = f"a horizon of {units.time(row.horizon)} and a freeze of {units.time(row.freeze)}"
        return "As things are" if row.own else f"With {setting}"

    for place, row in enumerate(rows):
        for way, title in _IN_A_SENTENCE.items():
            lacking = [day for day in row.days if way not in day.plans]
            if way != "live" and ((by_horizon and place) or not any(d.plans for d in lacking)):
                continue
            if lacking:
                who = f"{title} has" if any(day.plans for day in lacking) else "there is"
                some = len(lacking) < len(row.days)
                days = f" on {len(lacking)} of {len(row.days)} days" * some
                cause = f" {lacking[0].obstacle}" * (way == "live")
                yield f"{name(row)}, {who} no plan{days}.{cause}"
