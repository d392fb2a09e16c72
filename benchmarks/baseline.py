"""The yardstick: a textbook CP-SAT model, warm-started from FCFS, on two cores."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields
from itertools import pairwise, product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from alp_core import Flight, Instance, solve
from alp_core.problem.rules import Rules
from alp_core.problem.schedule import Schedule
from alp_core.solve import airport_for, count_of

_CENTS = 100


def textbook_cp_sat(
    instance: Instance, runways: int | None, seconds: float, **options: Any
) -> tuple[float | None, float]:
    """Its best cost and its bound, which is infinite if nothing fits.

    `options` are those of `solve`, of which it heeds the rules. Times and gaps must be whole.
    Building the model is not charged to it.
    """
    if options.get("objective", "cost") != "cost" or options.get("allow_overrun"):
        raise ValueError("The baseline makes the cost least, within the latest times.")
    airport = airport_for(instance, options.pop("airport", None))
    given = {each.name: options[each.name] for each in fields(Rules) if each.name in options}
    rules = Rules(count_of(runways, airport), airport=airport, **given)
    start = solve(instance, runways, "fcfs", airport=airport, **options).schedule
    textbook = _Textbook(instance, rules, start)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    status = solver.solve(textbook.model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(textbook.model.validate())
    if status == cp_model.INFEASIBLE:
        return None, np.inf
    # If it is still presolving when time runs out, it has its warm start at least.
    known = [start.cost] if start is not None and not start.violations else []
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        found = textbook.schedule(solver)
        assert not found.violations, found.violations[0]
        known.append(found.cost)
    return min(known, default=None), max(0.0, solver.best_objective_bound / _CENTS)


class _Textbook:
    """A time and a runway for each flight, and an order for each pair whose windows can clash."""

    def __init__(self, instance: Instance, rules: Rules, start: Schedule | None) -> None:
        self.model = cp_model.CpModel()
        self._instance, self._rules = instance.priced(rules.costs), rules
        flights, count = self._instance.flights, len(instance)
        self._hinting = start is not None
        self._start_times = _whole(start.times if start else [0] * count)
        self._start_runways = [runway - 1 for runway in (start.runways if start else [0] * count)]
        self._earliest = _whole([flight.earliest for flight in flights])
        self._latest = _whole([rules.latest(flight) for flight in flights])
        self._gaps = rules.gaps(instance).in_ticks(lambda tables: np.array(_whole(tables)))
        self._times = list(map(self._number, self._earliest, self._latest, self._start_times))
        self._on_runway = list(map(self._choose_runway, range(count), rules.permitted(instance)))
        for one, other in self._pairs_within(self._gaps.reach):
            self._separate(one, other)
        self._keep_closures()
        self._keep_pins()
        if rules.max_shift is not None:
            self._limit_shifts(rules.max_shift)
        self.model.minimize(sum(map(self._cost, range(count), flights)))

    def schedule(self, solver: cp_model.CpSolver) -> Schedule:
        runways = tuple(1 + max(on, key=lambda at: solver.value(on[at])) for on in self._on_runway)
        return Schedule(self._instance, self._rules, runways, tuple(map(solver.value, self._times)))

    def _number(self, least: int, most: int, hint: int) -> cp_model.IntVar:
        variable = self.model.new_int_var(least, most, "")
        if self._hinting:
            self.model.add_hint(variable, int(hint))
        return variable

    def _choice(self, hint: bool) -> cp_model.IntVar:
        return self._number(0, 1, hint)

    def _choose_runway(self, flight: int, permitted: Any) -> dict[int, cp_model.IntVar]:
        runways = np.flatnonzero(permitted).tolist()
        on = {runway: self._choice(runway == self._start_runways[flight]) for runway in runways}
        self.model.add_exactly_one(on.values())
        return on

    def _cost(self, index: int, flight: Flight) -> Any:
        time, at, target = self._times[index], self._start_times[index], _whole(flight.target)
        early = self._number(0, target - self._earliest[index], max(0, target - at))
        late = self._number(0, self._latest[index] - target, max(0, at - target))
        self.model.add(time == target - early + late)
        cost = _in_cents(flight.early_cost) * early + _in_cents(flight.late_cost) * late
        for (_, before), (delay, rate) in pairwise(((0.0, flight.late_cost), *flight.late_steps)):
            if (step := target + _whole(delay)) < self._latest[index]:
                beyond = self._number(0, self._latest[index] - step, max(0, at - step))
                self.model.add(beyond >= time - step)
                cost += _in_cents(rate - before) * beyond
        return cost

    def _pairs_within(self, reach: int) -> Iterator[tuple[int, int]]:
        """Those whose windows are less than `reach` apart."""
        order = np.argsort(self._earliest, kind="stable")
        ends = np.searchsorted(np.sort(self._earliest), np.array(self._latest)[order] + reach)
        for place, end in enumerate(ends):
            yield from product([int(order[place])], order[place + 1 : end].tolist())

    def _separate(self, one: int, other: int) -> None:
        gaps, model, times = self._gaps, self.model, self._times
        placings: defaultdict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for runways in product(self._on_runway[one], self._on_runway[other]):
            table = gaps.tables[gaps.relation[runways]]
            ahead = int(table[gaps.wake[one], gaps.wake[other]])
            behind = int(table[gaps.wake[other], gaps.wake[one]])
            if (
                (ahead or behind)
                and self._latest[one] + ahead > self._earliest[other]
                and self._latest[other] + behind > self._earliest[one]
            ):
                placings[ahead, behind].append(runways)
        if not placings:
            return
        started = self._start_runways[one], self._start_runways[other]
        later_by = self._start_times[other] - self._start_times[one]
        leads = self._choice(later_by >= gaps.least(one, other, *started))
        for (ahead, behind), runway_pairs in placings.items():
            applies = self._choice(started in runway_pairs)
            for own, its in runway_pairs:
                model.add_bool_or(~self._on_runway[one][own], ~self._on_runway[other][its], applies)
            model.add(times[other] >= times[one] + ahead).only_enforce_if(leads, applies)
            model.add(times[one] >= times[other] + behind).only_enforce_if(~leads, applies)

    def _keep_closures(self) -> None:
        flights = self._instance.flights
        for closure, (index, flight) in product(self._rules.closures, enumerate(flights)):
            on, time = self._on_runway[index].get(int(closure.runway) - 1), self._times[index]
            start, end = _whole([closure.start, closure.end])
            meets = self._earliest[index] < end and start <= self._latest[index]
            if on is not None and meets and closure.bars(flight.operation):
                before = self._choice(self._start_times[index] < start)
                self.model.add(time < start).only_enforce_if(on, before)
                self.model.add(time >= end).only_enforce_if(on, ~before)

    def _keep_pins(self) -> None:
        for pin in self._rules.pins:
            index = self._instance.index_of[pin.flight]
            if pin.runway is not None:
                self.model.add(self._on_runway[index][int(pin.runway) - 1] == 1)
            if pin.time is not None:
                self.model.add(self._times[index] == _whole(pin.time))

    def _limit_shifts(self, most: int) -> None:
        """A flight's shift is the number that overtake it, less the number that it overtakes."""
        rank, times = np.argsort(self._instance.target_order).tolist(), self._times
        shifts: list[list[Any]] = [[] for _ in rank]
        for pair in self._pairs_within(1):
            first, second = sorted(pair, key=rank.__getitem__)
            overtaken = self._choice(self._start_times[second] < self._start_times[first])
            self.model.add(times[second] < times[first]).only_enforce_if(overtaken)
            self.model.add(times[second] >= times[first]).only_enforce_if(~overtaken)
            shifts[first].append(overtaken)
            shifts[second].append(-overtaken)
        for terms in filter(None, shifts):
            self.model.add_linear_constraint(sum(terms), -most, most)


def _whole(times: Any) -> Any:
    """One time or many, as integers."""
    if np.any(np.mod(times, 1)):
        raise ValueError("The baseline needs whole times and gaps.")
    return np.asarray(times).astype(int).tolist()


def _in_cents(rate: float) -> float:
    """Whole where it can be. CP-SAT scales an objective with fractions by itself."""
    cents = _CENTS * rate
    return round(cents) if abs(cents - round(cents)) < 1e-9 else cents
