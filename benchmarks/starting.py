"""How soon things start, and how soon they stop."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from alp_core import solve
from alp_core.methods.registry import METHODS
from alp_core.problem.errors import RefusedError
from alp_core.sources.generator import Demand, generate
from benchmarks.measure import ROOT, header, row, verdict

ALP = str(Path(sys.executable).with_name("alp"))
_SECONDS = 2.0


def limits_and_stop() -> None:
    day = generate(Demand(500, 3, 121))  # nothing finishes this in two seconds
    pairs = [
        (name, METHODS[name].solvers[0])
        for name in ("auto", "rf", "rf-fo", "g-fo", "f1", "f2", "f3", "f4")
    ]
    pairs += [(name, solver) for name in ("f5", "rf-fo") for solver in ("cp-sat", "scip", "highs")]
    header("Method", "Solver", "Past a 2 s limit, s", "After Stop, s")
    late = []
    for method, solver in pairs:
        try:
            over = solve(day, 3, method, solver=solver, time_limit=_SECONDS).seconds - _SECONDS
        except RefusedError:
            continue
        asked = time.monotonic() + _SECONDS

        def stop(at: float = asked) -> bool:
            return time.monotonic() > at

        solve(day, 3, method, solver=solver, time_limit=600, stop=stop)
        late += [max(0.0, over), max(0.0, time.monotonic() - asked)]
        row((method, solver, *late[-2:]))
    verdict(
        "limits kept, and Stop answered, within a second",
        [each <= 1 for each in late],
        f"{max(late):.2f} s at most.",
    )


def first_start() -> None:
    header("Step", "Seconds")
    with tempfile.TemporaryDirectory() as cache:

        def timed(*arguments: str) -> tuple[float, bytes]:
            began, environment = time.monotonic(), {**os.environ, "ALP_CACHE": cache}
            done = subprocess.run(
                [ALP, *arguments], env=environment, capture_output=True, check=True
            )
            return time.monotonic() - began, done.stdout

        row(("`alp compile`, once", timed("compile")[0]))
        whole, printed = timed(
            "solve", str(ROOT / "sample_instances" / "morning_peak.csv"), "--json"
        )
        row(
            (
                "A new process loads the kernels and proves 40 flights",
                loading := json.loads(printed)["seconds"],
            )
        )
        row(("The same, from the shell's prompt to the next", whole))
    verdict("later starts load the kernels in about a second", [loading <= 1.5])
