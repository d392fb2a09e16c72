"""One visitor's rules and airports, and what becomes of them when runways or traffic change."""

from collections import deque
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from typing import Any

from alp_core.formats.stored.airport_file import LAYOUTS, read_airport
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.problem.airport import Airport
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_ui.frame.fitting import Placed, SetAside, by_name, fitted, renamed

LIKE_RUNWAYS = "A number of like runways"
_FIRST_NAME, _EDITED = "My airport", " (edited)"
_MOST_AIRPORTS = 30
_MOST_UNDONE = 50


@dataclass(frozen=True)
class _Before:
    """What it takes to undo a change of the runways."""

    rules: Rules
    airports: dict[str, Airport]
    own: str | None
    from_traffic: bool
    old_names: dict[str, str]


@cache
def shipped_layouts() -> dict[str, Airport]:
    return {airport.name: airport for airport in map(read_airport, LAYOUTS)}


class RuleBook:
    """The closures and pins in `rules` always fit; the others wait in `set_aside`.

    An airport's buffer and rate are moved into the rules, so that they hold on whichever layout is
    compared with it. `rules.layout` has both.
    """

    _instance: Instance

    def __init__(self) -> None:
        self.rules = Rules()
        self.set_aside: tuple[SetAside, ...] = ()
        self.problems: tuple[str, ...] = ()  # why this traffic cannot use these runways
        self.airports: dict[str, Airport] = {}  # those that the user built or opened, by label
        self.own: str | None = None  # the label of the one in force
        self.passed_over: Rules | None = None  # a sample's, for the sake of that one
        self._from_traffic = False
        self._history: deque[_Before] = deque(maxlen=_MOST_UNDONE)

    @property
    def layouts(self) -> dict[str, Airport]:
        """All that can be chosen, by label: the user's own, a sample's, and those that ship."""
        layouts = self.airports | shipped_layouts()
        airport = self.rules.airport
        if airport is None or self.own or _label_among(layouts, airport):
            return layouts
        return {unused(_title(airport), layouts): airport} | layouts

    @property
    def label(self) -> str:
        """Of the layout in force."""
        airport = self.rules.airport
        return self.own or (airport and _label_among(self.layouts, airport)) or LIKE_RUNWAYS

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def set(self, rules: Rules) -> None:
        """The closures and pins of `rules` are for its own runways."""
        if _shape(rules.airport) != _shape(self.rules.airport):
            self._remember()
            self._adopt(rules)
        self._fit(rules, by_name(rules))

    def change(self, **fields: Any) -> None:
        """Any field but the runways."""
        rules = replace(_loosened(self.rules), **fields)
        if rules.layout != self.rules.layout:
            self._remember()
        self.set(rules)

    def add(self, rule: Placed) -> None:
        """A closure or a pin that names its runway."""
        self._fit(self.rules, [*by_name(self.rules), rule])

    def discard(self, rule: Placed) -> None:
        """One that was set aside."""
        self.set_aside = tuple(each for each in self.set_aside if each.rule != rule)

    def move(self, rule: Placed, runway: str) -> None:
        """Put one that was set aside on another runway."""
        if any(each.rule == rule for each in self.set_aside):  # not twice for a double click
            self.discard(rule)
            self.add(replace(rule, runway=runway))

    def use_runways(self, runways: int) -> None:
        """So many like runways; or the airport's first ones, or with more that are independent."""
        if runways == self.rules.runways:
            return
        if self.rules.airport is None:
            self.use_like_runways(runways)
        else:
            self.edit_airport(self.rules.layout.with_runways(runways))

    def use_like_runways(self, runways: int) -> None:
        self._switch(replace(_loosened(self.rules), airport=None, runways=runways))

    def use_layout(self, label: str) -> None:
        """One of `layouts`, or LIKE_RUNWAYS."""
        if label == LIKE_RUNWAYS:
            self.use_like_runways(self.rules.runways)
        elif label in self.airports:
            self.open_airport(self.airports[label])
            self.own = label
        elif label in self.layouts:
            self.use_airport(self.layouts[label])

    def use_airport(self, airport: Airport) -> None:
        """The buffer and rate in force stay, unless it has its own."""
        now = self.rules.layout
        buffer, rate = airport.buffer or now.buffer, airport.rate or now.rate
        self._switch(_on(self.rules, replace(airport, buffer=buffer, rate=rate)))

    def open_airport(self, airport: Airport) -> None:
        """Just as it is, with its buffer and rate."""
        self._switch(_on(self.rules, airport))
        if airport.buffer or airport.rate:  # with these, even a shipped layout is the user's own
            self._make_own(airport)

    def edit_airport(self, airport: Airport, new_names: Mapping[str, str] | None = None) -> None:
        """Change the one in force. Anything but the user's own becomes a copy that is theirs."""
        before, new_names = self.rules.layout, new_names or {}
        if airport == before:
            return
        if self.own is None and airport.name == before.name:
            name = f"{before.name.removesuffix(_EDITED)}{_EDITED}" if before.name else _FIRST_NAME
            airport = replace(airport, name=unused(name, self.airports))
        self._remember(new_names)
        self.airports.pop(self.own or "", None)
        self._keep(airport)
        self._fit(_on(self.rules, airport), by_name(self.rules), new_names)

    def undo(self) -> None:
        """Take back the last change of the runways. Other rules stay as they are now."""
        if not self._history:
            return
        before = self._history.pop()
        self.airports, self.own = before.airports, before.own
        self._from_traffic = before.from_traffic
        rules = _with_runways_of(before.rules, self.rules)
        self._fit(rules, by_name(self.rules), before.old_names)

    def follow_edit(self, instance: Instance) -> None:
        """The traffic was edited: every rule stays."""
        self._instance = instance
        self._fit(self.rules, by_name(self.rules))

    def follow_reading(self, instance: Instance) -> None:
        """The file was read another way. Runways that came with it follow what it names now."""
        if _runways_named(instance) == _runways_named(self._instance):
            return
        named, before = airport_named_by(instance), airport_named_by(self._instance)
        self._instance = instance
        if self._from_traffic and named != before and self.rules.airport == before:
            rules = replace(_loosened(self.rules), closures=(), pins=(), airport=named)
            self._fit(rules, by_name(self.rules))
        numbers = [name for name in _runways_named(instance) if isinstance(name, int)]
        if self.rules.airport is None and max(numbers, default=0) > self.rules.runways:
            self.use_like_runways(max(numbers))

    def copy(self) -> "RuleBook":
        twin = copy(self)
        twin.airports, twin._history = dict(self.airports), self._history.copy()
        return twin

    def resume(self, left: "RuleBook") -> None:
        """Go on from a `copy`. Airports that were built or changed since stay in the list."""
        airports = self.airports
        vars(self).update(vars(left.copy()), airports=airports)
        if left.own is not None:
            self._make_own(left.airports[left.own])
        for place, before in enumerate(left._history):  # nor may an undo take them away
            listed = {label: each for label, each in airports.items() if label != self.own}
            if self.own and left.own in before.airports:
                listed[self.own] = before.airports[left.own]
            own = None
            if before.own is not None:
                airport = before.airports[before.own]
                own = _label_among(listed, airport) or unused(before.own, listed)
                listed[own] = airport
            self._history[place] = replace(before, airports=listed, own=own)

    def open_saved(self, instance: Instance, rules: Rules) -> None:
        self._adopt(rules)
        self._start_anew(instance, rules)

    def open_new(self, instance: Instance, costs: str, sample: Rules | None = None) -> None:
        """New traffic starts with no closures, pins or limits, and on the user's own airport.

        Failing that, a sample brings its runways. Other traffic gets the layout that the user
        chose, or else the runways that it names, or else as many like ones as there were. An
        airport that came with the traffic goes with it.
        """
        chosen = None if self._from_traffic else self.rules.airport
        if self.own is not None:
            rules = _on(Rules(), self.rules.layout)
        elif sample is not None:
            rules, self._from_traffic = _loosened(sample), True
        elif chosen is not None:
            rules = _on(Rules(), replace(chosen, buffer=0.0, rate=None))
        else:
            rules = Rules(self.rules.runways, airport=airport_named_by(instance))
            self._from_traffic = True
        self._start_anew(instance, replace(rules, costs=costs))
        self.passed_over = None if self.own is None else sample

    def use_passed_over(self) -> None:
        if (sample := self.passed_over) is not None:
            self._remember()
            self.own, self.passed_over, self._from_traffic = None, None, True
            self._fit(_with_runways_of(_loosened(sample), self.rules), by_name(self.rules))

    def _start_anew(self, instance: Instance, rules: Rules) -> None:
        self._instance, self.set_aside = instance, ()
        self._history.clear()
        self._fit(rules, by_name(rules))

    def _switch(self, rules: Rules) -> None:
        self._remember()
        self._adopt(rules)
        self._fit(rules, by_name(self.rules))

    def _remember(self, new_names: Mapping[str, str] | None = None) -> None:
        old_names = {new: old for old, new in (new_names or {}).items()}
        self._history.append(
            _Before(self.rules, dict(self.airports), self.own, self._from_traffic, old_names)
        )

    def _adopt(self, rules: Rules) -> None:
        """An airport that is new here becomes the user's own."""
        layout, self.own, self.passed_over, self._from_traffic = rules.layout, None, None, False
        if rules.airport is not None and not _label_among(shipped_layouts(), layout):
            self._make_own(layout)

    def _make_own(self, airport: Airport) -> None:
        self.own = next((label for label, own in self.airports.items() if own == airport), None)
        if self.own is None:
            self._keep(airport)

    def _keep(self, airport: Airport) -> None:
        if len(self.airports) >= _MOST_AIRPORTS:
            del self.airports[next(iter(self.airports))]
        self.own = unused(_title(airport), [*self.airports, *shipped_layouts(), LIKE_RUNWAYS])
        self.airports[self.own], self._from_traffic = airport, False

    def _fit(
        self, rules: Rules, placed: list[Placed], new_names: Mapping[str, str] | None = None
    ) -> None:
        wanted = [*placed, *(each.rule for each in self.set_aside)]
        following = (renamed(rule, new_names or {}) for rule in wanted)
        self.rules, self.set_aside = fitted(rules, following, self._instance)
        self.problems = problems_of(self.rules, self._instance)
        if self.own is not None:
            self.airports[self.own] = self.rules.layout


