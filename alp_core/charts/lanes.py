"""Where each flight goes in the Gantt: its lane, and its line within the lane."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alp_core.charts.marks import Mark, runway_label
from alp_core.charts.style import label
from alp_core.problem.gaps import Gaps
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules

_STRIP_DEPTH = 1.3
_FEWEST_LINES = 6
_MOST_CROWDED = 3  # long waits may deepen a lane to this many times its share


@dataclass
class Item:
    mark: Mark
    y: float
    gap: float  # the separation that it imposes on the next flight in its lane
    window: tuple[float, float] | None  # as drawn; None in an FCFS strip


@dataclass(frozen=True)
class Lane:
    name: str
    runway: int | None
    top: float
    depth: float
    items: list[Item]
    strip: bool = False


def lay_out(
    instance: Instance,
    rules: Rules,
    marks: Sequence[Mark],
    fcfs: Sequence[Mark],
    lines: int,
    label_room: float,
) -> list[Lane]:
    """A one-line strip a runway for `fcfs`, then a lane a runway. The lanes share about `lines`."""
    numbers: list[int | None] = [*range(1, rules.runways + 1)]
    numbers += [None] * any(mark.runway is None for mark in marks)
    lanes: list[Lane] = []
    top, needed = 0.0, rules.gaps(instance)
    for strip, source in ((True, fcfs), (False, marks)):
        by_runway = defaultdict(list)
        for mark in sorted(source, key=lambda mark: mark.time):
            by_runway[mark.runway].append(mark)
        for runway in numbers if source else ():
            sequence = by_runway[runway]
            gaps = _gaps(needed, sequence) if runway else [0.0] * len(sequence)
            if strip:
                name, depth = f"FCFS, runway {label(rules.runway_name(runway or 0))}", _STRIP_DEPTH
                items = [
                    Item(m, top + depth / 2, gap, None)
                    for m, gap in zip(sequence, gaps, strict=True)
                ]
            else:
                name = runway_label(rules, runway) if runway else "No runway yet"
                most = max(_FEWEST_LINES, lines // len(numbers))
                items = _stagger(instance, rules, sequence, gaps, top + 0.9, most, label_room)
                least = top + 0.9 + name.count("<br>")
                depth = max([least, *(item.y for item in items)]) + 0.9 - top
            lanes.append(Lane(name, runway, top, depth, items, strip))
            top += depth
    return lanes


def _gaps(needed: Gaps[float], sequence: list[Mark]) -> list[float]:
    flights = np.array([mark.flight for mark in sequence], dtype=np.int64)
    last = [float(needed.minima[wake].min()) for wake in needed.wake[flights[-1:]]]
    return [*needed.on_one_runway(flights[:-1], flights[1:]).tolist(), *last]


def _stagger(
    instance: Instance,
    rules: Rules,
    sequence: list[Mark],
    gaps: list[float],
    top: float,
    most: int,
    label_room: float,
) -> list[Item]:
    """A staircase in landing order, just deep enough that no two windows share a line.

    Where that takes more than `most` lines, windows are cut short, but never a target or a label.
    """
    flights = [instance.flights[mark.flight] for mark in sequence]
    lands = np.array([mark.time for mark in sequence])
    targets = np.array([flight.target for flight in flights])
    opens = np.array([flight.earliest for flight in flights])
    needs_from, needs_until = (
        np.minimum(lands, targets),
        np.maximum(lands + gaps, targets) + label_room,
    )
    breath = label_room / 5
    closes = breath + np.maximum(list(map(rules.latest, flights)), needs_until)
    depth = next(
        (lines for lines in range(1, most) if (closes[:-lines] < opens[lines:]).all()), most
    )
    items: list[Item] = []
    last_on: dict[int, int] = {}
    line = -1
    for place, (mark, flight) in enumerate(zip(sequence, flights, strict=True)):
        candidates = [(line + step) % depth for step in range(1, depth + 1)]
        taken_until = {
            each: needs_until[last_on[each]] if each in last_on else -np.inf for each in candidates
        }
        clear = [each for each in candidates if taken_until[each] < needs_from[place]]
        if not clear and depth < _MOST_CROWDED * most:
            clear, taken_until[depth], depth = [depth], -np.inf, depth + 1
        chosen = clear[0] if clear else min(candidates, key=taken_until.__getitem__)
        begin = min(max(flight.earliest, taken_until[chosen]), needs_from[place])
        if chosen in last_on and (window := (before := items[last_on[chosen]]).window) is not None:
            before.window = (window[0], min(window[1], max(begin - breath, before.mark.time)))
        drawn = (max(begin, flight.earliest), rules.latest(flight))
        items.append(Item(mark, top + chosen, gaps[place], drawn))
        last_on[chosen] = place
        line = (
            chosen if chosen == candidates[0] else line
        )  # a long wait steps aside from the stairs
    return items
