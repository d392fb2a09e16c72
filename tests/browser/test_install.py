"""The product as a stranger meets it. ALP_INSTALLED names the `alp` of an installed wheel."""

import json
import os
import subprocess

from playwright.sync_api import expect

from tests.cases import ALP

INSTALLED = os.environ.get("ALP_INSTALLED", ALP)


def test_the_dashboard_brings_its_pages_samples_layouts_theme_and_safe_settings(
    serve, visit, tmp_path
):
    def alp(*arguments):
        return subprocess.run(
            [INSTALLED, *arguments], cwd=tmp_path, capture_output=True, check=True
        ).stdout

    server = serve(alp=INSTALLED)
    user = visit(server)
    expect(user.metric("Saving")).to_be_visible()  # a stand-in's, if nothing is compiled yet
    alp("compile")  # waits for the server's compilers, however slow this computer is
    expect(user.metric("Cost")).to_have_text("€2,020.77")
    expect(user.metric("Status")).to_have_text("Proven optimal")
    expect(user.page.get_by_test_id("stSidebar")).to_have_css(
        "background-color", "rgb(241, 244, 248)"
    )
    user.sees("200MB per file")
    listening = {
        each.laddr.ip for each in server.process.net_connections() if each.status == "LISTEN"
    }
    assert listening == {"127.0.0.1"}
    user.click("Live", "link")
    user.sees("of 40 flights have landed")
    user.click("Airport", "link")
    user.choose("Start from", "Staggered parallels")
    user.sees("Runways 27L and 27R keep 40 s between landings.")
    user.click("Methods", "link")
    user.unfold("The maths")
    user.sees("Beasley et al. (2000)")

    alp("generate", "--flights", "30", "--out", "day.xlsx")
    result = json.loads(alp("solve", "day.xlsx", "--json", "--out", "report.html"))
    assert (result["status"], result["notes"]) == ("optimal", [])
    assert "It is proven" in (tmp_path / "report.html").read_text(encoding="utf-8")
