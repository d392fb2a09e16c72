import pytest

from alp_core.jobs.queue import JobQueue
from alp_core.problem.settings import Settings
from alp_core.sources.catalog import samples
from alp_ui.frame.workspace import Workspace


@pytest.fixture(scope="session")
def queue():
    return JobQueue(slots=2, in_use=lambda: False)


@pytest.fixture
def workspace(queue):
    """On the first sample, and with a method that solves only when asked."""
    workspace = Workspace(queue, lambda: True)
    workspace.settings = Settings("fcfs")
    workspace.open_entry(samples()[0])
    return workspace
