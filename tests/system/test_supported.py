"""What `make` says on a platform with no wheels. `.ci/check-wheel` asks pip the same."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tomllib

import pytest

from build_support import supported
from tests.cases import ROOT, missing


@pytest.mark.parametrize(
    ("python", "system", "machine", "build", "words"),
    [
        ((3, 10), "Linux", "x86_64", "linux-x86_64", "needs Python 3.11 to 3.14"),
        ((3, 15), "Linux", "x86_64", "linux-x86_64", "needs Python 3.11 to 3.14"),
        ((3, 14), "Linux", "aarch64", "linux-aarch64", None),
        ((3, 12), "Windows", "ARM64", "win-arm64", "Windows on ARM"),
        ((3, 12), "Windows", "ARM64", "win-amd64", None),
        ((3, 11), "Darwin", "x86_64", "macosx-10.9-universal2", "Intel Macs"),
        ((3, 11), "Darwin", "arm64", "macosx-10.9-universal2", None),
    ],
)
def test_obstacles(python, system, machine, build, words, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (*python, 1))
        patch.setattr(platform, "system", lambda: system)
        patch.setattr(platform, "machine", lambda: machine)
        patch.setattr(sysconfig, "get_platform", lambda: build)
        said = supported.obstacle()
    assert words in said if words else not said


def test_pip_is_told_the_same_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">=3.{supported.OLDEST[1]},<3.{supported.NEWEST[1] + 1}"


def test_make_stops_before_it_creates_anything(tmp_path):
    make = shutil.which("make") or missing("make is not on the PATH.")
    shutil.copytree(ROOT / "build_support", tmp_path / "build_support")
    done = subprocess.run(
        [make, "-f", ROOT / "Makefile", ".venv/bin/python", f"PYTHON={sys.executable}"],
        cwd=tmp_path,
        env={**os.environ, "_PYTHON_HOST_PLATFORM": "win-arm64"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert "no build for Windows on ARM" in done.stderr
    assert not (tmp_path / ".venv").exists()
