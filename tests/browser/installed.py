"""Every page, on a copy that has only its own files and dependencies. `.ci/check-wheel` runs this.

Between them, the steps read each kind of file that is shipped, and start each solver.
"""

import json
import os
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser.gantt import Gantt
from tests.cases import FIXTURES

INSTALLED = os.environ["ALP_INSTALLED"]


def alp(*arguments, folder=None):
    return subprocess.check_output([INSTALLED, *arguments], cwd=folder)


@pytest.fixture
def user(serve, visit):
    alp("compile")
    visitor = visit(serve(alp=INSTALLED))
    expect(visitor.metric("Status")).to_have_text("Proven optimal")
    visitor.finish()
    return visitor


def test_every_page(user, tmp_path):
    expect(Gantt(user.page).root.locator(".plan .block").first).to_be_visible()
    assert "It is proven" in user.download("HTML report", tmp_path).read_text(encoding="utf-8")
    assert user.download("Excel", tmp_path).read_bytes().startswith(b"PK")

    user.click("Live", "link")
    user.sees("of 40 flights have landed")
    user.finish()
    ladder = Gantt(user.page, "player")
    ladder.click("Pop-up flight")
    ladder.click("Add it")
    expect(ladder.status).to_contain_text("Adding the pop-up POP1 costs")
    user.finish()

    user.click("Traffic", "link")
    assert user.traces("demand")
    user.upload(FIXTURES / "lists" / "five.xls")
    user.sees("5 arrivals, due from")
    user.finish()
    user.choose("Traffic", "Check by hand")
    user.finish()

    user.click("What-if", "link")
    user.click("Sweep runways")
    user.sees("the fewest tried that can keep")
    user.finish()

    user.click("Partitions", "link")
    user.click("Run")
    user.sees("Step 1 of")
    user.finish()

    user.click("Methods", "link")
    user.type("Seconds each", 100)
    user.click("Compare")
    user.sees("The dearest is that of FCFS, at 408.00.")
    user.finish()

    user.click("Airport", "link")
    user.choose("Start from", "Staggered parallels")
    user.sees("Runways 27L and 27R keep 40 s between landings.")


@pytest.mark.parametrize("solver", ["cp-sat", "scip", "highs"])
def test_each_free_solver(solver, tmp_path):
    alp("generate", "--flights", "4", "--out", "day.csv", folder=tmp_path)
    printed = alp(
        "solve",
        "day.csv",
        "--method",
        "f1",
        "--solver",
        solver,
        "--time-limit",
        "600",
        "--json",
        folder=tmp_path,
    )
    result = json.loads(printed)
    assert (result["status"], result["solver"]) == ("optimal", solver)
