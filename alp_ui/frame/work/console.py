"""What the Live page keeps of one traffic, besides its jobs."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from alp_core.live.tape import Tape
from alp_core.problem.live import Action, LiveSetup
from alp_ui.frame.history import History
from alp_ui.frame.work.moments import Change


class Steered(NamedTuple):
    """What an undo goes back to."""

    actions: tuple[Action, ...]
    tape: Tape | None  # of that day, as far as it was worked out


@dataclass
class Console:
    setup: LiveSetup = field(default_factory=LiveSetup)
    history: History[Steered] = field(default_factory=History)
    change: Change | None = None
    before: Steered | None = None  # if that change was an action

    def copy(self) -> "Console":
        return replace(self, history=self.history.copy())
