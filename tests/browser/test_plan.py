import re

from playwright.sync_api import expect

from tests.browser.gantt import Gantt
from tests.browser.test_classroom import start_endless_solve

CLIPPED = """main => [...main.querySelectorAll('[data-testid=stMetric] *, button, button *')]
    .filter(each => each.checkVisibility() && each.clientWidth > 1 && (
        each.getBoundingClientRect().right > innerWidth
        || getComputedStyle(each).overflowX === 'hidden' && each.scrollWidth > each.offsetWidth))
    .map(each => each.textContent)"""


def test_upload_and_solve_with_each_method(server, visit, data, tmp_path):
    user = visit(server)
    expect(user.metric("Saving against FCFS")).to_have_text("€3,433.13 (63%)")
    user.upload(data / "orlib" / "airland9.txt")
    expect(user.metric("Cost")).to_have_text("5,611.70")
    user.type("Runways", 2)
    user.sees("This result no longer matches the controls")
    for method, cost in (("(RF)", "444.10"), ("(FCFS)", "617.14"), ("(RF+FO)", "444.10")):
        user.choose("Method", method)
        user.click("Solve")
        user.sees(re.compile(f"airland9.txt on 2 runways.*{re.escape(method)}"))
        user.finish()
        expect(user.metric("Cost")).to_have_text(cost)
    expect(user.metric("Saving against FCFS")).to_have_text("173.04 (28%)")
    expect(Gantt(user.page).root.locator(".lane")).to_have_count(2)

    user.click("Table", "tab")
    with user.acting():
        table = user.page.locator(".st-key-landings canvas").first
        table.click(position={"x": 16, "y": 115}, force=True)
    user.sees("6 lands at 1235")

    user.slide("Window W", "Home")
    user.slide("Overlap O", "End")
    expect(user.page.get_by_test_id("stSliderThumbValue")).to_have_text(["2", "1"])

    user.choose("Method", "(F5 strengthened)")
    user.upload(data / "orlib" / "airland1.txt")
    user.click("Solve")
    user.sees(re.compile(r"airland1.txt on 2 runways.*\(F5 strengthened\), CP-SAT"))
    expect(user.metric("Cost")).to_have_text("90.00")

    (tmp_path / "cut.txt").write_bytes((data / "orlib" / "airland9.txt").read_bytes()[:900])
    user.upload(tmp_path / "cut.txt")
    user.sees(re.compile(r"ends too soon, at line \d+: flight 3 of 100"))
    expect(user.metric("Cost")).to_have_text("90.00")


def test_when_nothing_fits_each_way_out_works(server, visit):
    user = visit(server)
    user.choose("Traffic", "Too busy")
    user.sees("79 flights must land from 17:17:31 to 18:52:03")
    user.click("Use 2 runways")
    expect(user.metric("Status")).to_have_text("Proven optimal")
    user.type("Runways", 1)
    user.click("Solve")
    user.sees("Use 2 runways")
    user.click("Show the least-overrun plan")
    user.sees("overruns latest times by 3 h 30 min 52 s in all (proven least)")
    user.unfold("Advanced")
    user.click_on("If nothing fits, overrun least")
    user.click("Solve")
    user.sees("Use 2 runways")
    user.click("Allow 16 min more holding")
    user.sees("Too busy (90 flights) (edited) on 1 runway")
    expect(user.metric("Status")).to_have_text(re.compile("Within|Proven optimal|Not proven"))


def test_pins_that_clash_are_named_and_can_be_undone(server, visit):
    user = visit(server)
    user.choose("Traffic", "Check by hand")
    user.click("Table", "tab")
    for flight, time in (("LIGHT", "09:00:10"), ("MEDIUM", "09:00:40")):
        user.finish()
        user.choose("Flight to pin", flight)
        user.type("At time", time)
        user.click("Pin and solve")
    user.sees("The pins are 30 s apart, but MEDIUM needs 1 min 18 s behind LIGHT.")
    ways = user.page.get_by_role("button", name=re.compile("^(Unpin .|Use|Allow|Show the)"))
    expect(ways).to_have_text(["Unpin MEDIUM", "Unpin LIGHT", "Use 2 runways"], use_inner_text=True)
    user.click("Unpin MEDIUM")
    expect(user.metric("Cost")).to_have_text("228.00")
    user.sees("In force: LIGHT pinned at 09:00:10.")


def test_the_price_of_a_saving_is_shown_and_can_be_capped(server, visit):
    user = visit(server, viewport={"width": 820, "height": 1_000})
    user.finish()
    expect(user.metric("Worst delay")).to_have_text("17 min 59 s")
    user.sees("FCFS only 7 min 48 s")
    assert user.main.evaluate(CLIPPED) == []
    user.choose("Method", "(FCFS)")
    user.click("Solve")
    user.sees("the optimum of €2,020.77")
    expect(user.metric("Status")).to_have_text("170% above")

    user.choose("Method", "(auto)")
    user.click("Solve")
    user.finish()
    user.click_on("Cap on delay: none")
    user.click("Cap it at FCFS's worst, 7 min 48 s")
    user.sees("Cap on delay: 7 min 48 s")
    user.finish()
    expect(user.metric("Status")).to_have_text("Proven optimal")
    expect(user.page.get_by_text("FCFS only")).to_have_count(0)
    user.escape()
    user.click_on("Costs: euros by aircraft type")
    costs = user.page.get_by_role("radiogroup", name="Plan again with")
    user.press(costs.get_by_text("Delay alone"))
    expect(user.metric("Cost")).to_have_text(re.compile(r"^[\d,]+ s$"))


def test_the_progress_bar_moves_nothing(server, visit, tmp_path):
    user = visit(server)
    user.finish()
    start_endless_solve(user, tmp_path)
    expect(user.progress.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"^0\."))
    user.sees("the best so far")
    tabs = user.page.get_by_role("tablist")
    during = tabs.bounding_box()
    user.stop()
    assert tabs.bounding_box() == during
