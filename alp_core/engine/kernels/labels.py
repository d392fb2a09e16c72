"""Labels: partial schedules, grouped by the set of flights that they have landed.

A label holds the tick at which each class may next land on each runway. Each runway also has one
or two chains: recent landings that could still move together. A chain's staircase is their cost if
what they hold up is put off by 0, 1, 2, … ticks, so landing early is decided only once it is known
what follows. Runways sit in slots, sorted so that like runways are never told apart by number.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine.kernels.flights import NEVER, NOBODY, Flights, has_bit, hashed
from alp_core.engine.kernels.jit import helper
from alp_core.problem.arrays import Bools, Floats, Ints

LABELS, SETS, STAIRS = range(3)  # what `Layer.used` counts
UNORDERED = -NEVER // 4  # the gap between two landings that may come in either order


class Slots(NamedTuple):
    """Slots are only ever traded between like runways, so all but `runway` holds throughout."""

    runway: Ints  # at the start
    kind: Ints
    chains: int  # of each slot: the newest, and one that outlasts it if any can
    peers: Ints  # slot × (first, end): the slots that it can hold up, itself among them
    relation: Ints
    gaps: Ints  # relation × class × class
    takes: Bools  # slot × class
    finds_idlers: bool  # not under a shift limit, which can keep a flight from going first
    gone_after: Ints  # by class: when a landing holds nobody up any more
    hidden_after: Ints  # class × class: when it holds up nobody but through this follower


class Move(NamedTuple):
    """The label `parent`, of the set `group`, and then `flight` in `slot` from `low` to `high`.

    The chains that hold the flight up become part of its own, and then hold up nobody else.
    """

    group: int
    parent: int
    slot: int
    flight: int
    low: int
    high: int
    spared: int  # as bits: chains that stay apart, and are hurried with the flight from now on
    tied: int  # as bits: chains that move with the flight, and go on holding others up


class Layer(NamedTuple):
    """All labels that have landed the same number of flights."""

    slots: Slots
    used: Ints
    now: Ints  # the last landing, at its soonest
    least: Floats  # the cost with every staircase at its foot
    ready: Ints  # label × slot × class, with every chain at its first step; NEVER if nobody asks
    hold: Ints  # label × chain × peer × class: the same, from a chain of several steps alone
    busy: Ints  # label × slot: the sum of its ready times, for quick comparisons
    stair: Ints  # label × chain: where the staircase begins in `stairs`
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


def empty_layer(flights: Flights, slots: Slots, width: int, stair_room: int) -> Layer:
    (runways, classes), room = slots.takes.shape, width + 1

    def whole(*shape: int) -> Ints:
        return np.empty((room, *shape), dtype=np.int64)

    return Layer(
        slots=slots,
        used=np.zeros(3, dtype=np.int64),
        now=whole(),
        least=np.empty(room),
        ready=whole(runways, classes),
        hold=whole(runways * slots.chains, most_peers(slots), classes),
        busy=whole(runways),
        stair=whole(runways * slots.chains),
        steps=whole(runways * slots.chains),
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


def most_peers(slots: Slots) -> int:
    return int((slots.peers[:, 1] - slots.peers[:, 0]).max())


@helper
def start(flights: Flights, multipliers: Floats, layer: Layer) -> None:
    """The one label that has landed nobody."""
    layer.used[LABELS] = layer.used[SETS] = layer.used[STAIRS] = 1
    layer.least[0], layer.stairs[0], layer.sibling[0] = 0.0, 0.0, NOBODY
    layer.now[0] = flights.earliest[0]
    layer.key[0] = layer.head[0] = layer.first_waiting[0] = 0
    for chain in range(layer.steps.shape[1]):
        layer.stair[0, chain], layer.steps[0, chain] = 0, 1
    for slot, runway in enumerate(layer.slots.runway):
        layer.runway[0, slot] = runway
        for wake, taken in enumerate(layer.slots.takes[slot]):
            layer.floor[0, wake] = flights.earliest[0]
            layer.ready[0, slot, wake] = flights.earliest[0] if taken else NEVER
    for word in range(layer.landed.shape[1]):
        layer.landed[0, word] = 0
    layer.waiting_multiplier[0] = 0.0
    for multiplier in multipliers:
        layer.waiting_multiplier[0] += multiplier


@helper
def peer_chains(slots: Slots, slot: int) -> tuple[int, int]:
    """The first and the end of the chains that can hold up `slot`."""
    return slots.peers[slot, 0] * slots.chains, slots.peers[slot, 1] * slots.chains


@helper
def held_until(layer: Layer, label: int, chain: int, slot: int, wake: int) -> int:
    """When a class may land in `slot`, if a peer's chain of several steps is at its first."""
    return layer.hold[label, chain, slot - layer.slots.peers[slot, 0], wake]


@helper
def clear_from(layer: Layer, label: int, chain: int, slot: int, wake: int) -> int:
    """`held_until` with the chain at its foot. A chain of one step is all in `ready`."""
    foot = layer.steps[label, chain] - 1
    return held_until(layer, label, chain, slot, wake) + foot if foot else UNORDERED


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
    key = old.key[group] + hashed(flight + 1)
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
        if flights.earliest[other] > flights.latest[waiting] + flights.reach:  # near enough
            for wake in range(len(floor)):
                floor[wake] = min(floor[wake], flights.earliest[other])
            break
        if not has_bit(landed, other):
            floor[flights.wake[other]] = min(floor[flights.wake[other]], flights.earliest[other])
    return made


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
def repeats_a_slot(layer: Layer, label: int, slot: int) -> bool:
    """Whether the slot before this one is a like runway in just the same state."""
    if slot == 0 or layer.slots.kind[slot - 1] != layer.slots.kind[slot]:
        return False
    same = True
    for chain in range(peer_chains(layer.slots, slot - 1)[0], peer_chains(layer.slots, slot)[1]):
        same &= layer.steps[label, chain] == 1
    for wake in range(layer.ready.shape[2] if same else 0):
        same &= layer.ready[label, slot - 1, wake] == layer.ready[label, slot, wake]
    return same
