"""Cases in which only lateness costs, beside a plain dynamic program on DIDPPy."""

import sys
import threading
import time
from bisect import insort
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import didppy
import psutil

from alp_core import Flight, Instance, SeparationTable
from alp_core.system.workers import Channel, WorkerPool
from benchmarks.measure import DATA, header, measure, peak_mb, row

_SECONDS = 30
# A core each. The first proves soonest; the second, an anytime beam search, needs least memory.
SOLVERS = ("BreadthFirstSearch", "CABS")
_MOST_BYTES = 2 << 30
_GRACE_SECONDS = 10  # DIDPPy looks at the clock only now and then
_DECIDED = ("optimal", "infeasible")


class Answer(NamedTuple):
    solver: str
    status: str
    cost: float | None
    seconds: float
    peak_mb: int | None = None


def delay_only() -> None:
    paths = sorted((DATA / "delay_only").glob("alp_*"))
    if not paths:
        sys.exit("This suite needs delay_only/ in the folder that ALP_DATA names.")
    header(
        *("Case", "Status", "Cost", "s"),
        *("DIDPPy's solver", "Its status", "Its cost", "Its s", "Its peak MB", "Its s over ours"),
    )
    for path in paths:
        instance, runways = read_case(path)
        ours = measure(instance, runways, time_limit=_SECONDS)
        theirs = didppy_race(instance, runways, _SECONDS)
        ratio = None
        if ours.status in _DECIDED:
            ratio = (
                "over " * (theirs.status not in _DECIDED) + f"{theirs.seconds / ours.seconds:.1f}"
            )
        row((path.name, ours.status, ours.cost, ours.seconds, *theirs, ratio))


def read_case(path: Path) -> tuple[Instance, int]:
    """`flights classes runways`, `target latest class` for each flight, and the classes' gaps."""
    numbers = map(int, path.read_text().split())
    count, classes, runways = next(numbers), next(numbers), next(numbers)
    flights = []
    for number in range(count):
        target, latest, wake = next(numbers), next(numbers), next(numbers)
        flights.append(Flight(str(number + 1), target, target, latest, 0, 1, str(wake)))
    minima = tuple(tuple(next(numbers) for _ in range(classes)) for _ in range(classes))
    table = SeparationTable("own", tuple(map(str, range(classes))), minima)
    return Instance(tuple(flights), table), runways


def didppy_race(instance: Instance, runways: int, seconds: float) -> Answer:
    """The first of its solvers to decide the case, or else the one with the better plan."""
    decided = threading.Event()
    with ThreadPoolExecutor(len(SOLVERS)) as pool:
        answers = list(pool.map(partial(_apart, instance, runways, seconds, decided), SOLVERS))
    proofs = [each for each in answers if each.status in _DECIDED]
    if proofs:
        return min(proofs, key=lambda each: each.seconds)
    return min(answers, key=lambda each: (each.cost is None, each.cost, -each.seconds))


def _apart(
    instance: Instance, runways: int, seconds: float, decided: threading.Event, solver: str
) -> Answer:
    """In a process of its own, which is ended if it takes too much memory or time."""
    began, status = time.monotonic(), "unknown"
    with WorkerPool(most_idle=0).borrow() as worker:
        process = psutil.Process(worker.process.pid)
        for answer in worker.call(f"{__name__}:_answer", instance, runways, solver, seconds):
            if answer is not None:
                if answer.status in _DECIDED:
                    decided.set()
                return Answer._make(answer)
            if process.memory_info().rss > _MOST_BYTES:
                status = "out of memory"
                break
            if decided.is_set() or time.monotonic() > began + seconds + _GRACE_SECONDS:
                break
    return Answer(solver, status, None, time.monotonic() - began)


def _answer(
    channel: Channel, instance: Instance, runways: int, solver: str, seconds: float
) -> None:
    channel.send(didppy_answer(instance, runways, solver, seconds)._replace(peak_mb=peak_mb()))


def didppy_answer(instance: Instance, runways: int, solver: str, seconds: float) -> Answer:
    """Building the model is not charged to it."""
    model = _model(instance, runways)
    search = getattr(didppy, solver)(model, time_limit=seconds, quiet=True)
    began = time.monotonic()
    found = search.search()
    unproven = "unknown" if found.cost is None else "feasible"
    status = "optimal" if found.is_optimal else "infeasible" if found.is_infeasible else unproven
    return Answer(solver, status, found.cost, time.monotonic() - began)


def _model(instance: Instance, runways: int) -> didppy.Model:
    """Each class lands in target order, and a state counts how many of each have landed.

    It also says from when each runway is free for each class, where sooner dominates.
    """
    queues, minima = _queues(instance), instance.separation_classes[1].astype(int).tolist()
    model, classes = didppy.Model(), range(len(queues))
    place = model.add_object_type(number=len(instance) + 1)
    landed = [model.add_element_var(object_type=place, target=0) for _ in classes]
    free_from = [
        [model.add_int_resource_var(target=0, less_is_better=True) for _ in classes]
        for _ in range(runways)
    ]
    for wake, queue in enumerate(queues):
        targets, latests = zip(*queue, queue[-1], strict=True)  # one spare, for when all are down
        target = model.add_int_table(list(targets))[landed[wake]]
        latest = model.add_int_table(list(latests))[landed[wake]]
        for runway, free in enumerate(free_from):
            lands = didppy.max(target, free[wake])
            waits = [(free[to], didppy.max(free[to], lands + minima[wake][to])) for to in classes]
            landing = didppy.Transition(
                name=f"class {wake} on runway {runway}",
                cost=lands - target + didppy.IntExpr.state_cost(),
                preconditions=[landed[wake] < len(queue), lands <= latest],
                effects=[(landed[wake], landed[wake] + 1), *waits],
            )
            model.add_transition(landing)
    model.add_base_case([landed[wake] == len(queues[wake]) for wake in classes])
    model.add_dual_bound(0)
    return model


def _queues(instance: Instance) -> list[list[tuple[int, int]]]:
    """Each class's targets and latest times."""
    class_of, minima = instance.separation_classes
    queues: list[list[tuple[int, int]]] = [[] for _ in minima]
    for wake, flight in zip(class_of, instance.flights, strict=True):
        insort(queues[wake], (int(flight.target), int(flight.latest)))
    if any(one[1] > other[1] for queue in queues for one, other in pairwise(queue)):
        raise ValueError("In each class, the latest times must follow the order of the targets.")
    return queues
