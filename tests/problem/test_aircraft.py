import pytest

from alp_core.problem.aircraft.iata import TYPE_OF_IATA
from alp_core.problem.aircraft.names import known_type
from alp_core.problem.aircraft.types import DESIGNATORS, TYPES
from alp_core.problem.fleet import LISTED_TYPES, listed_type

NAMES = {
    "A320": "320|320.0|a320|Airbus A320-214|A-320|Airbus 320|A320 (D-AIZA)|Airbus A320 (sharklets)",
    "A20N": "32N|A32N|A320neo|Airbus A320-251N|A320-200neo|A20N (X-ABCD)|A320 Neo|A320-NEO",
    "A21N": "32Q|A321neo|Airbus A321-271NX|A321LR|A321-XLR",
    "A321": "A321-231|Airbus A321-200 Passenger",
    "BCS1": "221|Airbus A220-100|CS100",
    "BCS3": "Airbus A220-300|Bombardier CS300",
    "A306": "A300-600F|Airbus A300F4-622R|A300B4-605R",
    "A339": "A330-900neo|A330neo|Airbus A330-941",
    "A333": "333|Airbus A330-343|A330-300",
    "A35K": "351|A350-1000|Airbus A350-1041",
    "A388": "388|Airbus A380-800|A380-861|J/A388/L",
    "B738": "73H|B73H|Boeing 737-800|B737-8AS|737-86N|B738/M|B738/L|737-800 (winglets)|B737-800WL"
    "|Boeing 737-8K5(WL)|BOEING 737-800 Winglets|Boeing 737NG 8AS/W|B738/M-SDE2E3/LB1|Boeing B738",
    "B38M": "7M8|737 MAX 8|Boeing 737-8 MAX|B737-8|737MAX8|Boeing 737-8200|737 MAX 8-200",
    "B39M": "Boeing 737 MAX 9|737-9",
    "B3XM": "737 MAX 10",
    "B737": "73G|Boeing 737-700|737-7H4",
    "B739": "Boeing 737-900ER|737-924ER",
    "B734": "Boeing 737-400F|737-4Q8(SF)",
    "B712": "717|Boeing 717-200",
    "B744": "H/B744/L|Boeing 747-400F|747-4R7F",
    "B748": "Boeing 747-8|747-8F|747-830",
    "B752": "Boeing 757-200|757-2Q8",
    "B763": "Boeing 767-300ER|767-34AF",
    "B77W": "77W|Boeing 777-300ER|777-3DZ(ER)|777-36NER|777-300 ER",
    "B77L": "77F|Boeing 777F|777-200LR|Boeing 777-FDZ",
    "B772": "777-200ER",
    "B789": "Boeing 787-9 Dreamliner|B787-9",
    "B78X": "781|787-10",
    "B777": "B777|Boeing 777|777",
    "MD11": "McDonnell Douglas MD-11F|M1F",
    "E190": "E90|Embraer 190|ERJ-190AR|Embraer E190LR|ERJ 190-100 IGW",
    "E195": "Embraer ERJ-190-200LR|EMB-195",
    "E75L": "ERJ-175LR|Embraer 175|ERJ 170-200 LR",
    "E295": "Embraer E195-E2|E195E2",
    "E290": "Embraer 190-E2",
    "E145": "ER4|Embraer ERJ-145|EMB-145XR",
    "CRJ9": "CR9|CRJ-900|Bombardier CRJ900LR|Canadair Regional Jet 900|CL-600-2D24",
    "CRJX": "CRJ-1000",
    "DH8D": "DH4|Dash 8 Q400|Q400|De Havilland Canada DHC-8-402|Dash 8-400",
    "DHC6": "DHC-6 Twin Otter",
    "AT76": "ATR 72-600|ATR72-600",
    "AT72": "AT7|ATR 72|ATR-72-212A",
    "F100": "Fokker 100|100",
    "C680": "Cessna 680 Citation Sovereign",
    "C56X": "Cessna 560XL Citation XLS",
    "C25B": "Cessna 525B Citation CJ3",
    "C172": "Cessna 172|Cessna 172S Skyhawk|C-172",
    "C208": "Cessna 208B Grand Caravan",
    "E55P": "Embraer Phenom 300|EMB-505",
    "GLF6": "Gulfstream G650ER|G650",
    "GLF5": "Gulfstream G550|Gulfstream G-V",
    "GLEX": "Bombardier Global 6000",
    "CL35": "Bombardier Challenger 350",
    "FA7X": "Dassault Falcon 7X",
    "B350": "Beechcraft King Air 350",
    "PC12": "Pilatus PC-12/47E|PC-12 NGX",
    "C919": "COMAC C919",
    "F16": "2/F16|2F16/M",
}


@pytest.mark.parametrize("designator", NAMES)
def test_names_of_a_type(designator):
    names = NAMES[designator].split("|")
    found = {name: getattr(known_type(name), "designator", None) for name in names}
    assert found == dict.fromkeys(names, designator)


@pytest.mark.parametrize(
    "name",
    [
        *("", "ZZZZ", "Boeing", "Airbus", "Cessna Citation", "CNA", "CNJ", "BEC", "BUS", "D11"),
        *("A32", "C1720", "N737AB", "N320AA", "D-AIZA", "G-EZAB", "BA 737", "LH320", "AA7378"),
        *("EI 175", "7378", "QX7471", "12:30", "Gate 100"),
    ],
)
def test_a_name_that_could_be_anything_is_unknown(name):
    assert known_type(name) is None


def test_a_family_has_only_the_category_that_its_members_share():
    assert known_type("Boeing 737")[1:3] == ("M", None)
    assert known_type("A330")[1:3] == ("H", "B")


def test_every_iata_code_has_a_type_and_hides_none():
    assert set(TYPE_OF_IATA.values()) <= TYPES.keys()
    assert not TYPE_OF_IATA.keys() & TYPES.keys()


def test_categories_fit_the_weights():
    limits = {"J": (500, 700), "H": (136, 700), "M": (7.01, 136), "L": (0, 7)}
    limits |= {"A": (400, 700), "B": (200, 450), "C": (100, 300), "D": (50, 103), "E": (15, 70)}
    limits |= {"F": (0, 15), None: (15, 100)}
    for each in TYPES.values():
        for category in (each.icao, each.recat):
            assert limits[category][0] <= each.tonnes <= limits[category][1], each


def test_every_type_has_a_curve_of_its_size():
    assert [listed_type(name, None) for name in LISTED_TYPES] == list(LISTED_TYPES)
    for name, each in TYPES.items():
        size = LISTED_TYPES[listed_type(name, "L")].size
        assert (size == "wide-body") == (each.icao in "JH")
        assert size == "regional" or each.tonnes > 50
    assert listed_type("Boeing 737-8AS", "H") == "B738"


def test_our_types_agree_with_the_published_list(data):
    rows = (line.split(";") for line in (data / "wake" / "RECAT_ACTYPE.csv").read_text().split())
    published = {designator: (icao, recat) for designator, icao, recat in rows}
    ours = {name: known[1:3] for name in published if (known := known_type(name))}
    assert len(ours.keys() & DESIGNATORS.keys()) > 350
    assert {name for name in ours if ours[name] != published[name]} == {
        "A225",  # the list's S is no RECAT-EU category
        "BCS1",  # its span is 35 m, as the BCS3's
        *("E545", "E550", "G280"),  # over 15 t
        *("E55P", "A189"),  # over 7 t
        "EC75",  # under 15 t
        "D228",  # under 7 t
    }
