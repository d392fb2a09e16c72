"""Operations, airlines, stepped costs and runway names in flight lists."""

import csv
import re
from dataclasses import replace

import pandas as pd
import pytest

from alp_core import Flight, InputError, read
from alp_core.formats.airlines import airline_of
from alp_core.formats.tables import flight_rows, separation_rows, to_csv, to_traffic_file
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.runways import airport_named_by
from alp_core.formats.traffic.separation_file import parse_separation
from tests.cases import AWKWARD_NAMES, FIXTURES, sample

MIXED = read(FIXTURES / "mixed.csv")


def reading(header, *cells, **options):
    rows = "".join(f"09:0{minute},M,{cell}\n" for minute, cell in enumerate(cells))
    return parse_traffic(f"eta,wake,{header}\n{rows}".encode(), ReadOptions(**options))


def each(field, *table, **options):
    return [getattr(flight, field) for flight in reading(*table, **options).instance.flights]


def test_every_role_is_read():
    assert [(f.operation[0], f.airline, f.late_steps, f.runways) for f in MIXED.flights] == [
        ("a", "ALP", ((60, 4), (300, 8)), None),
        ("a", "Breeze Air", ((300, 3),), ("27L", "27R")),
        ("d", "CIR", ((60, 1.5),), ("09",)),
        ("d", "DUN", ((60, 2), (300, 2)), None),
        ("a", "ECO", (), None),
    ]
    assert (MIXED.column("target") - MIXED.column("earliest")).tolist() == [60, 60, 0, 0, 60]


@pytest.mark.parametrize("header", ["operation", "A/D", "Arr/Dep", "Movement type", "Direction"])
def test_operations_go_by_their_usual_words(header):
    cells = ("A", "dep", "Landing", "Take-off", "", "OUTBOUND")
    assert each("departs", header, *cells) == [False, True, False, True, False, True]


@pytest.mark.parametrize(
    "table",
    [
        ("operation", "Cargo", "Scheduled"),
        ("direction", "north", "in", "in"),
        ("op", "A", "B", "C", "D"),
        ("movement", "1041", "1042"),
        ("Delay cost @ 5 min", "250"),
        ("Late cost @ gate", "x"),
    ],
)
def test_a_column_that_holds_something_else_is_ignored_as_before(table):
    assert not reading(*table).instance.has_departures
    assert f"Ignored: {table[0]}." in reading(*table).notes


def test_the_next_likeliest_column_may_hold_the_operation():
    assert each("departs", "operation,direction", "Cargo,D", "Charter,A") == [True, False]


def test_a_last_row_may_stop_before_its_airline():
    flights = parse_traffic(b"id,eta,wake,airline\n1,09:00,M,X\n2,09:05,M\n").instance.flights
    assert [flight.airline for flight in flights] == ["X", None]


def test_a_departures_window_is_not_moved_silently():
    found = reading("operation,earliest", "D,08:50", "D,", "A,08:50")
    assert found.instance.column("earliest").tolist() == [32_400, 32_460, 31_800]
    assert found.notes[-1].endswith("raised to it in 1 of the rows.")


def test_notes_on_arrivals_alone_never_mention_departures():
    assert "depart" not in " ".join(reading("operation", "A", "").notes).lower()


def test_airlines_in_callsigns():
    named = {"BAW12X": "BAW", "dlh 4AB": "DLH", "BA123": "BA", "U28012": "U2", "7Z 12": "7Z"}
    unnamed = dict.fromkeys(("17", "F100", "N123AB", "D-ABCD", "HEAVY", "Flight 1"))
    assert {callsign: airline_of(callsign) for callsign in named | unnamed} == named | unnamed


