import re

import pytest

from alp_core import Airport, Dependency, InputError, Runway, read, read_airport
from alp_core.formats.stored.airport_file import LAYOUTS, parse_airport, to_airport_toml
from tests.airports import airport_case
from tests.cases import AWKWARD_NAMES, FIXTURES

VERSION_1 = (FIXTURES / "airport_v1.toml").read_text()
THREE = Airport(
    (Runway("27L", "arrivals", ("J", "H")), Runway("27R"), Runway("09", "departures")),
    (Dependency(("27L", "27R"), 40.5, 0, 60, "wake"),),
    name="Three runways",
    buffer=5,
    rate=40,
)


def test_version_1_opens_whole_and_is_what_is_written():
    assert read_airport(FIXTURES / "airport_v1.toml") == THREE
    assert to_airport_toml(THREE).decode() == VERSION_1


def test_any_airport_comes_back_equal():
    names = (*AWKWARD_NAMES, 'a "b" \\ c', "“Süd”", "line\nbreak\x7f", "北 🛬")
    airports = [
        Airport(tuple(map(Runway, names)), (Dependency(names[3:5], 1e-7),), name=names[4]),
        *map(read_airport, LAYOUTS),
        *(airport_case(seed)[1].layout for seed in range(30)),
    ]
    assert [parse_airport(to_airport_toml(airport)) for airport in airports] == airports


@pytest.mark.parametrize(
    "data",
    [
        VERSION_1.replace("\n", "\r\n").encode("utf-8-sig"),
        VERSION_1.encode("utf-16"),
        re.sub(r'"(.*?)"', r"“\1”", VERSION_1).encode("cp1252"),
        re.sub(r'"(.*?)"', r"„\1“", VERSION_1).replace(" = ", "\xa0= ").encode(),
        VERSION_1.replace('"arrivals"', '"Arrival"').replace('"wake"', '"Wake"').encode(),
        re.sub(r"= ([\d.]+)", r'= "\1"', VERSION_1)
        .replace("[[dependency]]", "[dependency]")
        .encode(),
        VERSION_1.split("\n", 2)[2].encode(),
    ],
    ids=["bom", "utf-16", "curly", "german", "case", "loose", "no format"],
)
def test_a_file_as_people_save_it(data):
    assert parse_airport(data) == THREE


def test_an_encoding_that_would_be_a_guess_is_refused():
    with pytest.raises(InputError, match="Save it as UTF-8"):
        parse_airport(VERSION_1.replace("Three runways", "Три полосы").encode("cp1251"))


def test_a_name_may_be_a_bare_number():
    text = "[[runway]]\nname = 14\n[[runway]]\nname = 28\n[[dependency]]\nrunways = [14, 28]"
    assert parse_airport(text.encode()).dependencies[0].runways == ("14", "28")


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("not_for", "notfor", "Runway 27L has an unknown key, 'notfor'. Did you mean not_for?"),
        ("arrival_arrival", "arival_arrival", "27L and 27R has an unknown key, 'arival_arrival'"),
        ("[[dependency]]", "[[dependencies]]", "'dependencies'. Did you mean dependency?"),
        ('use = "mixed"', "rate = 30", "It belongs at the top of the file"),
        ('name = "27R"', 'name = "27l"', "The runway name 27L is repeated"),
        ('"27L", "27R"', '"27L", "27C"', "names runway 27C, but the airport has 27L, 27R, 09"),
        ('name = "27R"', "", "[[runway]] number 2 has no name"),
        ('runways = ["27L", "27R"]', "", "[[dependency]] number 1 names no runways"),
        ('name = "27R"', "name = 27R", "That line is 'name = 27R'. Text stands in quotes"),
        ('name = "09"', "name = 09", "That line is 'name = 09'. Text stands in quotes"),
        ('name = "27R"', "name = true", "its name must be text"),
        ('"mixed"', '"both"', "mixed, arrivals or departures, not 'both'"),
        ('["J", "H"]', "[[1]]", "Runway 27L: not_for must be text"),
        ("= 60", "= -1", "departure_arrival between runways 27L and 27R must be"),
        ("= 60", "= nan", "departure_arrival between runways 27L and 27R must be"),
        ("buffer = 5", 'buffer = "much"', "The buffer must be"),
        ("rate = 40", "rate = 0", "The landing rate must be"),
        ("version = 1", "version = 2", "format version 2, and this release reads version 1"),
        ("alp-airport", "alp-study", "its format is 'alp-study'"),
        (VERSION_1, "", "has no runway"),
        (VERSION_1, 'runway = ["27L"]', "each runway is a table under [[runway]]"),
        (VERSION_1, "a = " + "[" * 5_000, "nested too deeply"),
        (VERSION_1, "#" * 2**21, "larger than the limit of 1 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named_with_its_place(right, wrong, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        parse_airport(VERSION_1.replace(right, wrong).encode())


def test_a_name_that_is_no_layout_and_an_airport_given_as_traffic():
    with pytest.raises(InputError, match=r"neither a file nor a layout.*Did you mean staggered"):
        read_airport("stagered")
    with pytest.raises(InputError, match="Give it as the airport"):
        read(FIXTURES / "airport_v1.toml")


def test_the_published_airports(data):
    fra, lhr, parallel = map(read_airport, sorted((data / "mixed" / "airports").glob("*.toml")))
    assert fra.runways[2:] == (Runway("3", "arrivals", ("H",)), Runway("4", "departures"))
    assert fra.dependencies[0].gaps == ("wake", 0, 60, "wake")
    assert [runway.use for runway in lhr.runways] == ["mixed", "arrivals"]
    assert parallel.dependencies == (Dependency(("1", "2"), 40),)
