"""What a new process imports before it solves, and kernels that run without numba."""

import json
import os
import subprocess
import sys

import pytest

import alp_core
from alp_core.engine import machine_code
from tests.cases import ROOT, SAMPLES

SOLVE = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from alp_core.cli import main
assert "numpy" not in sys.modules, "or its threads have started"
main()
"""
KERNELS = """
from typing import NamedTuple
import numpy as np
from alp_core.engine.kernels.jit import helper, kernel

class Queue(NamedTuple):
    times: np.ndarray
    gap: int

@helper
def _behind(queue, place):
    return queue.times[place] + queue.gap

@kernel
def next_free(queue, place):
    if place < 0:
        raise IndexError("before the first")
    return _behind(queue, place), len(queue.times[:place])
"""
CALL = """
import sys
import numpy as np
from alp_core.engine import machine_code
from alp_core.engine.kernels.jit import cached_files
from own import Queue, next_free
times = np.arange(0, 60, 10)
def show(times, gap=3):
    free, made = next_free(Queue(times, gap), 2)
    print(free, made, "numba" in sys.modules)
"""

linked = pytest.mark.skipif(not machine_code.SUPPORTED, reason="numba loads the kernels here")


def python(folder, *arguments, **environment):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **environment}
    done = subprocess.run(
        [sys.executable, "-c", *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done


def test_a_solve_imports_nothing_heavy_that_it_does_not_need(tmp_path):
    done = python(tmp_path, SOLVE, "solve", SAMPLES / "morning_peak.csv", "--json")
    result = json.loads(done.stdout)
    assert (result["status"], result["solver"]) == ("optimal", "builtin")
    heavy = {"pandas", "plotly", "streamlit", "ortools", "openpyxl", "jinja2", "rich", "psutil"}
    heavy |= {"dateutil", "ssl", "importlib.metadata", *["numba"] * machine_code.SUPPORTED}
    heavy |= {f"alp_core.{layer}" for layer in ("mip", "live", "lab", "what_if", "charts")}
    assert heavy.isdisjoint(done.stderr.split())


def test_public_names_load_on_use_and_no_module_hides_one(tmp_path):
    every_name = """
import alp_core.solve
from alp_core import *
print(*(globals()[name].__name__ for name in alp_core.__all__ if name in dir(alp_core)))
"""
    assert python(tmp_path, every_name).stdout.split() == alp_core.__all__
    assert not hasattr(alp_core, "solver")


@linked
def test_a_kernel_needs_numba_only_for_new_types_or_where_linking_fails(tmp_path):
    (tmp_path / "own.py").write_text(KERNELS)

    def run(*lines):
        script = "\n".join([CALL, *lines])
        return python(tmp_path, script, ALP_CACHE=str(tmp_path)).stdout.splitlines()

    kinds = "print(*sorted(path.suffix for path in cached_files()))"
    assert run("show(times)", kinds) == ["23 2 True", ".code"]
    raising = "try: next_free(Queue(times, 3), -1)\nexcept IndexError as error: print(error)"
    assert run("show(times, np.int64(4))", raising, "show(times[::2])", "show(times / 4)") == [
        "24 2 False",
        "before the first",
        "43 2 True",
        "8.0 2 True",
    ]
    for stored in tmp_path.rglob("*.code"):
        stored.write_bytes(stored.read_bytes()[:100])
    assert run("show(times)") == ["23 2 True"]
    assert run("show(times)") == ["23 2 False"]
    assert run("machine_code.llvm.address_of_symbol = lambda name: None", "show(times)") == [
        "23 2 True"
    ]
    for stored in tmp_path.rglob("*.code"):
        stored.unlink()
    assert run("machine_code.SUPPORTED = False", "show(times)", kinds) == [
        "23 2 True",
        ".nbc .nbc .nbc .nbi",
    ]
