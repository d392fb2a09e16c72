"""Invented flights in the shapes that boards, trackers and statistics offices export."""

import json

import pandas as pd
import pytest

from alp_core import InputError, read
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.problem.clock import format_time


def load(content, **options):
    text = content if isinstance(content, str) else json.dumps(content)
    return parse_traffic(text.encode(), ReadOptions(**options))


def movements(content, **options):
    """Such as "QX1 a 09:00", with the day if it is not the first."""
    instance = load(content, **options).instance
    times = (format_time(flight.target, instance.clock) for flight in instance.flights)
    return [
        f"{flight.id} {flight.operation[0]} {time[:5] + time[8:]}"
        for flight, time in zip(instance.flights, times, strict=True)
    ]


BTS_ROWS = (
    "{0},QX,11,AAA,HHH,0700,0712,0900,0917,120,0.00,0.00\n"
    "{0},QX,12,BBB,HHH,2230,2231,0005,0002,95,0.00,0.00\n"
    "{0},QX,13,CCC,HHH,0800,,1000,,120,1.00,0.00\n"
    "{0},QX,14,CCC,HHH,0830,0830,1030,,120,0.00,1.00\n"
    "{0},QX,15,HHH,AAA,1000,1004,1200,,120,0.00,1.00\n"
    "{0},QX,16,AAA,BBB,1000,1004,1100,1104,60,0.00,0.00\n"
)


@pytest.mark.parametrize(
    ("header", "day"),
    [
        (
            "FL_DATE,OP_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,DEP_TIME,CRS_ARR_TIME,ARR_TIME,"
            "CRS_ELAPSED_TIME,CANCELLED,DIVERTED",
            "3/4/2025 12:00:00 AM",
        ),
        (
            "FlightDate,Reporting_Airline,Flight_Number_Reporting_Airline,Origin,Dest,CRSDepTime,DepTime,"
            "CRSArrTime,ArrTime,CRSElapsedTime,Cancelled,Diverted",
            "2025-03-04",
        ),
        (
            "Year,Month,DayofMonth,DayOfWeek,UniqueCarrier,FlightNum,Origin,Dest,CRSDepTime,DepTime,"
            "CRSArrTime,ArrTime,AirTime,Cancelled,Diverted",
            "2025,3,4,2",
        ),
        (
            "YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,SCHEDULED_DEPARTURE,"
            "DEPARTURE_TIME,SCHEDULED_ARRIVAL,ARRIVAL_TIME,SCHEDULED_TIME,CANCELLED,DIVERTED",
            "2025,3,4",
        ),
        (
            "time_hour,year,month,day,carrier,flight,origin,dest,sched_dep_time,dep_time,sched_arr_time,"
            "arr_time,air_time,cancelled,diverted",
            "2025-03-04T10:00:00Z,2025,3,4",
        ),
        (
            "fl_date,op_unique_carrier,op_carrier_fl_num,origin,dest,crsdeptime,deptime,crsarrtime,"
            "arrtime,distance,cancelled,diverted",
            "20250304",
        ),
    ],
    ids=lambda text: text[:12],
)
@pytest.mark.parametrize("padding", ["0", ""])
def test_on_time_statistics(header, day, padding):
    rows = (
        BTS_ROWS.replace(",000", "," + padding * 3)
        .replace(",07", f",{padding}7")
        .replace(",09", f",{padding}9")
        .replace(",08", f",{padding}8")
    )
    content = f"{header}\n{rows.format(day)}"
    assert movements(content) == ["11 a 09:00", "12 a 00:05 +1d"]
    assert movements(content, keep="outbound") == ["11 a 09:00", "12 a 00:05 +1d", "15 d 10:00"]
    understood = load(content).understood
    assert (understood.airport, understood.first) == ("HHH", "2025-03-04 09:00:00")
    assert understood.left_out == {
        "other-airports": 1,
        "cancelled": 1,
        "diverted": 1,
        "outbound": 1,
    }
    assert movements(content, at="BBB", keep="outbound") == ["12 d 22:30", "16 a 11:00"]


