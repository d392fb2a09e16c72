"""Background work for the dashboard: a bounded queue in front of a few worker processes."""

import contextlib
import os
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from alp_core.problem.errors import InputError
from alp_core.system.cores import usable_cores
from alp_core.system.hosting import RELOAD_SECONDS
from alp_core.system.workers import Channel, WorkerDiedError, WorkerPool

MOST_WAITING = 200
_STOP_GRACE_SECONDS = 0.7
_IDLE_WORKER_SECONDS = 300.0
_WATCH_SECONDS = 1.0
_NICENESS = 10


@dataclass(eq=False)
class Job:
    """`work(channel, *arguments)` runs in a worker. What it sends replaces `latest`, or, for a
    job that `collects`, is added to `items`. An `express` job is short, and may pass the queue.
    """

    work: Callable[..., None]
    arguments: tuple[Any, ...]
    collects: bool = False
    wanted: Callable[[], bool] = lambda: True
    express: bool = False
    state: Literal["waiting", "running", "ended"] = "waiting"
    latest: Any = None
    items: list[Any] = field(default_factory=list)
    error: str | None = None
    started: float | None = None
    stop_asked: float | None = None
    last_wanted: float = field(default_factory=time.monotonic)

    @property
    def active(self) -> bool:
        return self.state != "ended"

    @property
    def elapsed(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started


class JobQueue:
    """First come, first served, with one slot more that only express jobs may take.

    `in_use` says whether anybody is there to keep workers warm for.
    Work and workers that nobody wants end after `reload_seconds`.
    """

    def __init__(
        self,
        slots: int | None = None,
        in_use: Callable[[], bool] = lambda: True,
        reload_seconds: float = RELOAD_SECONDS,
    ) -> None:
        self._reload_seconds = reload_seconds
        self._slots = slots or max(2, usable_cores() // 2)
        self._in_use = in_use
        self._workers = WorkerPool(self._slots, _IDLE_WORKER_SECONDS)
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._in_express_slot: Job | None = None
        self._lock = threading.RLock()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, job: Job) -> Job:
        with self._lock:
            if len(self._waiting) >= MOST_WAITING:
                job.state, job.error = "ended", "The server is too busy. Try again in a minute."
            else:
                self._waiting.append(job)
                self._start_next()
        return job

    def position(self, job: Job) -> int | None:
        """From 1, while it waits."""
        with self._lock:
            return self._waiting.index(job) + 1 if job in self._waiting else None

    def stop(self, job: Job) -> None:
        """What it has sent by then stays."""
        with self._lock:
            job.stop_asked = job.stop_asked or time.monotonic()
            if job in self._waiting:
                self._waiting.remove(job)
                job.state = "ended"

    def _start_next(self) -> None:
        for job in list(self._waiting):
            passing = self._in_express_slot is not None
            if len(self._running) - passing >= self._slots:
                if passing or not job.express:
                    continue
                self._in_express_slot = job
            self._waiting.remove(job)
            job.state, job.started = "running", time.monotonic()
            self._running.append(job)
            threading.Thread(target=self._run, args=(job,), daemon=True).start()

    def _run(self, job: Job) -> None:
        try:
            with self._workers.borrow() as worker:
                told = False
                for message in worker.call(f"{__name__}:_in_worker", job.work, job.arguments):
                    if message is not None and job.collects:
                        job.items.append(message)
                    elif message is not None:
                        job.latest = message
                    if job.stop_asked is None:
                        continue
                    if time.monotonic() > job.stop_asked + _STOP_GRACE_SECONDS:
                        break
                    if not told:
                        worker.request_stop()
                        told = True
        except InputError as error:
            job.error = str(error)
        except WorkerDiedError:
            job.error = (
                "The solver's process was killed or ran out of memory. "
                "Whatever it had found is kept, and you can solve again."
            )
        except (RuntimeError, OSError) as error:
            job.error = f"The solver failed: {str(error).strip().splitlines()[-1]}"
        finally:
            with self._lock:
                self._running.remove(job)
                if job is self._in_express_slot:
                    self._in_express_slot = None
                job.state = "ended"
                self._start_next()

    def _watch(self) -> None:
        last_used = time.monotonic()
        while True:
            time.sleep(_WATCH_SECONDS)
            now = time.monotonic()
            for job in self._jobs():
                job.last_wanted = now if job.wanted() else job.last_wanted
                if now - job.last_wanted > self._reload_seconds:
                    self.stop(job)
            last_used = now if self._in_use() else last_used
            if now - last_used > self._reload_seconds:
                self._workers.close()

    def _jobs(self) -> Iterable[Job]:
        with self._lock:
            return [*self._running, *self._waiting]


def _in_worker(channel: Channel, work: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    if hasattr(os, "setpriority"):  # pages come before solves when cores are short
        with contextlib.suppress(PermissionError):
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
    work(channel, *arguments)
