"""The tabs for layouts, capacity, fairness, closures and scenarios."""

import re

from playwright.sync_api import expect

from tests.cases import SAMPLES

_CUT_OFF = """main => [...main.querySelectorAll('.dvn-scroller, .wrapped, [role=tablist]')]
    .filter(each => each.scrollWidth > each.clientWidth + 2).map(each => each.className)"""


def test_fairness_capacity_and_layouts(server, visit, tmp_path):
    user = visit(server)
    user.unfold("Airport and costs")
    user.choose("Objective", "Least worst delay")
    user.click("Solve")
    user.finish()
    user.click("The price of fairness", "link")
    user.sees(re.compile("Cutting that to .*, the least possible, costs"))
    user.finish()
    curve = user.traces("fairness-curve")
    assert curve["Proven"]["y"] == sorted(curve["Proven"]["y"], reverse=True)
    assert curve["FCFS in target order"]["y"][0] > curve["Proven"]["y"][0]
    user.click("Plan with this cap")
    user.sees("Keeping your cap of")

    user.upload(SAMPLES / "by_hand.csv")
    user.page.goto(f"{server.url}/what_if?tab=capacity")
    user.sees(re.compile(r"The runway takes [\d.]+ arrivals an hour under FCFS"))
    assert user.traces("capacity")["Hours within capacity"]["y"] == [3]
    assert "depart" not in user.page.locator("body").inner_text().lower()
    user.unfold("Try other traffic")
    user.type("Fleet mix", "M=1")
    user.sees("The runway takes 46.2 arrivals an hour, and reordering adds nothing")
    user.click_on("Add departures")
    user.sees("With as many departures as arrivals, that is 55.8 movements an hour")
    user.finish()
    assert user.traces("capacity")["FCFS"]["y"][0] == 60

    user.click("Layouts", "tab")
    runways = "".join(f'[[runway]]\nname = "{name}"\n' for name in "ABC")
    (mine := tmp_path / "mine.toml").write_text(f'name = "<b>[Mine](x)"\n{runways}')
    user.click("Add files")
    user.upload(mine, which=-1)
    user.escape()
    user.type("within (minutes)", 0)
    user.click("Compare layouts")
    user.sees("<b>[Mine](x): the smallest layout tried (3 runways) that can keep")
    user.finish()
    assert [row[1] for row in user.cells()] == list("12223")
    user.type("within (minutes)", 5)
    user.sees("One mixed runway: the smallest layout tried (1 runway)")
    user.finish()
    expect(user.page.get_by_text("have changed")).to_have_count(0)


def test_a_closure_is_timed_put_in_force_and_compared_at_820_pixels(server, visit, tmp_path):
    user = visit(server, "what_if?tab=scenarios", viewport={"width": 820, "height": 900})

    def keep(name):
        user.finish()
        user.click("Scenarios", "tab")
        user.type("Name for the current plan", name)
        user.click("Keep scenario")

    keep("Open")
    user.click("Closure", "tab")
    user.click_on("When is it cheapest?")
    user.type("for (minutes)", 3)
    user.type("open again by", "06:45")
    user.click("Find the time")
    user.sees("the cheapest time to close runway 1 for 3 min is")
    user.finish()
    user.click("See who is hit")
    user.sees("Yes, you can close runway 1 from")
    user.finish()
    assert "Yes, you can close" in user.download("Download the report", tmp_path).read_text()
    user.click("Put it in force")
    user.sees("This closure is in force.")
    assert user.main.evaluate(_CUT_OFF) == []

    keep("<i>Works")
    user.sees("in “Open”, against")
    user.sees(re.compile(r"\d+ of 40 flights differ"))
    expect(user.page.locator(".cards td", has_text="<i>Works")).to_be_visible()
    assert user.main.evaluate(_CUT_OFF) == []
    user.click("Remove")
    user.click("Bring back “Open”")
    user.sees("in “Open”, against")
