"""Run a study's cases on an executor, and keep each result as soon as it ends."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from alp_core.engine.warmup import compile_now
from alp_core.lab import study_file
from alp_core.lab.cases import failed, run_case
from alp_core.lab.trial import Case, Trial
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.system.workers import Channel, WorkerPool

_CONNECT_SECONDS = 10


def run_study(
    cases: Sequence[Case],
    traffic: Mapping[str, Instance],
    path: Path,
    executor: Executor,
    threads: int,
) -> Iterator[Trial]:
    """Yield a trial for every case: first those that `path` holds, then the rest as they end.

    A case that failed before is tried again.
    """
    done = {t.case: t for t in study_file.open_for_appending(path) if t.status != "failed"}
    yield from (done[case] for case in cases if case in done)
    pending = {
        executor.submit(timed_case, case, traffic[case.traffic], threads): case
        for case in cases
        if case not in done
    }
    for future in as_completed(pending):
        try:
            trial = future.result()
        except Exception as error:  # whatever ended one case must not end the others
            trial = failed(pending[future], error)
        study_file.append(path, trial)
        yield trial


def timed_case(case: Case, instance: Instance, threads: int) -> Trial:
    """Compile first, so that no case is timed on a stand-in for the engine."""
    if case.method != "fcfs" and (case.solver == "builtin" or case.method.endswith("+")):
        compile_now()
    return run_case(case, instance, threads=threads)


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


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]".') from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}.") from error
    with client:
        yield client.get_executor(pure=False)
