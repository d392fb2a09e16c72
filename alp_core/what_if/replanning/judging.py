"""Plan the same drawn days three ways, for each candidate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from alp_core.analysis.measures import measure
from alp_core.analysis.saving import fcfs_baseline
from alp_core.live.question import Question
from alp_core.live.replaying import replay_day
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.errors import RefusedError
from alp_core.problem.schedule import Schedule
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from alp_core.what_if.replanning.candidates import Candidate, essentials
from alp_core.what_if.replanning.record import Comparison, DayOutcome, Figures, Row, Subject, Way
from alp_core.what_if.variant import Variant

FORESIGHT_SECONDS = 3.0
_SWAMPED = DayOutcome(
    {}, obstacle="Even with foresight the day as timetabled does not fit, so it was not replayed."
)


@dataclass(frozen=True)
class Brief:
    """`foresight_seconds` are for each plan with foresight."""

    subject: Subject
    candidates: Sequence[Candidate]
    uncertainty: Uncertainty
    foresight_seconds: float = FORESIGHT_SECONDS


def compare(
    brief: Brief,
    stop: Callable[[], bool] = lambda: False,
    report: Callable[[Comparison], None] = lambda _: None,
) -> Comparison:
    """`report` gets the comparison so far, after each step. A replay cut short is left out."""
    uncertainty, rows = brief.uncertainty, [candidate.row for candidate in brief.candidates]
    if not uncertainty.disturbs:  # every day would be the same
        uncertainty = replace(uncertainty, runs=1)
    done, planned = 0, uncertainty.runs * len(rows)

    def so_far(part: float = 0.0) -> Comparison:
        return Comparison(brief.subject, uncertainty, tuple(rows), (done + part) / planned)

    judge = _Judge(uncertainty, brief.foresight_seconds, stop, lambda part: report(so_far(part)))
    by_horizon, swamped = brief.subject == "horizon", set[int]()
    for run in range(uncertainty.runs):
        for place, candidate in enumerate(brief.candidates):
            # Neither FCFS nor foresight depends on the horizon or the freeze.
            rivals = rows[0].days[run] if by_horizon and place else None
            if run == 0 and not (by_horizon or candidate.own) and judge.swamps(candidate.variant):
                swamped.add(place)
            outcome = _SWAMPED if place in swamped else judge.day(candidate.variant, run, rivals)
            if stop():
                return so_far()
            rows[place] = replace(rows[place], days=(*rows[place].days, outcome))
            if by_horizon:
                rows[: place + 1] = _under_one_ceiling(rows[: place + 1])
            done += 1
            report(so_far())
    return so_far()


@dataclass(frozen=True)
class _Judge:
    uncertainty: Uncertainty
    foresight_seconds: float
    stop: Callable[[], bool]
    progress: Callable[[float], None]

    def swamps(self, variant: Variant) -> bool:
        """Whether the traffic is proven not to fit. A queue that only grows is slow to replay."""
        if variant.obstacle is not None:
            return False
        asked, settings = variant.asked, Settings(time_limit=self.foresight_seconds)
        fcfs = variant.baseline()
        if fcfs is not None and not fcfs.schedule.overrun:
            return False
        return solve_with(asked.instance, asked.rules, settings, self.stop).status == "infeasible"

    def day(self, variant: Variant, run: int, rivals: DayOutcome | None) -> DayOutcome:
        if variant.obstacle is not None:
            return DayOutcome({}, obstacle=variant.obstacle)
        try:
            question = self.uncertainty.day(Question.of(essentials(variant.asked)), run)
        except RefusedError as error:
            return DayOutcome({}, obstacle=str(error))
        outcome, flown = self._live(question)
        if rivals is None or not rivals.plans:
            rivals = self._rivals(question, variant.asked.settings, flown)
        plans = {way: each for way, each in rivals.plans.items() if way != "live"} | outcome.plans
        return replace(outcome, plans=plans, foresight_proven=rivals.foresight_proven)

    def _live(self, question: Question) -> tuple[DayOutcome, Schedule | None]:
        try:
            day = replay_day(question, 0, self.stop, self.progress)
        except RefusedError as error:
            return DayOutcome({}, obstacle=str(error)), None
        if day.schedule is None:
            return DayOutcome({}, obstacle=" ".join(day.notes)), None
        outcome = DayOutcome(
            {"live": _figures_of(day.schedule)},
            moves=day.moves,
            displacement=day.displacement,
            unproven_steps=sum(not update.proven for update in day.updates),
        )
        return outcome, day.schedule

    def _rivals(self, question: Question, chosen: Settings, flown: Schedule | None) -> DayOutcome:
        """Foresight starts from the plan as flown, so that it is never the worse of the two."""
        instance, rules = question.instance, question.rules
        fcfs = fcfs_baseline(instance, rules, chosen.fcfs_order, split=False)
        overran = flown is not None and bool(flown.overrun)
        settings = Settings(time_limit=self.foresight_seconds, allow_overrun=overran)
        best = solve_with(instance, rules, settings, self.stop, earlier=flown)
        found: dict[Way, Schedule | None] = {
            "fcfs": fcfs.schedule if fcfs else None,
            "foresight": best.schedule,
        }
        plans = {way: _figures_of(plan) for way, plan in found.items() if plan is not None}
        return DayOutcome(plans, foresight_proven=best.status == "optimal")


def _figures_of(plan: Schedule) -> Figures:
    measures = measure(plan)
    return Figures(plan.cost, measures.mean_delay, measures.worst_delay, bool(plan.overrun))


def _under_one_ceiling(rows: list[Row]) -> list[Row]:
    """Any valid plan of the newest day is open to foresight, which may not have found it."""
    today = [row.days[-1] for row in rows]
    valid = [
        plan
        for day in today
        for way, plan in day.plans.items()
        if way != "fcfs" and not plan.overran
    ]
    if not valid or any(day.foresight_proven for day in today):
        return rows
    best: dict[Way, Figures] = {"foresight": min(valid, key=lambda plan: plan.cost)}
    return [
        replace(row, days=(*row.days[:-1], replace(day, plans=day.plans | best)))
        for row, day in zip(rows, today, strict=True)
    ]
