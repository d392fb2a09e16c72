"""A draft: what a move makes of a label. It is written as a layer's next, and counts once kept."""

import numpy as np

from alp_core.engine.kernels.flights import NEVER, Flights, cost_at, first_open, lesser
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import (
    LABELS,
    STAIRS,
    Layer,
    Move,
    Slots,
    clear_from,
    held_until,
    peer_chains,
)
from alp_core.problem.arrays import Floats, Ints


@helper
def draft(flights: Flights, old: Layer, move: Move, new: Layer) -> int:
    """Return the end of its staircases. The flight's own comes first."""
    (_, parent, slot, flight, low, high, spared, _), slots = move, old.slots
    label, begin, wake = new.used[LABELS], new.used[STAIRS], flights.wake[flight]
    own, newest = new.stairs[begin : begin + high - low + 1], slot * slots.chains
    runway, never_closed = old.runway[parent, slot], len(flights.closures) == 0
    for step in range(len(own)):
        is_open = never_closed or first_open(flights, flight, runway, low + step) == low + step
        own[step] = cost_at(flights, flight, low + step) if is_open else np.inf
    _hold_up(old, move, wake, new)
    (first_peer, end_peer), nothing = peer_chains(slots, slot), begin + len(own)
    new.stairs[nothing], end = 0.0, nothing + 1
    for chain in range(old.steps.shape[1]):
        new.stair[label, chain], new.steps[label, chain] = nothing, 1
    new.stair[label, newest], new.steps[label, newest] = begin, len(own)
    crowded = is_crowded(slots, slot, spared)
    for chain in range(old.steps.shape[1]):
        before, steps = old.stairs[old.stair[parent, chain] :], old.steps[parent, chain]
        clear, place = low, chain
        if first_peer <= chain < end_peer:
            clear = clear_from(old, parent, chain, slot, wake)
        if spared >> chain & 1:
            steps -= max(0, clear - high)
            place += chain == newest and not crowded
        elif clear > low or newest <= chain < newest + slots.chains:
            _absorb(own, before[steps - 1 - max(0, clear - low) : steps])
            continue
        for step in range(steps):
            new.stairs[end + step] = before[step]
        new.stair[label, place], new.steps[label, place], end = end, steps, end + steps
        hurried = clear > low and high > low  # whatever holds the flight back holds this chain too
        ahead = low - held_until(old, parent, chain, slot, wake) if hurried else 0
        for peer in range(old.hold.shape[2] if steps > 1 else 0):
            for follower in range(old.hold.shape[3]):
                until = old.hold[parent, chain, peer, follower]
                if hurried:
                    until = max(until, new.hold[label, newest, peer, follower] - ahead)
                new.hold[label, place, peer, follower] = until
    for step in range(1, len(own)):
        own[step] = lesser(own[step], own[step - 1])
    for step in range(new.steps[label, newest] if crowded else 0):
        new.stairs[new.stair[label, newest] + step] += own[0]
    new.now[label], new.least[label] = low, 0.0
    for chain in range(old.steps.shape[1]):
        new.least[label] += new.stairs[new.stair[label, chain] + new.steps[label, chain] - 1]
    return end


@helper
def is_crowded(slots: Slots, slot: int, spared: int) -> bool:
    """Whether spared chains fill the slot, so that a landing there can only have one tick."""
    own = ((1 << slots.chains) - 1) << slot * slots.chains
    return spared & own == own


@helper
def _absorb(own: Floats, stairs: Floats) -> None:
    shared = min(len(own), len(stairs))
    for step in range(shared):
        own[step] += stairs[step]
    for step in range(shared, len(own)):
        own[step] += stairs[-1]


@helper
def _hold_up(old: Layer, move: Move, wake: int, new: Layer) -> None:
    """The draft's ready times, and what the flight's chain holds up."""
    _, parent, slot, _, low, _, _, tied = move
    label, slots = new.used[LABELS], old.slots
    for other in range(len(slots.kind)):
        new.runway[label, other] = old.runway[parent, other]
        for follower in range(old.ready.shape[2]):
            new.ready[label, other, follower] = max(old.ready[parent, other, follower], low)
    (first_peer, end_peer), (first_chain, end_chain) = slots.peers[slot], peer_chains(slots, slot)
    for other in range(first_peer, end_peer):
        for follower in range(old.ready.shape[2]):
            until = low + slots.gaps[slots.relation[slot, other], wake, follower]
            for chain in range(first_chain, end_chain if tied else first_chain):
                if tied >> chain & 1:
                    moved = low - held_until(old, parent, chain, slot, wake)
                    until = max(until, held_until(old, parent, chain, other, follower) + moved)
            new.hold[label, slot * slots.chains, other - first_peer, follower] = until
            new.ready[label, other, follower] = max(new.ready[label, other, follower], until)


@helper
def normalise(layer: Layer, group: int) -> None:
    """Drop from the draft what no waiting flight can tell apart."""
    label, floor = layer.used[LABELS], layer.floor[group]
    for slot in range(len(layer.slots.kind)):
        busy = 0
        for wake in range(len(floor)):
            ready = layer.ready[label, slot, wake] = max(
                layer.ready[label, slot, wake], floor[wake]
            )
            busy += ready if ready != NEVER else 0
        layer.busy[label, slot] = busy
    for chain in range(layer.steps.shape[1]):
        idle = layer.steps[label, chain] - 1
        if idle == 0:
            continue
        first_peer, end_peer = layer.slots.peers[chain // layer.slots.chains]
        for peer in range(end_peer - first_peer):
            for wake in range(len(floor)):
                ready = layer.ready[label, first_peer + peer, wake]
                idle = min(idle, ready - layer.hold[label, chain, peer, wake])
        layer.stair[label, chain] += idle
        layer.steps[label, chain] -= idle
        for peer in range(end_peer - first_peer if idle else 0):
            for wake in range(len(floor)):
                layer.hold[label, chain, peer, wake] += idle


@helper
def sort_slots(layer: Layer) -> None:
    """Of the draft's like runways, the one that is ready soonest comes first."""
    label, slots = layer.used[LABELS], layer.slots
    for slot in range(len(slots.kind)):
        for other in range(slot + 1, len(slots.kind)):
            one = (layer.busy[label, slot], layer.steps[label, slot * slots.chains])
            two = (layer.busy[label, other], layer.steps[label, other * slots.chains])
            if slots.kind[slot] == slots.kind[other] and one > two:
                _trade(layer, label, slot, other)


@helper
def _trade(layer: Layer, label: int, one: int, two: int) -> None:
    (first, end), chains, hold = layer.slots.peers[one], layer.slots.chains, layer.hold[label]
    for field in (layer.busy[label], layer.runway[label]):
        field[one], field[two] = field[two], field[one]
    _swap(layer.ready[label, one], layer.ready[label, two])
    for each in range(chains):
        mine, theirs = one * chains + each, two * chains + each
        for field in (layer.stair[label], layer.steps[label]):
            field[mine], field[theirs] = field[theirs], field[mine]
        for peer in range(end - first):
            _swap(hold[mine, peer], hold[theirs, peer])
    for chain in range(first * chains, (end if two < end else first) * chains):
        _swap(hold[chain, one - first], hold[chain, two - first])


@helper
def _swap(one: Ints, two: Ints) -> None:
    for wake in range(len(one)):
        one[wake], two[wake] = two[wake], one[wake]
