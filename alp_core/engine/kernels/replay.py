"""Read a plan from the moves that led to a last label."""

from typing import NamedTuple

from alp_core.engine.kernels import labels
from alp_core.engine.kernels.drafts import draft, normalise, sort_slots
from alp_core.engine.kernels.flights import Flights
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.labels import Layer, Move
from alp_core.problem.arrays import Floats, Ints
from alp_core.solver_model.task import Plan


class Chains(NamedTuple):
    """Each move's own chain, as it was when the move was made."""

    moves: Ints  # rows of (slot, flight, low, high, spared, tied)
    stair: Ints
    stairs: Floats
    hold: Ints  # move × runway × class; it starts as UNORDERED
    limit: Ints  # runway × class: the soonest landing of those settled so far; it starts as NEVER


@kernel
def read_plan(
    flights: Flights, unpriced: Floats, layers: tuple[Layer, Layer], chains: Chains, plan: Plan
) -> None:
    """Make the moves again, and then settle the times from the end."""
    old, new = layers
    labels.start(flights, unpriced, old)
    for place in range(len(chains.moves)):
        slot, flight, low, high, spared, tied = chains.moves[place]
        move = Move(0, 0, slot, flight, low, high, spared, tied)
        group = labels.set_with(flights, unpriced, old, move, new, labels.clear(new, 1))
        draft(flights, old, move, new)
        plan.runway[flight], (first_peer, end_peer) = old.runway[0, slot], old.slots.peers[slot]
        for step in range(high - low + 1):
            chains.stairs[chains.stair[place] + step] = new.stairs[step]
        for peer in range(first_peer, end_peer):
            for wake, until in enumerate(new.hold[0, slot * old.slots.chains, peer - first_peer]):
                chains.hold[place, old.runway[0, peer], wake] = until
        normalise(new, group)
        sort_slots(new)
        old, new = new, old
    for place in range(len(chains.moves) - 1, -1, -1):
        _, flight, low, high, spared, _ = chains.moves[place]
        plan.time[flight] = low + _best_step(chains, place, high - low, spared != 0)
        entry = (plan.runway[flight], flights.wake[flight])
        chains.limit[entry] = min(chains.limit[entry], plan.time[flight])


@helper
def _best_step(chains: Chains, place: int, foot: int, spares: bool) -> int:
    """The first of the cheapest; but a chain that was spared counts on the last."""
    step, stairs = foot, chains.stairs[chains.stair[place] :]
    for runway in range(len(chains.limit) if foot else 0):
        for wake, limit in enumerate(chains.limit[runway]):
            step = min(step, limit - chains.hold[place, runway, wake])
    while step > 0 and not spares and stairs[step - 1] == stairs[step]:
        step -= 1
    return step
