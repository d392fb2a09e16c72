"""What users stored with any release must open whole. Each format version has a fixture."""

import json
from dataclasses import replace

import pytest

from alp_core import Closure, InputError, Pin, read, read_airport, solve
from alp_core.formats.files import write_bytes
from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.lab.study_file import parse_study
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.solve import solve_with
from tests.airports import airport_case
from tests.cases import FIXTURES, sample
from tests.oracle import random_case

VERSION_1 = (FIXTURES / "scenario_v1.json").read_text()


def test_a_version_1_scenario_opens_whole():
    scenario = parse_scenario(VERSION_1)
    rules, result = scenario.rules, scenario.result
    assert scenario.instance == sample("by_hand")
    assert (rules.runways, rules.cross_separation, rules.max_shift) == (2, 10, 1)
    assert (rules.closures, rules.pins) == ((Closure(2, 32_400, 32_460),), (Pin("HEAVY", 1),))
    assert (scenario.settings.method, scenario.settings.window) == ("rf-fo", 2)
    assert (result.status, result.cost) == ("feasible", 154)
    assert [step.phase for step in result.steps[:3]] == ["rf", "rf", "fo"]


def test_a_version_1_scenario_has_the_airlines_that_its_list_would_have():
    renamed = parse_scenario(VERSION_1.replace("LIGHT", "ALP12")).instance
    assert [flight.airline for flight in renamed.flights] == [None, "ALP", None]


def test_a_version_2_scenario_opens_whole():
    scenario = parse_scenario((FIXTURES / "scenario_v2.json").read_text())
    assert scenario.instance == read(FIXTURES / "mixed.csv")
    assert scenario.rules == Rules(
        airport=read_airport(FIXTURES / "airport_v1.toml"),
        closures=(Closure("09", 32_400, 32_460, "departures"),),
        pins=(Pin("ECO5", "27L"),),
        buffer=10,
        rate=30,
        max_delay=600,
        costs="euro",
    )
    assert (scenario.settings.objective, scenario.result.status) == ("worst-delay", "optimal")
    assert scenario.result.cost == pytest.approx(157.80, abs=0.005)


def test_a_version_2_study_opens_whole():
    trials = parse_study((FIXTURES / "study_v2.jsonl").read_bytes())
    assert [(t.case.method, t.case.objective, t.objective_value) for t in trials] == [
        ("auto", "worst-delay", 60),
        ("fcfs", "worst-delay", 100.5),
    ]


def test_a_version_1_study_opens_whole():
    trials = parse_study((FIXTURES / "study_v1.jsonl").read_bytes())
    assert [(trial.case.contender, trial.cost) for trial in trials] == [
        ("RF, W=2 O=1", 228),
        ("F5 as published on cp-sat", 228),
        ("FCFS", 408),
    ]
    assert trials[1].size.rows == 12


@pytest.mark.parametrize("seed", range(12))
def test_any_scenario_comes_back_equal(seed):
    instance, rules = random_case(seed)
    settings = Settings("rf-fo", window=2, overlap=1, seed=seed)
    scenario = Scenario(
        "Prüfung <1>", instance, rules, settings, solve_with(instance, rules, settings)
    )
    assert parse_scenario(to_scenario_json(scenario).decode()) == scenario


@pytest.mark.parametrize("seed", range(30))
def test_any_scenario_of_an_airport_comes_back_equal(seed):
    instance, rules = airport_case(seed)
    rules = replace(rules, costs=("file", "file", "delay", "euro")[seed % 4])
    settings = Settings("fcfs", objective=("cost", "worst-delay", "throughput")[seed % 3])
    scenario = Scenario("any", instance, rules, settings, solve_with(instance, rules, settings))
    assert parse_scenario(to_scenario_json(scenario).decode()) == scenario


def test_only_a_line_that_was_cut_off_is_left_out_of_a_study():
    whole = (FIXTURES / "study_v1.jsonl").read_bytes()
    assert len(parse_study(whole[:-9])) == 2
    with pytest.raises(InputError, match="Line 4"):
        parse_study(whole[:-9] + b"\n")


def test_a_newer_version_is_refused_by_name():
    with pytest.raises(InputError, match="format version 3"):
        parse_scenario(json.dumps({**json.loads(VERSION_1), "version": 3}))


def test_a_stored_plan_must_pass_the_validator():
    day = sample("by_hand")
    result = solve(day)
    crowded = replace(result, schedule=replace(result.schedule, times=(32_500,) * 3))
    text = to_scenario_json(
        Scenario("edited", day, result.schedule.rules, Settings(), crowded)
    ).decode()
    with pytest.raises(InputError, match="The saved plan is not valid"):
        parse_scenario(text)


def test_a_write_that_fails_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.csv").write_text("old")
    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_bytes(tmp_path / "plan.csv", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.csv", "old")]
