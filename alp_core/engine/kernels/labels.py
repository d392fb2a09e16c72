"""Labels: partial schedules, grouped by the set of flights that they have landed.

For each runway a label holds the tick at which each class may next land, and a staircase: the
cost of that runway's landings so far if those ticks are all put off by 0, 1, 2, … Landing early
is thus decided only once it is known what follows. Runways sit in slots, sorted so that like
runways are never told apart by their numbers.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import (
    NEVER,
    NOBODY,
    Flights,
    cost_at,
    first_open,
    greater,
    has_bit,
)
from alp_core.engine.kernels.jit import helper
from alp_core.problem.arrays import Floats, Ints

LABELS, SETS, STAIRS = range(3)  # what `Layer.used` counts


class Move(NamedTuple):
    """The label `parent`, of the set `group`, and then `flight` in `slot` from `low` to `high`."""

    group: int
    parent: int
    slot: int
    flight: int
    low: int
    high: int


class Layer(NamedTuple):
    """All labels that have landed the same number of flights."""

    used: Ints
    now: Ints  # nobody else lands before this
    least: Floats  # the cost with every staircase at its foot
    ready: Ints  # label × slot × class
    stair: Ints  # label × slot: where the staircase begins in `stairs`
    steps: Ints
    runway: Ints
    sibling: Ints  # the next label of the same set
    stairs: Floats
    landed: Ints  # a row of bits for each set
    key: Ints
    head: Ints  # the set's first label
    tail: Ints
    first_waiting: Ints
    waiting_multiplier: Floats  # of all flights not landed
    floor: Ints  # set × class: the earliest time of any waiting flight
    table: Ints  # open addressing from key to set


def empty_layer(flights: Flights, width: int, stair_room: int) -> Layer:
    runways, classes = len(flights.kind), len(flights.minima)
    room = width + 1

    def whole(*shape: int) -> Ints:
        return np.empty((room, *shape), dtype=np.int64)

    return Layer(
        used=np.zeros(3, dtype=np.int64),
        now=whole(),
        least=np.empty(room),
        ready=whole(runways, classes),
        stair=whole(runways),
        steps=whole(runways),
        runway=whole(runways),
        sibling=whole(),
        stairs=np.empty(stair_room),
        landed=whole(flights.predecessors.shape[1]),
        key=whole(),
        head=whole(),
        tail=whole(),
        first_waiting=whole(),
        waiting_multiplier=np.empty(room),
        floor=whole(classes),
        table=np.empty(4 << room.bit_length(), dtype=np.int64),
    )


@helper
def start(flights: Flights, multipliers: Floats, layer: Layer) -> None:
    """The one label that has landed nobody."""
    layer.used[LABELS] = layer.used[SETS] = layer.used[STAIRS] = 1
    layer.now[0], layer.least[0], layer.stairs[0] = flights.earliest[0], 0.0, 0.0
    layer.sibling[0] = NOBODY
    layer.key[0] = layer.head[0] = layer.first_waiting[0] = 0
    for slot in range(len(flights.kind)):
        layer.stair[0, slot], layer.steps[0, slot], layer.runway[0, slot] = 0, 1, slot
        for wake in range(len(flights.minima)):
            layer.ready[0, slot, wake] = layer.floor[0, wake] = flights.earliest[0]
    for word in range(layer.landed.shape[1]):
        layer.landed[0, word] = 0
    layer.waiting_multiplier[0] = 0.0
    for multiplier in multipliers:
        layer.waiting_multiplier[0] += multiplier


@helper
def clear(layer: Layer, expected_sets: int) -> int:
    """Empty the layer, and return the mask for as much of its table as will be needed."""
    layer.used[LABELS] = layer.used[SETS] = layer.used[STAIRS] = 0
    size = 2
    while size < 2 * expected_sets and size < len(layer.table):
        size *= 2
    for entry in range(size):
        layer.table[entry] = NOBODY
    return size - 1


@helper
def set_with(
    flights: Flights, multipliers: Floats, old: Layer, move: Move, new: Layer, mask: int
) -> int:
    """The set in `new` that `move` leads to from `old`, made if need be."""
    group, flight = move.group, move.flight
    made = new.used[SETS]
    landed = new.landed[made]
    for word in range(len(landed)):
        landed[word] = old.landed[group, word]
    landed[flight >> 6] |= 1 << (flight & 63)
    mixed = (flight + 1) * 0x2545F4914F6CDD1D
    key = old.key[group] + (mixed ^ (mixed >> 29)) * 0x3C6EF372FE94F82B
    entry = (key >> 24) & mask
    while new.table[entry] != NOBODY:
        found = new.table[entry]
        same = new.key[found] == key
        for word in range(len(landed) if same else 0):
            same &= new.landed[found, word] == landed[word]
        if same:
            return found
        entry = (entry + 1) & mask
    new.table[entry], new.key[made], new.head[made] = made, key, NOBODY
    new.used[SETS] += 1
    new.waiting_multiplier[made] = old.waiting_multiplier[group] - multipliers[flight]
    count, waiting = len(multipliers), old.first_waiting[group]
    while waiting < count and has_bit(landed, waiting):
        waiting += 1
    new.first_waiting[made] = waiting
    floor = new.floor[made]
    for wake in range(len(floor)):
        floor[wake] = NEVER
    for other in range(waiting, count):
        if flights.earliest[other] > flights.latest[flight] + flights.reach:  # no need to be exact
            for wake in range(len(floor)):
                floor[wake] = min(floor[wake], flights.earliest[other])
            break
        if not has_bit(landed, other):
            floor[flights.wake[other]] = min(floor[flights.wake[other]], flights.earliest[other])
    return made


@helper
def draft(flights: Flights, old: Layer, move: Move, new: Layer) -> int:
    """Write what `move` makes of a label of `old` as the next label of `new`.

    Return the end of its staircases. It counts only once `keep` is called.
    """
    _, parent, slot, flight, low, high = move
    label, end = new.used[LABELS], new.used[STAIRS]
    new.now[label], new.least[label] = max(old.now[parent], low), 0.0
    for each in range(len(flights.kind)):
        # Slots are only ever traded between like runways, which have the same relations.
        gaps = flights.tables[flights.relation[slot, each], flights.wake[flight]]
        before, after = old.stairs[old.stair[parent, each] :], new.stairs[end:]
        steps, runway = old.steps[parent, each], old.runway[parent, each]
        was_ready, ready = old.ready[parent, each], new.ready[label, each]
        if each == slot:
            cheapest, free_at = np.inf, was_ready[flights.wake[flight]]
            for time in range(low, high + 1):
                if first_open(flights, flight, runway, time) == time:
                    cost = before[min(time - free_at, steps - 1)] + cost_at(flights, flight, time)
                    cheapest = min(cheapest, cost)
                after[time - low] = cheapest
            steps = high - low + 1
            for wake in range(len(ready)):
                ready[wake] = low + gaps[wake]
                if not flights.neighbours_suffice:
                    ready[wake] = max(ready[wake], was_ready[wake])
        else:
            for step in range(steps):
                after[step] = before[step]
            for wake in range(len(ready)):
                ready[wake] = max(was_ready[wake], low + gaps[wake] if gaps[wake] else -NEVER)
        new.stair[label, each], new.steps[label, each], new.runway[label, each] = end, steps, runway
        new.least[label] += after[steps - 1]
        end += steps
    return end


@helper
def normalise(flights: Flights, layer: Layer, group: int) -> None:
    """Drop from the draft what no waiting flight can tell apart, and sort its slots."""
    label, floor, waiting = layer.used[LABELS], layer.floor[group], layer.first_waiting[group]
    if waiting == len(flights.target):
        return
    now = layer.now[label] = max(layer.now[label], flights.earliest[waiting])
    for slot in range(len(flights.kind)):
        ready, idle = layer.ready[label, slot], layer.steps[label, slot] - 1
        for wake in range(len(ready)):
            idle = min(idle, max(0, max(now, floor[wake]) - ready[wake]))
        layer.stair[label, slot] += idle
        layer.steps[label, slot] -= idle
        for wake in range(len(ready)):
            ready[wake] += idle
            if layer.steps[label, slot] == 1 and floor[wake] != NEVER:
                ready[wake] = max(ready[wake], now, floor[wake])
    telling = flights.wake[waiting]
    for slot in range(len(flights.kind)):
        for other in range(slot + 1, len(flights.kind)):
            if (
                flights.kind[slot] == flights.kind[other]
                and layer.ready[label, other, telling] < layer.ready[label, slot, telling]
            ):
                for field in (layer.stair[label], layer.steps[label], layer.runway[label]):
                    field[slot], field[other] = field[other], field[slot]
                one, two = layer.ready[label, slot], layer.ready[label, other]
                for wake in range(len(one)):
                    one[wake], two[wake] = two[wake], one[wake]


@helper
def is_dominated(flights: Flights, layer: Layer, group: int) -> bool:
    """Whether a label of the set is, whatever follows, no later and no dearer than the draft."""
    label, rival = layer.used[LABELS], layer.head[group]
    now, tolerance = layer.now[label], 1e-13 * layer.least[label]
    while rival != NOBODY:
        spare = layer.least[label] - layer.least[rival] + tolerance
        if spare >= 0 and layer.now[rival] <= now and _covers(flights, layer, group, rival, spare):
            return True
        rival = layer.sibling[rival]
    return False


@helper
def _covers(flights: Flights, layer: Layer, group: int, rival: int, spare: float) -> bool:
    label = layer.used[LABELS]
    floor, now = layer.floor[group], layer.now[label]
    for slot in range(layer.ready.shape[1]):
        mine, theirs = layer.ready[label, slot], layer.ready[rival, slot]
        lead = lead_at_once = NEVER
        for wake in range(len(floor)):
            if floor[wake] != NEVER and flights.takes[slot, wake]:
                lead = min(lead, mine[wake] - theirs[wake])
                lead_at_once = min(lead_at_once, max(mine[wake], now, floor[wake]) - theirs[wake])
        if lead_at_once < 0:
            return False
        foot, my_foot = layer.steps[rival, slot] - 1, layer.steps[label, slot] - 1
        if lead_at_once < foot:
            own = layer.stairs[layer.stair[label, slot] :]
            other = layer.stairs[layer.stair[rival, slot] :]
            worst = -np.inf
            for step in range(my_foot + 1):
                worst = greater(worst, other[min(foot, max(lead_at_once, step + lead))] - own[step])
            spare -= worst - (other[foot] - own[my_foot])
            if spare < 0:
                return False
    return True


@helper
def keep(layer: Layer, group: int, stairs_end: int) -> None:
    label = layer.used[LABELS]
    layer.used[LABELS], layer.used[STAIRS] = label + 1, stairs_end
    layer.sibling[label] = NOBODY
    if layer.head[group] == NOBODY:
        layer.head[group] = label
    else:
        layer.sibling[layer.tail[group]] = label
    layer.tail[group] = label


@helper
def repeats_a_slot(flights: Flights, layer: Layer, label: int, slot: int) -> bool:
    """Whether the slot before this one is a like runway in just the same state."""
    if slot == 0 or flights.kind[slot - 1] != flights.kind[slot]:
        return False
    same = layer.steps[label, slot - 1] == 1 and layer.steps[label, slot] == 1
    for wake in range(layer.ready.shape[2] if same else 0):
        same &= layer.ready[label, slot - 1, wake] == layer.ready[label, slot, wake]
    return same
