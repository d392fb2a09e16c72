import io
import json
import re
from dataclasses import astuple, replace
from datetime import timedelta
from html import unescape

import openpyxl
import plotly.graph_objects as go
import pytest

from alp_core import read, solve
from alp_core.analysis.saving import fcfs_baseline
from alp_core.formats.plan_file import parse_plan
from alp_core.problem.rules import Rules
from alp_core.reports.export import MEDIA_TYPES, export
from alp_core.reports.section import Section
from tests.cases import AWKWARD_NAMES, FIXTURES, NINE, SAMPLES, sample, ten_apart

DAY = 86_400
UNKNOWN_TYPE = "callsign,type,eta,colour\nBAW1,B77W,09:00,red\nGABCD,ZZZZ,09:01,blue\n"


def exported(day, suffix, name="day", said=None, **rules):
    baseline = fcfs_baseline(day, Rules(**rules), "target")
    return export(solve(day, **rules), baseline, name, suffix, **said or {})


def workbook(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def words_in(data, suffix):
    if suffix == ".xlsx":
        return " ".join(
            str(cell) for sheet in workbook(data) for row in sheet.values for cell in row
        )
    if suffix == ".html":
        body = re.sub(r"<script.*?</script>", "", data.decode().partition("<body>")[2], flags=re.S)
        return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())
    return data.decode()


def moved(day, seconds):
    def later(flight):
        times = ("earliest", "target", "latest")
        return replace(flight, **{name: getattr(flight, name) + seconds for name in times})

    return replace(day, flights=[later(flight) for flight in day.flights])


@pytest.mark.parametrize("suffix", MEDIA_TYPES)
def test_every_export_has_the_warnings_and_assumptions_even_of_a_scenario(alp, tmp_path, suffix):
    (tmp_path / "day.csv").write_text(UNKNOWN_TYPE)
    how = ("--method", "fcfs", "--buffer", 7)
    alp("solve", "day.csv", *how, "--out", f"first{suffix}", "--save-scenario", "saved.json")
    alp("solve", "saved.json", "--out", f"again{suffix}")
    for name in ("first", "again"):
        words = words_in((tmp_path / f"{name}{suffix}").read_bytes(), suffix)
        for said in (
            "1 unknown type: 'ZZZZ'",
            "opens 1 min before its target time, and closes 30 min after it",
            "Behind H: 1 min 36 s for H; 2 min 9 s for M.",
            "buffer of 7 s",
            "Each second late costs 1",
            "Ignored: colour.",
        ):
            assert said in words


def test_the_report_opens_with_a_conclusion_that_can_be_checked_by_hand():
    """FCFS delays LIGHT by 170 s and MEDIUM by 238; the best plan HEAVY by 160 and MEDIUM by 68."""
    assert words_in(exported(sample("by_hand"), ".html"), ".html").startswith(
        "Landing plan: day Conclusion This plan fits 3 arrivals on 1 runway from 09:00:10 to "
        "09:02:40. Being early or late costs 228.00 (seconds early or late) in all. That is 180.00 "
        "(44%) less than first come, first served (FCFS), which takes flights in the order of "
        "their target times. Take the saving as a ceiling: it assumes that the whole day is known. "
        "Flights are 1 min 16 s late on average, and 2 min 40 s at worst, "
        "against 2 min 16 s and 3 min 58 s under FCFS. Only flight HEAVY waits longer than under "
        "FCFS, by 2 min 40 s. It is proven that no plan within the same rules costs less."
    )


def test_a_plan_that_overruns_is_not_said_to_fit():
    result = solve(sample("by_hand"), max_delay=100, allow_overrun=True)
    words = words_in(export(result, None, "day", ".html"), ".html")
    assert "cannot be flown as it stands: it breaks the cap on delay" in words
    assert "This plan fits" not in words


def test_a_comparison_comes_between_the_conclusion_and_the_timeline_as_text():
    section = Section("Which?", "<i>Two</i>.", [{"<u>": "<s>"}], [go.Figure()], ["<q>"])
    page = exported(sample("by_hand"), ".html", said={"sections": [section]})
    assert re.findall("<h2>(.*?)</h2>", page.decode().partition("<body>")[2]) == [
        "Conclusion",
        "Which?",
        "Against first come, first served",
        "Timeline",
        "What was assumed",
        "Every landing",
    ]
    words = words_in(page, ".html")
    assert "costs less. Which? <i>Two</i>." in words
    assert "Which? <u> <s> <q>" in words


