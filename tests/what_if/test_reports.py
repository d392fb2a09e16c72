"""What-ifs in the HTML report."""

import re

import pytest

from alp_core.problem.rules import Closure, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.reports import what_if_sections as reports
from alp_core.solve import solve_with
from alp_core.what_if.closure.impact import closure_impact
from alp_core.what_if.closure.timing import closure_timing, works_within
from alp_core.what_if.fairness import fairness_curve
from tests.cases import SAMPLES, sample

DAY = sample("by_hand")
ASKED = Scenario("day", DAY, Rules(), Settings(), warnings=("Two rows were left out.",))
FIRST = DAY.flights[DAY.target_order[0]].target


def conclusion(page):
    """Its paragraphs, as text."""
    section = re.search(r'<section id="conclusion">(.*?)</section>', page, re.S)[1]
    return [re.sub("<.*?>", "", each) for each in re.findall("<p>(.*?)</p>", section)]


@pytest.mark.parametrize(
    ("options", "answer", "plan"),
    [
        (("--runways", "1-3"), "How many runways? 2 runways: the fewest", "on 2 runways"),
        (("--layouts", "single,independent"), "Which layout? Independent", "on Independent"),
    ],
)
def test_a_sweeps_report_opens_with_its_answer(alp, tmp_path, options, answer, plan):
    alp("sweep", SAMPLES / "by_hand.csv", *options, "--max-delay", 120, "--out", "sweep.html")
    page = (tmp_path / "sweep.html").read_text()
    first, second, third, *_ = conclusion(page)
    assert first.startswith(answer)
    assert plan in second
    assert "on 2 runways" in third
    assert "Can keep the delay" in page


@pytest.mark.parametrize(("out", "cause"), [("a.csv", "is an .html file"), ("no/a.html", "folder")])
def test_a_report_that_cannot_be_written_is_refused(alp, out, cause):
    assert cause in alp("sweep", SAMPLES / "by_hand.csv", "--out", out, expect=2).stderr


@pytest.mark.parametrize(("length", "answer", "way"), [(60, "Yes", "with"), (9e3, "No", "without")])
def test_a_closures_report_says_which_plan_it_shows(length, answer, way):
    *_, impact = closure_impact(ASKED, Closure(1, FIRST - length, FIRST + length))
    page = reports.closure_report(impact)().decode()
    assert f"? {answer}" in conclusion(page)[0]
    assert conclusion(page)[1].endswith(f"the one {way} the closure.")
    assert "Two rows were left out." in page


def test_the_cheapest_time_and_fairness_have_reports():
    *_, timing = closure_timing(ASKED, works_within(DAY, 1, 60, (FIRST, FIRST + 180)))
    when, whether, *_ = conclusion(reports.timing_report(timing, ASKED)().decode())
    assert ("the cheapest time to close" in when, "Yes, you can" in whether) == (True, True)
    *_, curve = fairness_curve(ASKED)
    assert "cap on delay cost?" in conclusion(reports.fairness_report(curve, ASKED)().decode())[0]


def test_scenario_names_stay_text():
    kept = [
        Scenario(name, DAY, rules, Settings(), solve_with(DAY, rules, Settings()))
        for name, rules in (("</script><i>one", Rules(1)), ("two", Rules(2)))
    ]
    page = reports.scenarios_report(kept, kept[0])().decode()
    assert "in “two”, against 228.00" in conclusion(page)[0]
    assert "<i>one" not in page