def tracked(number, mode, arrival, status="Scheduled", callsign=None):
    ends = {
        "origin": {"code": {"iata": "AAA", "icao": "ZZAA"}, "name": "Aville"},
        "destination": {"timezone": {"offset": 3600}},
    }
    if mode == "departures":
        ends = dict(zip(ends, reversed(ends.values()), strict=True))
    return {
        "flight": {
            "identification": {
                "id": None,
                "row": 5,
                "number": {"default": number},
                "callsign": callsign,
            },
            "status": {
                "text": status,
                "generic": {"status": {"type": "departure"}, "eventTime": {"utc": 1741940001}},
            },
            "aircraft": {
                "model": {"code": "B77W", "text": "Boeing 777-300"},
                "registration": f"X-{number}",
            },
            "airline": {"name": "Quux Air", "code": {"iata": "QX", "icao": "QXA"}},
            "airport": ends,
            "time": {
                "scheduled": {"departure": arrival - 7_200, "arrival": arrival},
                "real": {"departure": None, "arrival": arrival + 300},
                "other": {"eta": arrival + 240},
            },
        }
    }


NINE = 1_741_942_800
SCHEDULE = {
    "arrivals": {
        "data": [
            tracked("QX1", "arrivals", NINE, callsign="QXA1"),
            tracked("QX2", "arrivals", NINE, "Canceled"),
            tracked("QX3", "arrivals", NINE + 60),
        ]
    },
    "departures": {"data": [tracked("QX4", "departures", NINE + 9_000)]},
}


def leg(airport, time):
    return {
        "airport": f"{airport} Field",
        "iata": airport,
        "timezone": "UTC",
        "delay": 5,
        "scheduled": f"2025-03-14T{time}:00+00:00",
        "estimated": "2025-03-14T11:11:00+00:00",
    }


def stacked(number, lands, shared=None, to="HHH"):
    return {
        "flight_date": "2025-03-14",
        "flight_status": "active",
        "departure": leg("AAA", "07:00"),
        "arrival": leg(to, lands),
        "airline": {"name": number[:2] + " Air", "iata": number[:2]},
        "flight": {
            "number": number[2:],
            "iata": number,
            "codeshared": shared and {"airline_name": "qx air", "flight_iata": shared},
        },
        "live": {"updated": "2025-03-14T08:01:02+00:00"},
    }


def boxed(number, time, share="IsOperator"):
    when = {"utc": f"2025-03-14 {time}Z", "local": f"2025-03-14 {time}+00:00"}
    movement = {
        "airport": {"iata": "AAA"},
        "revisedTime": {"utc": "2025-03-14 11:11Z"},
        "scheduledTime": when,
    }
    return {
        "movement": movement,
        "number": number,
        "status": "Expected",
        "codeshareStatus": share,
        "isCargo": False,
    }


def dutch(name, direction, time, main=None, state="SCH"):
    return {
        "lastUpdatedAt": "2025-03-14T01:30:38.911+01:00",
        "id": f"14072397929621{name[-1]}",
        "aircraftType": {"iataMain": "A320", "iataSub": "A320"},
        "estimatedLandingTime": "2025-03-14T11:11:00.000+01:00" if direction == "A" else None,
        "expectedTimeOnBelt": "2025-03-14T11:41:00.000+01:00",
        "publicEstimatedOffBlockTime": "2025-03-14T11:11:00.000+01:00"
        if direction == "D"
        else None,
        "flightDirection": direction,
        "flightName": name,
        "flightNumber": int(name[2:]),
        "mainFlight": main or name,
        "prefixIATA": name[:2],
        "codeshares": {"codeshares": ["QY7"]},
        "publicFlightState": {"flightStates": [state, "EXP"]},
        "route": {"destinations": [f"A{time[-2:]}"]},
        "scheduleDateTime": f"2025-03-14T{time}:00.000+01:00",
        "scheduleDate": "2025-03-14",
        "scheduleTime": f"{time}:00",
    }