def test_the_workbook_has_times_numbers_units_and_filters():
    book = workbook(exported(sample("by_hand"), ".xlsx", costs="delay"))
    assert book.sheetnames == ["Landings", "Summary", "Assumptions"]
    header, *rows = book["Landings"].values
    last = dict(zip(header, rows[-1], strict=True))
    assert (last["id"], last["deviation (s)"], last["cost (s of delay)"]) == ("HEAVY", 160, 160)
    assert (last["time"].hour, last["time"].minute, last["time"].second) == (9, 2, 40)
    assert book["Landings"].auto_filter.ref == book["Landings"].dimensions
    figures = {row[0]: row[1:3] for row in book["Summary"].values}
    assert figures["Cost (s of delay)"] == (228, 408)
    assert figures["Worst delay (s)"] == (160, 238)


def test_times_past_midnight_sort_after_those_before_it():
    sheet = workbook(exported(moved(sample("by_hand"), DAY - NINE - 60), ".xlsx"))["Landings"]
    assert {cell.data_type for cell in sheet["D"][1:]} == {"d"}
    before, after = sheet["D2"], sheet["D4"]
    assert str(before.value) == "23:59:10"
    assert after.value - after.value.replace(hour=0, minute=0, second=0) == timedelta(seconds=100)
    assert "+1d" in after.number_format


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".html"])
@pytest.mark.parametrize("costs", ["file", "euro", "delay"])
@pytest.mark.parametrize(
    ("clock", "seconds"),
    [(True, 0), (True, 0.25), (True, 0.125), (True, DAY - NINE - 60), (True, -NINE), (False, 0.5)],
)
def test_our_readers_take_back_what_was_written(tmp_path, suffix, costs, clock, seconds):
    day = replace(moved(sample("by_hand"), seconds), clock=clock)
    result = solve(day, method="fcfs", costs=costs)
    data = export(result, None, "day", suffix, warnings=["One; two, three\tfour."])
    landings = parse_plan(data, day).landings()
    assert [each[:3] for each in map(astuple, landings)] == [
        each[:3] for each in map(astuple, result.landings)
    ]
    if suffix != ".html":
        (path := tmp_path / f"plan{suffix}").write_bytes(data)
        assert windows(read(path)) == windows(day)


def windows(day):
    return {each.id: (each.earliest, each.target, each.latest, each.wake) for each in day.flights}


def test_the_first_releases_workbook_still_opens(alp):
    """`alp solve morning_peak.csv --runways 2 --method fcfs --out` wrote it, at cfec57a."""
    released, day = FIXTURES / "plan_v1.xlsx", sample("morning_peak")
    checked = json.loads(alp("check", SAMPLES / "morning_peak.csv", released, "--json").stdout)
    assert checked["violations"] == []
    assert checked["cost"] == pytest.approx(solve(day, 2, "fcfs").cost)
    assert windows(read(released)) == windows(day)


def test_no_cell_of_any_sheet_is_a_formula():
    day = sample("by_hand")
    named = zip(day.flights, AWKWARD_NAMES, strict=True)
    day = replace(day, flights=[replace(each, id=name, airline=name) for each, name in named])
    said = {"notes": ["=2+2"], "warnings": ["=3+3"]}
    book = workbook(exported(day, ".xlsx", name="=4+4", said=said))
    cells = [cell for sheet in book for row in sheet for cell in row]
    awkward = [cell for cell in cells if str(cell.value).startswith("=")]
    assert {cell.value for cell in awkward} >= {"=1+1", "=2+2", "=3+3", "=4+4"}
    assert {cell.data_type for cell in awkward} == {"s"}
    assert book.active.title == "Summary"  # where the warning is


def test_a_saving_from_times_alone_is_not_split():
    day = ten_apart((0, 10, 99, 0.5, 1), (0, 10, 99, 0.5, 1))
    assert "Retiming that order saves as much" in words_in(exported(day, ".html"), ".html")
