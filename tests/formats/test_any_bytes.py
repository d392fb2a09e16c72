"""Whatever a reader is given ends in its result or in InputError."""

import contextlib
import random

import pytest

from alp_core import InputError, read_airport, solve
from alp_core.formats.plan_file import parse_plan
from alp_core.formats.stored.airport_file import parse_airport
from alp_core.formats.tables import to_traffic_file
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.traffic.separation_file import parse_separation
from alp_core.lab.study_file import parse_study
from alp_core.reports.export import export
from tests.cases import FIXTURES, SAMPLES, sample
from tests.oracle import seeds

DAY = sample("by_hand")
PLAN = solve(DAY, method="fcfs")
SPLINTERS = (
    *(
        b"",
        b",",
        b";",
        b'"',
        b"\n",
        b"\0",
        b"\xff",
        b"-",
        b".",
        b":",
        b"/",
        b" ",
        b"{",
        b"[",
        b"]",
        b"null",
        b"true",
    ),
    *(
        b"nan",
        b"1e999",
        b"9" * 30,
        b"0",
        b"-1",
        b"+99d",
        b"Z",
        b"PM",
        b"sep=",
        b"T",
        b"\xc2\xb2",
        b"<",
        b"<![",
        b"1e-9",
    ),
)
READERS = {
    "traffic": (
        parse_traffic,
        (SAMPLES / "by_hand.csv").read_bytes(),
        (SAMPLES / "paper_example.txt").read_bytes(),
        (FIXTURES / "scenario_v1.json").read_bytes(),
        (FIXTURES / "scenario_v2.json").read_bytes(),
        (FIXTURES / "mixed.csv").read_bytes(),
        to_traffic_file(DAY, ".xlsx"),
        b"date;eta;latest;type;runways;cost\n"
        b"13/03/26;0930;1000;A320;1 2;1,5\n14/03/26;0945;1100;B77W;;2\n",
        b"eta,wake,earliest\n2026-03-04T23:30+01:00,M,4 Mar 2026 11:20 PM\n"
        b"2026-03-04T23:40Z,H,0.97\n",
    ),
    "plan": (
        lambda data: parse_plan(data, DAY).landings(read_airport("close")),
        b"id,runway,runway_name,time\nHEAVY,1,27L,09:00\nLIGHT,27R,,09:01\n",
        *(export(PLAN, None, "day", suffix) for suffix in (".csv", ".json")),
        b'<table id="landings"><tr><th>id<th>time<tr><td>HEAVY<td>09:00</table>',
    ),
    "separation": (parse_separation, b",H,M\nH,96,157\nM,60,69\n", b"0;1,5\n2;0\n"),
    "airport": (parse_airport, *[(FIXTURES / "airport_v1.toml").read_bytes()] * 3),
    "study": (parse_study, (FIXTURES / "study_v1.jsonl").read_bytes()),
}


def mangled(data, rng):
    if rng.random() < 0.05:
        return rng.randbytes(rng.randint(0, 60))
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(data))
        splinter = rng.choice([*SPLINTERS, data[at // 2 : at // 2 + 12]])
        data = data[:at] + splinter + data[at + rng.choice([0, 1, 1, 2, 5, 30, 10**6]) :]
    return data


@pytest.mark.parametrize("name", READERS)
def test_mangled_files(name):
    reader, *originals = READERS[name]
    outcomes = set()
    for seed in seeds(200 * len(originals)):
        data = mangled(originals[seed % len(originals)], random.Random(seed))
        outcome = "refused"
        with contextlib.suppress(InputError):
            reader(data)
            outcome = "read"
        outcomes.add(outcome)
    assert outcomes == {"read", "refused"}