def aware(ident, origin, destination, off, on, cancelled=False):
    return {
        "ident": ident,
        "fa_flight_id": f"{ident}-1741-schedule-0001",
        "type": "Airline",
        "aircraft_type": "A320",
        "codeshares": ["QYB77"],
        "cancelled": cancelled,
        "diverted": False,
        "origin": {"code": origin, "city": "Aville"},
        "destination": {"code": destination, "city": "Hton"},
        "filed_ete": 7_200,
        "scheduled_out": "2025-03-14T05:55:00Z",
        "scheduled_off": f"2025-03-14T{off}:00Z",
        "scheduled_in": "2025-03-14T13:13:00Z",
        "scheduled_on": f"2025-03-14T{on}:00Z",
        "actual_on": "2025-03-14T12:12:00Z",
    }


EXPORTS = {
    "nested tracker": (
        {"result": {"response": {"airport": {"pluginData": {"schedule": SCHEDULE}}}}},
        ["QXA1 a 09:00", "QX3 a 09:01", "QX4 d 09:30"],
    ),
    "both legs": (
        {
            "pagination": {"limit": 100},
            "data": [
                stacked("QY7", "09:00", "qx1"),
                stacked("QX1", "09:00"),
                stacked("QX2", "09:05"),
            ],
        },
        ["QX1 a 09:00", "QX2 a 09:05"],
    ),
    "two lists": (
        {
            "departures": [boxed("QX 4", "09:30")],
            "arrivals": [
                boxed("QY 7", "09:00", "IsCodeshared"),
                boxed("QX 1", "09:00"),
                boxed("QY 8", "09:10", "IsCodeshared"),
            ],
        },
        ["QX 4 d 09:30", "QX 1 a 09:00", "QY 8 a 09:10"],
    ),
    "main flights": (
        {
            "flights": [
                dutch("QY7", "A", "09:00", "QX1"),
                dutch("QX1", "A", "09:00"),
                dutch("QX2", "A", "09:05", state="CNX"),
                dutch("QX4", "D", "09:30"),
            ]
        },
        ["QX1 a 09:00", "QX4 d 09:30"],
    ),
    "out, off, on and in": (
        {
            "arrivals": [aware("QXA1", "ZZAA", "ZZHH", "07:00", "09:00")],
            "scheduled_arrivals": [aware("QXA2", "ZZBB", "ZZHH", "07:00", "09:05", True)],
            "departures": [aware("QXA4", "ZZHH", "ZZAA", "09:30", "11:30")],
        },
        ["QXA1 a 09:00", "QXA4 d 09:30"],
    ),
    "flight summaries": (
        "fr24_id,flight,callsign,type,reg,orig_icao,datetime_takeoff,dest_icao,datetime_landed,first_seen,last_seen\n"
        "3a01,QX1,QXA1,A320,X-A,ZZAA,2025-03-14T07:00:00,ZZHH,2025-03-14T09:00:00,2025-03-14T06:50:00,2025-03-14T09:04:00\n"
        "3a02,QX2,QXA2,A320,X-B,ZZBB,2025-03-14T07:00:00,ZZHH,,2025-03-14T06:50:00,\n",
        ["QXA1 a 09:00"],
    ),
    "airport operator's flow": (
        "FLTID,REG,ARCTYP,ADEP_ICAO,ADES_ICAO,SRC_PHASE,MVT_TIME_UTC,BLOCK_TIME_UTC,SCHED_TIME_UTC\n"
        "QXA1,XA,A320,ZZAA,ZZHH,ARR,14-03-2025 09:04:11,14-03-2025 09:09:00,14-03-2025 09:00:00\n"
        "QXA4,XA,A320,ZZHH,ZZAA,DEP,14-03-2025 09:44:11,14-03-2025 09:31:00,14-03-2025 09:30:00\n",
        ["QXA1 a 09:00", "QXA4 d 09:30"],
    ),
    "scraped board": (
        "scraped_at,Time,Flight,From,Airline,Aircraft,Estimated,Status\n"
        "2025-03-14 08:01:17,9:00 AM,QX1,Aville (AAA),Quux Air,A320,9:12 AM,Delayed\n"
        "2025-03-14 08:01:17,9:00 AM,QY7,Aville (AAA),Why Air,A320,9:12 AM,Delayed\n"
        "2025-03-14 08:01:17,9:05 AM,QX2,Bton (BBB),Quux Air,A320,Cancelled,\n"
        "2025-03-14 08:06:17,9:00 AM,QX1,Aville (AAA),Quux Air,A320,9:14 AM,Delayed\n"
        "2025-03-14 08:06:17,9:10 AM,QX3,Bton (BBB),Quux Air,A320,-,Scheduled\n",
        ["QX1 a 09:00", "QX3 a 09:10"],
    ),
    "a record's own time": (
        "time,callsign,expected\n2025-03-14 08:01:17,QX1,09:00\n2025-03-14 08:01:19,QX2,09:05\n",
        ["QX1 a 09:00", "QX2 a 09:05"],
    ),
    "board of departures": (
        "Time,Flight,Destination,Gate\n09:30,QX4,Aville,A\n09:35,QX5,Bton,D\n",
        ["QX4 d 09:30", "QX5 d 09:35"],
    ),
    "far end under one header": (
        "type,Flight,Destination,STA,STD\narrival,QX1,AAA,09:00,\ndeparture,QX4,BBB,,09:30\n",
        ["QX1 a 09:00", "QX4 d 09:30"],
    ),
    "partners on the operator's row": (
        "Flight,Codeshare,From,ETA,STA\nQX1,QY7 QZ8,AAA,09:11,09:00\nQX2,,AAA,09:12,09:00\n",
        ["QX1 a 09:00", "QX2 a 09:00"],
    ),
    "in German": (
        "Datum;Flug;Von;Geplant;Erwartet;Bemerkung\n14.03.2025;QX1;Aville;09:00;09:11;\n14.03.2025;QX2;Bton;09:05;;annulliert\n",
        ["QX1 a 09:00"],
    ),
    "a row for each date": (
        "Time,Flight,From\n09:00,QX1,Aville\nSaturday, Mar 1,\n09:00,QX2,Bton\n",
        ["QX1 a 09:00", "QX2 a 09:00 +1d"],
    ),
    "a row of totals": ("flight,wake,eta,cost\nQX1,M,09:00,2\nTotal,,09:00,2\n", ["QX1 a 09:00"]),
    "no header": ("QX1,A320,09:00\nQX2,B77W,09:05\n", ["QX1 a 09:00", "QX2 a 09:05"]),
    "spaces": ("flight  type  eta\nQX1  A320  09:00\n", ["QX1 a 09:00"]),
    "Markdown": ("| flight | eta |\n| --- | --- |\n| QX1 | 09:00 |\n", ["QX1 a 09:00"]),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_as_it_comes(name):
    content, expected = EXPORTS[name]
    assert movements(content) == expected


@pytest.mark.parametrize("name", EXPORTS)
def test_every_remedy_works_and_no_text_names_a_flag(name):
    content = EXPORTS[name][0]
    data = (content if isinstance(content, str) else json.dumps(content)).encode()
    reading = parse_traffic(data)
    for finding in reading.findings:
        assert " --" not in finding.text
        for remedy in (each for each in finding.remedies if each.value and finding.warning):
            assert parse_traffic(data, ReadOptions().remedied(remedy)).instance != reading.instance
    same_columns = ReadOptions(columns=reading.understood.columns)
    assert parse_traffic(data, same_columns).instance == reading.instance


def test_records_read_alike_as_lines_as_flat_csv_and_as_a_frame():
    records = SCHEDULE["arrivals"]["data"]
    expected = load(records).instance
    assert {(f.aircraft_type, f.wake, f.airline) for f in expected.flights} == {("B77W", "H", "QX")}
    assert load("\n".join(map(json.dumps, records))).instance == expected
    assert load(pd.json_normalize(records).to_csv()).instance == expected
    assert read(pd.DataFrame(records)) == expected


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table"])
def test_json_as_pandas_writes_it(orient):
    frame = pd.DataFrame({"callsign": ["QX1", "QX2"], "eta": ["09:00", "09:05"]})
    assert movements(frame.to_json(orient=orient)) == ["QX1 a 09:00", "QX2 a 09:05"]


@pytest.mark.parametrize(
    ("header", "cells", "gap"),
    [
        ("eta", ("2025-03-14 09:00 GMT+1", "2025-03-14 03:01 GMT-0500"), 60),
        ("eta", ("2025-03-30 01:59 Europe/Zurich", "2025-03-30 03:00 Europe/Zurich"), 60),
        ("eta", ("Fri Mar 14 23:59:00 CET 2025", "Sat Mar 15 00:00:00 CET 2025"), 60),
        ("eta", ("2025-11-02 01:59 AM EDT", "2025-11-02 01:00 AM EST"), 60),
        ("eta", ("14 Mar 2025 09:00 FJT", "14 Mar 2025 09:01 FJT"), 60),
        ("eta", ("Sun 11:59p", "Mon 12:00a"), 60),
        ("eta", ("Saturday 23:59", "Sunday 00:00"), 60),
        ("eta", ("28 Feb 23:59", "1 Mar 00:00"), 60),
        ("eta", ("29 Feb 23:59", "1 Mar 00:00"), 60),
        ("eta", ("12/31 23:59", "01/01 00:00"), 60),
        ("eta", ("23:59 31.12.", "00:00 01.01."), 60),
        ("eta", ("14MAR25 2359", "15MAR25 0000"), 60),
        ("eta", ("202503142359", "202503150000"), 60),
        ("eta", ("20250314T235900Z", "20250315T000000Z"), 60),
        ("eta", ("1741942800.0", "1741942860.5"), 60.5),
        ("eta", ("959.0", "1000.0"), 60),
        ("eta", ("959.00", "1000.00"), 60),
        ("eta", ("9.59", "10.00"), 60),
        ("eta (hrs)", ("0959", "1000"), 60),
        ("eta (h)", ("1.5", "2"), 1_800),
        ("eta_min", ("930", "1000"), 4_200),
        ("targetMinutes", ("3", "4.5"), 90),
        ("target [ms]", ("1000", "61000"), 60),
        ("ETA (MM/DD/YYYY hh:mm)", ("03/04/2025 09:00", "04/04/2025 09:00"), 31 * 86_400),
        ("day;eta", ("Fri;23:59", "Sat;00:00"), 60),
        ("day;eta", ("Friday, Mar 14;23:59", "Saturday, Mar 15;00:00"), 60),
        ("day;eta", ("1;23:59", "2;00:00"), 60),
        ("date;eta", ("251231;23:59", "260101;00:00"), 60),
        ("date;eta", ("311225;23:59", "010126;00:00"), 60),
        ("date;eta", ("25/03/14;23:59", "25/03/15;00:00"), 60),
        ("dof;eta", ("261,220;23:59", "261,221;00:00"), 60),
        ("date;dep_time;crs_arr_time", ("2025-03-14;1300;1000", "2025-03-14;0800;1001"), 60),
        ("date;eta", ("45730;23:59", "45731;00:00"), 60),
        ("date;std;sta", ("2025-03-14;10:00;09:55", "2025-03-14;08:00;09:56"), 60),
        ("arrival date;std;sta", ("2025-03-14;22:00;05:00", "2025-03-14;04:00;05:01"), 60),
    ],
)
def test_units_dates_and_zones(header, cells, gap):
    content = f"{header};wake\n" + "".join(f"{cell};M\n" for cell in cells)
    first, second = load(content).instance.column("target")
    assert second - first == gap


def test_a_list_and_its_matrix_in_minutes_stay_so():
    content = "id,target (min),late_cost,A,B\nA,10,3,-,2\nB,11,3,1.5,-\n"
    instance = load(content, max_early=1, max_late=30).instance
    assert (
        instance.flights[1].target,
        instance.flights[1].late_cost,
        instance.gap_needed(1, 0),
    ) == (11, 3, 1.5)


@pytest.mark.parametrize("header", [",s0,s1,s2", ",1,2,3", ",separation", ""])
def test_a_matrix_beside_the_flights_follows_the_rows_that_are_kept(header):
    content = f"id,earliest,target,latest{header}\n"
    content += "A,0,10,99,0,20,30\nB,0,10,99,40,0,50\nC,0,10,99,60,70,0\n"
    instance = load(content, where={"id": ["A", "C"]}).instance
    assert (instance.gap_needed(0, 1), instance.gap_needed(1, 0)) == (30, 60)


DAYS = "id,wake,gate,eta\n" + "".join(
    f"{name},M,{gate},2025-03-{time}\n"
    for name, gate, time in (
        ("A", "01", "14 09:00"),
        ("B", 2, "15 09:00"),
        ("C", 1, "15 10:00"),
        ("D", 3, "15 23:30"),
        ("E", 3, "16 00:30"),
    )
)


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({}, "ABCDE"),
        ({"day": "busiest"}, "BCD"),
        ({"day": "16 March"}, "E"),
        ({"from_": "2025-03-15", "to": "2025-03-15"}, "BCD"),
        ({"from_": "2025-03-15 10:00"}, "CDE"),
        ({"from_": "2025-03-15T11:00+01:00", "to": "01:00"}, "DE"),
        ({"to": "15/03/2025 10:00"}, "AB"),
        ({"from_": "0900", "to": "10:00"}, "AB"),
        ({"from_": "23:00", "to": "01:00"}, "DE"),
        ({"from_": "10:00", "day": "2025-03-15"}, "CD"),
        ({"where": {"Gate": "1"}}, "AC"),
        ({"where": {"gate": [2, 3], "id": "d"}}, "D"),
    ],
)
def test_filters(options, kept):
    flights = load(DAYS, **options).instance.flights
    assert "".join(flight.id for flight in flights) == kept
    assert flights[0].target < 86_400


