import contextlib
import os
import signal
import subprocess

import psutil
import pytest

from alp_core.lab.runner import LocalProcesses
from alp_core.lab.study_file import parse_study
from alp_core.system.workers import WorkerDiedError
from tests.cases import ALP, SAMPLES, eventually, running

GRID = (
    SAMPLES / "narrow_window.csv",
    "--methods",
    "rf,fcfs",
    "--window",
    "4,8",
    "--overlap",
    "0,5",
)
COSTS = {"RF, W=4 O=0": 2079.88, "RF, W=8 O=5": 1821.55, "FCFS": 7915.94}


def costs_in(path):
    found = {trial.case.contender: trial.cost for trial in parse_study(path.read_bytes())}
    assert len(found) == 4
    return {name: found[name] for name in COSTS}


def test_a_study_resumes_from_a_file_cut_off_in_mid_line(alp, tmp_path):
    alp("study", *GRID, "--workers", 2)
    path = tmp_path / "study.jsonl"
    header, first, second, *_ = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(header + first + second[:40])
    alp("study", *GRID)
    assert path.read_bytes().startswith(header + first)
    assert costs_in(path) == pytest.approx(COSTS)


def test_a_failed_case_is_recorded_beside_the_others(alp, tmp_path):
    done = alp("study", SAMPLES / "busy_day.csv", "--runways", 10, "--methods", "f5,fcfs")
    refused, fine = parse_study((tmp_path / "study.jsonl").read_bytes())
    assert (refused.status, fine.cost) == ("failed", 0)
    assert "F5 would need about" in done.stdout


def test_a_process_that_dies_takes_only_its_own_case():
    with LocalProcesses(1) as executor:
        dying, next_one = executor.submit(os._exit, 1), executor.submit(pow, 2, 3)
        assert isinstance(dying.exception(), WorkerDiedError)
        assert next_one.result() == 8


def test_ctrl_c_keeps_what_has_ended_and_leaves_no_process(tmp_path):
    path = tmp_path / "study.jsonl"
    command = [
        ALP,
        "study",
        SAMPLES / "morning_peak.csv",
        "--methods",
        "fcfs,f5",
        "--time-limit",
        "3600",
        "--out",
        path,
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as study:
        eventually(lambda: path.exists() and parse_study(path.read_bytes()))
        children = psutil.Process(study.pid).children(recursive=True)
        study.send_signal(signal.SIGINT)
        assert "run this again to resume" in study.stderr.read()
    assert [trial.case.method for trial in parse_study(path.read_bytes())] == ["fcfs"]
    eventually(lambda: not running(children))


@contextlib.contextmanager
def study_on(cluster, path, *arguments):
    command = [ALP, "study", *arguments, "--scheduler", cluster.scheduler_address, "--out", path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as study:
        try:
            yield study
        finally:
            study.kill()


def test_a_study_says_that_it_waits_for_dask_workers_and_then_runs_on_them(cluster, tmp_path):
    with study_on(cluster, path := tmp_path / "study.jsonl", *GRID) as study:
        assert any("has no workers. Waiting up to 60 s" in line for line in study.stderr)
        cluster.scale(2)
        assert study.wait(90) == 0
    assert cluster.scheduler.n_tasks == 4
    assert costs_in(path) == pytest.approx(COSTS)


def test_a_study_gives_up_when_its_workers_go_and_keeps_what_has_ended(cluster, tmp_path):
    path = tmp_path / "study.jsonl"
    endless = (SAMPLES / "morning_peak.csv", "--methods", "fcfs,f5", "--time-limit", "3600")
    cluster.scale(2)
    cluster.wait_for_workers(2)
    with study_on(cluster, path, *endless, "--wait-for-workers", "1") as study:
        eventually(lambda: path.exists() and parse_study(path.read_bytes()))
        cluster.scale(0)
        said = study.communicate(timeout=90)[1]
    assert (study.returncode, "Start one with `dask worker" in said) == (2, True), said
    assert [trial.case.method for trial in parse_study(path.read_bytes())] == ["fcfs"]


def test_a_study_ends_when_its_scheduler_goes(cluster, tmp_path):
    with study_on(cluster, path := tmp_path / "study.jsonl", *GRID) as study:
        eventually(lambda: len(cluster.scheduler.tasks) == 4)
        cluster.close()
        said = study.communicate(timeout=90)[1]
    assert (study.returncode, "no longer answers" in said) == (2, True), said
    assert "Traceback" not in said
    assert not parse_study(path.read_bytes())
