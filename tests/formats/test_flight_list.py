import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from alp_core import InputError, read, solve
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic

CLEAN = (
    "callsign,eta,wake,late_cost\nÅRE1,23:30:00,H,1.5\n007,23:58:30,M,0.75\nNA,00:10:00,L,0.25\n"
)
TARGETS = [84_600, 86_310, 87_000]


def load(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return parse_traffic(data, ReadOptions(**options))


def targets(*cells, header="eta", **options):
    rows = "".join(f"{cell};M\n" for cell in cells)
    return [flight.target for flight in load(f"{header};wake\n{rows}", **options).instance.flights]


def workbook(*sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def with_times(*cells):
    names = zip(("ÅRE1", "007", "NA"), cells, "HML", (1.5, 0.75, 0.25), strict=True)
    return [["callsign", "eta", "wake", "late_cost"], *map(list, names)]


def test_the_clean_file_and_what_the_reader_says_of_it():
    reading = load(CLEAN)
    first = reading.instance.flights[0]
    assert [flight.id for flight in reading.instance.flights] == ["ÅRE1", "007", "NA"]
    assert [flight.target for flight in reading.instance.flights] == TARGETS
    assert (first.earliest, first.latest, first.early_cost, first.late_cost) == (
        84_540,
        86_400,
        1,
        1.5,
    )
    said = " ".join(reading.notes)
    assert all(words in said for words in ("target = eta", "icao", "1 min before", "past midnight"))


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(",", " ,\u00a0 "),
        "Arrivals, Monday\n\n" + CLEAN.replace("\n", "\n,,,\n") + "Total: 3\n",
        "".join(f"{n or ''},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
        CLEAN.replace("callsign,eta,wake,late_cost", "Flight No.,ELDT (UTC),WTC,Late Cost"),
        CLEAN.replace(",H,", ",Heavy,").replace(",M,", ",MEDIUM,").replace(",L,", ",l,"),
        workbook([["Notes"], ["none"]], with_times(time(23, 30), time(23, 58, 30), time(0, 10))),
        workbook(with_times(*(datetime(2026, 3, 4) + timedelta(seconds=each) for each in TARGETS))),
        workbook(with_times(*(timedelta(seconds=each) for each in TARGETS))),
    ],
    ids=lambda content: repr(content[:12]) if content[:2] != b"PK" else "xlsx",
)
def test_a_file_as_people_save_it_equals_the_clean_one(content):
    assert load(content).instance == load(CLEAN).instance


@pytest.mark.parametrize(
    "cells",
    [
        ("23:30", "23:58:30", "0:10"),
        ("23:30", "23:58:30", "24:10"),
        ("23:30", "23:58:30", "00:10:00 +1d"),
        ("11:30 PM", "11:58:30 p.m.", "12:10am"),
        ("233000", "235830", "001000"),
        ("23h30", "23.58.30", "00h10"),
        ("2026-03-04T23:30", "2026-03-04 23:58:30", "2026-03-05T00:10:00"),
        ("2026-03-04T23:30+01:00", "2026-03-04T22:58:30Z", "2026-03-04T18:10-05:00"),
        ("31/03/2026 23:30", "31/03/2026 23:58:30", "01/04/2026 00:10"),
        ("3/4/26 11:30 PM", "3/4/26 11:58:30 PM", "3/5/26 12:10 AM"),
        ("4 Mar 2026 23:30", "4 Mar 2026 23:58:30", "5 Mar 2026 00:10"),
        ("0.979166667", "0.998958333", "0.006944444"),
        ("46085,979166667", "46085,998958333", "46086,006944444"),
        ("84600", "86310", "87000.0"),
    ],
)
def test_every_notation_gives_the_same_times(cells):
    assert targets(*cells) == TARGETS


def test_western_names_survive_a_code_page_and_a_stray_byte():
    name = "Raë Mârä-Naçlônö"
    text = f"id,eta,wake\n{name},10:00,M\n"
    assert load(text.encode("cp1252")).instance.flights[0].id == name
    assert load(text.encode().replace("ë".encode(), b"\xeb")).instance.flights[0].id == name


def test_bare_numbers_are_decided_by_the_whole_column():
    assert targets("0930", "1005") == targets("930", "1005") == [34_200, 36_300]
    assert targets("930", "1075") == [930, 1075]
    assert targets("930", "1005", header="target") == [930, 1005]
    assert targets("930", "1005", header="target", times="hhmm") == [34_200, 36_300]
    assert "read as seconds, not HHMM" in " ".join(load("target,wake\n930,M\n").notes)


def test_midnight_is_found_in_any_row_order_and_never_invented():
    assert targets("00:10", "23:30", "00:05", "22:00") == [87_000, 84_600, 86_700, 79_200]
    assert targets("06:00", "13:00", "20:00", "01:00") == [21_600, 46_800, 72_000, 90_000]
    assert targets("06:00", "19:00") == [21_600, 68_400]
    assert targets("00:10", "06:00", "12:00", "18:00", "23:50")[0] == 600


def test_a_window_may_straddle_midnight():
    flights = load(
        "target,earliest,latest,wake\n23:55,23:50,00:20,M\n00:02,23:59,00:30,M\n"
    ).instance.flights
    assert [(f.earliest, f.target, f.latest) for f in flights] == [
        (85_800, 86_100, 87_600),
        (86_340, 86_520, 88_200),
    ]


def test_a_date_column_puts_times_on_their_days():
    flights = load("date,time,wake\n2026-03-04,09:00,M\n2026-03-06,09:00,M\n").instance.flights
    assert flights[1].target - flights[0].target == 2 * 86_400


def test_what_nothing_settles_is_refused_with_the_option():
    dates = ("03/04/2026 10:00", "05/06/2026 10:00")
    with pytest.raises(InputError, match="day first or month first") as refusal:
        targets(*dates)
    assert [remedy[1:] for remedy in refusal.value.remedies] == [
        ("date_order", "dmy"),
        ("date_order", "mdy"),
    ]
    assert targets(*dates, date_order="mdy")[1] == 63 * 86_400 + 36_000
    with pytest.raises(InputError, match="decimals or thousands") as refusal:
        load('target,wake\n"1,234",M\n')
    assert refusal.value.remedies[1][1:] == ("decimal", ".")
    assert load('target,wake\n"1,234",M\n', decimal=".").instance.flights[0].target == 1234


def test_a_bad_files_problems_come_together_by_row_and_column():
    content = "id,eta,type,late_cost,latest\nA,10:61,A320,1,\n"
    content += "B,10:00,ZZZZ,nan,\nA,10:00,A320,-2,09:59\nD,,A320,1,\n"
    with pytest.raises(InputError) as refusal:
        load(content)
    assert sorted(refusal.value.problems) == [
        "Row 2, column eta: '10:61' is not a time of day.",
        "Row 3, column late_cost: 'nan' is not a finite number.",
        "Row 4: for flight A the late cost is negative (-2).",
        "Row 4: for flight A the target time (10:00:00) is after the latest time (09:59:00).",
        "Row 5, column eta: there is no target time.",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("eta,wake\n", "no rows under the header"),
        (CLEAN[:-8], "Row 4 stops after 2 of 4 cells"),
        (CLEAN.replace("1.5", "1,5"), "Row 2 has 5 cells under 4 headers"),
        ("Flug,Muster\nA,B738\n", "No column was recognised for the target"),
        ("eta,wake\n2026-03-04T10:00Z,M\n2026-03-04T10:05Z,M\n2026-03-04T10:09,M\n", "with a zone"),
        (b"%PDF-1.4\n\x00\x01\x02", "not a text file"),
        (b"PK\x03\x04broken", "not a readable .xlsx"),
        ("eta,wake\n" + "1,M\n" * 20_001, "more than 20,000 rows"),
        (b"5 0\n" + b" " * 25 * 2**20, "limit of 25 MB"),
    ],
    ids=lambda value: repr(value[:16]),
)
def test_a_bad_file_names_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_a_workbook_that_unpacks_too_far_is_refused_unopened():
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as entry,
    ):
        for _ in range(201):
            entry.write(bytes(2**20))
    with pytest.raises(InputError, match="unpacks to 201 MB"):
        load(buffer.getvalue())


