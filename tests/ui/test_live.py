"""The Live page's jobs, without a page."""

from dataclasses import replace

import pytest

from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.sources.catalog import samples
from alp_ui.live import steering
from tests.cases import eventually


def settled(workspace):
    """The day on show, once all work is done."""

    def is_done():
        steering.catch_up(workspace)
        return not any(request.job.active for request in workspace.requests.values())

    eventually(is_done)
    steering.catch_up(workspace)
    return steering.tape_of(steering.played(workspace))


def go_around(workspace, place):
    landing = settled(workspace).flown.landings[place]
    order = {"kind": "go-around", "flight": landing.id, "length": 600, "now": landing.time - 60}
    steering.obey(workspace, order)
    return landing


@pytest.fixture
def steered(workspace):
    go_around(workspace, 10)
    settled(workspace)
    return workspace


def test_an_earlier_action_replaces_later_ones_until_it_is_undone(steered):
    first, actions = settled(steered), steered.console.setup.actions
    landing = go_around(steered, 3)
    assert [each.flight for each in settled(steered).question.actions] == [landing.id]
    assert "This replaces 1 later action" in steering.sentence(steered)
    steering.obey(steered, {"kind": "undo"})
    assert (steered.console.setup.actions, settled(steered).flown) == (actions, first.flown)
    steering.obey(steered, {"kind": "redo"})
    assert settled(steered).question.actions[0].flight == landing.id


def test_a_refused_action_leaves_the_day_as_it_was(steered):
    before = settled(steered)
    landing = before.flown.landings[20]
    order = {"kind": "pin", "flight": landing.id, "time": landing.time + 5, "now": landing.time - 9}
    steering.obey(steered, order)
    assert settled(steered) is before
    assert f"nothing was changed. {landing.id} is frozen" in steering.sentence(steered)
    assert len(steered.console.history.back) == 1


def test_actions_outlast_other_rules_other_traffic_and_a_saved_scenario(steered):
    actions, key = steered.console.setup.actions, steered.traffic.key
    steered.console.setup = replace(steered.console.setup, freeze=300)
    steered.rules = steered.rules.with_runways(2)
    tape = settled(steered)
    assert (tape.replay.runways, tape.replay.freeze, tape.question.actions) == (2, 300, actions)
    saved = to_scenario_json(steered.as_scenario("Mine"))
    steered.open_entry(samples()[1])
    assert steered.console.setup.actions == ()
    steered.switch_to(key)
    assert steered.console.setup.actions == actions
    steered.open_scenario(parse_scenario(saved.decode()))
    assert settled(steered).updates == tape.updates


def test_a_stopped_replay_can_be_finished(workspace):
    steering.catch_up(workspace)
    workspace.stop()
    settled(workspace)
    assert steering.was_cut_short(steering.played(workspace))
    steering.finish(workspace)
    assert settled(workspace).foresight is not None
    assert not steering.was_cut_short(steering.played(workspace))
