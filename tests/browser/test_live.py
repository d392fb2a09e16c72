import re

import pytest
from playwright.sync_api import expect

from alp_core import read, replay
from alp_core.problem.clock import format_time
from tests.browser.gantt import Gantt
from tests.cases import SAMPLES


@pytest.fixture(scope="module")
def day():
    return replay(read(SAMPLES / "morning_peak.csv"), costs="euro")


def scrub(user, time):
    user.page.get_by_label("Time of day").evaluate(
        "(scrubber, time) => { scrubber.value = time; scrubber.dispatchEvent(new Event('input')) }",
        time,
    )


def euros(text):
    return float(re.search(r"€([\d,]+(\.\d+)?)", text)[1].replace(",", ""))


def total(user, name):
    return user.page.get_by_role("row", name=re.compile(f"^{name}")).get_by_role("cell").first


def test_a_day_is_played_and_a_flight_is_sent_around(server, visit, day):
    user = visit(server, "live")
    user.finish()
    ladder, clock = Gantt(user.page, "player"), user.page.get_by_label("Now", exact=True)
    opening = clock.text_content()
    with user.lagging():  # so the server plays no part
        ladder.click("Play")
        expect(clock).not_to_have_text(opening)
        ladder.click("Pause")

    victim = day.landings[12]
    scrub(user, now := victim.time - 120)
    known = {x.id: x.time for update in day.updates if update.time <= now for x in update.landings}
    _, per_pixel, drawn = ladder.read()
    assert victim.id in drawn
    for flight, (_, time) in drawn.items():
        assert time == pytest.approx(known[flight], abs=2 * abs(per_pixel))

    ladder.drag_by(victim.id, 200)
    expect(ladder.status).to_contain_text(f"{victim.id} is frozen")
    user.finish()
    ladder.click("Go-around")
    expect(user.page.get_by_label("Flight", exact=True)).to_have_value(victim.id)
    ladder.click("Send around")
    user.finish()
    expect(ladder.status).to_contain_text(f"Sending {victim.id} around costs €")
    extra = euros(ladder.status.text_content().rpartition("costs")[2])
    assert victim.id in ladder.flights("moved")
    assert ladder.read()[2][victim.id][1] >= victim.time + 600 - 2 * abs(per_pixel)

    user.page.reload()
    user.finish()
    expect(clock).to_have_text(format_time(now, clock=True))
    assert user.cells()[0][1] == f"Sending {victim.id} around"

    user.page.get_by_label("Speed").select_option("600")
    scrub(user, day.landings[-2].time)
    ladder.click("Play")
    user.sees(f"€{extra:,.2f} more than the untouched day (€{day.cost:,.2f})")
    costs = {
        "Your day": day.cost + extra,
        "Untouched day": day.cost,
        "FCFS": day.fcfs_cost,
        "Perfect foresight": day.foresight_cost,
    }
    for name, cost in costs.items():
        assert euros(total(user, name).text_content()) == pytest.approx(cost, abs=0.51)


def test_a_pop_up_a_drag_and_a_closure_can_each_be_undone(server, visit, day):
    user = visit(server, "live")
    user.finish()
    ladder = Gantt(user.page, "player")
    scrub(user, day.landings[5].time)
    untouched = ladder.flights()
    ladder.click("Pop-up flight")
    ladder.click("Add it")
    expect(ladder.status).to_contain_text("Adding the pop-up POP1 costs")
    user.finish()
    ladder.drag_by("POP1", 240)
    expect(ladder.status).to_contain_text("Pinning POP1 at")
    assert ladder.flights("pinned") == ["POP1"]
    user.finish()
    ladder.click("Close a runway")
    ladder.click("Close it")
    expect(ladder.status).to_contain_text("Closing the runway for 5 min costs €")
    expect(ladder.root.locator(".lane .closure")).to_have_count(1)
    for title in ("Closing", "Pinning", "Adding"):
        user.finish()
        ladder.click("Undo")
        expect(ladder.status).to_contain_text(f"Undone: {title}")
    assert ladder.flights() == untouched
