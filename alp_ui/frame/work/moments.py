"""The states that a plan goes through as the user changes it."""

from dataclasses import dataclass, field
from uuid import uuid4

from alp_core.jobs.job_work import Answer
from alp_core.problem.result import Result
from alp_core.problem.rules import Pin
from alp_core.problem.scenario import Scenario
from alp_core.problem.schedule import Schedule
from alp_ui.frame.work.traffic import Traffic


@dataclass(frozen=True)
class Moment:
    """What an undo goes back to."""

    traffic: Traffic
    pins: tuple[Pin, ...]  # on runways by name
    answered: tuple[Scenario, Answer] | None  # if it matched the controls

    @property
    def result(self) -> Result | None:
        return self.answered[1].result if self.answered else None

    @property
    def plan(self) -> Schedule | None:
        return self.result.schedule if self.result else None


@dataclass(frozen=True)
class Trial:
    """A change that waits for its first plan."""

    traffic: Traffic
    instead_of: Scenario


@dataclass(frozen=True)
class Change:
    """The user's last change to the plan, or why it was refused."""

    title: str
    before: Result | None
    refused: bool = False
    mark: str = field(default_factory=lambda: uuid4().hex)  # tells two like ones apart
