import csv
import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from alp_core import read_airport, solve
from alp_core.analysis.saving import fcfs_baseline
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.reports.export import MEDIA_TYPES, export
from alp_core.reports.summary import summary
from alp_core.solve import solve_with
from tests.cases import AWKWARD_NAMES, SAMPLES, sample

PARALLELS = SAMPLES / "parallels.csv"
RELEASED = "place id runway time target deviation cost shift earliest latest wake type"
# A plan's runway 1 is the one that is called "2".
SWAPPED = """[[runway]]
name = "2"
[[runway]]
name = "1"
use = "departures"
"""


@pytest.mark.parametrize("suffix", MEDIA_TYPES)
def test_an_airports_plan_passes_the_check(alp, tmp_path, suffix):
    (tmp_path / "airport.toml").write_text(SWAPPED)
    rules = ("--airport", "airport.toml", "--costs", "euro", "--buffer", 3, "--rate", 45)
    rules += ("--close", "1:07:10-07:20:departures")
    how = ("--method", "fcfs", "--json", "--out", f"plan{suffix}")
    solved = json.loads(alp("solve", PARALLELS, *rules, *how).stdout)
    checked = json.loads(alp("check", PARALLELS, f"plan{suffix}", *rules, "--json").stdout)
    assert (checked["violations"], checked["cost"]) == ([], pytest.approx(solved["cost"]))


def test_the_summary_and_the_json_give_the_same_figures(alp):
    asked = ("solve", PARALLELS, "--airport", "independent", "--costs", "euro", "--max-delay", 900)
    asked += ("--objective", "worst-delay", "--time-limit", 600)
    printed, found = alp(*asked).stdout, json.loads(alp(*asked, "--json").stdout)
    assert (found["status"], found["objective"], found["costs"]) == (
        "optimal",
        "worst-delay",
        "euro",
    )
    own, fcfs, airlines = found["measures"], found["fcfs"], found["airlines"]
    assert sum(each["cost"] for each in airlines) == pytest.approx(found["cost"])
    assert sum(each["fcfs"]["cost"] for each in airlines) == pytest.approx(fcfs["cost"])
    assert max(each["worst_delay"] for each in airlines) == own["worst_delay"] < fcfs["worst_delay"]
    for words in (
        "no valid plan has a smaller worst delay",
        "50 (30 arrivals and 20 departures)",
        f"Cost     €{found['cost']:,.2f}",
        f"about {own['fuel_kg']:,.0f} kg of fuel and gives {own['co2_kg']:,.0f} kg of CO₂",
        f"against {fcfs['fuel_kg']:,.0f} kg and {fcfs['co2_kg']:,.0f} kg under FCFS in target",
        "Independent parallels: 27L, 27R.",
        "delays of at most 15 min",
        *(each for each in found["assumptions"] if not each.startswith(("Savings", "Delays of"))),
    ):
        assert words in printed
    assert re.search(r"departure +27[LR] ", printed)
    assert re.search(f"{airlines[0]['airline']} +{airlines[0]['flights']} ", printed)


def test_an_objective_that_was_not_pursued_is_not_claimed():
    day, settings = sample("by_hand"), Settings(objective="worst-delay", allow_overrun=True)
    for cap, claimed in ((200, True), (100, False)):
        result = solve_with(day, Rules(max_delay=cap), settings)
        assert ("Aim" in dict(summary(result, None, settings))) == claimed


def test_released_columns_keep_their_places():
    result = solve(sample("parallels"), airport="close", method="fcfs")
    header, *rows = csv.reader(io.StringIO(export(result, None, "", ".csv").decode()))
    added = ["runway_name", "operation", "airline", "fuel_kg", "co2_kg", "assumptions"]
    assert header == RELEASED.split() + added
    assert {(row[2], row[12]) for row in rows} == {("1", "27L"), ("2", "27R")}


def exported(day, suffix, **rules):
    baseline = fcfs_baseline(day, Rules(**rules), "target")
    return export(solve(day, **rules), baseline, "day", suffix)


def own_part(page):
    """Without Plotly's source."""
    return page.decode().partition("<body>")[2]


def test_airlines_stay_text():
    day = sample("by_hand")
    named = zip(day.flights, AWKWARD_NAMES, strict=True)
    day = replace(day, flights=[replace(flight, airline=name) for flight, name in named])
    sheet = openpyxl.load_workbook(io.BytesIO(exported(day, ".xlsx")))["Airlines"]
    assert {(cell.value, cell.data_type) for cell in sheet["A"][1:]} == {
        (name, "s") for name in AWKWARD_NAMES
    }
    page = own_part(exported(day, ".html"))
    assert "<td>&lt;b&gt;x&lt;/b&gt;</td>" in page
    assert "<b>x</b>" not in page


def test_a_report_on_arrivals_mentions_nothing_else():
    rules = {"costs": "euro", "airport": read_airport("close")}
    page = own_part(exported(sample("by_hand"), ".html", **rules))
    assert "landing to landing by the table" in page
    assert "Cook and Tanner" in page
    assert not re.findall("departure|take-off|takes off|movement", page, re.I)