def test_columns_can_be_named_and_runways_permitted():
    content = "Flug,Ankunft,Muster,runways\nA,10:00,b77w,2\nB,10:00,A320,1-2\n"
    instance = load(content, columns={"id": "flug", "target": "Ankunft", "type": "Muster"}).instance
    assert [(f.id, f.wake, f.runways) for f in instance.flights] == [
        ("A", "H", (2,)),
        ("B", "M", (1, 2)),
    ]
    assert [(landing.id, landing.runway) for landing in solve(instance, 2).landings] == [
        ("A", 2),
        ("B", 1),
    ]


def test_the_scheme_follows_the_categories_and_types_bridge_schemes():
    assert load("eta,cat\n10:00,B\n10:00,Light\n").instance.separation.name == "recat-eu"
    assert (
        load("eta,wtc,type\n10:00,H,B763\n", separation="recat-eu").instance.flights[0].wake == "C"
    )
    with pytest.raises(InputError, match="'H' is not in the recat-eu table"):
        load("eta,wtc\n10:00,H\n", separation="recat-eu")


@pytest.mark.parametrize(
    "matrix",
    [
        "leader;Light;Heavy\nHeavy;200;90\nLight;70,5;50\n",
        ",A,B\nA,0,200\nB,50,0\n",
        "0,200\n50,0\n",
        ",H,L,Remarks\nH,9,200,ours\nL,50,9,\n",
        "L,H,\n200,9,H\n9,50,L\n",
    ],
    ids=["classes", "ids", "bare", "remarks", "labels last"],
)
def test_separation_from_a_file(tmp_path, matrix):
    (tmp_path / "gaps.csv").write_text(matrix)
    (tmp_path / "day.csv").write_text("id,eta,wake\nA,10:00,H\nB,10:00,L\n")
    instance = read(tmp_path / "day.csv", separation=tmp_path / "gaps.csv")
    assert (instance.gap_needed(0, 1), instance.gap_needed(1, 0)) == (200, 50)
