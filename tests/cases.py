"""Traffic that several tests share, and ways to wait for processes."""

import contextlib
import csv
import os
import sys
import time
from pathlib import Path

import psutil
import pytest

from alp_core import Flight, Instance, SeparationTable, read
from alp_core.problem.separation import standard_table
from alp_core.sources.generator import Demand, generate

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "sample_instances"
FIXTURES = ROOT / "tests" / "fixtures"
ALP = str(Path(sys.executable).with_name("alp"))
NINE = 9 * 3_600
AWKWARD_NAMES = ("=1+1", "<b>x</b>", "[a](b)")


def missing(reason):
    """Skip on a user's machine, but fail in CI, where everything must be there."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def apart(gap, *rows):
    """Flights "1", "2", … of one class, with these (earliest, target, latest) and any costs."""
    flights = [Flight(str(n + 1), *row, wake="M") for n, row in enumerate(rows)]
    return Instance(flights, SeparationTable("test", ("M",), ((gap,),)))


def ten_apart(*windows):
    return apart(10, *windows)


def mediums(operations, room):
    """All due at nine. Landings need 78 s between them, and any other two 60 s."""
    flights = [
        Flight(f"{operation}{number}", NINE, NINE, NINE + room, wake="M", operation=operation)
        for number, operation in enumerate(operations, start=1)
    ]
    return Instance(flights, standard_table("icao"), clock=True)


def sample(name):
    return read(next(SAMPLES.glob(f"{name}.*")))


def endless_day():
    """On three runways, no method finishes this in any time that a test would wait."""
    return generate(Demand(flights=600, seed=3, rate=121))


def reference(folder, name="reference.csv"):
    with (folder / name).open() as file:
        return list(csv.DictReader(file))


def eventually(condition, seconds=90):
    """Wait for `condition` to give something true. The limit only keeps a fault from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def running(processes):
    alive = []
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            alive += [process] * (process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    return alive
