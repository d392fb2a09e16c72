"""How soon things start, and how soon they stop."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from alp_core import solve
from alp_core.methods.registry import METHODS
from alp_core.problem.errors import RefusedError
from alp_core.sources.generator import Demand, generate
from benchmarks.earlier import RUN_ALP, checked_out
from benchmarks.measure import ROOT, header, row, verdict

ALP = str(Path(sys.executable).with_name("alp"))
_SECONDS = 2.0
_RELEASE = "cfec57a"
_TURNS = 11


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
    with checked_out(_RELEASE) as release, tempfile.TemporaryDirectory() as bytecode:
        trees = {"The release": release, "This tree": ROOT}
        header("`alp compile`, once", "Seconds")
        for name, tree in trees.items():
            with tempfile.TemporaryDirectory() as cache:
                seconds, _ = _whole_process(tree, ["compile"], ALP_CACHE=cache)
            row((name, seconds))

        header("`alp solve` on 40 flights", "Code", "Median s", "CPU s", "Against the release")
        # As after `pip install`, Python has compiled every module before. The first turn does that.
        installed = {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        for output, flags in (("A summary", []), ("`--json`", ["--json"])):
            command = ["solve", str(release / "sample_instances" / "morning_peak.csv"), *flags]
            turns = [
                [_whole_process(tree, command, **installed) for tree in trees.values()]
                for _ in range(_TURNS + 1)
            ]
            medians = np.median(turns[1:], axis=0).tolist()
            for name, (seconds, cpu) in zip(trees, medians, strict=True):
                row((output, name, seconds, cpu, seconds / medians[0][0]))


def _whole_process(tree: Path, arguments: list[str], **environment: str) -> tuple[float, float]:
    """From the shell's prompt to the next: seconds on the clock, and of CPU time."""
    began, before = time.monotonic(), os.times()
    subprocess.run(
        [sys.executable, "-c", RUN_ALP, *arguments],
        cwd=tree,
        env={**os.environ, "PYTHONPATH": str(tree), **environment},
        capture_output=True,
        check=True,
    )
    seconds, after = time.monotonic() - began, os.times()
    user, system = (
        after.children_user - before.children_user,
        after.children_system - before.children_system,
    )
    return seconds, user + system
