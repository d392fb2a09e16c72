"""Child processes that stream what they find, and that can be ended at any moment.

They start from `python -m`, because multiprocessing's spawn would run the caller's script again.
A child ends as soon as its pipe closes, so none outlives its parent, however that dies.
"""

import atexit
import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from pkgutil import resolve_name
from typing import IO, Any, NamedTuple

from alp_core.problem.errors import InputError


class WorkerDiedError(RuntimeError):
    """The child was killed, or ran out of memory."""


class Channel(NamedTuple):
    """What the function in the child is given first: a way to report, and its Stop."""

    send: Callable[[Any], None]
    stop_requested: Callable[[], bool]


def start_python(module: str, **options: Any) -> subprocess.Popen[bytes]:
    """Run a module of this very copy of alp_core, whatever the current folder holds."""
    start = f"import sys; sys.path.append(sys.argv[1]); from {module} import main; main()"
    home = str(Path(__file__).resolve().parents[2])
    # Nothing here multiplies large matrices, and NumPy's idle threads would spin on every core.
    environment = {"OPENBLAS_NUM_THREADS": "1", **options.pop("env", os.environ)}
    return subprocess.Popen([sys.executable, "-P", "-c", start, home], env=environment, **options)


def take_stdin() -> int:
    """In a child: move the parent's pipe to a new descriptor, and leave the null device as stdin.

    On Windows, native libraries hang as they load while a thread waits on stdin (numpy#24290).
    """
    pipe = os.dup(0)
    _point_at_null(0)
    return pipe


def _point_at_null(descriptor: int) -> None:
    null = os.open(os.devnull, os.O_RDWR)
    os.dup2(null, descriptor)
    os.close(null)


class Worker:
    """One child, which runs one function at a time."""

    def __init__(self) -> None:
        self.process = start_python(__name__, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.busy = False
        self._inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[tuple[str, Any] | None] = queue.SimpleQueue()
        for pump in (self._read, self._write):
            threading.Thread(target=pump, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def call(self, entry: str, *arguments: Any, poll: float = 0.02) -> Iterator[Any]:
        """Run "module:function" and yield what it sends; yield None every `poll` idle seconds."""
        self.busy = True
        self._outbox.put((entry, arguments))
        while True:
            try:
                kind, value = self._inbox.get(timeout=poll)
            except queue.Empty:
                kind, value = "message", None
            if kind == "message":
                yield value
                continue
            self.busy = isinstance(value, WorkerDiedError)
            if value is not None:
                raise value
            return

    def request_stop(self) -> None:
        self._outbox.put(("stop", ()))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self._outbox.put(None)

    def _read(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as pipe:
            for message in _messages(pipe):
                self._inbox.put(message)
        self._inbox.put(("end", WorkerDiedError("The solver's process ended unexpectedly.")))

    def _write(self) -> None:
        assert self.process.stdin is not None
        with contextlib.suppress(OSError), self.process.stdin as pipe:
            while (request := self._outbox.get()) is not None:
                pickle.dump(request, pipe, pickle.HIGHEST_PROTOCOL)
                pipe.flush()
                del request  # it may be large, and the next may be long in coming


class WorkerPool:
    """Keeps a few idle workers, since starting one costs a few tenths of a second."""

    def __init__(self, most_idle: int, idle_seconds: float = 60.0) -> None:
        self._most_idle = most_idle
        self._idle_seconds = idle_seconds
        self._idle: dict[Worker, threading.Timer] = {}
        self._lock = threading.Lock()
        atexit.register(self.close)

    @contextlib.contextmanager
    def borrow(self, reuse: bool = True) -> Iterator[Worker]:
        """A worker. One that is left in mid-call is killed."""
        worker = self._take() or Worker()
        try:
            yield worker
        finally:
            self._give_back(worker, reuse)

    def close(self) -> None:
        while worker := self._take():
            worker.kill()

    def _take(self) -> Worker | None:
        with self._lock:
            while self._idle:
                worker, timer = self._idle.popitem()
                timer.cancel()
                if worker.alive:
                    return worker
                worker.kill()
        return None

    def _give_back(self, worker: Worker, reuse: bool) -> None:
        with self._lock:
            if reuse and not worker.busy and len(self._idle) < self._most_idle:
                timer = self._idle[worker] = threading.Timer(
                    self._idle_seconds, self._retire, [worker]
                )
                timer.daemon = True
                timer.start()
                return
        worker.kill()

    def _retire(self, worker: Worker) -> None:
        with self._lock:
            if self._idle.pop(worker, None) is not None:
                worker.kill()


def _messages(pipe: IO[bytes]) -> Iterator[Any]:
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(pipe)


def main() -> None:
    """The child's side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    requests, replies = os.fdopen(take_stdin(), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (1, 2):  # solvers print banners and harmless errors; ours go down the pipe
        _point_at_null(stream)
    calls: queue.SimpleQueue[tuple[str, Any, threading.Event]] = queue.SimpleQueue()
    sending = threading.Lock()

    def listen() -> None:
        stop = threading.Event()
        for entry, arguments in _messages(requests):
            if entry == "stop":
                stop.set()
            else:
                stop = threading.Event()
                calls.put((entry, arguments, stop))
        os._exit(0)

    def send(value: Any, kind: str = "message") -> None:
        packed = pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL)
        with sending:
            try:
                replies.write(packed)
                replies.flush()
            except OSError:
                os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        entry, arguments, stop = calls.get()
        failure: Exception | None = None
        try:
            resolve_name(entry)(Channel(send, stop.is_set), *arguments)
        except InputError as error:
            failure = error
        except MemoryError:
            failure = WorkerDiedError("The solver ran out of memory.")
        except Exception:
            failure = RuntimeError(traceback.format_exc())
        del arguments
        send(failure, "end")
