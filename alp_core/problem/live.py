"""How a day is played live, and what the user did during it. A scenario keeps both."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_TIME

USUAL_HORIZON = 2_400.0
MAX_STABILITY = 1e6
MAX_ACTIONS = 200

_NEEDS = {
    "go-around": ("flight", "length"),
    "pop-up": ("flight", "like", "length"),
    "closure": ("runway", "length"),
    "pin": ("flight",),
    "behind": ("flight", "leader"),
    "unpin": ("flight",),
}


def require_length(name: str, length: float) -> None:
    if not 0 <= length <= MAX_TIME:
        raise InputError(f"The {name} must be finite and not negative, not {length:g}.")


@dataclass(frozen=True)
class Action:
    """Something done at `time`, which no step before then knows of.

    `length` is that of a go-around's circuit or of a closure, or the time until a pop-up is due.
    A pop-up is `like` another flight. A pin has a `runway`, a time `at`, or both.
    """

    time: float
    kind: Literal["go-around", "pop-up", "closure", "pin", "behind", "unpin"]
    flight: str | None = None
    length: float | None = None
    runway: int | None = None
    at: float | None = None
    like: str | None = None
    leader: str | None = None

    def __post_init__(self) -> None:
        if self.kind not in _NEEDS:
            raise InputError(f"An action is one of {', '.join(_NEEDS)}, not '{self.kind}'.")
        if lacking := [name for name in _NEEDS[self.kind] if getattr(self, name) is None]:
            raise InputError(f"The action {self.kind} has no {lacking[0]}.")
        if self.kind == "pin" and self.runway is None and self.at is None:
            raise InputError("A pin needs a runway, a time or both.")
        if not all(abs(time) <= MAX_TIME for time in (self.time, self.at or 0)):
            raise InputError("An action's times must be finite.")
        if self.length is not None and not 0 < self.length <= MAX_TIME:
            raise InputError(f"The length of time of a {self.kind} must be above 0.")


@dataclass(frozen=True)
class LiveSetup:
    """`replay` explains the first three."""

    horizon: float = USUAL_HORIZON
    freeze: float | None = None
    stability: float = 1.0
    actions: tuple[Action, ...] = ()

    def __post_init__(self) -> None:
        require_length("horizon", self.horizon)
        require_length("freeze", self.freeze or 0)
        if not 0 <= self.stability <= MAX_STABILITY:
            raise InputError(
                f"The stability must be from 0 to {MAX_STABILITY:,.0f}, not {self.stability:g}."
            )
        if len(self.actions) > MAX_ACTIONS:
            raise InputError(f"A day has room for {MAX_ACTIONS} actions.")
        if any(later.time < action.time for action, later in pairwise(self.actions)):
            raise InputError("The actions of a day must be in time order.")
