import pytest

from alp_core import Airport, Runway
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.problem.rules import Rules
from alp_ui.airport.overview import meaning
from alp_ui.traffic.overview import traffic_sentence


@pytest.mark.parametrize(
    ("targets", "said"),
    [
        ("09:00", "1 arrival, due at 09:00:00."),
        ("9000 100", "2 arrivals, due from 100 to 9000."),
        (
            "08:00 10:30 09:30 10:00 10:29",
            "5 arrivals, due from 08:00:00 to 10:30:00. The busiest hour has 3, from 09:30:00.",
        ),
    ],
)
def test_the_traffic_in_a_sentence(targets, said):
    instance = parse_traffic("\n".join(["target", *targets.split()]).encode()).instance
    assert traffic_sentence(instance) == said


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        (Rules(1), "1 runway, for all traffic."),
        (Rules(4), "4 runways, each for all traffic."),
        (
            Rules(2, airport=Airport((Runway("27L", "arrivals"), Runway("27R")))),
            "2 runways: 27L for landings only; 27R for all traffic.",
        ),
    ],
)
def test_the_runways_in_a_sentence(rules, said):
    assert meaning(rules, seconds=True, take_offs=False)[0] == said
