from playwright.sync_api import expect

from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.problem.rules import Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from tests.cases import endless_day, eventually, running


def start_endless_solve(user, folder):
    path = folder / "endless.json"
    path.write_bytes(
        to_scenario_json(Scenario("Endless", endless_day(), Rules(3), Settings(time_limit=600)))
    )
    user.upload(path)
    expect(user.page.get_by_role("combobox", name="Traffic")).to_have_value("Endless")
    user.click("Solve")
    user.acts_during_solves = True
    expect(user.progress).to_contain_text("best cost")


def test_a_solve_survives_a_reload_and_a_change_of_page_then_a_kill(serve, visit, tmp_path):
    server = serve()
    user = visit(server, "plan")
    expect(user.page.get_by_text("Page not found")).to_have_count(0)
    user.finish()
    start_endless_solve(user, tmp_path)
    user.page.reload()
    user.sees("Endless on 3 runways")
    user.click("Methods", "link")
    expect(user.progress).to_contain_text("best cost")
    user.click("Plan", "link")
    for worker in server.process.children():
        worker.kill()
    user.sees("killed or ran out of memory")
    expect(user.metric("Status")).to_contain_text("Within")
    user.click("Solve")
    expect(user.progress).to_contain_text("best cost")
    user.stop()
    expect(user.metric("Status")).to_contain_text("Within")
    expect(user.page.get_by_text("killed or ran out of memory")).to_have_count(0)

    user.click("Solve")
    expect(user.progress).to_contain_text("best cost")
    workers = server.process.children(recursive=True)
    server.close()
    assert workers
    eventually(lambda: not running(workers))


def test_solves_queue_visitors_stay_apart_and_closed_tabs_leave_nothing(serve, visit, tmp_path):
    server = serve(ALP_SOLVES="1", ALP_RELOAD_SECONDS="1")
    first = visit(server, "what_if")
    first.finish()
    start_endless_solve(first, tmp_path)
    second = visit(server, "methods")
    expect(second.progress).to_contain_text("number 1 in the queue")
    expect(second.page.get_by_role("combobox", name="Traffic")).to_have_value(
        "Morning peak (40 flights)"
    )
    first.context.close()
    second.finish()
    second.context.close()
    eventually(lambda: not running(server.process.children(recursive=True)))