def problems_of(rules: Rules, instance: Instance) -> tuple[str, ...]:
    try:
        rules.check_against(instance)
    except InputError as error:
        return error.problems
    return ()


def _runways_named(instance: Instance) -> set[int | str]:
    return {name for flight in instance.flights for name in flight.runways or ()}


def _on(rules: Rules, airport: Airport) -> Rules:
    bare = replace(airport, buffer=0.0, rate=None)
    return replace(rules, airport=bare, buffer=airport.buffer or None, rate=airport.rate)


def _with_runways_of(source: Rules, rules: Rules) -> Rules:
    layout = {name: getattr(source, name) for name in ("airport", "runways", "buffer", "rate")}
    return replace(rules, **layout)


def _loosened(rules: Rules) -> Rules:
    """With the buffer and rate in the rules alone."""
    return rules if rules.airport is None else _on(rules, rules.layout)


def _shape(airport: Airport | None) -> object:
    """All but its buffer and rate."""
    return airport and (airport.name, airport.runways, airport.dependencies)


def _label_among(layouts: Mapping[str, Airport], airport: Airport) -> str | None:
    return next((label for label, each in layouts.items() if _shape(each) == _shape(airport)), None)


def _title(airport: Airport) -> str:
    return airport.name or f"Runways {', '.join(airport.names)}"


def unused(name: str, taken: Iterable[str]) -> str:
    used = set(taken)
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(each for each in names if each not in used)
