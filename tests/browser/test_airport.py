import re

from playwright.sync_api import expect

from alp_core import Airport, Dependency, Runway, read, read_airport, solve
from alp_core.formats.stored.scenario_file import parse_scenario

# With no costs, so that it opens in euros.
MIXED = """id,operation,type,target
IN1,A,B744,10:00:00
IN2,A,A320,10:00:10
IN3,A,E190,10:00:20
OUT1,D,B772,10:00:00
OUT2,D,A320,10:00:30
IN4,A,A321,10:01:00
"""
BUILT = Airport(
    (Runway("09L", "arrivals", ("H",)), Runway("09R")),
    (Dependency(("09L", "09R"), arrival_arrival="wake", departure_arrival=45),),
    name="Two <b>runways</b>",
    buffer=5,
)
DEPARTURES = re.compile(r"depart|take.?offs?\b|takes? off|\bdep\b", re.I)
# With what is folded away or drawn on a canvas, but for the folds that the user opens to add them.
ALL_TEXT = """() => {
    const page = document.querySelector('[data-testid=stApp]').cloneNode(true)
    for (const fold of page.querySelectorAll('details:not([open])'))
        if (/Mixed traffic|Try other traffic/.test(fold.querySelector('summary').textContent))
            fold.remove()
    const shown = [...document.querySelectorAll('input[role=combobox]')].map(each => each.value)
    return [page.textContent, ...shown].join(' ')
}"""


def test_build_an_airport_solve_mixed_traffic_and_reopen_the_scenario(server, visit, tmp_path):
    (tmp_path / "mixed.csv").write_text(MIXED)
    best = solve(read(tmp_path / "mixed.csv"), airport=BUILT, costs="euro")
    cost = f"€{best.cost:,.2f}"
    user = visit(server, "airport")
    user.click("Add a runway")
    user.type("Name of runway 1", "09L")
    user.type("Name of runway 2", "09l")
    user.sees("The runway name 09L is repeated")
    user.type("Name of runway 2", "09R")
    user.type("Airport name", BUILT.name)
    user.choose("Use of runway 1", "Arrivals only")
    user.type("Landing → landing between 09L and 09R", "wake")
    user.unfold("Buffer and landing rate")
    with user.acting():
        user.main.get_by_label("Buffer (s)", exact=True).fill("5")
        user.page.keyboard.press("Tab")
    user.choose("Categories barred from runway 1", re.compile("^H$"))
    user.escape()

    user.upload(tmp_path / "mixed.csv")
    user.type("Take-off → landing between 09L and 09R", 45)
    user.sees("09L for landings only, but not category H; 09R for landings and take-offs.")
    assert read_airport(user.download("Save the airport", tmp_path)) == BUILT
    user.click("Solve")
    user.sees(f"mixed.csv costs {cost}")
    user.click("See it on the Plan page", "link")
    expect(user.metric("Status")).to_have_text("Proven optimal")
    path = user.download("Scenario file", tmp_path)
    saved = parse_scenario(path.read_text())
    assert (saved.rules.layout, saved.result.cost) == (BUILT, best.cost)

    other = visit(server)
    other.upload(path)
    expect(other.metric("Cost")).to_have_text(cost)
    expect(other.page.get_by_text("no longer matches")).to_have_count(0)
    other.click("Airport", "link")
    assert read_airport(other.download("Save the airport", tmp_path / "again")) == BUILT


def test_rules_that_no_longer_fit_have_ways_out(server, visit, tmp_path):
    (tmp_path / "mixed.csv").write_text(MIXED)
    user = visit(server, "airport")
    user.upload(tmp_path / "mixed.csv")
    user.choose("Start from", "Segregated parallels")
    user.unfold("Closures and rules")
    user.choose("Close runway", "27R")
    user.type("From", "10:00")
    user.type("To", "10:02")
    user.choose("Closed to", "Departures")
    user.click("Add closure")
    user.choose("Start from", "One mixed runway")
    user.sees(re.compile("Not in force: runway 27R closed to departures.*no runway 27R now"))
    user.click("Move it to runway 27")
    user.sees(re.compile("In force:.*runway 27 closed to departures"))

    user.choose("Use of runway 1", "Arrivals only")
    user.sees("No runway takes flight OUT1 (H departure): 27 is for arrivals only.")
    expect(user.page.get_by_role("button", name="Solve")).to_be_disabled()
    user.click("Use 1 runway for all traffic")
    user.sees("On these runways, mixed.csv costs €")
    expect(user.page.get_by_test_id("stAlertContentError")).to_have_count(0)


def test_a_browser_that_is_behind_edits_the_runway_that_it_shows(server, visit, tmp_path):
    user = visit(server, "airport")
    user.choose("Traffic", "Check by hand")
    user.choose("Start from", "Staggered parallels")
    user.click("Add a runway")
    user.finish()
    with user.lagging():
        user.click("Remove")
        user.is_sent()
        user.type("Name of runway 2", "East")
        user.is_sent()
        user.choose("Use of runway 2", "Arrivals only")
        user.is_sent()
        user.type("Landing → landing between 27R and 3", 30)
    user.sees("Runways East and 3 keep 30 s between landings.")
    saved = read_airport(user.download("Save the airport", tmp_path))
    assert saved.runways == (Runway("East", "arrivals"), Runway("3"))


def test_with_arrivals_only_no_page_mentions_departures(server, visit):
    user = visit(server)

    def mentions():
        user.finish()
        text = user.page.evaluate(ALL_TEXT)
        return [text[max(0, m.start() - 60) : m.end() + 30] for m in DEPARTURES.finditer(text)]

    user.unfold("Airport and costs")
    user.choose("Layout", "Close parallels")  # it has gaps for take-offs
    user.click("Solve")
    for page in ("Plan", "Traffic", "What-if", "Partitions", "Methods", "Airport"):
        user.click(page, "link")
        assert mentions() == [], page
        for tab in user.page.get_by_role("tab").all_inner_texts()[1:]:
            user.click(tab, "tab")
            assert mentions() == [], (page, tab)
    user.click_on("Show the rules for mixed traffic")
    user.sees("1 min from a take-off to a landing")
    assert mentions()
