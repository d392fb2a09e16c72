"""A day as it unfolds: flights appear and estimates settle, and each time there is a step."""

import math
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from alp_core.engine.warmup import compile_now
from alp_core.live.board import Board
from alp_core.live.displacement import displacement
from alp_core.live.estimates import Estimates
from alp_core.live.question import Question
from alp_core.live.record import Update
from alp_core.live.step import Decision, Planner
from alp_core.problem.clock import plain_number
from alp_core.problem.schedule import Landing
from alp_core.problem.settings import Settings

SECONDS_A_FLIGHT = 1.0  # a step's usual time limit, for each flight that it has news of
_FLIGHTS_FOR_TWO_THREADS = 30  # with news; in smaller steps a second thread only costs time


class Day:
    """Only this knows the future. The planner gets the `board`, which is told as things happen."""

    def __init__(self, question: Question) -> None:
        self.question, self.board = question, Board(question)
        self.notes: dict[str, None] = {}
        self.is_over = False
        self._estimates = Estimates(question, self.board)
        appearances = map(question.appearance, question.instance.flights)
        self._coming = deque(sorted((time, index) for index, time in enumerate(appearances)))

    def updates(self, stop: Callable[[], bool]) -> Iterator[Update]:
        """Each step as it is taken. One that `stop` cuts short is left out."""
        compile_now(stop)
        board, estimates, at_rest = self.board, self._estimates, None
        while (now := self._next_moment()) < math.inf and not stop():
            board.move_to(now)
            newcomers = []
            while self._coming and self._coming[0][0] <= now:
                newcomers.append(self._coming.popleft()[1])
            board.introduce(newcomers)
            estimates.add(newcomers)
            news = sorted({*newcomers, *estimates.revise()})
            decision = self._decide(news, at_rest if len(news) == len(newcomers) else None, stop)
            while settled := estimates.settle_for(decision.times):
                news = sorted({*news, *settled})
                decision = self._decide(news, None, stop)
            if stop():
                return
            update = self._announce(decision, newcomers)
            # A move changes what the next one costs, which may make another plan the best.
            at_rest = decision if decision.settled and not update.moves else None
            self.notes |= dict.fromkeys(decision.notes)
            self.is_over = self._next_moment() == math.inf
            yield update

    def _next_moment(self) -> float:
        return min(self._coming[0][0] if self._coming else math.inf, self._estimates.next_due)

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
        board.planned[:], board.announced[newcomers] = board.known, True
        return Update(
            time=plain_number(board.now),
            landings=tuple(landings),
            moves=int(moved.sum()),
            displacement=round(displaced, 9),
            overrun=plain_number(overrun),
            proven=decision.proven,
        )
