import psutil
import pytest

from alp_core.jobs import job_work
from alp_core.jobs import queue as jobs
from alp_core.jobs.queue import Job, JobQueue
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from tests.cases import endless_day, eventually, running, sample

ENDLESS = Scenario("endless", endless_day(), Rules(3), Settings(time_limit=3_600))
QUICK = Scenario("quick", sample("by_hand"), Rules(), Settings())


@pytest.fixture
def new_children():
    before = set(psutil.Process().children())
    return lambda: running(set(psutil.Process().children()) - before)


def test_jobs_queue_in_order_and_stop_keeps_the_best():
    queue = JobQueue(slots=1)
    first, second, third = (
        queue.submit(Job(job_work.plan, (asked,))) for asked in (ENDLESS, QUICK, QUICK)
    )
    eventually(lambda: first.latest and first.latest.result.cost)
    assert [queue.position(job) for job in (first, second, third)] == [None, 1, 2]
    queue.stop(second)
    assert queue.position(third) == 1
    queue.stop(first)
    eventually(lambda: not third.active)
    assert (first.latest.result.status, second.latest, third.latest.result.cost) == (
        "feasible",
        None,
        228,
    )


def test_express_jobs_pass_a_full_queue_one_at_a_time():
    queue = JobQueue(slots=1)
    slow, behind, passing, next_to_pass = (
        queue.submit(Job(job_work.plan, (asked,), express=express))
        for asked, express in ((ENDLESS, False), (QUICK, False), (ENDLESS, True), (QUICK, True))
    )
    assert [queue.position(job) for job in (behind, passing, next_to_pass)] == [1, None, 2]
    queue.stop(passing)
    eventually(lambda: not next_to_pass.active)
    assert (next_to_pass.latest.result.cost, queue.position(behind)) == (228, 1)
    queue.stop(slow)
    eventually(lambda: not behind.active)


def test_a_killed_worker_gives_a_message_and_the_next_job_works(new_children):
    queue = JobQueue(slots=1)
    job = queue.submit(Job(job_work.plan, (ENDLESS,)))
    eventually(lambda: job.latest and job.latest.result.cost)
    for worker in new_children():
        worker.kill()
    after = queue.submit(Job(job_work.plan, (QUICK,)))
    eventually(lambda: not after.active)
    assert "killed or ran out of memory" in job.error
    assert (job.latest.result.status, after.latest.result.cost) == ("feasible", 228)


def test_work_that_nobody_waits_for_ends_with_its_process(new_children):
    job = JobQueue(in_use=lambda: False, reload_seconds=0.5).submit(
        Job(job_work.plan, (ENDLESS,), wanted=lambda: False)
    )
    eventually(new_children)
    eventually(lambda: not job.active and not new_children())


def test_the_queue_is_bounded(monkeypatch):
    monkeypatch.setattr(jobs, "MOST_WAITING", 1)
    queue = JobQueue(slots=1)
    submitted = [queue.submit(Job(job_work.plan, (ENDLESS,))) for _ in range(3)]
    for job in reversed(submitted):
        queue.stop(job)
    assert [job.error for job in submitted] == [
        None,
        None,
        "The server is too busy. Try again in a minute.",
    ]


def test_slots_follow_the_cores_that_may_be_used(monkeypatch):
    monkeypatch.setattr(jobs, "usable_cores", lambda: 7)
    assert JobQueue()._slots == 3
