import re

from playwright.sync_api import expect

from alp_core import solve
from alp_core.lab.steps import frame_at
from tests.browser.gantt import Gantt
from tests.cases import FIXTURES, eventually, sample


def test_the_steps_on_screen_are_those_of_the_trace(server, visit):
    day = sample("narrow_window")
    steps = solve(day, 1, "rf-fo", window=4, overlap=1).steps
    user = visit(server, "partitions")
    user.choose("Traffic", "Narrow window")
    user.sees("5 steps for 18 aircraft")
    user.slide("Overlap O", "ArrowRight")
    user.sees("6 steps for 18 aircraft")
    kept, shared = user.traces("bands").values()
    bands = [
        range(int(base), int(base) + a + b)
        for base, a, b in zip(kept["base"], kept["x"], shared["x"], strict=True)
    ]
    assert [tuple(band) for band in bands] == [step.window for step in steps if step.phase == "rf"]

    user.click("Run")
    user.finish()
    gantt, tones = Gantt(user.page, "step-gantt"), {"window": "in-window", "moved": "improved"}
    for number in range(7):
        user.sees(f"Step {number + 1} of {len(steps)}.")
        states = zip(day.flights, frame_at(day, steps, number).states, strict=True)
        expected = {flight.id: tones.get(state, state) for flight, state in states}

        def is_on_screen(expected=expected):
            gantt.press("0")
            drawn = {name: tone for tone in set(expected.values()) for name in gantt.flights(tone)}
            return drawn == expected

        eventually(is_on_screen)
        user.click("Next")
    user.click("Play")
    user.sees(re.compile(r"Step (9|1\d) of"))
    user.click("Where RF went wrong", "tab")
    expect(user.metric("Proven optimum")).to_have_text("1,803.91")
    user.sees(re.compile(r"more than the proven optimum: \d+ flights pay [\d.]+ more"))
    button = user.page.get_by_role("button", name=re.compile("^Show step"))
    number = button.inner_text().split()[-1]
    user.press(button)
    user.sees(f"Step {number} of {len(steps)}.")


def test_a_comparison_a_calibration_and_a_study_file(server, visit):
    user = visit(server, "methods")
    user.choose("Traffic", "Check by hand")
    user.type("Seconds each", 100)
    user.click("Compare")
    user.finish()
    user.sees("The dearest is that of FCFS, at 408.00.")
    rows = user.cells()
    assert [(row[0], float(row[2])) for row in rows] == [
        ("Auto", 228),
        ("RF, W=25 O=15", 228),
        ("FCFS", 408),
        ("F1 on cp-sat", 228),
        ("F5 as published on cp-sat", 228),
    ]
    assert [float(cell) for cell in rows[-1][-4:]] == [6, 9, 12, 0]
    assert "F5 as published on cp-sat" in user.traces("progress-lines")

    user.click("Calibrate W × O", "tab")
    user.type("Windows W", "1,3")
    user.type("Overlaps O", "0")
    user.click("Calibrate")
    user.finish()
    (heat,) = user.traces("calibrate-cost").values()
    assert (heat["x"], heat["text"][0][1]) == (["1", "3"], "228.00")

    user.click("Open a study", "tab")
    user.upload(FIXTURES / "study_v1.jsonl", which=1)
    assert user.traces("study-profile")["FCFS"]["x"][1] == 408 / 228
