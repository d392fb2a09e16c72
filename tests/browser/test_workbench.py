import json

from playwright.sync_api import expect

from tests.cases import AWKWARD_NAMES, eventually
from tests.mirror import serving


def test_upload_mapping_sweep_closure_pin_export_and_reopen(server, visit, alp, tmp_path):
    rows = zip(
        AWKWARD_NAMES,
        ("10:00:00", "10:00:10", "10:00:20"),
        ("Heavy", "Light", "Medium"),
        strict=True,
    )
    lines = ["Ankünfte", "Flug;Wann;WTC", *map(";".join, rows)]
    (tmp_path / "mine.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    user = visit(server)
    user.finish()
    user.upload(tmp_path / "mine.csv")
    user.sees("No header names a landing time")
    user.click("Choose another column", "link")
    user.choose("Callsign or id", "Flug")
    user.type("Most early (s)", 0)
    user.click("Read the file again")
    user.sees("Columns: id = Flug, target = Wann, wake = WTC.")
    user.sees("The list has no costs, so it opens in euros")
    user.unfold("Airport and costs")
    user.choose("Costs", "The file's own")

    user.click("What-if", "link")
    user.type("within (minutes)", 2)
    user.click("Sweep runways")
    user.finish()
    user.sees("2 runways: the fewest tried that can keep the worst delay within 2 min")
    assert [float(row[2]) for row in user.cells()] == [228, 68, 0]
    user.type("within (minutes)", 1)
    user.sees("3 runways: the fewest tried that can keep the worst delay within 1 min")
    user.sees("It is proven that no plan on 2 runways can.")
    user.finish()

    user.type("Runways", 2)
    user.unfold("Closures and rules")
    user.choose("Close runway", "2")
    user.type("From", "10:00")
    user.type("To", "10:01")
    user.click("Add closure")
    user.click("Solve")
    user.click("Plan", "link")
    expect(user.metric("Cost")).to_have_text("122.00")
    expect(user.page.locator(".st-key-gantt").locator(".lane .closure")).to_have_text("Closed")
    expect(user.page.locator(".st-key-gantt text", has_text="<b>x</b>").first).to_be_visible()

    user.unfold("Pin a flight by typing")
    user.choose("Flight to pin", "[a](b)")
    user.choose("To runway", "1")
    user.type("At time", "10:05")
    user.click("Pin and solve")
    user.sees("Pinning [a](b) costs 208.00 (122.00 before, 330.00 now)")
    user.finish()
    assert user.page.locator("a[href$='b']").count() == 0

    columns = ("--column", "id=Flug", "--column", "target=Wann", "--max-early", 0, "--json")
    exports = [user.download(name, tmp_path) for name in ("CSV", "Excel", "JSON", "HTML report")]
    for plan in exports:
        assert json.loads(alp("check", "mine.csv", plan, *columns).stdout)["cost"] == 330
    scenario = user.download("Scenario file", tmp_path)
    user.context.set_offline(True)
    user.page.goto(exports[-1].as_uri())
    expect(user.page.get_by_role("application").locator(".plan .pinned")).to_have_count(1)
    expect(user.page.get_by_role("cell", name="<b>x</b>")).to_be_visible()

    other = visit(server)
    expect(other.metric("Cost")).to_have_text("€2,020.77")
    other.upload(scenario)
    expect(other.metric("Cost")).to_have_text("330.00")
    other.sees("runway 2 closed 10:00:00 to 10:01:00; [a](b) pinned to runway 1 at 10:05:00")
    expect(other.page.get_by_text("no longer matches")).to_have_count(0)


def test_cells_flights_and_separation_can_be_corrected_and_scenarios_line_up(
    serve, visit, tmp_path
):
    (tmp_path / "typo.csv").write_text("id,eta,earliest,wake\nA,10:00,10:00,H\nB,10:00,10:00,Q\n")
    user = visit(serve(tmp_path / "typo.csv"), "traffic")
    user.sees("Row 3, column wake: the wake category 'Q'")
    user.finish()
    user.edit_cell(900, 82, "H")
    user.click("Read the file again")
    user.sees("Columns: id = id")
    user.unfold("Airport and costs")
    user.choose("Costs", "The file's own")
    user.click("Plan", "link")
    user.click("Solve")

    def keep(name):
        user.finish()
        user.click("What-if", "link")
        user.click("Scenarios", "tab")
        user.type("Name for the current plan", name)
        user.click("Keep scenario")
        eventually(lambda: user.cells()[-1][0] == name)
        costs = [float(row[4]) for row in user.cells()]
        user.click("Traffic", "link")
        return costs

    assert keep("as read") == [96]
    user.click("Separation", "tab")
    user.type("H speed (kt)", 120)
    assert keep("slower") == [96, 120]
    user.edit_cell(150, 82, "100")
    user.click("Apply separation")
    assert keep("own table") == [96, 120, 100]
    user.click("Flights and demand", "tab")
    user.edit_cell(420, 82, "10:00:30")
    user.click("Apply changes")
    assert keep("later") == [96, 120, 100, 70]


def test_generate_fetch_and_map_growth(serve, visit, data, tmp_path):
    with serving(lambda name: (data / "orlib" / name).read_bytes()) as url:
        user = visit(serve(ALP_ORLIB_URL=url, XDG_DATA_HOME=str(tmp_path), ALP_DATA=""), "traffic")
        user.click("Generate or fetch", "tab")
        user.click("Fetch OR-Library")
        user.sees("This computer has 13 of them")
    user.type("Flights", 10)
    user.click("Generate")
    user.click("What-if", "link")
    user.click("Demand growth", "tab")
    user.click("Map growth")
    user.finish()
    (heat,) = user.traces("growth-map").values()
    assert (heat["x"][0], heat["x"][-1], heat["y"]) == (
        "+0%<br>(10)",
        "+50%<br>(15)",
        ["1", "2", "3"],
    )
