import pytest

from alp_core import Closure, InputError, Pin
from alp_core.formats.traffic.reader import parse_traffic
from alp_core.formats.typed_rules import parse_closure, parse_numbers, parse_pin
from tests.cases import ten_apart

EVENING = parse_traffic(b"id,eta,wake\nA=1,22:00,M\nB,00:30,M\n").instance
PLAIN = ten_apart((-50, 0, 5_000))


@pytest.mark.parametrize(
    ("text", "instance", "closure"),
    [
        ("2:22:10-22:40", EVENING, Closure("2", 79_800, 81_600)),
        ("1:23:50-00:20", EVENING, Closure("1", 85_800, 87_600)),
        ("1:0010-0020", EVENING, Closure("1", 87_000, 87_600)),
        ("1:79800-81600", EVENING, Closure("1", 79_800, 81_600)),
        ("1:1000-1040", PLAIN, Closure("1", 1_000, 1_040)),
        ("1:-20--5.5", PLAIN, Closure("1", -20, -5.5)),
        ("27L:22:10-22:40:arrivals", EVENING, Closure("27L", 79_800, 81_600, "arrival")),
        ("09:10:10 PM-00:20 +1d: Departures", EVENING, Closure("09", 79_800, 87_600, "departure")),
        ("North-west:5-9:take-offs", PLAIN, Closure("North-west", 5, 9, "departure")),
    ],
)
def test_closures(text, instance, closure):
    assert parse_closure(text, instance) == closure


def test_pins_may_give_either_half():
    assert parse_pin("B=2@00:31:30", EVENING) == Pin("B", "2", 88_290)
    assert parse_pin("A=1=2", EVENING) == Pin("A=1", "2")
    assert parse_pin("B= 27L @00:31:30", EVENING) == Pin("B", "27L", 88_290)
    assert parse_pin("1=@-7", PLAIN) == Pin("1", None, -7)


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse_closure, "1:22:40-22:10"),
        (parse_closure, "soon"),
        (parse_closure, "1:22:10-22:40:cargo"),
        (parse_pin, "B="),
        (parse_pin, "B=1@noon"),
    ],
)
def test_nonsense_is_refused(parse, text):
    with pytest.raises(InputError):
        parse(text, EVENING)


def test_lists_of_numbers():
    assert parse_numbers("1-3, 7, 20-30:5") == [1, 2, 3, 7, 20, 25, 30]
    with pytest.raises(InputError):
        parse_numbers("5-1")
