from pathlib import Path

import pytest

from alp_core import InputError, solve
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.wake import names_aircraft, names_category, read_aircraft
from alp_core.problem.findings import Findings
from alp_core.problem.separation import SeparationTable, standard_table

LISTS = Path(__file__).parents[1] / "fixtures" / "lists"


def classes(flights, table=None, assumed=None):
    """Each flight is "type:category"."""
    types, categories = zip(*(flight.split(":") for flight in flights.split(",")), strict=True)
    if isinstance(table, tuple):
        table = SeparationTable("custom", table, [[60] * len(table)] * len(table))
    elif table:
        table = standard_table(table)
    findings = Findings()
    aircraft = read_aircraft(categories, types, table, assumed, findings)
    found = " ".join(each or "?" for each in aircraft.classes)
    return found, [finding.text for finding in findings if finding.warning]


@pytest.mark.parametrize(
    ("name", "wakes", "warning"),
    [
        ("approach_category", "HLMMM", "overrules"),
        ("faa_large", "HMMMM", "L is Large"),
        ("code_letter", "JM", "'A388' is J"),
        ("faa_words", "HMLMM", None),
        ("wake_in_type_column", "HMLMH", None),
        ("iata_types", "HMMMHMM", None),
        ("model_names", "MMMHHMH", None),
        ("no_type", "MMMMM", "M (Medium) is assumed for 5 flights"),
        ("blank_type", "MMMMM", "assumed for 1 flight with no aircraft type."),
    ],
)
def test_lists(name, wakes, warning):
    reading = parse_traffic((LISTS / f"{name}.csv").read_bytes(), ReadOptions())
    assert "".join(flight.wake for flight in reading.instance.flights) == wakes
    assert any(warning in text for text in reading.warnings) if warning else not reading.warnings


@pytest.mark.parametrize(("name", "cost"), [("approach_category", 120), ("faa_large", 69)])
def test_costs_of_overruled_lists(name, cost):
    reading = parse_traffic((LISTS / f"{name}.csv").read_bytes(), ReadOptions())
    assert solve(reading.instance).cost == cost


@pytest.mark.parametrize(
    ("flights", "table", "expected", "warning"),
    [
        ("B77W:B,A320:D,E190:E", None, "B D E", None),
        ("A388:H,E55P:L,A320:M", None, "H L M", None),
        ("BCS1:E,A320:D", None, "E D", None),
        ("B752:H,B752:M,A320:M", None, "H M M", "is kept: 'B752' as H"),
        ("A320:C,A320:D,B77W:B", None, "C D B", "is kept"),
        ("B77W:M,A320:M", None, "H M", "'B77W' is H, not 'M'"),
        ("C172:H,A320:M", None, "L M", "overrules"),
        ("A320:X,B77W:H", None, "M H", "overrules"),
        ("A320:C,B738:C,ZZZZ:C", None, "M M M", "assumed for 1 flight"),
        ("B77W:E,A320:C", "recat-eu", "B D", "code letters"),
        ("B77W:B,B752:E,A320:F,CRJ2:G,C56X:H,C172:I", None, "H M M M M L", "overrules"),
        ("B77W:B,B752:D,A320:D,E145:E", None, "B C D E", "'B752' is C, not 'D'"),
        ("B738:L,ZZZZ:L,C172:S", None, "M M L", "L counts as Medium for 1 flight"),
        (":H,:L,:S,:S+", None, "H M L M", "L is Large"),
        (":J,:H,:L", None, "J H L", None),
        ("C172:L,B77W:H,ZZZZ:L", None, "L H L", None),
        ("A388:S,A320:M", None, "J M", "overrules"),
        ("Large:,Small:,Super:", None, "M L J", None),
        ("ZZZZ/H:,H/XXXX/L:,ZZZZ/L:", None, "H H L", None),
        ("B77W:N/A,A320:-", None, "H M", None),
        ("XX1:,XX2:,XX1:,:", None, "M M M M", "3 flights of 2 unknown types: 'XX1', 'XX2'."),
        (":B,:", None, "B D", "D is assumed"),
        ("Boeing 737:", "recat-eu", "D", "D is assumed"),
        ("A388:,A320:", "classic", "H M", "no Super"),
        ("B738:L,C172:S,A320:", ("H", "L", "S"), "L S L", None),
        ("B752:,A320:,C56X:", ("Heavy", "B757", "Large", "Small"), "B757 Large Small", None),
        ("A320:C,B77W:D", ("A", "B", "C", "D"), "C D", None),
        ("Airbus A320:,Glider:", ("A320", "Glider"), "A320 Glider", None),
        (":Hevy,:M", None, "? M", None),
        (":,:big", ("big", "little"), "? big", None),
    ],
)
def test_categories_and_types_together(flights, table, expected, warning):
    found, warnings = classes(flights, table)
    assert found == expected
    assert any(warning in text for text in warnings) if warning else not warnings


def test_the_assumed_category_is_obeyed_or_refused():
    assert classes(":,XXXX:,A320:,:Hevy", assumed="heavy")[0] == "H H M H"
    assert classes(":", "recat-eu", assumed="L")[0] == "F"
    with pytest.raises(InputError, match="'Q', is not in the icao table"):
        classes("A320:", assumed="Q")


def test_cells_that_tell_a_column():
    assert all(map(names_aircraft, ["73H", "B738/M", "Boeing 737-800"]))
    assert not any(map(names_aircraft, ["320", "320.0", "ATR", "BA320", "LHR"]))
    assert all(map(names_category, ["Large", "H", "Upper Heavy"]))
    assert not names_category("757")
