import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from alp_core import InputError, read, solve
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.separation_file import check_separation, parse_separation
from alp_core.problem.findings import Findings
from alp_core.problem.separation import SCHEMES, standard_table
from alp_core.sources.generator import Demand, generate

LISTS = Path(__file__).parents[1] / "fixtures" / "lists"
SECONDS, TURNED = "H,96,180\nL,72,90\n", "H,96,72\nL,180,90\n"
MILES, MINUTES = "H,4,6\nL,3,3\n", "H,1.6,3\nL,1.2,1.5\n"


def five_under(table):
    options = ReadOptions(separation=parse_separation(table.encode()))
    return parse_traffic((LISTS / "five.csv").read_bytes(), options)


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("square_equal_rows", 395),
        ("separation_nm", 450),
        ("separation_minutes", 780),
        ("separation_follower_rows", 381),
    ],
)
def test_costs_under_a_file(name, cost):
    reading = five_under((LISTS / f"{name}.csv").read_text())
    assert not reading.warnings
    assert solve(reading.instance).cost == cost


def test_a_uniform_square():
    instance = read(LISTS / "five.csv", separation=LISTS / "square_uniform.csv")
    assert {instance.gap_needed(a, b) for a in range(5) for b in range(5) if a != b} == {90}


@pytest.mark.parametrize(
    "text",
    [
        "Min. separation,H,L\n" + SECONDS,
        "min separation (s),H,L\n" + SECONDS,
        "From a 3 NM radar minimum\n,H,L\n" + SECONDS,
        "NM converted to seconds\n,H,L\n" + SECONDS,
        "Follower,H,L\n" + SECONDS,
        "Follower →,H,L\n" + SECONDS,
        "Time of a follower behind its leader\n,H,L\n" + SECONDS,
        ",Follower,\nLeader,H,L\n" + SECONDS,
        ",Heavy,Light\n" + SECONDS,
        "NM,H,L\n" + MILES,
        "Wake minima in nautical miles\n\n,H,L\n" + MILES,
        "Approach,miles\n,H,L\n" + MILES,
        "# unit: NM\n,H,L\n" + MILES,
        ",H,L\n" + MILES + "All values in NM\n",
        ",H,L\n" + MILES + "Note: NM\n",
        ",H (NM),L (NM)\n" + MILES,
        ",H,L\nH,4 NM,6NM\nL,MRS,\n",
        "NM,H,L\nH,4,6\nL,,\n",
        "km;H;L\nH;7,408;11,112\nL;5,556;5,5559\n",
        "sep_min,H,L\n" + MINUTES,
        "Separation [min]\n,H,L\n" + MINUTES,
        ",H,L\nH,1:36,3 min\nL,72 s,1:30\n",
        "Follower/Leader,H,L\n" + TURNED,
        "Trailing,H,L\n" + TURNED,
        "Leader → / Follower ↓,H,L\n" + TURNED,
        '"Columns: leading aircraft, rows: trailing aircraft"\n,H,L\n' + TURNED,
        "Followers by row\n,H,L\n" + TURNED,
        ",Leading aircraft,\n,H,L\n" + TURNED,
        ",behind H,behind L\n" + TURNED,
        ",lead_H,lead_L\n" + TURNED,
        ",,H,L\nFollower,H,96,72\n,L,180,90\n",
        "Trailing \\ Leading (NM),H,L\nH,4,3\nL,6,3\n",
        "leader,follower,seconds\nH,H,96\nH,L,180\nL,H,72\nL,L,90\n",
        "trailing_wtc,leading_wtc,distance_nm\nH,H,4\nL,H,6\n",
        "from,to,NM,seconds\nH,H,4,96\nH,L,6,180\nL,H,3,72\nL,L,3,90\n",
        "H,H,96\nH,L,180\nL,H,72\nL,L,90\n",
    ],
)
def test_units_directions_and_forms(text):
    findings = Findings()
    table = parse_separation(text.encode(), findings)
    assert (table.classes, table.minima) == (("H", "L"), ((96, 180), (72, 90)))
    assert not any(finding.warning for finding in findings)


def test_a_title_counts_only_on_its_own_worksheet():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Times are in minutes"])
    sheet = book.create_sheet()
    for row in (["Minima (NM)"], [], [None, "H", "L"], ["H", 4, 6], ["L", 3, 3]):
        sheet.append(row)
    book.save(saved)
    assert parse_separation(saved.getvalue()).minima == ((96, 180), (72, 90))


def test_recat_miles_give_the_shipped_table():
    text = "NM,A,B,C,D,E,F\nA,3,4,5,5,6,8\nB,,3,4,4,5,7\nC,,,3,3,4,6\nD,,,,,,5\nE,,,,,,4\nF,,,,,,3"
    assert parse_separation(text.encode()).minima == standard_table("recat-eu").minima


@pytest.mark.parametrize(
    ("text", "gap", "warning"),
    [
        ("NM,big,little\nbig,4,7\nlittle,3,3\n", 180, "no approach speed is known for"),
        ("Made from miles\n,H,L\n" + SECONDS, 180, "read as seconds"),
        ("minutes,H,L\n" + SECONDS, 10_800, "read as minutes"),
    ],
)
def test_doubtful_units(text, gap, warning):
    findings = Findings()
    assert parse_separation(text.encode(), findings).minima[0][1] == gap
    assert [warning in each.text for each in findings if each.warning] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("leader,follower,s\nH,H,96\nH,L,180\nL,L,90\n", "For H behind L: the value is missing"),
        ("leader,follower,s\nH,H,96\nH,H,90\n", "Rows 2 and 3 differ on H behind H"),
        (",H,L\nH,96,\nL,72,90\n", "Row 2, column 3: the value is missing"),
        (",H (NM),L (min)\n" + MILES, "minutes and nautical miles"),
    ],
)
def test_bad_files_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_separation(text.encode())


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (",H,M,L\nH,4,5,6\nM,3,3,5\nL,3,3,3\n", "No separation is over 6 s"),
        (",H,M,L\nH,96,60,60\nM,157,69,69\nL,196,131,82\n", "lets L follow H after 1 min"),
        (
            "0,60,60,60,96\n196,0,131,131,196\n157,69,0,69,157\n157,69,69,0,157\n96,60,60,60,0\n",
            "the reverse needs 3 min 16 s",
        ),
    ],
)
def test_absurd_separation_warns(text, warning):
    (said,) = five_under(text).warnings
    assert warning in said


@pytest.mark.parametrize("scheme", SCHEMES)
def test_copies_of_the_shipped_tables_do_not_warn(scheme):
    day = generate(Demand(flights=200, departures=0.5), scheme)
    findings = Findings()
    check_separation(replace(day, separation=replace(day.separation, name="custom")), findings)
    assert len(np.unique(day.separation_classes[0])) > 4
    assert not findings


def test_or_library_does_not_warn(data):
    findings = Findings()
    for number in (1, 6, 8, 9):
        check_separation(read(data / "orlib" / f"airland{number}.txt"), findings)
    assert not findings
