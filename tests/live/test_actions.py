"""The user's actions on a live day: what each does, and what none may."""

import json
import random
from dataclasses import replace

import pytest
from click.testing import CliRunner

from alp_core import Flight, InputError, Instance, Pin
from alp_core.cli import alp
from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.live.question import Question
from alp_core.live.tape import record
from alp_core.live.telling import action_sentence, outcomes, verdict
from alp_core.problem.live import Action, LiveSetup
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.separation import standard_table
from alp_core.problem.settings import Settings
from alp_core.timeline.live_scene import live_scene
from tests.airports import airport_case
from tests.cases import ROOT, sample
from tests.oracle import seeds
from tests.replays import appearing, steps

# Mediums need 78 s. All appear at 0, and at 950 only A is frozen.
FOUR = Instance(
    tuple(
        Flight(name, target, target, target + 900, wake="M", appearance=0)
        for name, target in zip("ABCD", (1_000, 1_100, 1_200, 1_600), strict=True)
    ),
    standard_table("icao"),
)


def played(question, like=None, answering=False):
    tapes = []
    earlier = like.shared_with(question) if like else ()
    record(question, earlier, tapes.append, lambda: False, answering)
    return tapes[-1]


def day_with(*actions, **rules):
    return played(Question(FOUR, Rules(**rules), freeze=100, time_limit=600, actions=actions))


def plan_of(tape):
    return {each.id: each.time for each in tape.flown.landings}


@pytest.mark.parametrize(
    ("action", "plan", "sentence"),
    [
        (
            Action(950, "go-around", "A", 300),
            {"A": 1_300},
            "Sending A around costs 300.00. 1 flight moved: A +300.",
        ),
        (
            Action(950, "closure", runway=1, length=100),
            {"A": 1_050, "B": 1_128, "C": 1_206},
            "Closing the runway for 100 costs 84.00. 3 flights moved: A +50, B +28, C +6.",
        ),
        (
            Action(950, "pop-up", "X", 280, like="A"),
            {"X": 1_278},
            "Adding the pop-up X costs 48.00. Nobody moved.",
        ),
        (
            Action(950, "pin", "B", at=1_190),
            {"B": 1_190, "C": 1_268},
            "Pinning B at 1190 costs 158.00. 2 flights moved: B +90, C +68.",
        ),
        (
            Action(950, "behind", "B", leader="C"),
            {"B": 1_278},
            "Putting B behind C costs 178.00. 1 flight moved: B +178.",
        ),
    ],
    ids=lambda each: getattr(each, "kind", ""),
)
def test_each_action_worked_out_on_paper(action, plan, sentence):
    untouched, steered = day_with(), day_with(action)
    assert plan_of(steered) == {"A": 1_000, "B": 1_100, "C": 1_200, "D": 1_600} | plan
    assert action_sentence(steered, untouched) == sentence
    cost = f"{next(outcomes(steered)).cost:.2f}"
    assert verdict(steered, untouched) == (
        f"With 1 action, your day cost {cost}: {cost} more than the untouched day (0.00)."
    )


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (Action(1_001, "go-around", "A", 300), "A has already landed"),
        (Action(950, "go-around", "Z", 300), "There is no flight Z"),
        (Action(950, "pin", "A", at=1_400), "A is frozen"),
        (Action(950, "pin", "B", at=1_099), "B cannot be there before 1100"),
        (Action(950, "pin", "B", at=2_001), "after its latest time"),
        (Action(1_010, "pin", "C", at=1_200, runway=2), "There is no runway 2"),
        (Action(950, "pin", "B", at=1_590), "The other is frozen or pinned"),
        (Action(950, "pop-up", "B", 300, like="A"), "There is a flight B already"),
        (Action(950, "pop-up", "X", 300, like="Z"), "There is no flight Z to copy"),
        (Action(950, "unpin", "C"), "C is not pinned"),
    ],
)
def test_an_action_that_cannot_be_done_says_why_and_changes_nothing(action, cause):
    pins = (Pin("D", 1, 1_600),)
    steered = day_with(action, pins=pins)
    assert cause in steered.refusals[0]
    assert cause in steered.replay.warnings[0]
    assert steered.updates == day_with(pins=pins).updates


def test_a_pin_may_not_push_another_flight_past_its_latest_time():
    flights = [replace(f, latest=1_210) if f.id == "C" else f for f in FOUR.flights]
    actions = (Action(950, "pin", "B", at=1_150),)
    tape = played(Question(replace(FOUR, flights=flights), Rules(), freeze=100, actions=actions))
    assert tape.refusals == {0: "It would push C past its latest time."}


@pytest.mark.parametrize(("length", "lands"), [(60, 1_010), (900, 1_050)])
def test_a_flight_caught_on_final_cannot_swing_to_another_runway_at_once(length, lands):
    runway = day_with(runways=2).flown.landings[0].runway
    closure = Action(950, "closure", runway=runway, length=length)
    assert plan_of(day_with(closure, runways=2))["A"] == lands


def test_a_go_around_lifts_a_pin_and_unpinning_frees_a_flight():
    pin = Action(900, "pin", "B", at=1_400)
    assert plan_of(day_with(pin, Action(910, "unpin", "B")))["B"] == 1_100
    assert plan_of(day_with(pin, Action(910, "go-around", "B", 100)))["B"] == 1_500


