"""What Plan shows while a method searches, and what it knows of the optimum."""

from dataclasses import replace

from alp_core import Pin, solve
from alp_core.analysis.optimum import Optimum, distance
from alp_core.analysis.saving import fcfs_baseline
from alp_core.jobs.job_work import Answer
from alp_core.jobs.queue import Job
from alp_core.problem.result import Result
from alp_ui.frame.work.traffic import Traffic
from alp_ui.frame.workspace import Request
from alp_ui.plan.shown import on_show
from tests.cases import eventually, sample


def solved(workspace, **settings):
    workspace.solve(**settings)
    eventually(lambda: not workspace.requests["plan"].job.active)
    return on_show(workspace)


def test_fcfs_stands_in_even_if_it_overruns_but_is_never_the_answer(workspace):
    workspace.open_traffic(Traffic("busy", sample("too_busy")), "file")
    asked = workspace.question
    searching = Result("unknown", "rf", "builtin", 1, None, None, 0.1)
    latest = Answer(searching, fcfs_baseline(asked.instance, asked.rules, "target"), final=False)
    job = Job(print, (), state="running", latest=latest)
    workspace.requests["plan"] = Request("Solving", asked, job)
    shown = on_show(workspace)
    result = shown.answer.result
    assert (shown.stands_in, result.method, result.status) == (True, "fcfs", "overrun")
    assert (len(result.landings), result.faults()) == (90, [])
    assert workspace.as_scenario("saved").result is None
    job.state = "ended"
    assert on_show(workspace).answer.result is searching


def test_a_proof_counts_only_for_the_same_problem(workspace):
    workspace.open_traffic(Traffic("three", sample("by_hand")), "file")
    assert solved(workspace).distance is None
    solved(workspace, method="auto", objective="worst-delay")
    assert solved(workspace, method="fcfs", objective="cost").distance is None
    assert solved(workspace, method="auto").distance is None
    assert solved(workspace, method="fcfs").distance.sentence == (
        "This plan costs 180.00 (78.95%) more than the optimum of 228.00, which another solve "
        "proved."
    )
    asked = workspace.question
    assert workspace.optimum_of(asked) == Optimum(228, reached=True)
    for other in (
        replace(asked, rules=replace(asked.rules, pins=(Pin("HEAVY", 1, 32_400),))),
        replace(asked, rules=replace(asked.rules, costs="euro")),
        replace(asked, instance=sample("morning_peak")),
    ):
        assert workspace.optimum_of(other) is None


def test_a_bound_is_not_called_the_optimum():
    fcfs = solve(sample("by_hand"), method="fcfs")
    known = Optimum(408, True), Optimum(204, False), Optimum(0, True)
    verdicts = [distance(fcfs, each).verdict for each in known]
    assert verdicts == ["At the optimum", "Within 50.00%", "408.00 above"]
    assert distance(replace(fcfs, bound=300), Optimum(204, False)) is None
