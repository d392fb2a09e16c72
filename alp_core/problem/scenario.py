"""A named question with its answer: what users save, reopen and set side by side."""

from dataclasses import dataclass, field

from alp_core.problem.instance import Instance
from alp_core.problem.live import LiveSetup
from alp_core.problem.result import Result
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings


@dataclass(frozen=True)
class Scenario:
    name: str
    instance: Instance
    rules: Rules
    settings: Settings
    result: Result | None = None
    notes: tuple[str, ...] = ()  # what the reader said of the traffic's file
    warnings: tuple[str, ...] = ()
    live: LiveSetup = field(default_factory=LiveSetup)
