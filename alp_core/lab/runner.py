"""Run a study's cases on an executor, and keep each result as soon as it ends."""

import queue
import threading
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from alp_core.engine.warmup import compile_now
from alp_core.lab import study_file
from alp_core.lab.cases import failed, run_case
from alp_core.lab.trial import Case, Trial
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_core.system.workers import Channel, WorkerPool

_CHECK_SECONDS = 1.0


def run_study(
    cases: Sequence[Case],
    traffic: Mapping[str, Instance],
    path: Path,
    executor: Executor,
    threads: int,
    while_waiting: Callable[[], None] = lambda: None,
    rules: Mapping[str, Rules] | None = None,
) -> Iterator[Trial]:
    """Yield a trial for every case: first those that `path` holds, then the rest as they end.

    A case that failed before is tried again. `while_waiting` may raise, to give up on the rest.
    `rules` are those of each traffic's grid.
    """
    done = {t.case: t for t in study_file.open_for_appending(path) if t.status != "failed"}
    yield from (done[case] for case in cases if case in done)
    rules = rules or dict.fromkeys(traffic, Rules())
    pending = {
        executor.submit(timed_case, case, traffic[case.traffic], threads, rules[case.traffic]): case
        for case in cases
        if case not in done
    }
    for future in _as_they_end(pending, while_waiting):
        try:
            trial = future.result()
        except Exception as error:  # whatever ended one case must not end the others
            trial = failed(pending[future], error)
        study_file.append(path, trial)
        yield trial


def _as_they_end(
    futures: Collection[Future[Trial]], while_waiting: Callable[[], None]
) -> Iterator[Future[Trial]]:
    ended: queue.SimpleQueue[Future[Trial]] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    left = len(futures)
    while left:
        try:
            future = ended.get(timeout=_CHECK_SECONDS)
        except queue.Empty:
            while_waiting()
            continue
        if future.cancelled():  # as all are when a scheduler goes, which is no fault of the case
            while_waiting()
        left -= 1
        yield future


def timed_case(case: Case, instance: Instance, threads: int, rules: Rules) -> Trial:
    """Compile first, so that no case is timed on a stand-in for the engine."""
    if case.method != "fcfs" and (case.solver == "builtin" or case.method.endswith("+")):
        compile_now()
    return run_case(case, instance, rules, threads=threads)


class LocalProcesses(Executor):
    """Unlike in a ProcessPoolExecutor, a process that dies takes only its own case with it."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._workers = WorkerPool(most_idle=count)
        self._closing = threading.Event()

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._threads.submit(self._call, function, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closing.set()
        self._threads.shutdown(wait, cancel_futures=True)
        self._workers.close()

    def _call(self, *call: Any) -> Any:
        answer = None
        with self._workers.borrow() as worker:
            for message in worker.call(f"{__name__}:_answer", *call):
                answer = answer if message is None else message
                if self._closing.is_set():
                    break
        return answer


def _answer(channel: Channel, function: Callable[..., Any], args: Any, kwargs: Any) -> None:
    channel.send(function(*args, **kwargs))
