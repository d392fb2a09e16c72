import pytest

from alp_core.engine import tuning


@pytest.fixture
def label_search(monkeypatch):
    """Send even a few flights to the search that long days get."""
    monkeypatch.setattr(tuning, "FEW_FLIGHTS", 0)
    monkeypatch.setattr(tuning, "MOST_BRANCHED_FLIGHTS", 0)


@pytest.fixture(params=["branching", "labels"])
def either_search(request):
    if request.param == "labels":
        request.getfixturevalue("label_search")
