"""Uploads as a first-time user meets them, the Traffic list, and a second tab."""

import gzip
import re

import pytest
from playwright.sync_api import expect

from tests.cases import FIXTURES, SAMPLES

LISTS = FIXTURES / "lists"
DAYS = "id,type,eta\n" + "".join(
    f"D{day}F{number},A320,2026-06-0{day} 09:{10 * number}\n"
    for day, flights in ((1, 1), (3, 3), (5, 2))
    for number in range(1, flights + 1)
)
CLIPPED = """() => [...document.querySelectorAll('[data-testid=stMain], [data-testid=stSidebar]')]
    .flatMap(part => [...part.querySelectorAll('p, h1, button, input')]
        .filter(each => !['file', 'range'].includes(each.type))  // drawn by other elements
        .filter(each => each.checkVisibility() && each.clientWidth > 1)
        .filter(each => each.getBoundingClientRect().right > part.getBoundingClientRect().right
            || each.tagName == 'P' && each.scrollWidth > each.clientWidth + 1)
        .map(each => each.innerText || each.ariaLabel))"""


@pytest.fixture
def user(server, visit):
    visitor = visit(server)
    yield visitor
    assert visitor.page.get_by_test_id("stException").count() == 0


def traffic(user):
    return user.page.get_by_role("combobox", name="Traffic")


def runways(user):
    return user.page.get_by_label("Runways", exact=True).first


def test_an_upload_says_what_was_understood_and_each_warning_has_its_control(user):
    user.upload(LISTS / "bts_ontime.csv")
    user.sees("4 arrivals at HHH")
    user.finish()
    expect(user.page.locator(".st-key-gantt .lane").first).to_be_in_viewport(ratio=0.99)
    user.click("Plan the take-offs too")
    user.sees("4 arrivals and 1 departure at HHH")
    user.click("Keep it")
    user.sees("5 arrivals and 1 departure at HHH")
    user.press(user.page.get_by_role("button", name="How it was read"))
    user.choose("Operation", "Arrivals")
    user.sees("5 arrivals at HHH")
    user.click_on("Keep cancelled flights")
    user.sees("4 arrivals at HHH")
    user.type("From time", "2030-01-01")
    user.sees("cannot be read that way, so it stays as it was")
    user.escape()
    user.click("Take back the start")
    user.click("What-if", "link")
    user.sees("Left out 1 cancelled flight")


def test_a_refused_file_is_mended_in_place_and_the_template_opens(user, tmp_path):
    user.upload(LISTS / "schedule.ssim")
    user.sees("This is an SSIM timetable")
    user.upload(user.download("Download a template", tmp_path))
    user.sees("3 arrivals, 2026-06-01")
    (tmp_path / "odd.csv").write_text("id,type,foo,bar\nA,A320,100,7\nB,A320,400,9\n")
    user.upload(tmp_path / "odd.csv")
    user.choose("The time of landing is in", "foo")
    user.sees("2 arrivals, 100 to 400")


def test_types_costs_and_separation_are_changed_where_they_are_reported(user):
    user.upload(LISTS / "faa_large.csv")
    user.click("Go by the categories alone")  # which wraps under its warning
    expect(user.page.get_by_text("The aircraft type overrules")).to_have_count(0)
    user.upload(LISTS / "five.csv")
    user.press(user.page.get_by_role("button", name="How it was read"))
    user.press(user.page.get_by_role("button", name="Choose other costs"))
    user.choose("Costs", re.compile(r"\bown$"), within=user.page.get_by_test_id("stPopoverBody"))
    expect(user.metric("Cost")).to_have_text("450.00")
    user.page.reload()
    user.sees("5 arrivals")
    user.upload(LISTS / "separation_minutes.csv")
    user.click("Use it as the separation of five.csv")
    expect(user.metric("Cost")).to_have_text("780.00")
    user.click("Traffic", "link")
    user.click("Separation", "tab")
    user.upload(LISTS / "five.csv", which=1)
    user.sees("five.csv is no separation table")
    user.upload(LISTS / "separation_follower_rows.csv", which=1)
    user.click("Columns", "tab")
    user.sees("has followers by row")
    user.click("Plan", "link")
    expect(user.metric("Cost")).to_have_text("381.00")


def test_days_are_picked_and_a_slow_browser_changes_no_other_file(user, tmp_path):
    (tmp_path / "days.csv.gz").write_bytes(gzip.compress(DAYS.encode()))
    (tmp_path / "other.csv").write_text(DAYS)
    user.upload(tmp_path / "days.csv.gz")
    user.sees("3 arrivals, 2026-06-03")
    user.choose("Day", "2026-06-05")
    user.sees("2 arrivals, 2026-06-05")
    user.finish()
    with user.lagging():
        user.upload(tmp_path / "other.csv")
        user.is_sent()
        user.choose("Day", "2026-06-01")
    user.finish()
    expect(traffic(user)).to_have_value("other.csv")
    user.sees("3 arrivals, 2026-06-03")
    user.choose("Traffic", "days.csv.gz")
    user.sees("2 arrivals, 2026-06-05")


def test_switching_loses_nothing_and_each_tab_keeps_its_own_work(user):
    user.upload(SAMPLES / "by_hand.csv")
    user.type("Runways", 2)
    user.click("Solve")
    expect(user.metric("Cost")).to_have_text("68.00")
    user.upload(SAMPLES / "by_hand.csv")
    expect(traffic(user)).to_have_value("by_hand.csv (2)")
    user.type("Runways", 3)

    other = user.another_tab()
    expect(runways(other)).to_have_value("3")
    other.choose("Traffic", re.compile(r"^by_hand\.csv$"))
    expect(other.metric("Cost")).to_have_text("68.00")
    expect(runways(other)).to_have_value("2")
    expect(other.page.get_by_text("no longer matches")).to_have_count(0)

    duplicate = user.another_tab(duplicate=True)  # of the first, though the other was used last
    expect(traffic(duplicate)).to_have_value("by_hand.csv (2)")
    duplicate.press(duplicate.page.get_by_role("button", name="Remove one").first)
    duplicate.click("Remove by_hand.csv (2)")
    expect(traffic(duplicate)).to_have_value("by_hand.csv")
    for tab, name in ((user, "by_hand.csv (2)"), (other, "by_hand.csv")):
        tab.page.reload()
        expect(traffic(tab)).to_have_value(name)
        expect(tab.page.get_by_text("This tab is a copy")).to_have_count(0)
    user.page.evaluate("window.lost = socket; socket.close()")
    user.page.wait_for_function("socket != lost && socket.readyState == WebSocket.OPEN")
    user.click("Solve")
    user.sees("by_hand.csv (2) on 3 runways")


def test_nothing_is_clipped_in_a_narrow_window(server, visit):
    user = visit(server, "traffic", viewport={"width": 820, "height": 1100})
    user.upload(LISTS / "bts_ontime.csv")
    user.finish()
    for fold in ("Airport and costs", "Closures and rules", "Advanced"):
        user.unfold(fold)
    for tab in ("Columns", "Separation", "Generate or fetch", "Flights and demand"):
        user.click(tab, "tab")
        assert user.page.evaluate(CLIPPED) == []
    user.click("Airport", "link")
    user.choose("Start from", "Close parallels")
    assert user.page.evaluate(CLIPPED) == []
    for page in ("Partitions", "Methods"):  # neither is folded away under "more"
        user.click(page, "link")
        assert user.page.evaluate(CLIPPED) == []