def random_action(rng, tape, after):
    traffic, rules = tape.question.instance, tape.question.rules
    flight, other = (rng.choice(traffic.flights) for _ in range(2))
    reach = max(2, round(rules.gaps(traffic).reach))
    time = max(after, tape.updates[0].time, round(flight.target) - rng.randint(0, 4 * reach))
    runway, length = rng.randint(1, rules.runways), rng.randint(1, 3 * reach)
    return rng.choice(
        [
            Action(time, "go-around", flight.id, length),
            Action(time, "closure", runway=runway, length=length),
            Action(time, "pop-up", f"new {rng.random()}", length, like=flight.id),
            Action(time, "pin", flight.id, runway=runway, at=flight.target + rng.randint(0, reach)),
            Action(time, "pin", flight.id, runway=runway),
            Action(time, "behind", flight.id, leader=other.id),
            Action(time, "unpin", flight.id),
        ]
    )


def assert_actions_are_obeyed(tape):
    document, final = tape.replay.to_dict(), {each.id: each for each in tape.flown.landings}
    for update, before, after in steps(document):
        action = Action(**update["action"]) if update["action"] else None
        thawed = set()
        if action and action.kind == "go-around":
            thawed = {action.flight}
            assert final[action.flight].time >= before[action.flight][1] + action.length - 1e-6
        elif action and action.kind == "closure":
            start, end = action.time, action.time + action.length
            on_it = (n for n, (runway, _) in before.items() if runway == action.runway)
            thawed = {name for name in on_it if start <= before[name][1] < end}
            assert not any(
                x.runway == action.runway and start <= x.time < end for x in final.values()
            )
        elif action and action.kind == "pin":
            runway, time = after[action.flight]
            assert (runway, time) == (action.runway, time if action.at is None else action.at)
        elif action and action.kind == "behind":
            assert after[action.flight][0] == after[action.leader][0]
            assert after[action.flight][1] >= after[action.leader][1]
        for name in (each["id"] for each in update["landings"]):
            assert after[name][1] >= update["time"]
            if name in before and name not in thawed:
                assert before[name][1] > update["time"] + document["freeze"]
    assert after == {name: (each.runway, each.time) for name, each in final.items()}


@pytest.mark.parametrize("seed", seeds(30))
def test_actions_are_obeyed_and_leave_the_past_alone(seed):
    instance, rules, options = appearing(airport_case(seed, flights=(3, 7)), seed, notice=30)
    rules, rng = replace(rules, max_shift=None), random.Random(seed)
    tape = played(Question(instance, rules, time_limit=600, **options))
    for _ in range(4 if tape.flown else 0):
        actions = tape.question.actions
        action = random_action(rng, tape, actions[-1].time if actions else -1e9)
        question = replace(tape.question, actions=(*actions, action))
        resumed, afresh = played(question, like=tape), played(question)
        past = tuple(each for each in tape.updates if each.time <= action.time)
        assert resumed.updates[: len(past)] == past
        assert resumed.refusals.keys() >= tape.refusals.keys()
        for each in (resumed, afresh):
            assert_actions_are_obeyed(each)
        json.dumps(live_scene("A day", tape := resumed, None), allow_nan=False)


def test_a_scenario_keeps_the_actions_and_the_command_replays_them(tmp_path):
    live = LiveSetup(freeze=100, actions=(Action(950, "go-around", "A", 300),))
    path = tmp_path / "day.json"
    path.write_bytes(to_scenario_json(Scenario("Day", FOUR, Rules(), Settings(), live=live)))
    assert parse_scenario(path.read_text()).live == live
    result = json.loads(CliRunner().invoke(alp, ["replay", str(path), "--json"]).stdout)
    assert (result["freeze"], result["cost"], result["foresight_cost"]) == (100, 300, 0)
    assert "FCFS and foresight plan the untouched day" in result["notes"][0]
    disturbed = CliRunner().invoke(alp, ["replay", str(path), "--punctuality", "60"])
    assert "cannot be done on disturbed days" in str(disturbed.exception)


@pytest.mark.parametrize(
    ("actions", "cause"),
    [
        ([{"time": 1, "kind": "go-around", "flight": "A"}], "go-around has no length"),
        ([{"time": 1, "kind": "crash"}], "kind must be one of go-around"),
        ([{"time": 1, "kind": "closure", "runway": 1, "length": -5}], "must be above 0"),
        ([{"time": t, "kind": "unpin", "flight": "A"} for t in (2, 1)], "in time order"),
    ],
)
def test_a_damaged_action_is_named(actions, cause):
    document = json.loads(to_scenario_json(Scenario("Day", FOUR, Rules(), Settings())))
    with pytest.raises(InputError, match=cause):
        parse_scenario(json.dumps(document | {"live": {"actions": actions}}))


def test_the_lessons_figures():
    lesson, morning = (
        (ROOT / "docs" / "lesson.md").read_text(encoding="utf-8"),
        sample("morning_peak"),
    )
    usual = played(question := Question(morning, Rules(costs="euro"), time_limit=600))
    restless, stiff = (
        played(replace(question, **each)) for each in ({"stability": 0}, {"freeze": 1200})
    )
    costs = [each.flown.cost for each in (usual, restless, stiff)]
    for flight, time in (("BRZ788", 6 * 3600 + 31 * 60), ("GLE444", 7 * 3600 + 4 * 60)):
        steered = played(
            replace(question, actions=(Action(time, "go-around", flight, 600),)), usual
        )
        costs += [next(outcomes(steered)).cost, steered.flown.cost - usual.flown.cost]
    assert [cost for cost in costs if f"**€{cost:,.2f}**" not in lesson] == []
    assert all(f"**{each.replay.moves}** changes" in lesson for each in (usual, restless))
