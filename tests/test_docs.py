"""The manual's examples run, and its links lead somewhere."""

import re
import shlex

import pytest

from alp_core import solve
from alp_core.analysis.measures import measure
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.lab.cases import Grid, run_case
from tests.cases import ROOT, sample

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(language):
    return [
        pytest.param(code, id=page.name)
        for page in PAGES
        for code in re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
    ]


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(code, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(code, {})


@pytest.mark.parametrize("script", examples("sh"))
def test_shell_examples(script, alp):
    for line in script.splitlines():
        command, *arguments = shlex.split(line)
        assert command == "alp"
        alp(*arguments)


@pytest.mark.parametrize("table", examples("csv"))
def test_flight_lists(table):
    assert len(parse_traffic(table.encode()).instance) == table.count("\n") - 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_lessons_figures():
    lesson, narrow = (
        (ROOT / "docs" / "lesson.md").read_text(encoding="utf-8"),
        sample("narrow_window"),
    )
    results = [
        solve(narrow),
        *(solve(narrow, 1, "rf", window=4, overlap=overlap) for overlap in (0, 2)),
    ]
    assert all(f"**{result.cost:,.2f}**" in lesson for result in results)
    free, fair = (
        solve(sample("morning_peak"), costs="euro", max_shift=limit) for limit in (None, 2)
    )
    assert all(f"**€{result.cost:,.2f}**" in lesson for result in (free, fair))
    assert measure(fair.schedule).worst_delay < measure(free.schedule).worst_delay


def test_the_lessons_formulations_end_in_a_proof_from_a_bound_of_zero():
    lesson, day = (ROOT / "docs" / "lesson.md").read_text(encoding="utf-8"), sample("weak_bounds")
    assert "Choose **Weak bounds** and open **Methods**. Set **Seconds each** to 60" in lesson
    for case in Grid(methods=["f1", "f5"], time_limit=60).cases({"lesson": day}):
        trial = run_case(case, day, relaxation=True)
        bounds = [point.bound for point in trial.progress if point.bound is not None]
        assert (trial.status, trial.relaxation, bounds[0]) == ("optimal", pytest.approx(0), 0)
        assert f"both prove **{trial.cost:,.2f}**" in lesson
