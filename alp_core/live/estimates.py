"""Estimates that are off when a flight appears, and settle before it freezes."""

import math
from dataclasses import replace

from alp_core.live.board import Board
from alp_core.live.question import Question
from alp_core.problem.arrays import Floats
from alp_core.problem.clock import plain_number
from alp_core.problem.instance import Flight

_LAST_CALL = 1.0  # this long before a flight would freeze, its true times are known


def shifted(flight: Flight, by: float) -> Flight:
    if not by:
        return flight
    return replace(
        flight,
        earliest=flight.earliest + by,
        target=flight.target + by,
        latest=flight.latest + by,
        appearance=None if flight.appearance is None else flight.appearance + by,
    )


class Estimates:
    """An error shrinks steadily, to nothing when the first estimate would enter the freeze."""

    def __init__(self, question: Question, board: Board) -> None:
        self._question, self._board, self._truth = question, board, tuple(board.flights)
        self._off_by: dict[int, float] = {}  # of the flights that have appeared and not settled

    def add(self, newcomers: list[int]) -> None:
        if self._question.eta_errors:
            self._off_by |= dict.fromkeys(newcomers, math.nan)

    @property
    def next_due(self) -> float:
        """When the first of them must settle, as things are planned."""
        return min((self._due(self._board.time[i]) for i in self._off_by), default=math.inf)

    def revise(self) -> list[int]:
        """Tell the board what is believed by now. Return the flights of which that is news."""
        return self._tell({index: self._error_now(index) for index in self._off_by})

    def settle_for(self, times: Floats) -> list[int]:
        """The same for any that these `times` would freeze while their estimates are off."""
        now = self._board.now
        return self._tell({index: 0 for index in self._off_by if self._due(times[index]) <= now})

    def _due(self, planned: float) -> float:
        return plain_number(planned - self._board.freeze - _LAST_CALL)

    def _error_now(self, index: int) -> float:
        board, flight, first = self._board, self._truth[index], self._question.eta_errors[index]
        settles = flight.target + first - board.freeze
        due = board.planned[index] and self._due(board.time[index]) <= board.now
        if due or board.now >= settles:
            return 0
        return round(first * (settles - board.now) / (settles - self._question.appearance(flight)))

    def _tell(self, errors: dict[int, float]) -> list[int]:
        news = [index for index, error in errors.items() if error != self._off_by[index]]
        for index in news:
            self._board.believe(index, shifted(self._truth[index], errors[index]))
            self._off_by[index] = errors[index]
            if not errors[index]:
                del self._off_by[index]
        return news
