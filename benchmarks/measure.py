"""One solve in a process of its own, so that its peak memory is its own, and tables of them."""

import csv
import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from alp_core import Instance, solve
from alp_core.sources.generator import Demand, generate
from alp_core.system.workers import Channel, WorkerPool

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("ALP_DATA") or ROOT.parent / "shared" / "data")
COLUMNS = ("Status", "Cost", "Bound", "Gap %", "Best at s", "Proof at s", "Peak MB")


class Measured(NamedTuple):
    status: str
    cost: float | None
    bound: float | None
    gap: float | None
    first_at: float | None
    best_at: float | None
    seconds: float
    peak_mb: int

    @property
    def cells(self) -> tuple[object, ...]:
        proof = self.seconds if self.status in ("optimal", "infeasible") else None
        gap = None if self.gap is None else 100 * self.gap
        return self.status, self.cost, self.bound, gap, self.best_at, proof, self.peak_mb

    def reaches(self, cost: str | float) -> bool:
        return self.cost is not None and self.cost <= float(cost) + 0.005


def measure(instance: Instance, runways: int, **options: Any) -> Measured:
    with WorkerPool(most_idle=0).borrow() as worker:
        messages = worker.call("benchmarks.measure:_solve", instance, runways, options, poll=1)
        measured: Measured = next(filter(None, messages))
    return measured


def _solve(channel: Channel, instance: Instance, runways: int, options: dict[str, Any]) -> None:
    solve(generate(Demand(12, rate=60)), time_limit=600)  # loads the kernels
    result = solve(instance, runways, **options)
    found = [(point.seconds, point.cost) for point in result.progress if point.cost is not None]
    best_at = next((at for at, cost in found if cost == found[-1][1]), None)
    first_at = found[0][0] if found else None
    channel.send(
        Measured(
            result.status,
            result.cost,
            result.bound,
            result.gap,
            first_at,
            best_at,
            result.seconds,
            peak_mb(),
        )
    )


def peak_mb() -> int:
    """Linux only. getrusage would not do: a child inherits its parent's peak."""
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    return int(peak[1]) >> 10 if peak else 0


def reference(collection: str, name: str = "reference.csv") -> list[dict[str, str]]:
    path = DATA / collection / name
    if not path.is_file():
        sys.exit(f"This suite needs {collection}/{name} in the folder that ALP_DATA names.")
    with path.open() as file:
        return list(csv.DictReader(file))


def header(*names: str) -> None:
    print()
    row(names)
    row(["---"] * len(names))


def row(cells: Iterable[object]) -> None:
    shown = ("–" if c is None else f"{c:,.2f}" if isinstance(c, float) else str(c) for c in cells)
    print(f"| {' | '.join(shown)} |", flush=True)


def verdict(target: str, met: Sequence[bool], measured: str = "") -> None:
    outcome = "Met" if all(met) else f"MISSED in {len(met) - sum(met)} of {len(met)}"
    print(f"\n{outcome}: {target}. {measured}".rstrip(), flush=True)
