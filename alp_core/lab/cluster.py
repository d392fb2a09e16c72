"""A Dask cluster as a study's executor, and a watch on whether it has any workers."""

import contextlib
import logging
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from alp_core.problem.errors import InputError

_CONNECT_SECONDS = 10


class DaskCluster(Executor):
    """Cases are submitted even with no workers, since that is what makes some clusters grow.

    `advice` ends the errors of a cluster that has gone.
    """

    def __init__(
        self,
        address: str,
        patience: float,
        say: Callable[[str], None],
        advice: str = "Finished cases are kept; run this again to resume.",
    ) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError('--scheduler needs Dask: pip install "dask[distributed]".') from error
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address}.") from error
        self._executor = self._client.get_executor(pure=False)
        self._address, self._patience, self._say, self._advice = address, patience, say, advice
        self._empty_since: float | None = None

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._executor.submit(function, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        log = logging.getLogger("distributed.client")
        usual, log.disabled = log.disabled, True  # a traceback, if it was trying to reconnect
        try:
            self._client.close()
        finally:
            log.disabled = usual

    def check_workers(self) -> None:
        """Say when there are none, and raise once there have been none for `patience` seconds."""
        if self._has_workers():
            self._empty_since = None
            return
        lack = f"The Dask scheduler at {self._address} has no workers."
        if self._empty_since is None:
            self._empty_since = time.monotonic()
            self._say(f"{lack} Waiting up to {self._patience:g} s for one.")
        if time.monotonic() - self._empty_since >= self._patience:
            raise InputError(f"{lack} Start one with `dask worker {self._address}`. {self._advice}")

    def _has_workers(self) -> bool:
        if self._client.status == "running":
            with contextlib.suppress(OSError):
                return bool(self._client.nthreads(callback_timeout=_CONNECT_SECONDS))
        raise InputError(f"The Dask scheduler at {self._address} no longer answers. {self._advice}")
