"""One file a solver. Each has `solve(matrix, limits, report)` and runs in a worker process."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from alp_core.problem.arrays import Floats


class Limits(NamedTuple):
    deadline: float  # on time.time(), which processes share
    scratch: Path  # a folder that the parent removes, even if this process is killed
    seed: int = 0
    threads: int = 1
    first_solution_only: bool = False

    @property
    def seconds_left(self) -> float:
        return max(0.01, self.deadline - time.time())


class Finding(NamedTuple):
    """A solution, a bound, or both. `proven` without values means that nothing fits."""

    values: Floats | None = None
    bound: float | None = None
    proven: bool = False


Report = Callable[[Finding], None]
