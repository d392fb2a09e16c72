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


def test_a_study_runs_on_a_real_dask_cluster(alp, tmp_path):
    from distributed import LocalCluster

    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(local_directory=str(tmp_path), **options) as cluster:
        alp("study", *GRID, "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == 4
    assert costs_in(tmp_path / "study.jsonl") == pytest.approx(COSTS)
