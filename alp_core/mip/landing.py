"""What every formulation shares: times x, runways y, the cost, and the airport's rules."""

import numpy as np

from alp_core.mip.model import Kind, Model
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.problem.gaps import ONE_RUNWAY
from alp_core.solver_model.task import Plan, Task


class LandingModel(Model):
    """min Σ g α + h β, with x = T − α + β and Σ_r y = 1. `relaxed` flights get a fractional y.

    Each bend of a cost adds a γ ≥ 0, the ticks by which x is beyond it, at the rate that it adds.
    """

    def __init__(self, task: Task, start: Plan | None = None, relaxed: Bools | None = None) -> None:
        super().__init__(start)
        self.task = task
        self.constant = float(task.base_cost.sum())
        self.relaxed = np.zeros(len(task), dtype=np.bool_) if relaxed is None else relaxed
        earliest, target, latest = task.earliest, task.target, task.latest
        self.x = self.variables(Kind.TICKS, earliest, latest, start=lambda plan: plan.time)
        self.alpha = self.variables(
            Kind.TICKS, 0, target - earliest, task.early_cost, lambda plan: target - plan.time
        )
        self.beta = self.variables(
            Kind.TICKS, 0, latest - target, task.late_cost, lambda plan: plan.time - target
        )
        self.rows((1, self.x), (1, self.alpha), (-1, self.beta), at_least=target, at_most=target)
        self.gamma = self._beyond_bends()
        self.y = self.variables(
            np.where(self.relaxed, Kind.FRACTION, Kind.BINARY)[:, None],
            0,
            task.allowed,
            start=lambda plan: plan.runway[:, None] == np.arange(task.runways),
        )
        self.rows(*((1, column) for column in self.y.T), at_least=1, at_most=1)
        for closure in task.closures.tolist():
            self._close(*closure)

    def plan(self, values: Floats) -> Plan:
        # Rounding all times at one threshold keeps their whole-number gaps. An odd threshold
        # stays clear of the halves and thirds at which a solver's tolerance would tip it.
        time = np.floor(values[self.x] + 0.3183).astype(np.int64)
        return Plan(values[self.y].argmax(axis=1), time)

    def gap(self, a: Ints, b: Ints) -> Ints:
        """S_ab."""
        return self.task.gaps.on_one_runway(a, b)

    def big_m(self, a: Ints, b: Ints, gap: Ints | int) -> Ints:
        """The least M that switches off x_b ≥ x_a + gap. Below 0 it would cut off valid plans."""
        return np.maximum(0, self.task.latest[a] + gap - self.task.earliest[b])

    def landing_order(self, a: Ints, b: Ints) -> Ints:
        """A binary for each pair: `a` is ahead over all runways. Ties go by target order."""
        x, rank = self.x, self.task.rank
        strict = (rank[a] > rank[b]).astype(np.int64)
        ahead = self.binaries(len(a), lambda plan: plan.time[b] - plan.time[a] >= strict)
        m_ab, m_ba = self.big_m(a, b, strict), self.big_m(b, a, 1 - strict)
        self.rows((1, x[b]), (-1, x[a]), (-m_ab, ahead), at_least=strict - m_ab)
        self.rows((1, x[a]), (-1, x[b]), (m_ba, ahead), at_least=1 - strict)
        return ahead

    def limit_places(self, a: Ints, b: Ints, ahead: Ints, places: Ints) -> None:
        """A flight's place is the number of flights ahead of it.

        Pairs that are not listed must have windows that do not meet.
        """
        task, count = self.task, len(self.task)
        surely_ahead = np.searchsorted(np.sort(task.latest), task.earliest)
        for leader, follower in ((a, b), (b, a)):
            listed = task.latest[leader] < task.earliest[follower]
            surely_ahead -= np.bincount(follower[listed], minlength=count)
        counted = surely_ahead + np.bincount(a, minlength=count)
        first, last = places.T - counted
        self.sums(np.stack([a, b]), [[-1], [1]], ahead, first, last)

    def separate_across_runways(self, a: Ints, b: Ints, ahead: Ints) -> None:
        """A relation's gap s when `a` is on runway r, and `b` on none that r has another one to.

        x_b ≥ x_a + s_ab (y_ar − Σ_q y_bq) − M (1 − δ_ab), over those other runways q
        """
        gaps, x, y = self.task.gaps, self.x, self.y
        if not gaps.dependent:
            return
        # With no gap one way round, the leader of a tie need not be the one ahead in the count.
        one_way = np.asarray(gaps.one_way[ONE_RUNWAY + 1 :].any(axis=0))
        free = np.flatnonzero((one_way | one_way.T)[gaps.wake[a], gaps.wake[b]])

        def a_leads(plan: Plan) -> Bools:
            gap = gaps.least(a, b, plan.runway[a], plan.runway[b])
            return np.asarray(plan.time[b] - plan.time[a] >= gap)[free]

        delta = ahead.copy()
        delta[free] = self.binaries(len(free), a_leads)
        for runway, relations in enumerate(gaps.relation):
            for relation in set(relations.tolist()) - {ONE_RUNWAY}:
                s_ab, s_ba = gaps.related_by(relation, a, b), gaps.related_by(relation, b, a)
                m_ab, m_ba = self.big_m(a, b, s_ab), self.big_m(b, a, s_ba)
                others = np.flatnonzero(relations != relation)
                applies = (s_ab + s_ba > 0) & self.task.allowed[a, runway]
                for leader, follower, s, m, switch, slack in (
                    (a, b, s_ab, m_ab, -m_ab, m_ab),
                    (b, a, s_ba, m_ba, m_ba, 0 * m_ba),
                ):
                    self.rows(
                        *((1, x[follower]), (-1, x[leader]), (switch, delta)),
                        *((-s, y[a, runway]), *((s, y[b, other]) for other in others)),
                        at_least=-slack,
                        where=applies & (m > 0),
                    )

    def add_order_rules(self, a: Ints, b: Ints, cross: bool = True) -> None:
        """The rules that a formulation lacks: the shift limit and, with `cross`, dependencies."""
        if self.task.places is None and not (cross and self.task.gaps.dependent):
            return
        ahead = self.landing_order(a, b)
        if cross:
            self.separate_across_runways(a, b, ahead)
        if self.task.places is not None:
            self.limit_places(a, b, ahead, self.task.places)

    def _beyond_bends(self) -> Ints:
        task, (at, by) = self.task, self.task.bends
        room = np.where(by > 0, task.latest[:, None] - at, at - task.earliest[:, None])
        flight, bend = np.nonzero((by != 0) & (room > 0))
        at, by, room = at[flight, bend], by[flight, bend], room[flight, bend]
        side = np.sign(by)
        gamma = self.variables(
            Kind.TICKS, 0, room, np.abs(by), lambda plan: side * (plan.time[flight] - at)
        )
        self.rows((1, gamma), (-side, self.x[flight]), at_least=-side * at)
        return gamma

    def _close(self, runway: int, last_open: int, reopens: int, operation: int) -> None:
        task = self.task
        meets = (task.earliest < reopens) & (task.latest > last_open) & task.allowed[:, runway]
        flights = np.flatnonzero(meets & (task.operation == operation) & ~self.relaxed)
        x, y = self.x[flights], self.y[flights, runway]
        after = self.binaries(len(flights), lambda plan: plan.time[flights] >= reopens)
        over, under = task.latest[flights] - last_open, reopens - task.earliest[flights]
        self.rows((1, x), (-over, after), (over, y), at_most=last_open + over)
        self.rows((1, x), (-under, after), (-under, y), at_least=reopens - 2 * under)
