"""What each of the user's actions does to the board, before the step that answers it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from alp_core.analysis.overruling import with_flight_like
from alp_core.analysis.wording import duration
from alp_core.live.board import Board
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.live import Action
from alp_core.problem.rules import Closure, Pin, Rules
from alp_core.problem.schedule import Schedule


def title_of(action: Action, rules: Rules, clock: bool) -> str:
    """To begin a sentence."""
    length = duration(action.length or 0, clock)
    runway = "the runway"
    if rules.runways > 1 or (action.runway or 1) > 1:
        is_there = action.runway in range(1, int(rules.runways) + 1)
        runway = f"runway {rules.runway_name(action.runway or 1) if is_there else action.runway}"
    where = f" to {runway}" * (action.runway is not None)
    when = "" if action.at is None else f" at {format_time(action.at, clock)}"
    return {
        "go-around": f"Sending {action.flight} around",
        "pop-up": f"Adding the pop-up {action.flight}",
        "closure": f"Closing {runway} for {length}",
        "pin": f"Pinning {action.flight}{where}{when}",
        "behind": f"Putting {action.flight} behind {action.leader}",
        "unpin": f"Unpinning {action.flight}",
    }[action.kind]


def with_pop_ups(instance: Instance, actions: tuple[Action, ...]) -> Instance:
    """They follow the day's own flights. One that cannot be made is refused in its turn."""
    for action in actions:
        if action.kind == "pop-up" and action.like in instance.index_of:
            assert action.like and action.flight and action.length
            with suppress(InputError):
                due = plain_number(action.time + action.length)
                instance = with_flight_like(instance, action.like, action.flight, due)
    return instance


def carry_out(action: Action, board: Board) -> list[int]:
    """Return the flights for which it is news. Raises InputError with why it cannot be done."""
    if action.runway is not None and not 1 <= action.runway <= board.rules.runways:
        raise InputError(f"There is no runway {action.runway}.")
    return _DOERS[action.kind](action, board)


def _go_around(action: Action, board: Board) -> list[int]:
    """It gives up its slot, frozen or not, and the end of its window moves with the circuit."""
    flight = board.flights[index := _inbound(action.flight, board)]
    if flight.departs:
        raise InputError(f"{flight.id} is a departure, and cannot go around.")
    assert action.length
    board.believe(index, replace(flight, latest=plain_number(flight.latest + action.length)))
    board.not_before[index] = plain_number(board.time[index] + action.length)
    board.released[index] = True
    board.pins.pop(index, None)
    return [index]


def _pop_up(action: Action, board: Board) -> list[int]:
    index = board.index_of.get(action.flight or "", -1)
    if index < board.timetabled or board.known[index]:
        taken = f"There is a flight {action.flight} already."
        raise InputError(taken if index >= 0 else f"There is no flight {action.like} to copy.")
    board.introduce([index])
    return [index]


def _close(action: Action, board: Board) -> list[int]:
    """Flights that are caught on final approach thaw, but cannot simply swing to another runway."""
    assert action.runway and action.length
    end = plain_number(action.time + action.length)
    if end <= board.now:
        raise InputError("It would be over before the first flight appears.")
    closure = Closure(action.runway, action.time, end)
    board.rules = replace(board.rules, closures=(*board.rules.closures, closure))
    board.closed = (*board.closed, closure)
    caught = board.planned & (board.runway == action.runway - 1)
    caught &= (board.now <= board.time) & (board.time < end)
    thawed = caught & board.frozen
    board.not_before[thawed] = plain_number(min(end, board.now + board.freeze))
    board.released[thawed] = True
    for index, pin in list(board.pins.items()):
        is_here = caught[index] or pin.runway == action.runway or board.rules.runways == 1
        if pin.time is not None and board.now <= pin.time < end and is_here:
            del board.pins[index]
            board.known[index] = board.planned[index] = board.announced[index]
    return [*np.flatnonzero(caught & board.known).tolist()]


def _pin(action: Action, board: Board) -> list[int]:
    index = _movable(action.flight, board)
    flight = board.flights[index]
    if action.runway is not None and action.runway not in board.rules.runways_for(flight):
        raise InputError(
            f"{flight.id} may not use runway {board.rules.runway_name(action.runway)}."
        )
    board.pins[index] = Pin(flight.id, action.runway, action.at)
    if action.at is not None:
        _require_room(index, action.runway or int(board.runway[index]) + 1, action.at, board)
    return [index]


def _put_behind(action: Action, board: Board) -> list[int]:
    """The leader is pinned where it is, or the next step would simply put it behind again."""
    index, ahead = _movable(action.flight, board), _inbound(action.leader, board)
    runway, time = int(board.runway[ahead]) + 1, plain_number(board.time[ahead])
    gap = board.rules.gaps(board.traffic(np.array([ahead, index]))).on_one_runway(0, 1)
    at = plain_number(max(time + float(gap), board.opens(index)))
    if not board.frozen[ahead]:
        board.pins[ahead] = Pin(board.flights[ahead].id, runway, time)
    return _pin(replace(action, runway=runway, at=at), board)


def _unpin(action: Action, board: Board) -> list[int]:
    if board.pins.pop(index := _movable(action.flight, board), None) is None:
        raise InputError(f"{action.flight} is not pinned.")
    return [index]


def _inbound(name: str | None, board: Board) -> int:
    if (index := board.index_of.get(name or "")) is None:
        raise InputError(f"There is no flight {name}.")
    if not board.announced[index]:
        raise InputError(f"{name} has yet to appear.")
    if board.time[index] < board.now:
        raise InputError(
            f"{name} has already {'left' if board.flights[index].departs else 'landed'}."
        )
    return index


def _movable(name: str | None, board: Board) -> int:
    if board.frozen[index := _inbound(name, board)]:
        raise InputError(f"{name} is frozen, and can no longer be moved.")
    return index


def _require_room(index: int, runway: int, time: float, board: Board) -> None:
    """Among the flights that cannot make way."""
    name = board.flights[index].id
    if time < board.opens(index):
        raise InputError(f"{name} cannot be there before {board.shown(board.opens(index))}.")
    is_fixed = board.frozen
    is_fixed[[i for i, pin in board.pins.items() if pin.time is not None and pin.runway]] = True
    is_fixed &= board.planned & (np.abs(board.time - time) <= board.reach)
    is_fixed[index] = False
    others = np.flatnonzero(is_fixed)
    traffic = board.traffic(np.append(others, index))
    runways, times = (*(board.runway[others] + 1).tolist(), runway), (*board.time[others], time)
    for violation in Schedule(traffic, board.rules, runways, times).violations:
        if name in violation.flights:
            fixed = " The other is frozen or pinned." * (len(violation.flights) > 1)
            raise InputError(violation.message + fixed)


_DOERS: dict[str, Callable[[Action, Board], list[int]]] = {
    "go-around": _go_around,
    "pop-up": _pop_up,
    "closure": _close,
    "pin": _pin,
    "behind": _put_behind,
    "unpin": _unpin,
}
