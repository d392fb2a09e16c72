"""The kernels' cache under other processors, other installs, and users who clear it."""

import os
import shutil
import subprocess
import sys
import time

import psutil
import pytest
from llvmlite import binding as llvm

from alp_core import solve
from alp_core.engine import cache, machine_code, markers, warmup
from tests.cases import ROOT, eventually, sample

# A private kernel is linked into its caller.
CALLED_KERNELS = "*.code" if machine_code.SUPPORTED else "*/*.[a-z]*-*.nbc"
ASK = """
import sys
from alp_core.engine.warmup import is_compiled
print(is_compiled(), "numba" in sys.modules)
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """This process and its children use a copy of the compiled cache."""
    solve(sample("morning_peak"))  # or this process would load its kernels from the copy
    compiled = cache.kernel_folder()
    shutil.copytree(compiled, tmp_path / compiled.name, ignore=shutil.ignore_patterns("*.busy"))
    monkeypatch.setenv("ALP_CACHE", str(tmp_path))
    monkeypatch.setattr(warmup, "_children", {})
    monkeypatch.setattr(warmup, "_failures", warmup._failures.copy())
    cache._chosen_folder.cache_clear()
    yield tmp_path / compiled.name
    for compiler in warmup._children.values():
        compiler.kill()
        compiler.communicate()
    cache._chosen_folder.cache_clear()


def ask_new_process(folder, **environment):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **environment}
    return subprocess.check_output(
        [sys.executable, "-c", ASK], cwd=folder, env=environment, text=True
    ).split()


def test_kernels_for_another_target_do_not_count_and_asking_needs_no_numba(folder):
    assert ask_new_process(folder) == ["True", "False"]
    for name, value in (("CPU_NAME", "other"), ("CPU_FEATURES", "-avx2"), ("ENABLE_AVX", "0")):
        assert ask_new_process(folder, **{f"NUMBA_{name}": value})[0] == "False"
    (folder / ".numba_config.yaml").write_text("cpu_name: other")
    assert ask_new_process(folder)[0] == "False"


@pytest.mark.parametrize("generic", [False, True])
@pytest.mark.parametrize(
    ("question", "answer"),
    [("get_host_cpu_name", "other"), ("get_host_cpu_features", llvm.FeatureMap(sse=True))],
)
def test_processors_share_only_generic_kernels(question, answer, generic, monkeypatch):
    monkeypatch.delenv("NUMBA_CPU_NAME", raising=False)
    if generic:
        monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    here = cache._folder_name.__wrapped__()
    monkeypatch.setattr(llvm, question, lambda: answer)
    assert (cache._folder_name.__wrapped__() == here) == generic


def test_any_missing_file_is_noticed(folder):
    files = [*folder.glob(CALLED_KERNELS), *folder.glob("*.done")]
    assert len(files) > 2
    for path in files:
        assert warmup.is_compiled()
        aside = path.rename(folder / "aside")
        assert not warmup.is_compiled(), path
        aside.rename(path)


def test_a_solve_after_the_cache_was_cleared_has_a_stand_in_and_compilers(folder):
    assert warmup.is_compiled()
    shutil.rmtree(folder.parent)
    result = solve(sample("by_hand"))
    assert (result.status, result.cost) == ("optimal", 228)
    assert "CP-SAT stood in" in result.notes[0]
    assert all(map(markers.is_claimed, warmup._PARTS))

    shutil.rmtree(folder)  # and again, under the compilers
    eventually(lambda: len(list(folder.glob("*.busy"))) == len(warmup._PARTS))
    if sys.platform == "linux":
        for compiler in warmup._children.values():
            assert os.readlink(f"/proc/{compiler.pid}/fd/0") == os.devnull  # noqa: PTH115


def test_a_lost_kernel_is_compiled_again_though_the_first_compiler_is_killed(folder):
    lost = min(folder.glob(CALLED_KERNELS), key=os.path.getsize)  # the quickest
    lost.unlink()
    assert warmup.start_compiling()
    for claim in folder.glob("*.busy"):
        psutil.Process(int(claim.read_text())).kill()
    warmup.compile_now()
    assert lost.exists()


def test_kernels_that_vanish_under_the_compiler_are_not_marked_done(folder):
    clear_before_the_end = """
import shutil
from alp_core.engine import cache, warmup
end = warmup._end_part
warmup._end_part = lambda part: (shutil.rmtree(cache.kernel_folder()), end(part))
warmup.main()
"""
    orders = {"ALP_KERNEL_PART": "search", "ALP_KERNEL_FOLDER": str(folder), "ALP_OUTLIVE": "yes"}
    done = subprocess.run(
        [sys.executable, "-c", clear_before_the_end],
        env={**os.environ, **orders},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    assert "cleared while it was being compiled" in done.stderr
    assert not markers.is_done("search")


def test_a_compiler_that_keeps_failing_is_given_up(folder, monkeypatch):
    assert warmup.is_compiled()
    (folder / "search.done").unlink()
    monkeypatch.setenv("NUMBA_CPU_NAME", "other")  # its children now compile for another folder
    with pytest.raises(RuntimeError, match="could not be compiled"):
        warmup.compile_now()


def test_only_kernel_folders_that_nobody_has_used_for_a_month_are_removed(folder):
    def make(name, file, days):
        path = folder.parent / name / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        os.utime(path, (time.time() - days * 86_400,) * 2)
        os.utime(folder.parent / name, (0, 0))
        return name

    kept = {
        make(folder.name, "used", 400),
        make("kernels-" + "1" * 16, "used", 20),
        make("kernels-" + "2" * 16, "code/unstamped.nbi", 20),
        make("kernels-of-my-own", "used", 400),
    }
    make("kernels-" + "3" * 16, "used", 40)
    make("kernels-" + "4" * 16, "code/unstamped.nbi", 40)
    assert warmup.is_compiled()
    assert {path.name for path in folder.parent.iterdir()} == kept
