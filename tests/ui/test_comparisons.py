"""The what-ifs that go into Plan's report."""

from alp_core.jobs import job_work
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.rules import Closure
from alp_core.sources.catalog import samples
from alp_core.what_if.closure.impact import closure_question
from alp_core.what_if.replanning.candidates import on_counts
from alp_core.what_if.replanning.judging import Brief
from alp_ui.frame.comparisons import sections_run


def test_a_what_if_joins_the_report_and_says_when_the_rules_have_moved_on(workspace):
    assert sections_run(workspace) == []
    closure, asked = Closure(1, 0, 60), closure_question(workspace.question)
    workspace.start("closure", "", job_work.try_closure, closure, asked=asked).wait(120)
    workspace.rule_book.add(closure)
    (section,) = sections_run(workspace)
    assert section.sentences.startswith("Yes, you can close runway 1 from 00:00 to 00:01.")
    assert "other rules" not in section.notes[-1]
    workspace.rule_book.change(max_delay=900)
    assert "other rules" in sections_run(workspace)[0].notes[-1]


def test_the_three_ways_join_the_report_whatever_the_number_of_runways(workspace):
    workspace.open_entry(samples()[1])
    brief = Brief("runways", on_counts(workspace.question, [1, 2], workspace.rules), Uncertainty())
    workspace.start("live-runways", "", job_work.judge_three_ways, brief).wait(120)
    workspace.rules = workspace.rules.with_runways(2)
    (section,) = sections_run(workspace)
    assert "On 1 runway, replanning" in section.sentences
    assert "other rules" not in section.notes[-1]