def test_the_days_on_offer_and_a_night_that_is_left_whole():
    understood = load(DAYS, day="busiest").understood
    assert (understood.day.day, list(understood.days.values()), understood.left_out) == (
        15,
        [1, 3, 1],
        {"day": 2},
    )
    assert len(load(DAYS, day="busiest", from_="2025-03-15").instance) == 4
    assert movements("id,eta\nA,23:50\nB,23:58\nC,00:05\n", from_="23:55") == [
        "B a 23:58",
        "C a 00:05 +1d",
    ]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (DAYS, {"at": "HHH"}, "No column says which rows are at HHH"),
        (DAYS, {"only": "departures"}, "No flight is left"),
        (DAYS, {"where": {"gate": "9"}}, "gate has '01', '2'"),
        (DAYS, {"where": {"pier": "9"}}, "no column 'pier'"),
        (DAYS, {"day": "2025-04-01"}, "runs from 2025-03-14 09:00:00"),
        (DAYS, {"from_": "soon"}, "'soon' is not a date"),
        (DAYS, {"sheet": "Monday"}, "no worksheet"),
        ("eta\n09:00\n", {"from_": "2025-03-14"}, "has no dates"),
        ("eta\n917.5\n", {"times": "hhmm"}, "not a time as HHMM"),
        ("1 0\n0 1 2 3 1 1 9\n", {"to": "5"}, "OR-Library file, which is read whole"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused_with_a_way_out(content, options, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        load(content, **options)
    assert {remedy.option for remedy in refusal.value.remedies} & options.keys()


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (DAYS.replace("2025-03-16", "2026-03-16"), "Days away from all the others"),
        ("eta,wake\n10,M\n14,M\n25,M\n", "They may be minutes"),
        ("timestamp,wake\n2025-03-14 09:00:01,M\n", "when the row was recorded"),
        ("id,wake,eta\nA,M,09:00\nA,M,09:02\n", "updates of one flight"),
        ("flight,wake,from,sta\nQX1,M,AAA,09:00\nQY7,M,AAA,09:00\n", "may be codeshares"),
        ("eta (min),wake,cost\n10,M,3\n", "a cost for each minute"),
    ],
)
def test_a_doubtful_reading_warns(content, warning):
    assert [text for text in load(content).warnings if warning in text]


