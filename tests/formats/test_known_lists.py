"""Lists that were once refused or misread, each with its right result."""

import json

import pytest
from click.testing import CliRunner

from alp_core import InputError, read, solve
from alp_core.cli import alp
from tests.cases import FIXTURES

LISTS = FIXTURES / "lists"


def run(command, name, *options):
    done = CliRunner().invoke(
        alp, [command, str(LISTS / name), *map(str, options), "--json"], catch_exceptions=False
    )
    return json.loads(done.stdout), done.stderr


def at(clock, day=0):
    return day * 86_400 + int(clock[:2]) * 3_600 + int(clock[3:]) * 60


@pytest.mark.parametrize(
    ("name", "options", "flights", "cost", "warning"),
    [
        ("five.csv", "", 5, 450, None),
        ("five.csv.gz", "", 5, 450, None),
        ("strict.xlsx", "", 5, 450, None),
        ("minutes_eta_only.csv", "", 5, 0, None),
        ("cost_per_minute.csv", "", 5, 129.6, None),
        ("epoch_seconds.csv", "", 5, 569, None),
        ("epoch_ms.csv", "", 5, 569, None),
        ("hhmm_point_zero.csv", "", 6, 0, None),
        ("dof.csv", "", 2, 120, None),
        ("utc_plus_two.csv", "", 2, 120, None),
        ("dst_zone_names.csv", "", 5, 0, None),
        ("weekday_times.csv", "", 5, 120, None),
        ("new_year_no_year.csv", "", 5, 120, None),
        ("date_is_departure_day.csv", "", 5, 120, "the landing put on the next"),
        ("penalty_before_after.csv", "", 5, 3_252, None),
        ("no_type.csv", "", 5, 114, "--assume-wake"),
        ("same_callsign_twice.csv", "", 5, 18, None),
        ("same_flight_next_day.csv", "", 5, 36, None),
        ("codeshares.csv", "", 2, 0, "--keep codeshares"),
        ("cancelled_and_departures.csv", "--only arrivals", 3, 0, "--keep diverted"),
        ("bts_ontime.csv", "", 4, 0, "1 cancelled flight: 14"),
        ("bts_ontime.csv", "--keep outbound", 5, 0, "HHH was chosen"),
        ("many_airports.csv", "", 2, 0, "ZZHH was chosen"),
        ("many_airports.csv", "", 2, 0, "--keep outbound"),
        ("many_airports.csv", "--keep outbound", 5, 0, "ZZHH was chosen"),
        ("ectl_flights.csv", "", 5, 52, None),
        ("dotted_headers.csv", "", 6, 87, None),
        ("board.json", "", 5, 81, None),
        ("matrix_beside_flights.csv", "", 5, 26, None),
        ("same_as_orlib.txt", "", 5, 26, None),
        ("runway_assigned.csv", "--runways 2", 5, 0, "--column runways=runway"),
        ("runway_assigned.csv", "--runways 2 --column runways=runway", 5, 156, None),
    ],
)
def test_the_plan_and_its_warning(name, options, flights, cost, warning):
    result, errors = run("solve", name, *options.split())
    assert (result["status"], len(result["landings"]), result["cost"]) == (
        "optimal",
        flights,
        pytest.approx(cost),
    )
    assert errors == "".join(f"Warning: {text}\n" for text in result["warnings"])
    assert warning in errors if warning else not errors


@pytest.mark.parametrize(
    ("name", "options", "place", "flight", "target"),
    [
        ("epoch_ms.csv", {}, 0, "QXI1", at("09:00")),
        ("hhmm_point_zero.csv", {}, 0, "1", at("09:25")),
        ("hhmm_point_zero.csv", {"columns": {"target": "ARR_TIME"}}, 0, "1", at("09:17")),
        ("mac_1904_past_midnight.xlsx", {}, 2, "C", at("00:06", 1)),
        ("bts_ontime.csv", {}, 2, "13", at("00:05", 1)),
        ("bts_ontime.csv", {"only": "departures", "at": "hhh"}, 0, "15", at("22:10")),
        ("same_callsign_twice.csv", {}, 3, "QXN1 (2)", at("12:40")),
        ("same_flight_next_day.csv", {}, 3, "QX1 (2)", at("07:10", 1)),
    ],
)
def test_a_flight_is_at_its_clock_time(name, options, place, flight, target):
    instance = read(LISTS / name, **options)
    found = instance.flights[place]
    assert (instance.clock, found.id, found.target) == (True, flight, target)


def test_a_board_keeps_its_departure_and_loses_two_rows():
    said = []
    flights = read(LISTS / "cancelled_and_departures.csv", report=said.append).flights
    assert [flight.departs for flight in flights] == [False, True, False, False]
    assert [finding.text for finding in said if finding.warning] == [
        "Left out 1 cancelled flight: QXJ2.",
        "Left out 1 diverted flight: QXJ4.",
    ]
    assert len(read(LISTS / "cancelled_and_departures.csv", keep=["cancelled", "diverted"])) == 6


@pytest.mark.parametrize(
    ("name", "runways"),
    [("runway_names.csv", {"27L", "27R"}), ("runway_numbers_14_28.csv", {"14", "28"})],
)
def test_runways_by_name(name, runways):
    assert {each["runway_name"] for each in run("solve", name)[0]["landings"]} == runways


def test_a_plan_under_other_headers():
    plan = LISTS / "their_plan.csv"
    assert run("check", "same_as_orlib.txt", plan)[0] == {
        "valid": True,
        "cost": 26,
        "violations": [],
        "warnings": [],
    }
    at_targets = run("check", "same_as_orlib.txt", plan, "--plan-column", "time=Target Time")[0]
    assert (at_targets["valid"], at_targets["cost"]) == (False, 0)


@pytest.mark.parametrize("command", ["sweep", "capacity", "fairness"])
def test_every_command_warns_in_its_json(command):
    document, errors = run(command, "codeshares.csv")
    for row in document if isinstance(document, list) else [document]:
        assert errors == f"Warning: {row['warnings'][0]}\n"


def test_a_scenario_keeps_its_warnings(tmp_path):
    run("solve", "codeshares.csv", "--save-scenario", tmp_path / "saved.json")
    assert "Left out 3 codeshare rows" in run("solve", tmp_path / "saved.json")[0]["warnings"][0]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("formulas_not_computed.xlsx", "the formulas have no saved values"),
        ("headerless.txt", "a table with no header row"),
        ("opl_arrays.dat", "such as OPL"),
        ("classes_runways.txt", "flights classes runways"),
        ("schedule.ssim", "an SSIM timetable"),
    ],
)
def test_a_refusal_says_what_the_file_is(name, cause):
    with pytest.raises(InputError, match=cause):
        read(LISTS / name)


def test_the_advice_for_a_file_with_no_header_helps():
    assert read(LISTS / "headerless.txt", columns={"target": "column 5"}).flights[0].target == 900


@pytest.mark.parametrize(
    ("name", "flights"),
    [
        ("EGLL-2019-05-17-asma.csv", 663),
        ("EHAM-2019-05-17-asma.csv", 620),
        ("LSZH-2019-05-17-asma.csv", 364),
        ("bts_syracuse.csv", 1_215),
        ("opensky_eddf.csv", 19),
    ],
)
def test_real_lists_give_a_plan_with_no_option(data, name, flights):
    result = solve(read(data / "lists" / name), method="fcfs")
    assert result.status in ("feasible", "optimal")
    assert len(result.landings) == flights
