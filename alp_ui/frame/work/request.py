"""A visitor's job in the queue."""

import time
from dataclasses import dataclass

from alp_core.jobs.queue import Job
from alp_core.problem.scenario import Scenario


@dataclass(frozen=True)
class Request:
    """A job, and the question that it was started with."""

    title: str
    asked: Scenario
    job: Job
    expected: int = 1  # items

    def wait(self, seconds: float, for_first: bool = False) -> None:
        """A moment's patience, for the job's end or its first word, spares the page a flicker."""
        deadline = time.monotonic() + seconds
        while self.job.active and time.monotonic() < deadline:
            if for_first and self.job.latest is not None:
                return
            time.sleep(0.02)
