from dataclasses import replace

from alp_core.engine import warmup
from alp_core.jobs import job_work
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.system.workers import Channel
from tests.cases import endless_day


def test_a_cold_starts_longer_limit_ends_once_the_engine_is_compiled(monkeypatch):
    """Only the first look finds it cold. Were the limit to stay long, this would never end."""
    looks = iter([False])
    monkeypatch.setattr(warmup, "is_compiled", lambda: next(looks, True))
    monkeypatch.setattr(job_work, "_COMPILING_PATIENCE_SECONDS", 86_400)
    asked = Scenario("", endless_day(), Rules(3), replace(Settings(), time_limit=0.2))
    answers = []
    job_work.plan(Channel(answers.append, lambda: False), asked, patient=True)
    assert (answers[-1].result.status, answers[-1].result.stopped) == ("feasible", False)
