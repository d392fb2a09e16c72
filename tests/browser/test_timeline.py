import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from alp_core import Closure, read, solve
from alp_core.sources.generator import Demand, generate
from alp_core.timeline.scene import plan_scene
from alp_core.timeline.script import embedded, page_head
from tests.browser.gantt import Gantt
from tests.cases import AWKWARD_NAMES, NINE, eventually, ten_apart


def assert_drawn_as(gantt, landings):
    _, per_pixel, drawn = gantt.read()
    assert drawn
    for flight, (runway, time) in drawn.items():
        assert (runway, pytest.approx(time, abs=2 * abs(per_pixel))) == landings[flight], flight
    return per_pixel, drawn


def places(schedule):
    return {each.id: (each.runway, each.time) for each in schedule.landings}


@pytest.fixture
def alone(browser, tmp_path):
    """A plan's timeline on a page of its own, as in a report."""
    page, errors = browser.new_page(viewport={"width": 1100, "height": 768}), []
    page.on("pageerror", lambda error: errors.append(error))

    def show(schedule, fcfs=None):
        path = tmp_path / "timeline.html"
        scene = embedded(plan_scene("A <day>", schedule, fcfs))
        path.write_text(
            f"<!doctype html><meta charset=utf-8>{page_head()}{scene}", encoding="utf-8"
        )
        page.goto(path.as_uri())
        return Gantt(page, key="")

    yield show
    page.close()
    assert errors == []


def test_pan_zoom_brush_and_search_keep_every_flight_at_its_time(alone):
    day = generate(Demand(300, rate=60))
    plan = solve(day, 2, "fcfs", closures=[Closure(1, NINE, NINE + 600)]).schedule
    gantt, landings = alone(plan), places(plan)
    per_pixel, first = assert_drawn_as(gantt, landings)
    rows = gantt.root.locator(".lane[data-lane='0'] ~ .row")
    assert set(rows.evaluate_all("all => all.map(row => row.dataset.row)")) == set(first)

    x, y = gantt.middle(gantt.root.locator(".axis text").last)
    origin = gantt.read()[0]
    gantt.drag((x - 500, y), (x - 100, y))
    assert gantt.read()[:2] == pytest.approx((origin - 400 * per_pixel, per_pixel), abs=0.5)
    assert_drawn_as(gantt, landings)

    under_pointer = gantt.read()[0] + (x - 100) * per_pixel
    gantt.page.keyboard.down("Control")
    gantt.page.mouse.wheel(0, 100)
    gantt.page.keyboard.up("Control")
    eventually(lambda: gantt.read()[1] > 1.2 * per_pixel)
    wider, _ = assert_drawn_as(gantt, landings)
    assert gantt.read()[0] + (x - 100) * wider == pytest.approx(under_pointer, abs=3 * wider)

    gantt.drag(start := gantt.middle(gantt.root.locator(".brush")), (150, start[1]))
    assert plan.landings[5].id in assert_drawn_as(gantt, landings)[1]
    gantt.root.get_by_label("Find a flight").fill(plan.landings[-1].id.lower())
    assert plan.landings[-1].id in assert_drawn_as(gantt, landings)[1]
    assert gantt.flights("selected") == [plan.landings[-1].id]


@pytest.mark.parametrize(("flights", "runways"), [(3, 1), (3, 10), (20_000, 10)])
def test_few_flights_and_very_many(alone, flights, runways):
    plan = solve(
        generate(Demand(flights, rate=400 if flights > 3 else 30)), runways, "fcfs"
    ).schedule
    gantt = alone(plan)
    expect(gantt.root.locator(".lane")).to_have_count(runways)
    gantt.press("Home")
    assert plan.landings[0].id in assert_drawn_as(gantt, places(plan))[1]
    gantt.press("0")
    gantt.await_frame()
    assert gantt.picture.locator("*").count() < 600


def test_plain_numbers_fcfs_and_a_saved_picture(alone, data, tmp_path):
    day = read(data / "orlib" / "airland1.txt")
    plan = solve(day, 2).schedule
    gantt = alone(plan, solve(day, 2, "fcfs").schedule)
    assert len(assert_drawn_as(gantt, places(plan))[1]) == 10
    gantt.root.get_by_role("switch").check()
    gantt.page.mouse.click(*gantt.centre_of("7"))
    expect(gantt.root.locator(".fcfs .block")).to_have_count(10)
    expect(gantt.root.locator(".join")).to_have_count(1)
    with gantt.page.expect_download() as saving:
        gantt.click("Save SVG")
    saved = ElementTree.parse(saving.value.path())
    assert saving.value.suggested_filename == "A-day.svg"
    assert "Runway 2" in [text.text for text in saved.iterfind(".//{*}text")]
    assert all(path.get("stroke") for path in saved.iterfind(".//{*}path"))
    gantt.page.emulate_media(media="print")
    expect(gantt.picture).to_be_hidden()
    expect(gantt.page.locator(".on-paper .plan .block:visible")).to_have_count(10)


