"""The airport's rules as options, in `solve`, `check` and `study`."""

import json

import pytest

from alp_core.formats.stored.scenario_file import parse_scenario
from alp_core.lab.study_file import parse_study
from tests.cases import FIXTURES, SAMPLES

BY_HAND, MIXED = SAMPLES / "by_hand.csv", FIXTURES / "mixed.csv"
THREE, SCENARIO = ("--airport", FIXTURES / "airport_v1.toml"), FIXTURES / "scenario_v2.json"
SAVED = parse_scenario(SCENARIO.read_text())


@pytest.fixture
def asked(alp, tmp_path):
    def run(*arguments):
        alp("solve", *arguments, "--method", "fcfs", "--save-scenario", "asked.json")
        return parse_scenario((tmp_path / "asked.json").read_text())

    return run


def test_options_make_the_rules(asked):
    options = (
        "--buffer 10 --rate 30 --max-delay 600 --costs euro --objective worst-delay "
        "--close 09:09:00-09:01:departures --pin ECO5=27L"
    )
    scenario = asked(MIXED, *THREE, "--runways", 3, *options.split())
    assert (scenario.rules, scenario.settings.objective) == (SAVED.rules, "worst-delay")


def test_a_scenarios_closures_and_pins_follow_their_runways_names(asked, tmp_path):
    names = ("09", "27R", "27L")
    (tmp_path / "other.toml").write_text("".join(f'[[runway]]\nname="{n}"\n' for n in names))
    rules = asked(SCENARIO, "--airport", "other.toml", "--costs", "file").rules
    assert (rules.closures[0].runway, rules.pins[0].runway) == (1, 3)
    assert (rules.buffer, rules.max_delay, rules.costs) == (10, 600, "file")


def test_a_count_replaces_a_scenarios_airport(asked):
    asked(BY_HAND, *THREE)
    rules = asked("asked.json", "--runways", 2).rules
    assert (rules.airport, rules.runways, rules.buffer, rules.rate) == (None, 2, 5, 40)


def test_a_list_that_names_its_runways_needs_no_airport(asked):
    assert asked(MIXED).rules.layout.names == ("09", "27L", "27R")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("solve", BY_HAND, "--airport", "close", "--runways", 1), "an airport or a number"),
        (("study", BY_HAND, "--airport", "close", "--runways", "2-3"), "an airport or a number"),
        (("solve", MIXED, *THREE, "--close", "18:09:00-09:05"), "the airport has 27L, 27R, 09"),
        (("solve", MIXED, *THREE, "--pin", "ALP1=27L"), "27L, which it may not use"),
        (("solve", SCENARIO, "--airport", "close"), "closes a runway that is not among 27L, 27R"),
        (("generate", "--departures", 50), "from 0 to 1"),
        (("dashboard", "--airport", "closed"), "Did you mean close?"),
    ],
)
def test_bad_input_exits_2_with_the_cause(alp, arguments, cause):
    assert cause in alp(*arguments, expect=2).stderr


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".html"])
def test_check_reads_an_export_whose_runways_are_named_by_other_numbers(alp, tmp_path, suffix):
    (tmp_path / "odd.toml").write_text(
        '[[runway]]\nname="2"\nuse="arrivals"\n[[runway]]\nname="1"\nuse="departures"\n'
    )
    day, rules = SAMPLES / "parallels.csv", ("--airport", "odd.toml", "--costs", "euro", "--json")
    solved = alp("solve", day, *rules, "--method", "fcfs", "--out", f"plan{suffix}")
    checked = alp("check", day, f"plan{suffix}", *rules)
    assert json.loads(checked.stdout)["cost"] == json.loads(solved.stdout)["cost"]


def test_check_holds_a_plan_to_each_rule(alp, tmp_path):
    (tmp_path / "plan.csv").write_text(
        "id,runway,time\nALP1,27R,09:00\nBRZ2,27L,09:00:30\nECO5,27L,09:02\n"
        "CIR3,09,09:00\nDUN4,27L,09:11\n"
    )
    checked = json.loads(alp("check", SCENARIO, "plan.csv", "--json", expect=1).stdout)
    assert checked["violations"] == [
        "Flight CIR3 takes off at 09:00:00, while runway 09 is closed to departures.",
        "Flight DUN4 takes off at 09:11:00, after 09:10:00, when the cap on delay ends.",
        "Flight DUN4 takes off at 09:11:00, on runway 27L, which it may not use.",
        "Flight ECO5 lands 1 min 30 s behind BRZ2 on its runway, but needs 2 min.",
        "Flight BRZ2 lands 30 s behind ALP1 on another runway, but needs 40.5 s.",
    ]


def test_a_study_keeps_the_rules_and_resumes_only_under_the_same(alp, tmp_path):
    (tmp_path / "study.jsonl").write_bytes((FIXTURES / "study_v1.jsonl").read_bytes())
    study = ("study", BY_HAND, "--methods", "fcfs")
    for rules in ((), ("--close", "1:09:00-09:01"), ("--close", "1:09:00-09:02")):
        alp(*study, *rules)
    trials = parse_study((tmp_path / "study.jsonl").read_bytes())
    assert trials[:3] == parse_study((FIXTURES / "study_v1.jsonl").read_bytes())
    assert [(trial.case.traffic, trial.cost) for trial in trials[3:]] == [
        ("by_hand (1 closure)", 408 + 3 * 60),
        ("by_hand (1 closure)", 408 + 3 * 120),
    ]


def test_a_study_of_a_scenario_has_its_airport_and_objective(alp, tmp_path):
    assert "Worst delay" in alp("study", SCENARIO, "--methods", "auto").stdout
    (trial,) = parse_study((tmp_path / "study.jsonl").read_bytes())
    stored = parse_study((FIXTURES / "study_v2.jsonl").read_bytes())[0]
    assert (trial.case, trial.cost) == (stored.case, pytest.approx(SAVED.result.cost))