def test_cells_show_the_roles_under_headers_that_we_do_not_know():
    content = (
        "AP_C_FLTID;Sigla ICAO Aeroporto Origem;Sigla ICAO Aeroporto Destino;Chegada Prevista;"
        "Situação Voo;Cia\n"
        "QXA1;ZZAA;ZZHH;09:15;REALIZADO;CX\nQXA2;ZZBB;ZZHH;09:20;CANCELADO;QX\n"
        "QXA3;ZZCC;ZZDD;09:25;REALIZADO;QX\nQXA4;ZZCC;ZZHH;09:30;REALIZADO;CX\n"
    )
    assert movements(content) == ["QXA1 a 09:15", "QXA4 a 09:30"]


@pytest.mark.parametrize(("header", "warns"), [("CHAORD", True), ("Pier", False)])
def test_a_and_d_under_an_unknown_header_may_be_operations(header, warns):
    reading = load(f"eta,wake,{header}\n09:00,M,A\n09:05,M,D\n")
    assert any("holds A and D" in text for text in reading.warnings) == warns


def test_times_as_pandas_writes_a_timedelta():
    content = "id,eta\nA,0 days 09:00:00\nB,1 days 00:01:00\n"
    assert movements(content) == ["A a 09:00", "B a 00:01 +1d"]


