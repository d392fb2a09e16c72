import os
import signal
import subprocess
from pathlib import Path

import pytest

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


@pytest.fixture
def alp(tmp_path):
    """Run the real command in a scratch folder."""

    def run(*arguments, expect=0, **environment):
        done = subprocess.run(
            [ALP, *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
            check=False,
        )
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
