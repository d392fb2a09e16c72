"""A what-if's answer is shown as current only while every rule that it was asked under holds."""

from dataclasses import replace

import pytest

from alp_core import Closure, read_airport
from alp_core.jobs.queue import JobQueue
from alp_core.problem.rules import Rules
from alp_ui.frame.workspace import Traffic, Workspace
from alp_ui.what_if.question import asked_on
from tests.cases import sample


@pytest.mark.parametrize(
    "change",
    [
        {"airport": read_airport("close")},
        {"buffer": 5},
        {"rate": 30},
        {"max_delay": 600},
        {"costs": "euro"},
        {"closures": (Closure(2, 0, 9, "arrivals"),)},
        {"objective": "throughput"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_each_rule_outdates_a_sweep(change):
    workspace, day = Workspace(JobQueue(slots=1), lambda: True), sample("by_hand")
    workspace.traffic = Traffic("", day)
    rules = Rules(airport=read_airport("staggered"), closures=(Closure(2, 0, 9),))
    workspace.rule_book.open_saved(day, rules)
    asked = asked_on(workspace, most=1)
    assert workspace.is_current(asked, ignore_runways=True)
    if "objective" in change:
        workspace.settings = replace(workspace.settings, **change)
    else:
        workspace.rules = replace(workspace.rules, **change)
    assert not workspace.is_current(asked, ignore_runways=True)