def test_unix_time_that_a_spreadsheet_has_rounded_is_refused():
    assert movements("id,eta\nA,1.7419428E+09\n") == ["A a 09:00"]
    with pytest.raises(InputError, match="has lost its last digits"):
        load("id,eta\nA,1.74194E+12\nB,1.74195E+12\n")


@pytest.mark.parametrize("unit", ["", " (€)"])
def test_the_whole_costs_in_a_plan_are_not_taken_for_rates(unit):
    reading = load(f"place,id,time,target,deviation,cost{unit},wake\n1,A,09:01,09:00,60,250,M\n")
    flight = reading.instance.flights[0]
    assert (flight.target, flight.early_cost, flight.late_cost) == (9 * 3600, 1, 1)
    assert "This is a plan" in reading.warnings[0]


def test_a_count_of_rows_left_out_says_when_it_is_of_more_than_the_chosen_day():
    content = "id,wake,eta,status\nA,M,2025-03-14 09:00,\nB,M,2025-03-16 09:00,\n"
    reading = load(f"{content}C,M,2025-03-16 10:00,Cancelled\n", day="2025-03-14")
    assert "Left out 1 cancelled flight of the whole file: C." in reading.warnings


@pytest.mark.parametrize(("column", "flights"), [("destination", 2), ("origin", 1)])
def test_only_a_common_far_end_makes_two_airlines_rows_one_aircraft(column, flights):
    content = f"flight,type,sta,{column}\nQX1,A320,09:00,HHH\nQY7,A320,09:00,HHH\n"
    assert len(load(content).instance) == flights


def test_a_track_is_no_flight_list():
    with pytest.raises(InputError, match="This is a track"):
        load(
            'Timestamp,Callsign,Position,Altitude\n1741942800,QX1,"1,2",0\n1741942805,QX1,"1,3",9\n'
        )
