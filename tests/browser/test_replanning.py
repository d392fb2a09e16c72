"""From Plan's saving to what could really be saved."""

import re

from playwright.sync_api import expect


def test_the_saving_leads_to_the_three_ways_and_a_stop_keeps_the_days(server, visit, tmp_path):
    user = visit(server)
    user.choose("Traffic", re.compile("Weak bounds"))
    user.finish()
    promised = user.metric("Saving").inner_text().split()[0]
    user.press(user.page.get_by_role("link", name="Take the saving as a ceiling"))
    user.sees(re.compile(r"With live replanning, having 2 runways saves [\d.,]+ ± "))
    user.finish()
    bars = user.traces("live-runways-0")
    assert bars["FCFS"]["x"][0] > bars["Live replanning"]["x"][0]
    assert bars["Live replanning"]["x"][0] >= bars["Perfect foresight"]["x"][0]
    assert len(bars["90th-percentile day"]["x"]) == 9

    user.unfold("Uncertain days")
    user.type("Days", 500)
    user.sees("The controls have changed")
    user.click("Compare")
    user.sees(re.compile(r"So far, \d+ of 500 days"))
    expect(user.progress).to_contain_text(re.compile(r"day \d+ of 500"))
    user.stop()
    user.sees(re.compile(r"Stopped after \d+ of 500 days\. With live replanning"))
    user.finish()

    user.press(user.main.get_by_text("By planning further ahead"))
    user.sees("One day, exactly as in the traffic")
    user.click("Compare")
    user.sees(re.compile(f"^As things are, .* of the {promised} that perfect foresight would save"))
    user.finish()
    assert len(user.traces("live-horizon-0")["Freeze 10 min"]["y"]) == 6
    report = user.download("Download the report", tmp_path).read_text()
    assert "How far ahead must we plan?" in report
    assert "Take the saving as a ceiling" in report
