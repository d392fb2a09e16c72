"""`alp replay`, run for real: alone, on local processes and on Dask."""

import json
import signal
import subprocess

import psutil
import pytest

from alp_core import read, replay
from tests.cases import ALP, SAMPLES, eventually, running
from tests.replays import PATIENT

BY_HAND = SAMPLES / "by_hand.csv"
UNHURRIED = ("--time-limit", "600", "--foresight-limit", "0")
DAYS = ("--punctuality", "60", "--eta-error", "30", "--seed", "2", *UNHURRIED)


def three_days():
    return replay(read(BY_HAND), punctuality=60, eta_error=30, seed=2, runs=3, **PATIENT).to_dict()


def test_the_json_is_the_librarys_with_the_readers_warnings_and_the_replays(alp, tmp_path):
    (path := tmp_path / "day.csv").write_text("flight,eta\nA1,09:00\nB2,09:01\nC3,09:01\n")
    rules = ("--max-delay", "20", "--horizon", "300", "--freeze", "250", "--stability", "2")
    done = alp("replay", path, *rules, *UNHURRIED, "--json")
    document = json.loads(done.stdout)
    own = replay(read(path), max_delay=20, horizon=300, freeze=250, stability=2, **PATIENT)
    for key, value in own.to_dict().items():
        assert document[key] == value or key in ("seconds", "warnings")
    assert document["status"] == "overrun" and len(document["warnings"]) == 2
    assert "wake" in document["warnings"][0] and document["warnings"][1] == own.warnings[0]
    assert all(warning in done.stderr for warning in document["warnings"])


def test_a_scenario_brings_its_rules_and_its_objective_is_refused(alp):
    alp("solve", BY_HAND, "--runways", 2, "--objective", "throughput", "--save-scenario", "s.json")
    assert "objective throughput" in alp("replay", "s.json", expect=2).stderr
    said = alp("replay", "s.json", "--objective", "cost").stdout
    assert "on 2 runways" in said and "Ideal    68.00" in said and "departure" not in said


def test_days_on_local_processes(alp):
    document = json.loads(alp("replay", BY_HAND, *DAYS, "--runs=3", "--workers=2", "--json").stdout)
    own = three_days()
    assert (document["days"], document["over_days"]) == (own["days"], own["over_days"])


@pytest.fixture
def endless():
    """A replay of very many days, and its two workers."""
    command = [ALP, "replay", BY_HAND, *DAYS, "--runs=10000", "--workers=2", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        children = psutil.Process(process.pid).children
        try:
            yield process, eventually(lambda: len(found := children()) == 2 and found)
        finally:
            process.kill()


def test_ctrl_c_prints_the_days_so_far_and_ends_the_workers(endless):
    process, workers = endless
    process.send_signal(signal.SIGINT)
    document = json.loads(process.communicate(timeout=90)[0])
    assert document["stopped"] and len(document.get("days", ())) < 10_000
    eventually(lambda: not running(workers))


def test_a_worker_that_dies_ends_the_run_with_the_days_before_its_own(endless):
    process, workers = endless
    workers[0].kill()
    document = json.loads(process.communicate(timeout=90)[0])
    assert f"Day {len(document['days']) + 1} of 10,000 was lost" in document["warnings"][-1]
    assert (process.returncode, document["stopped"]) == (0, True)


def test_days_on_dask(alp, cluster):
    arguments = ("replay", BY_HAND, *DAYS, "--runs=3", "--scheduler", cluster.scheduler_address)
    said = alp(*arguments, "--wait-for-workers=0", expect=2).stderr
    assert "has no workers" in said and "resume" not in said
    cluster.scale(1)
    assert json.loads(alp(*arguments, "--json").stdout)["days"] == three_days()["days"]