def test_names_stay_text(alone):
    names = [*AWKWARD_NAMES, "</script>"]
    day = ten_apart(*[(0, 0, 99)] * 4)
    flights = [replace(each, id=name) for each, name in zip(day.flights, names, strict=True)]
    gantt = alone(solve(replace(day, flights=flights)).schedule)
    assert gantt.flights() == sorted(names)
    gantt.page.mouse.move(*gantt.centre_of("<b>x</b>"))
    expect(gantt.root.locator(".tip")).to_contain_text("<b>x</b> lands at")
    assert gantt.root.locator("b").count() == 0


def saved_plan(user, folder):
    landings = json.loads(user.download("JSON", folder).read_text())["landings"]
    user.page.get_by_role("heading", level=1).scroll_into_view_if_needed()
    return {each["id"]: (each["runway"], each["time"]) for each in landings}


def test_dragging_pins_and_can_be_undone(server, visit, tmp_path):
    user = visit(server)
    user.choose("Traffic", "Check by hand")
    user.type("Runways", 2)
    user.click("Solve")
    expect(user.metric("Cost")).to_have_text("68.00")
    user.finish()
    gantt, best = Gantt(user.page), saved_plan(user, tmp_path)
    gantt.click("Zoom out")
    view = gantt.read()[:2]

    gantt.drag_by("HEAVY", -200)
    expect(gantt.status).to_contain_text("HEAVY cannot land before 09:00:00, so nothing was")
    user.finish()

    (x, y), other = gantt.centre_of("HEAVY"), 3 - best["HEAVY"][0]
    lane = gantt.middle(gantt.root.locator(f"[data-lane='{other - 1}'] > .ground"))
    gantt.drag((x, y), (x, lane[1]), drop=False)
    expect(gantt.root.locator(".drop .open")).to_have_count(2)
    user.page.mouse.up()
    expect(gantt.status).to_contain_text("Pinning HEAVY costs 0.00")
    user.sees(f"In force: HEAVY pinned to runway {other}.")
    assert gantt.flights("pinned") == ["HEAVY"]
    user.finish()

    gantt.drag(gantt.centre_of("LIGHT"), gantt.centre_of("HEAVY"))
    expect(gantt.status).to_contain_text("Putting LIGHT behind HEAVY costs")
    user.finish()
    behind = saved_plan(user, tmp_path)
    assert (behind["HEAVY"], behind["LIGHT"]) == ((other, NINE), (other, NINE + 180))
    assert "LIGHT" in gantt.flights("moved")
    assert_drawn_as(gantt, behind)
    assert gantt.read()[:2] == pytest.approx(view, abs=0.5)

    gantt.drag_by("LIGHT", -100)
    expect(gantt.status).to_contain_text(re.compile("leaves no plan.*LIGHT needs .* behind HEAVY"))
    user.finish()
    assert_drawn_as(gantt, behind)

    gantt.click("Undo")
    expect(gantt.status).to_contain_text("Undoing “Putting LIGHT behind HEAVY” saves")
    user.finish()
    gantt.press("Control+z")
    expect(gantt.root.get_by_role("button", name="Undo")).to_be_disabled()
    user.finish()
    assert (gantt.flights("pinned"), saved_plan(user, tmp_path)) == ([], best)
    gantt.click("Redo")
    user.sees(f"In force: HEAVY pinned to runway {other}.")


def test_the_keyboard_and_the_ladder_do_the_same(server, visit, tmp_path):
    user = visit(server)
    user.choose("Traffic", "Check by hand")
    expect(user.metric("Cost")).to_have_text("228.00")
    user.finish()
    gantt = Gantt(user.page)
    gantt.press("Home", "ArrowRight", "ArrowLeft")
    expect(gantt.status).to_contain_text("LIGHT lands at 09:00:10 on runway 1, on time.")
    gantt.press("Enter", "PageDown", "Enter")
    expect(gantt.status).to_contain_text("Putting LIGHT behind MEDIUM costs")
    user.finish()
    gantt.press("Delete")
    expect(gantt.status).to_contain_text("Removing LIGHT saves")
    user.finish()
    gantt.press("Insert")
    user.type("Name", "HEAVY")
    user.click("Add and plan again")
    user.sees("There is a flight HEAVY already.")
    user.type("Name", "POPUP")
    user.type("Target time", "09:06")
    user.click("Add and plan again")
    expect(gantt.status).to_contain_text("Adding POPUP costs 0.00")
    user.finish()

    user.click("Ladder", "tab")
    ladder = Gantt(user.page, "ladder")
    assert set(assert_drawn_as(ladder, saved_plan(user, tmp_path))[1]) == {
        "HEAVY",
        "MEDIUM",
        "POPUP",
    }
    ladder.drag_by("POPUP", 22)
    user.sees(re.compile(r"POPUP pinned at 09:06:2\d"))
    user.finish()
    ladder.press("End", "u")
    expect(ladder.status).to_contain_text("Unpinning POPUP saves")
