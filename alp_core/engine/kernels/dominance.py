"""Whether a set's labels are, whatever follows, no later and no dearer than the draft."""

import numpy as np

from alp_core.engine.kernels.flights import NEVER, NOBODY, greater
from alp_core.engine.kernels.jit import helper
from alp_core.engine.kernels.labels import LABELS, Layer


@helper
def is_dominated(layer: Layer, group: int, runway: int) -> bool:
    """Different rivals may cover different steps of the draft's newest chain, on `runway`."""
    label, rival, newest = layer.used[LABELS], layer.head[group], 0
    for slot in range(layer.runway.shape[1]):
        newest = slot * layer.slots.chains if layer.runway[label, slot] == runway else newest
    own, foot = layer.stairs[layer.stair[label, newest] :], layer.steps[label, newest] - 1
    low, high = 0, foot  # the steps that no rival has covered
    least = layer.least[label] * (1 + 1e-13)
    while rival != NOBODY:
        spare = least - layer.least[rival]
        hopeful = spare + own[low] >= own[foot]
        for slot in range(layer.busy.shape[1]):  # with no branch, which would be hard to predict
            hopeful &= (
                layer.busy[rival, slot] - layer.busy[label, slot] <= high * layer.ready.shape[2]
            )
        since = _no_later_from(layer, rival, newest) if hopeful else NEVER
        if since <= high:
            for chain in range(layer.steps.shape[1]):
                if chain != newest and layer.steps[rival, chain] > 1:
                    spare -= _dearer_by(layer, rival, chain)
            other, other_foot = layer.stairs[layer.stair[rival, newest] :], 0
            at_once = lead = 0
            if layer.steps[rival, newest] > 1:
                other_foot = layer.steps[rival, newest] - 1
                at_once, lead = _leads(layer, rival, newest)
            spare += other[other_foot] - own[foot]
            for upwards in (True, False):
                while low <= high:
                    step = low if upwards else high
                    cost = other[min(other_foot, max(0, at_once, step + lead))]
                    useless = step > 0 and own[step] == own[step - 1]
                    if not useless and (step < since or cost - own[step] > spare):
                        break
                    low, high = low + upwards, high - (not upwards)
            if low > high:
                return True
        rival = layer.sibling[rival]
    return False


@helper
def _no_later_from(layer: Layer, rival: int, newest: int) -> int:
    """From which step of the draft's newest chain the rival can be ready as soon."""
    label, since = layer.used[LABELS], 0
    first_peer, end_peer = layer.slots.peers[newest // layer.slots.chains]
    for slot in range(len(layer.slots.kind)):
        moves = layer.steps[label, newest] > 1 and first_peer <= slot < end_peer
        for wake in range(layer.ready.shape[2]):
            theirs = layer.ready[rival, slot, wake]
            if theirs > layer.ready[label, slot, wake]:
                if not moves:
                    return NEVER
                since = max(since, theirs - layer.hold[label, newest, slot - first_peer, wake])
    return since


@helper
def _leads(layer: Layer, rival: int, chain: int) -> tuple[int, int]:
    """The step that the rival's chain can always take, and how far it can be past the draft's."""
    label = layer.used[LABELS]
    first_peer, end_peer = layer.slots.peers[chain // layer.slots.chains]
    at_once = foot = layer.steps[rival, chain] - 1
    lead = foot if layer.steps[label, chain] > 1 else -NEVER
    for peer in range(end_peer - first_peer):
        for wake in range(layer.ready.shape[2]):
            theirs = layer.hold[rival, chain, peer, wake]
            room = layer.ready[label, first_peer + peer, wake] - theirs
            if room < foot:
                at_once = min(at_once, room)
                if lead > -NEVER:
                    lead = min(lead, layer.hold[label, chain, peer, wake] - theirs)
    return at_once, lead


@helper
def _dearer_by(layer: Layer, rival: int, chain: int) -> float:
    """The most by which the rival's chain can be further above its foot than the draft's."""
    label, (at_once, lead) = layer.used[LABELS], _leads(layer, rival, chain)
    own, my_foot = layer.stairs[layer.stair[label, chain] :], layer.steps[label, chain] - 1
    other, foot = layer.stairs[layer.stair[rival, chain] :], layer.steps[rival, chain] - 1
    worst = -np.inf
    for step in range(my_foot + 1 if at_once < foot else 0):
        worst = greater(worst, other[min(foot, max(0, at_once, step + lead))] - own[step])
    return greater(0.0, worst - (other[foot] - own[my_foot]))
