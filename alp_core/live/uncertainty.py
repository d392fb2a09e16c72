"""Days on which flights miss their timetable and estimates are off, drawn from a seed."""

from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from alp_core.live.estimates import shifted
from alp_core.live.question import Question
from alp_core.problem.errors import InputError, RefusedError
from alp_core.problem.live import require_length
from alp_core.problem.settings import Settings

MAX_RUNS = 10_000


@dataclass(frozen=True)
class Uncertainty:
    """`replay` explains these."""

    punctuality: float = 0.0
    eta_error: float = 0.0
    runs: int = 1
    seed: int = 0

    def __post_init__(self) -> None:
        require_length("punctuality", self.punctuality)
        require_length("ETA error", self.eta_error)
        Settings(seed=self.seed)  # refuses a bad one
        if not (isinstance(self.runs, Integral) and 1 <= self.runs <= MAX_RUNS):
            raise InputError(
                f"The runs must be a whole number from 1 to {MAX_RUNS:,}, not {self.runs}."
            )

    @property
    def disturbs(self) -> bool:
        return bool(self.punctuality or self.eta_error)

    def day(self, question: Question, run: int) -> Question:
        """Draws are whole units of time, and a flight's depend only on its place in the file."""
        if not self.disturbs:
            return question
        if question.actions:
            raise RefusedError(
                "The scenario's actions belong to the day as it was timetabled, and cannot be done "
                "on disturbed days. Undo them on the Live page, or replay the flight list."
            )
        if self.eta_error and question.rules.max_shift is not None:
            raise RefusedError(
                "A replay cannot keep a limit on position shifts under ETA errors, which change "
                "the target order after flights have frozen. Leave out one of the two."
            )
        instance = question.instance
        draws = np.random.default_rng([self.seed, run]).standard_normal((len(instance), 2))
        for pin in question.rules.pins:
            if pin.time is not None:  # it could fall outside a window that has moved
                draws[instance.index_of[pin.flight]] = 0
        misses, errors = np.rint(draws * (self.punctuality, self.eta_error)).T.tolist()
        disturbed = replace(instance, flights=tuple(map(shifted, instance.flights, misses)))
        return replace(question, instance=disturbed, eta_errors=(*errors,) * bool(self.eta_error))
