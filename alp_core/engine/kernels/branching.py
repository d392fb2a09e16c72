"""Branch and bound for a few flights, on any grid and under any rules.

A node holds the cheapest times under the gaps decided so far, which bounds all plans below it.
Flights are in target order.
"""

from typing import NamedTuple

import numpy as np

from alp_core.engine import tuning
from alp_core.engine.kernels.disjunctions import (
    Node,
    branch,
    chosen_arc,
    lowest_runway,
    most_promising,
)
from alp_core.engine.kernels.flights import NOBODY, Flights, has_bit
from alp_core.engine.kernels.jit import helper, kernel
from alp_core.engine.kernels.tension import Arc, Timings, copy_down, on_target, require
from alp_core.problem.arrays import Floats, Ints
from alp_core.solver_model.precision import NOISE
from alp_core.solver_model.task import Plan

_NOT_BEGUN, DONE = -2, -1  # as a depth
_ANY_GAIN = 1e-300  # so that a plan that costs nothing ends the search


class Tree(NamedTuple):
    """A depth-first search that can be resumed. Arrays are by depth, and make up its Nodes."""

    timings: Timings
    depth: Ints  # just one number
    row: Ints
    runways: Ints
    arcs: Ints
    penalty: Floats
    flight: Ints  # whose runway the children decide, or NOBODY if each adds an arc
    path: Ints  # a hash of the children taken, which decides whose share a node is
    order_first: bool
    scratch: Floats


class Turn(NamedTuple):
    """Searches that differ only in `share` cover the tree between them."""

    share: int
    nodes: int
    ceiling: float  # the most that a plan may cost
    least_gain: float  # by which the next plan must beat one that is found


def new_tree(flights: Flights, order_first: bool) -> Tree:
    count, runways = flights.allowed.shape
    # Every level tightens something: a pair 14 times at most, a flight twice for each closure.
    depths = count * (7 * count + 2 * len(flights.closures) + 1) + 2
    row, flight, path = np.zeros((3, depths), dtype=np.int64)
    return Tree(
        timings=on_target(flights, depths),
        depth=np.array([_NOT_BEGUN]),
        row=row,
        runways=np.tile(flights.allowed @ (1 << np.arange(runways)), (depths, 1)),
        arcs=np.empty((depths, 2, 3), dtype=np.int64),
        penalty=np.empty((depths, max(2, runways))),
        flight=flight,
        path=path,
        order_first=order_first,
        scratch=np.empty(runways),
    )


@kernel
def explore(flights: Flights, tree: Tree, turn: Turn, plan: Plan) -> bool:
    """Go on until the tree is DONE or the turn's nodes are used. Say whether `plan` is new."""
    depth, ceiling, found, nodes = tree.depth[0], turn.ceiling, False, 0
    fresh = depth == _NOT_BEGUN
    if fresh:
        depth = 0 if _order_by_precedence(flights, tree.timings, ceiling) else DONE
    while depth != DONE and (fresh or nodes < turn.nodes):
        row = tree.row[depth]
        node = Node(tree.timings, row, tree.runways[depth], tree.arcs[depth], tree.penalty[depth])
        cost = tree.timings.cost[row]
        if fresh and cost <= ceiling:
            branched, tree.flight[depth] = branch(flights, node, tree.order_first, tree.scratch)
            if not branched:
                _write_plan(node, plan)
                ceiling, found = cost - max(turn.least_gain, 2 * NOISE * cost, _ANY_GAIN), True
        child = most_promising(node.penalty)
        if cost > ceiling or child == NOBODY:
            depth, fresh = depth - 1, False
            continue
        node.penalty[child], nodes = np.inf, nodes + 1
        path = tree.path[depth + 1] = (tree.path[depth] + child + 1) * 0x2545F4914F6CDD1D
        mine = depth != tuning.SHARING_DEPTH or (path >> 40) % tuning.SHARES == turn.share
        fresh = mine and _enter(flights, tree, depth, child, ceiling)
        depth += fresh
    tree.depth[0] = depth
    return found


@helper
def _order_by_precedence(flights: Flights, timings: Timings, ceiling: float) -> bool:
    for follower in range(len(flights.target)):
        for leader in range(len(flights.target)):
            known = has_bit(flights.predecessors[follower], leader)
            if known and not require(flights, timings, 0, Arc(leader, follower, 0), ceiling):
                return False
    return True


@helper
def _enter(flights: Flights, tree: Tree, depth: int, child: int, ceiling: float) -> bool:
    """Make `child` the node below. False if it holds no plan under the ceiling."""
    row = tree.row[depth]
    for flight in range(len(flights.target)):
        tree.runways[depth + 1, flight] = tree.runways[depth, flight]
    if tree.flight[depth] != NOBODY:
        tree.runways[depth + 1, tree.flight[depth]], tree.row[depth + 1] = 1 << child, row
        return True
    tree.row[depth + 1] = row + 1
    copy_down(tree.timings, row)
    return require(flights, tree.timings, row + 1, chosen_arc(tree.arcs[depth], child), ceiling)


@helper
def _write_plan(node: Node, plan: Plan) -> None:
    for flight in range(len(node.runways)):
        plan.time[flight] = node.timings.time[node.row, flight]
        plan.runway[flight] = lowest_runway(node.runways[flight])
