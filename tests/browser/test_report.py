from playwright.sync_api import expect

from alp_core import read_airport, solve
from alp_core.analysis.saving import fcfs_baseline
from alp_core.problem.rules import Rules
from alp_core.reports.export import export
from tests.cases import sample

A4_WITHIN_MARGINS = 695  # pixels


def test_the_widest_report_fits_a4_and_prints_every_flight(browser, tmp_path):
    day, airport = sample("parallels"), read_airport("staggered")
    baseline = fcfs_baseline(day, Rules(2, airport=airport, costs="euro"), "target")
    result = solve(day, airport=airport, costs="euro", time_limit=600)
    (path := tmp_path / "report.html").write_bytes(export(result, baseline, "day", ".html"))
    with browser.new_context(viewport={"width": A4_WITHIN_MARGINS, "height": 1_000}) as context:
        requested, page = [], context.new_page()
        context.on("request", lambda request: requested.append(request.url))
        page.goto(path.as_uri())
        page.emulate_media(media="print")
        on_paper = page.locator(".on-paper")
        expect(on_paper).to_be_visible()
        drawn = on_paper.text_content()
        assert [each.id for each in day.flights if each.id not in drawn] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_WITHIN_MARGINS
    assert requested == [path.as_uri()]
