import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from alp_core import cli
from alp_core.engine.warmup import compile_now
from tests.cases import ALP, ROOT, missing

# A shell starts background jobs with Ctrl-C ignored, which the commands under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of outside data, with orlib/, orly/ and wake/ in it."""
    folder = Path(os.environ.get("ALP_DATA") or ROOT.parent / "shared" / "data")
    if not (folder / "orlib" / "reference.csv").is_file():
        missing("The outside data is not in ../shared/data, nor in the folder that ALP_DATA names.")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _compiled_engine():
    if "ALP_INSTALLED" not in os.environ:  # that copy must meet a cold cache
        compile_now()


def _in_this_process(command, folder):
    """Far quicker than a new one, which would load the libraries and the engine again."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ending:
        patch.chdir(folder)
        for name, value in {"argv": command, "stdout": out, "stderr": err}.items():
            patch.setattr(sys, name, value)
        cli.main()
    printed = (stream.buffer.getvalue().decode() for stream in (out, err))
    return subprocess.CompletedProcess(command, ending.value.code or 0, *printed)


@pytest.fixture
def alp(tmp_path):
    """Run the real command in a scratch folder. With ALP_PROCESSES, each gets a new process."""

    def run(*arguments, expect=0, **environment):
        command = [ALP, *map(str, arguments)]
        # The dashboard's server takes the place of the process that starts it.
        if environment or "dashboard" in arguments or os.environ.get("ALP_PROCESSES"):
            env = {**os.environ, **environment}
            done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        else:
            done = _in_this_process(command, tmp_path)
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == expect, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def cluster(tmp_path):
    """A real Dask scheduler, with no workers yet."""
    from distributed import LocalCluster

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, local_directory=str(tmp_path), **options) as started:
        yield started
