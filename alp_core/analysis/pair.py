"""Two flights that cannot both keep their times: the gaps between them, in words."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

from alp_core.analysis.decisions import called, listed
from alp_core.analysis.wording import capitalised
from alp_core.problem.clock import exact_duration
from alp_core.problem.gaps import Gaps
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules

Order = tuple[int, int]  # a leader and a follower


@dataclass(frozen=True)
class Pair:
    """`first` comes before `second` in target order."""

    instance: Instance
    rules: Rules
    first: int
    second: int

    def clashing_pins(self) -> str:
        times = {self.instance.index_of[pin.flight]: pin.time or 0.0 for pin in self.rules.pins}
        leader, follower = sorted((self.first, self.second), key=times.__getitem__)
        if (apart := times[follower] - times[leader]) == 0:
            return f"The pins are for the same time. {self.gaps(in_order=False)}"
        needs = self._needs([(leader, follower)], with_reason=True)
        return f"The pins are {self._shown(apart)} apart, but {needs}."

    def gaps(self, in_order: bool) -> str:
        orders = [(self.first, self.second), (self.second, self.first)]
        if in_order:
            needs = self._needs(orders[:1], with_reason=True)
            return f"The shift limit keeps them in that order, and {needs}."
        if not self._shared:
            return f"{capitalised(self._needs(orders))}."
        return (
            f"{capitalised(self._beyond_table(orders) or 'by the table')}, {self._needs(orders)}."
        )

    def _needs(self, orders: list[Order], with_reason: bool = False) -> str:
        across = [self._across(*order) for order in orders]
        least = [min(gaps, default=0.0) for gaps in across]
        at_least = "at least " * any(len(gaps) > 1 for gaps in across)
        own = [float(self._gaps.on_one_runway(*order)) for order in orders]
        needs = ", and ".join(
            f"{self._called(follower)} needs {at_least * (not self._shared)}{self._shown(gap)} "
            f"behind {self._called(leader)}"
            for (leader, follower), gap in zip(orders, own if self._shared else least, strict=True)
        )
        if not self._shared:
            names = map(self.rules.runway_name, sorted(set.union(*self._runways.values())))
            return f"{needs} across runways {listed(list(names))}"
        if self.rules.airport is not None and self.rules.runways > 1 and not any(across):
            needs += f" on runway {self.rules.runway_name(min(self._shared))}"
        elif self.rules.runways > 1:
            apart = listed(list(dict.fromkeys(map(self._shown, least))))
            needs += " on the same runway" + f" ({at_least}{apart} on different ones)" * any(least)
        reason = self._beyond_table(orders) * with_reason
        return f"{needs}, {reason}" if reason else needs

    def _beyond_table(self, orders: list[Order]) -> str:
        """Why a gap on one runway is not the table's figure, if it is not."""
        buffer, causes = self.rules.layout.buffer, []
        for order in orders:
            if self._gaps.on_one_runway(*order) > self.instance.gap_needed(*order) + buffer:
                causes.append("the landing rate")
            elif buffer:
                causes.append("the buffer")
        return f"with {listed(sorted(set(causes)))}" if causes else ""

    def _across(self, leader: int, follower: int) -> set[float]:
        choices = product(self._runways[leader], self._runways[follower])
        return {
            float(self._gaps.least(leader, follower, ahead - 1, behind - 1))
            for ahead, behind in choices
            if ahead != behind
        }

    @cached_property
    def _runways(self) -> dict[int, set[int]]:
        """The numbers of those that each may use, pins included."""
        pinned = {pin.flight: {int(pin.runway)} for pin in self.rules.pins if pin.runway}
        flights = {index: self.instance.flights[index] for index in (self.first, self.second)}
        return {
            index: pinned.get(flight.id) or set(self.rules.runways_for(flight))
            for index, flight in flights.items()
        }

    @property
    def _shared(self) -> set[int]:
        return self._runways[self.first] & self._runways[self.second]

    @cached_property
    def _gaps(self) -> Gaps[float]:
        return self.rules.gaps(self.instance)

    def _called(self, flight: int) -> str:
        return called(self.instance.flights[flight].id)

    def _shown(self, length: float) -> str:
        return exact_duration(length, self.instance.clock)
