"""What every formulation shares: times x, runways y, the cost, and the airport's rules."""

import numpy as np

from alp_core.mip.model import Kind, Model
from alp_core.problem.arrays import Bools, Floats, Ints
from alp_core.solver_model.task import Plan, Task


class LandingModel(Model):
    """min Σ g α + h β, with x = T − α + β and Σ_r y = 1. `relaxed` flights get a fractional y."""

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
        self.y = self.variables(
            np.where(self.relaxed, Kind.FRACTION, Kind.BINARY)[:, None],
            0,
            task.allowed,
            start=lambda plan: plan.runway[:, None] == np.arange(task.runways),
        )
        self.rows(*((1, column) for column in self.y.T), at_least=1, at_most=1)
        for runway, last_open, reopens in task.closures.tolist():
            self._close(runway, last_open, reopens)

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
        """s between the pair when `a` is on runway r and `b` is not."""
        x, y, s = self.x[:, None], self.y, self.task.gaps.cross
        if not s:
            return
        m_ab, m_ba, d = self.big_m(a, b, s)[:, None], self.big_m(b, a, s)[:, None], ahead[:, None]
        apart = ((-s, y[a]), (s, y[b]))
        self.rows((1, x[b]), (-1, x[a]), *apart, (-m_ab, d), at_least=-m_ab, where=m_ab > 0)
        self.rows((1, x[a]), (-1, x[b]), *apart, (m_ba, d), at_least=0, where=m_ba > 0)

    def add_order_rules(self, a: Ints, b: Ints, cross: bool = True) -> None:
        """The rules that a formulation lacks: the shift limit and, with `cross`, s."""
        if self.task.places is None and not (cross and self.task.gaps.cross):
            return
        ahead = self.landing_order(a, b)
        if cross:
            self.separate_across_runways(a, b, ahead)
        if self.task.places is not None:
            self.limit_places(a, b, ahead, self.task.places)

    def _close(self, runway: int, last_open: int, reopens: int) -> None:
        task = self.task
        meets = (task.earliest < reopens) & (task.latest > last_open) & task.allowed[:, runway]
        flights = np.flatnonzero(meets & ~self.relaxed)
        x, y = self.x[flights], self.y[flights, runway]
        after = self.binaries(len(flights), lambda plan: plan.time[flights] >= reopens)
        over, under = task.latest[flights] - last_open, reopens - task.earliest[flights]
        self.rows((1, x), (-over, after), (over, y), at_most=last_open + over)
        self.rows((1, x), (-under, after), (-under, y), at_least=reopens - 2 * under)
