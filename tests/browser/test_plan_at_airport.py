import re

from playwright.sync_api import expect

RUSH = """id,operation,wake,earliest,target,latest
AAA1,A,M,09:00:00,09:00:00,09:02:00
AAA2,A,M,09:00:00,09:00:00,09:02:00
BBB3,A,M,09:00:00,09:00:00,09:02:00
BBB4,D,M,09:00:00,09:00:00,09:02:00
"""


def test_dead_ends_pins_and_fairness_at_an_airport(server, visit, tmp_path):
    (rush := tmp_path / "rush.csv").write_text(RUSH)
    user = visit(server)
    user.upload(rush)
    user.unfold("Airport and costs")
    user.choose("Layout", "Segregated parallels")
    user.click("Solve")
    user.sees("The use of runway 27R for departures only is the cause.")
    ways = user.page.locator(".st-key-ways-out").get_by_role("button")
    offered = ["Open runway 27R to arrivals", "Add 1 independent runway"]
    offered += ["Allow 1 min more holding", "Show the least-overrun plan"]
    expect(ways).to_have_text(offered, use_inner_text=True)
    user.click("Add 1 independent runway")
    user.sees("on runways 27L, 27R and 3")
    expect(user.metric("Cost")).to_have_text("€65.00")  # one A320 held for 78 s
    expect(user.page.locator(".st-key-gantt .plan .departure.on-time")).to_have_count(1)

    user.unfold("Pin a flight by typing")
    user.choose("Flight to pin", "BBB4")
    assert user.choose("To runway", "27R") == ["Any", "27R", "3"]
    user.click("Pin and solve")
    user.sees("BBB4 takes off at 09:00:00 on runway 27R")
    user.sees("In force: BBB4 pinned to runway 27R.")

    user.unfold("Closures and rules")
    user.type("Cap on delay (min)", 1)
    user.click("Solve")
    user.click("Raise the cap on delay to 2 min")
    user.sees("delays of at most 2 min")
    user.click("Airlines and fuel", "tab")
    user.sees("The delay burns about 46 kg of fuel")
    assert {row[0] for row in user.cells()} == {"AAA", "BBB"}
    user.click_on("What was assumed")
    user.sees("Cook and Tanner")
    user.escape()

    user.choose("Objective", "Least worst delay")
    user.click("Solve")
    user.sees("The least worst delay comes before the cost. This plan's is 1 min 18 s")
    user.click("The price of fairness", "link")
    expect(user.page.get_by_role("tab", selected=True)).to_have_text(re.compile("fairness", re.I))