def test_steps_by_header_or_by_choice():
    table = ("late_cost@0,Late cost @ 15 min,late_cost@300 (EUR/s),dear", "1,3,2,9")
    assert each("late_steps", *table) == [((300, 2), (900, 3))]
    chosen = {"late_cost@900": "", "late_cost@1800.0": "dear"}
    assert each("late_steps", *table, columns=chosen) == [((300, 2), (1_800, 9))]
    assert (reading(*table).has_costs, reading("late_cost", "").has_costs) == (True, False)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (("operation", "A", "X"), "Row 3, column operation: 'X' is not A, D"),
        (("direction", "A", "D", "?"), "Row 4, column direction: '?' is not A, D"),
        (("late_cost,late_cost@300", "2,1"), "Row 2: for flight 1 the late cost falls from 2 to 1"),
        (("late_cost@300", "x"), "Row 2, column late_cost@300: 'x' is not a number"),
        (("late_cost@soon", "1"), "needs seconds after the @"),
        (("late_cost@300,late_cost@5min", "1,2"), "are both late_cost@300"),
        (("runways", "3-1"), "'3-1' is not a range"),
        (("runways", "0"), "'0' is not a list of runways"),
    ],
)
def test_bad_input_names_its_cause(table, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        reading(*table)


def test_runways_are_numbers_until_one_is_not():
    assert each("runways", "runways", "2 1", "1-3", "all") == [(1, 2), (1, 2, 3), None]
    assert each("runways", "runways", "9", "09/27", "27.0") == [("9",), ("09", "27"), ("27",)]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (("27R", "27l 9 27C"), ("9", "27L", "27C", "27R")),
        (("28", "14"), ("14", "28")),
        (("01", "2"), None),
        (("27L", "tbd"), None),
    ],
)
def test_designators_name_an_airport(cells, names):
    airport = airport_named_by(reading("runways", *cells).instance)
    assert (airport and airport.names) == names


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_a_written_list_comes_back_equal(suffix):
    names = ("North one", "09/27", "1-2", "all", *AWKWARD_NAMES)
    odd = replace(MIXED.flights[0], airline="=SUM(A1)", runways=names)
    instance = replace(MIXED, flights=(odd, *MIXED.flights[1:]))
    assert parse_traffic(to_traffic_file(instance, suffix)).instance == instance
    in_euros = parse_traffic(to_traffic_file(MIXED.priced("euro"), suffix)).instance
    held = in_euros.flights[1]  # an A320
    assert [held.cost_at(held.target + late) for late in (300, 1_800)] == pytest.approx(
        [250, 2_820]
    )


def test_a_data_frame_has_the_same_roles():
    assert read(pd.read_csv(FIXTURES / "mixed.csv")) == MIXED


def test_arrivals_are_written_in_the_released_columns():
    released = "id type wake earliest target latest early_cost late_cost appearance runways"
    assert flight_rows(sample("morning_peak"))[0] == released.split()


def test_or_librarys_format_refuses_what_it_would_lose():
    with pytest.raises(InputError, match="cannot hold departures"):
        to_traffic_file(MIXED, ".txt")
    with pytest.raises(InputError, match="cannot hold stepped costs"):
        to_traffic_file(sample("by_hand").priced("euro"), ".txt")


def test_a_users_table_with_departures():
    table = parse_separation(b",arr M,DEP M\narr M,70,45\nDEP M,55,80\n")
    instance = reading("operation", "A", "D", separation=table).instance
    assert (instance.gap_needed(0, 1), instance.gap_needed(1, 0)) == (45, 55)
    with pytest.raises(InputError, match="Label its rows and columns as 'arr M' and 'dep M'"):
        reading("operation", "A", "D", separation=parse_separation(b",M,H\nM,1,2\nH,3,4\n"))


@pytest.mark.parametrize("scheme", ["icao", "recat-eu", "classic"])
def test_a_written_table_serves_as_the_shipped_one_did(scheme, tmp_path):
    shipped = read(FIXTURES / "mixed.csv", separation=scheme)
    (tmp_path / "table.csv").write_bytes(to_csv(separation_rows(shipped.separation)))
    again = read(FIXTURES / "mixed.csv", separation=tmp_path / "table.csv")
    assert again == replace(shipped, separation=replace(shipped.separation, name="custom"))


def test_the_published_mixed_lists(data):
    files = list((data / "mixed" / "traffic").glob("*.csv"))
    assert len(files) == 110
    numbers = ("earliest", "target", "latest", "early_cost", "late_cost")
    for path in files:
        assert read(path, separation="classic").flights == tuple(
            Flight(
                row["id"],
                *(float(row[name]) for name in numbers),
                row["wake"],
                operation=row["operation"],
            )
            for row in csv.DictReader(path.read_text().splitlines())
        )


def test_orlys_columns_as_steps(data):
    for path in (data / "orly").glob("*_*_*.csv"):
        header, *rows = (
            [cell.strip() for cell in row] for row in csv.reader(path.read_text().splitlines())
        )
        columns = {"late_cost@300": header[-3], "late_cost@900": header[-2]}
        flights = read(path, separation="classic", columns=columns).flights
        assert [(f.early_cost, f.late_cost, *f.late_steps) for f in flights] == [
            (first, first, (300, second), (900, third))
            for first, second, third in (map(float, row[-4:-1]) for row in rows)
        ]
