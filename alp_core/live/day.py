"""A day as it unfolds: flights appear and estimates settle, and each time there is a step."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alp_core.analysis.overruling import without_flight
from alp_core.engine.warmup import compile_now
from alp_core.live.actions import carry_out, with_pop_ups
from alp_core.live.board import Board
from alp_core.live.displacement import displacement
from alp_core.live.estimates import Estimates
from alp_core.live.question import Question
from alp_core.live.record import Update
from alp_core.live.step import Decision, NoPlanError, Planner
from alp_core.problem.clock import plain_number
from alp_core.problem.errors import InputError
from alp_core.problem.live import Action
from alp_core.problem.rules import Closure, Pin
from alp_core.problem.schedule import Landing, Schedule
from alp_core.problem.settings import Settings

SECONDS_AN_ACTION = 0.25  # somebody is waiting for that step
SECONDS_A_FLIGHT = 1.0  # a step's usual time limit, for each flight that it has news of
_FLIGHTS_FOR_TWO_THREADS = 30  # with news; in smaller steps a second thread only costs time


class Effect(NamedTuple):
    """What an action changed besides the plan, which its update shows."""

    closures: tuple[Closure, ...]
    windows: dict[int, tuple[float, float]]  # by flight, like the pins
    pins: dict[int, Pin | None]


class Day:
    """Only this knows the future. The planner gets the `board`, which is told as things happen.

    `earlier` are the first updates of this very day, which need not be worked out again.
    """

    def __init__(self, question: Question, earlier: Iterable[Update] = ()) -> None:
        self.question, self.traffic = question, with_pop_ups(question.instance, question.actions)
        self.board = Board(question, self.traffic)
        self.notes: dict[str, None] = {}
        self.effects: list[Effect] = []  # of the actions that were done
        self.refusals: dict[int, str] = {}  # why the others were not, by their places
        self.is_over = False
        self._estimates = Estimates(question, self.board)
        appearances = map(question.appearance, question.instance.flights)
        self._coming = deque(sorted((time, index) for index, time in enumerate(appearances)))
        self._actions, self._earlier = deque(enumerate(question.actions)), deque(earlier)
        self._at_rest: Decision | None = None

    def updates(self, stop: Callable[[], bool]) -> Iterator[Update]:
        """Each step as it is taken. One that `stop` cuts short is left out."""
        compile_now(stop)
        while not self.is_over and not stop():
            is_users_turn = self._actions and self._actions[0][1].time < self._next_news()
            if is_users_turn and self.board.announced.any():
                update = self._answer(*self._actions.popleft(), stop)
            else:
                update = self._take_in_news(stop)
            if stop():
                return
            self.is_over = self._next_news() == math.inf and not self._actions
            if update is not None:
                yield update

    def as_flown(self) -> Schedule:
        """The final plan, with the flights, windows, closures and pins that actions have left."""
        board, traffic, rules = self.board, self.traffic, self.question.rules
        if self.question.actions:
            pairs = zip(traffic.flights, board.flights, strict=True)
            flights = tuple(replace(flight, latest=now.latest) for flight, now in pairs)
            traffic = replace(traffic, flights=flights)
            for index in np.flatnonzero(~board.announced):  # a pop-up that was refused
                traffic = without_flight(traffic, flights[index].id)
            closures = (*rules.closures, *board.closed)
            rules = replace(rules, closures=closures, pins=tuple(board.pins.values()))
        runways, times = (each[board.announced].tolist() for each in (board.runway + 1, board.time))
        schedule = Schedule(traffic, rules, tuple(runways), tuple(map(plain_number, times)))
        if faults := [each.message for each in schedule.violations if each.kind != "overrun"]:
            raise RuntimeError(f"A replay ended in an invalid schedule. {' '.join(faults[:3])}")
        return schedule

    def _next_news(self) -> float:
        return min(self._coming[0][0] if self._coming else math.inf, self._estimates.next_due)

    def _take_in_news(self, stop: Callable[[], bool]) -> Update:
        board, estimates, newcomers = self.board, self._estimates, []
        board.move_to(self._next_news())
        while self._coming and self._coming[0][0] <= board.now:
            newcomers.append(self._coming.popleft()[1])
        board.introduce(newcomers)
        estimates.add(newcomers)
        news = sorted({*newcomers, *estimates.revise()})
        at_rest = self._at_rest if len(news) == len(newcomers) else None
        decision = self._recall(None) or self._decide(news, at_rest, stop)
        while settled := estimates.settle_for(decision.times):
            news = sorted({*news, *settled})
            decision = self._decide(news, None, stop)
        return self._announce(decision, newcomers)

    def _answer(self, place: int, action: Action, stop: Callable[[], bool]) -> Update | None:
        """None for an action that cannot be done, which leaves the board as it was."""
        self.board.move_to(max(self.board.now, action.time))
        before, board = self.board.copy(), self.board
        try:
            news = carry_out(action, board)
            decision = self._recall(action) or self._make_room(action, news, stop)
        except InputError as error:
            self.board, self.refusals[place] = before, str(error)
            return None
        self.effects.append(_effect(before, board))
        newcomers = news if action.kind == "pop-up" else []
        return replace(self._announce(decision, newcomers), action=action)

    def _make_room(self, action: Action, news: list[int], stop: Callable[[], bool]) -> Decision:
        board = self.board
        if not news:
            return Decision(board.time, board.runway, settled=False, proven=True, is_recalled=True)
        settings = Settings(time_limit=self.question.time_limit or SECONDS_AN_ACTION, threads=1)
        try:
            decision = Planner(board, settings, stop).decide(news, None)
        except NoPlanError as error:
            limit = " the limit on position shifts," * (board.max_shift is not None)
            raise InputError(
                f"No plan {'keeps' if error.proven else 'was found that keeps'}{limit} the frozen "
                "flights and the pins with it."
            ) from error
        if action.kind in ("pin", "behind"):  # unlike a mishap, a wish can be turned down
            for index in np.flatnonzero(board.announced & (decision.times > board.time)):
                if (
                    board.time[index]
                    <= board.rules.latest(board.flights[index])
                    < decision.times[index]
                ):
                    raise InputError(
                        f"It would push {board.flights[index].id} past its latest time."
                    )
        return decision

    def _recall(self, action: Action | None) -> Decision | None:
        board, earlier = self.board, self._earlier
        if not earlier or (earlier[0].time, earlier[0].action) != (plain_number(board.now), action):
            return None
        update, times, runways = earlier.popleft(), board.time.copy(), board.runway.copy()
        for landing in update.landings:
            index = board.index_of[landing.id]
            times[index], runways[index] = landing.time, landing.runway - 1
        return Decision(times, runways, settled=False, proven=update.proven, is_recalled=True)

    def _decide(
        self, news: list[int], at_rest: Decision | None, stop: Callable[[], bool]
    ) -> Decision:
        usual = min(Settings.time_limit, SECONDS_A_FLIGHT * len(news))
        settings = Settings(
            time_limit=self.question.time_limit or usual,
            threads=1 + (len(news) >= _FLIGHTS_FOR_TWO_THREADS),
        )
        return Planner(self.board, settings, stop).decide(news, at_rest)

    def _announce(self, decision: Decision, newcomers: list[int]) -> Update:
        board, landings, displaced, overrun = self.board, [], 0.0, 0.0
        moved = board.announced & (decision.times != board.time)
        told = moved | (board.announced & (decision.runways != board.runway))
        told[newcomers] = True
        for index in sorted(np.flatnonzero(told).tolist(), key=decision.times.__getitem__):
            flight, time = board.flights[index], plain_number(decision.times[index])
            runway = int(decision.runways[index]) + 1
            name = board.rules.runway_name(runway)
            landings.append(Landing(flight.id, runway, time, flight.operation, name))
            if moved[index]:
                displaced += displacement(flight, float(board.time[index]), time)
            overrun += max(0.0, time - board.rules.latest(flight))
        board.time, board.runway = decision.times, decision.runways
        board.announced[newcomers], board.released[:] = True, False
        # No update tells where a pinned flight was to go before it appeared.
        board.planned[:] = board.announced if decision.is_recalled else board.known
        # A move changes what the next one costs, which may make another plan the best.
        self._at_rest = decision if decision.settled and not moved.any() else None
        self.notes |= dict.fromkeys(decision.notes)
        return Update(
            time=plain_number(board.now),
            landings=tuple(landings),
            moves=int(moved.sum()),
            displacement=round(displaced, 9),
            overrun=plain_number(overrun),
            proven=decision.proven,
        )


def _effect(before: Board, after: Board) -> Effect:
    delayed = np.flatnonzero(before.not_before != after.not_before).tolist()
    pins = {index: after.pins.get(index) for index in before.pins.keys() | after.pins.keys()}
    return Effect(
        closures=after.closed[len(before.closed) :],
        windows={index: (after.opens(index), after.flights[index].latest) for index in delayed},
        pins={index: pin for index, pin in pins.items() if pin != before.pins.get(index)},
    )
