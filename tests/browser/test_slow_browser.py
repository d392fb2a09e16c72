"""A browser sends back every control's value with each click, however far behind it is."""

import pytest
from playwright.sync_api import expect

from alp_core import solve
from alp_core.formats.stored.scenario_file import parse_scenario, to_scenario_json
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from tests.browser.test_classroom import start_endless_solve
from tests.cases import SAMPLES, sample


@pytest.fixture
def user(server, visit):
    visitor = visit(server)
    visitor.choose("Traffic", "Weak bounds")  # few flights, as each drawing is slowed
    visitor.finish()
    yield visitor
    assert visitor.page.get_by_test_id("stException").count() == 0


def on_show(user, folder):
    return parse_scenario(user.download("Scenario file", folder).read_text())


def value_of(user, label):
    return user.page.get_by_label(label, exact=True).first.input_value()


def test_what_was_loaded_stays_and_so_do_changes_made_before_it_shows(user, tmp_path):
    day, rules = sample("by_hand"), Rules(3, cross_separation=20, max_shift=1)
    settings = Settings("rf", window=3, overlap=1, seed=7, fcfs_order="appearance")
    saved = Scenario("Kept", day, rules, settings, solve(day, 3, cross_separation=20, max_shift=1))
    (tmp_path / "kept.json").write_bytes(to_scenario_json(saved))
    user.upload(SAMPLES / "narrow_window.csv")
    user.sees("narrow_window.csv on 1 runway")
    user.choose("Method", "(RF+FO)")
    user.unfold("Advanced")
    with user.throttled(4), user.lagging():
        user.upload(tmp_path / "kept.json")
        user.is_sent("Kept on 3 runways")
        user.click("Table", "tab")
        user.type("Seed", 12)
    user.finish()
    reopened = on_show(user, tmp_path)
    assert (reopened.name, reopened.rules) == ("Kept", rules)
    assert [value_of(user, label) for label in ("Runways", "Seed")] == ["3", "12"]
    expect(user.page.get_by_test_id("stSliderThumbValue")).to_have_text(["3", "1"])
    user.sees("Tick a row")

    # Going back to what a control showed before the upload is a change like any other.
    user.type("Runways", 1)
    user.click("Solve")
    user.sees("Kept on 1 runway. Relax")
    reopened = on_show(user, tmp_path)
    assert reopened.settings == Settings(**vars(settings) | {"seed": 12})


def test_a_late_answer_does_not_take_back_a_newer_change(user, tmp_path):
    user.unfold("Advanced")
    with user.throttled(4), user.lagging():
        user.type("Seed", 5)
        user.is_sent()
        user.type("Runways", 2)
        user.draw_what_was_sent()
        user.sees("no longer matches")
        user.click("Solve")
    user.finish()
    solved = on_show(user, tmp_path)
    assert (solved.rules.runways, solved.settings.seed) == (2, 5)


def test_the_tab_that_run_opens_stays_open(server, visit):
    user = visit(server, "partitions")
    user.choose("Traffic", "Narrow window")
    user.click("Where RF went wrong", "tab")
    user.finish()
    with user.throttled(4), user.lagging():
        user.click("Run")
        user.is_sent()
        user.slide("Overlap O", "ArrowRight")
        user.is_sent()
    user.finish()
    user.sees("This run (W=4, O=0) no longer matches")
    assert user.page.get_by_role("tab", selected=True).inner_text() == "Step by step"


def test_the_last_tab_clicked_wins_and_keeps_the_keyboard(user):
    with user.throttled(4), user.lagging():
        user.click("Ladder", "tab")
        user.is_sent()
        user.click("Table", "tab")
        user.draw_what_was_sent()
        expect(user.page.locator(".st-key-ladder")).to_be_attached()
        user.type("Runways", 2)
    user.sees("Tick a row")
    user.click("Against FCFS", "tab")
    user.sees("against FCFS in target order")
    expect(user.page.get_by_role("tab", name="Against FCFS")).to_be_focused()


def test_a_click_counts_once_though_a_solve_is_polled_before_it_is_sent(server, visit, tmp_path):
    user = visit(server, "airport")
    start_endless_solve(user, tmp_path)
    with user.sending_late():
        user.click("Add a runway")
    user.stop()
    user.sees("4 runways, each for all traffic")
