"""The changes that the editor makes to the airport in force. It knows no Streamlit."""

from dataclasses import replace
from typing import Any
from uuid import uuid4

from alp_core.formats.cells.numbers import parse_number
from alp_core.formats.cells.text import quoted
from alp_core.problem.airport import WAKE, Across, Airport, Dependency
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_RUNWAYS, MAX_TIME
from alp_ui.frame.rule_book import RuleBook


class Editor:
    """Controls know a runway by a handle that outlasts a change of its name or its place.

    So a browser that is behind changes the runway that it shows, or none.
    """

    def __init__(self, book: RuleBook) -> None:
        self.book = book
        self._handles: dict[str, str] = {}  # by name

    @property
    def airport(self) -> Airport:
        return self.book.rules.layout

    def handle(self, name: str) -> str:
        return self._handles.setdefault(name, uuid4().hex)

    def name_airport(self, name: str) -> None:
        self.book.edit_airport(replace(self.airport, name=" ".join(name.split())))

    def add_runway(self) -> None:
        if len(self.airport.runways) == MAX_RUNWAYS:
            raise InputError(f"An airport has at most {MAX_RUNWAYS} runways.")
        self.book.edit_airport(self.airport.with_runways(len(self.airport.runways) + 1))

    def remove_runway(self, handle: str) -> None:
        airport = self.airport
        kept = tuple(each for each in airport.runways if self.handle(each.name) != handle)
        names = {runway.name for runway in kept}
        dependencies = tuple(each for each in airport.dependencies if set(each.runways) <= names)
        self.book.edit_airport(replace(airport, runways=kept, dependencies=dependencies))

    def rename_runway(self, handle: str, name: str) -> None:
        """Its dependencies, closures and pins go with it."""
        old, new, airport = self._name_of(handle), " ".join(name.split()), self.airport
        if not new:
            raise InputError(f"A runway needs a name, so {old} keeps its own.")
        runways = (replace(r, name=new) if r.name == old else r for r in airport.runways)
        dependencies = (
            replace(each, runways=tuple(new if name == old else name for name in each.runways))
            for each in airport.dependencies
        )
        changed = replace(airport, runways=tuple(runways), dependencies=tuple(dependencies))
        self.book.edit_airport(changed, {old: new})
        self._handles[new] = self._handles.pop(old)

    def change_runway(self, handle: str, field: str, value: Any) -> None:
        name, airport = self._name_of(handle), self.airport
        runways = (replace(r, **{field: value}) if r.name == name else r for r in airport.runways)
        self.book.edit_airport(replace(airport, runways=tuple(runways)))

    def set_gap(self, handles: tuple[str, ...], operations: str, text: str) -> None:
        """`operations` is one of OPERATION_PAIRS. Runways with no gap left are independent."""
        pair, airport = tuple(map(self._name_of, handles)), self.airport
        before = dependency_of(airport, pair)
        gap: dict[str, Any] = {operations: _gap(text, pair)}
        after = replace(before, **gap)
        dependencies = [after if each == before else each for each in airport.dependencies]
        dependencies += [after] * (after not in dependencies)
        kept = tuple(each for each in dependencies if any(each.gaps))
        self.book.edit_airport(replace(airport, dependencies=kept))

    def _name_of(self, handle: str) -> str:
        for name in self.airport.names:
            if self.handle(name) == handle:
                return name
        raise InputError("That runway is no longer there, so nothing was changed.")


def dependency_of(airport: Airport, pair: tuple[str, ...]) -> Dependency:
    """With no gaps, for runways that are independent."""
    given = (each for each in airport.dependencies if set(each.runways) == set(pair))
    return next(given, Dependency(pair))


def _gap(text: str, pair: tuple[str, ...]) -> Across:
    typed = text.strip().strip("\"'").lower()
    if typed == WAKE:
        return "wake"
    try:
        gap = parse_number(typed.removesuffix("s").strip() or "0", None)
    except ValueError:
        gap = -1.0
    if not 0 <= gap <= MAX_TIME:
        raise InputError(
            f"The gap between runways {pair[0]} and {pair[1]} is a number of seconds, 0 or more, "
            f"or the word wake, not {quoted(text)}."
        )
    return gap
