import json
import signal
import subprocess

import openpyxl
import psutil
import pytest

from alp_core.formats.tables import to_traffic_file
from tests.cases import ALP, AWKWARD_NAMES, SAMPLES, endless_day, eventually

BY_HAND = SAMPLES / "by_hand.csv"


def test_json_is_the_result_alone(alp):
    result = json.loads(alp("solve", BY_HAND, "--runways", 2, "--json").stdout)
    assert {name: result[name] for name in ("status", "method", "runways", "cost", "bound")} == {
        "status": "optimal",
        "method": "auto",
        "runways": 2,
        "cost": 68,
        "bound": 68,
    }
    assert result["landings"][0] == {"id": "HEAVY", "runway": 1, "time": 32_400} | {
        "operation": "arrival",
        "runway_name": "1",
    }


def test_the_summary_names_its_baseline_and_shows_clock_times(alp):
    printed = alp("solve", BY_HAND).stdout
    assert "Saves 180.00 (44.1%) against FCFS in target order" in printed
    assert "09:01:28" in printed


@pytest.mark.parametrize(
    ("option", "name"), [("--strengthen", "F5 strengthened"), ("--as-published", "F5 as published")]
)
def test_the_two_forms_of_f5_have_two_names_and_one_key(alp, tmp_path, option, name):
    files = ("--out", "plan.html", "--save-scenario", "kept.json")
    assert f"({name})" in alp("solve", BY_HAND, "--method", "f5", option, *files).stdout
    assert f"({name})" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "kept.json").read_text())["result"]["method"] == "f5"


def test_no_plan_exits_1_and_says_why(alp, data):
    printed = alp(
        "solve", data / "orly" / "data_11_15.csv", "--separation", "classic", expect=1
    ).stdout
    assert "185 flights must land from 11:24:00 to 15:15:00" in printed
    assert "2 runways" in printed


def test_a_dead_end_names_the_decisions_at_fault(alp):
    pins = ("--pin", "LIGHT=1@09:00:10", "--pin", "MEDIUM=1@09:00:40", "--time-limit", 600)
    printed = " ".join(alp("solve", BY_HAND, *pins, expect=1).stdout.split())
    assert "The pins are 30 s apart, but MEDIUM needs 1 min 18 s behind LIGHT." in printed
    assert printed.endswith("Way out Unpin MEDIUM, or unpin LIGHT.")
    found = json.loads(alp("solve", BY_HAND, *pins, "--json", expect=1).stdout)["diagnosis"]
    assert {"flights", "start", "end", "reason", "runways_needed", "remedy"} < set(found)
    medium = {"kind": "pin", "flight": "MEDIUM", "runway": 1, "time": 32_440}
    assert found["decisions"][1] == medium
    assert found["undo"][0] == {"decisions": [medium], "runways": None}
    assert found["holding_needed"] is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("solve", "missing.csv"), "Cannot read missing.csv"),
        (
            ("solve", BY_HAND, "--method", "rf", "--window", 5, "--overlap", 5),
            "smaller than the window",
        ),
        (("solve", BY_HAND, "--column", "target=when"), "no column 'when'"),
        (("solve", BY_HAND, "--out", "plan.pdf"), "written as .csv"),
        (("solve", BY_HAND, "--out", BY_HAND), "the traffic file itself"),
        (("solve", BY_HAND, "--method", "f4b", "--max-shift", 0), "position shifts"),
        (("sweep", BY_HAND, "--runways", "1-11"), "from 1 to 10"),
        (("generate", "--flights", 0), "from 1 to 20,000"),
        (("dashboard", "missing.csv"), "Cannot read"),
    ],
)
def test_bad_input_exits_2_with_the_cause(alp, arguments, cause):
    done = alp(*arguments, expect=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_a_sweep_gives_a_list_of_results(alp):
    rows = json.loads(alp("sweep", BY_HAND, "--runways", "1-3", "--json").stdout)
    assert [(row["runways"], row["cost"], row["fcfs"]["cost"]) for row in rows] == [
        (1, 228, 408),
        (2, 68, 68),
        (3, 0, 0),
    ]


@pytest.fixture
def awkward(tmp_path):
    rows = "".join(f"{name},23:59:{n}0,M\n" for n, name in enumerate(AWKWARD_NAMES))
    (tmp_path / "day.csv").write_text(f"callsign,eta,wake\n{rows}")
    return "day.csv"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".html"])
def test_check_reads_each_export_and_callsigns_stay_text(alp, tmp_path, awkward, suffix):
    plan = tmp_path / f"plan{suffix}"
    cost = json.loads(alp("solve", awkward, "--json", "--out", plan).stdout)["cost"]
    assert json.loads(alp("check", awkward, plan, "--json").stdout) == {
        "valid": True,
        "cost": cost,
        "violations": [],
        "warnings": [],
    }
    if suffix == ".csv":
        assert ",'=1+1," in plan.read_text()
    elif suffix == ".xlsx":
        cell = openpyxl.load_workbook(plan)["Landings"]["B2"]
        assert (cell.value, cell.data_type) == ("=1+1", "s")
    elif suffix == ".html":
        assert "<b>x</b>" not in plan.read_text()


def test_check_lists_what_is_wrong_with_an_edited_plan(alp, tmp_path):
    (tmp_path / "plan.csv").write_text(
        "Flight;RWY;Landing time\nHEAVY;1;9:00\nLIGHT;1;9:01\nOTHER;1;9:10\n"
    )
    checked = json.loads(
        alp("check", BY_HAND, "plan.csv", "--json", "--close", "1:09:00-09:01", expect=1).stdout
    )
    assert checked["cost"] == 50
    assert checked["violations"] == [
        "Flight OTHER is not in the traffic.",
        "Flight MEDIUM does not land.",
        "Flight HEAVY lands at 09:00:00, while runway 1 is closed.",
        "Flight LIGHT lands 1 min behind HEAVY on its runway, but needs 3 min.",
    ]


def test_a_scenario_brings_its_rules_and_options_replace_them(alp):
    alp("solve", BY_HAND, "--runways", 3, "--pin", "LIGHT=2@09:01", "--save-scenario", "kept.json")
    assert json.loads(alp("solve", "kept.json", "--json").stdout)["cost"] == 50
    assert json.loads(alp("solve", "kept.json", "--json", "--pin", "LIGHT=2").stdout)["cost"] == 0


def test_ctrl_c_prints_the_best_so_far(tmp_path):
    (tmp_path / "day.csv").write_bytes(to_traffic_file(endless_day(), ".csv"))
    command = [
        ALP,
        "solve",
        tmp_path / "day.csv",
        "--runways",
        "3",
        "--time-limit",
        "3600",
        "--json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as solving:
        eventually(lambda: psutil.Process(solving.pid).cpu_times().user > 3)
        solving.send_signal(signal.SIGINT)
        result = json.load(solving.stdout)
    assert (solving.returncode, result["status"], result["stopped"]) == (0, "feasible", True)
    assert len(result["landings"]) == 600


@pytest.mark.parametrize(
    "setting", [{"ALP_SOLVES": "four"}, {"ALP_SOLVES": "1.5"}, {"ALP_RELOAD_SECONDS": "-1"}]
)
def test_a_wrong_setting_is_named_before_the_dashboard_starts(alp, setting):
    [(name, value)] = setting.items()
    refusal = alp("dashboard", "--no-browser", expect=2, **setting).stderr
    assert f"{name} must be" in refusal
    assert value in refusal
