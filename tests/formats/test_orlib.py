import pytest

from alp_core import InputError
from alp_core.formats.traffic.orlib import to_orlib
from alp_core.formats.traffic.reader import parse_traffic

TWO = "2 10\n1 5 10 20 1.5 2.5\n99999 3\n2 6 11 21 1 2\n4 99999\n"


def load(text, encoding="utf-8"):
    return parse_traffic(text.encode(encoding)).instance


def test_line_breaks_and_encodings_mean_nothing():
    instance = load(TWO)
    assert (
        instance.flights[0].late_cost,
        instance.gap_needed(0, 1),
        instance.gap_needed(1, 0),
    ) == (2.5, 3, 4)
    assert load(TWO.replace(" ", "\r\n\t"), "utf-16") == load(" ".join(TWO.split())) == instance
    assert load(to_orlib(instance)) == instance


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TWO[:-8], "ends too soon, at line 4: flight 2 of 2 has 6 of its 8 numbers"),
        (TWO.replace("11", "eleven"), "Line 4, in flight 2: 'eleven' is not a number"),
        (TWO.replace("21", "inf"), "Line 4, in flight 2: 'inf' is not a finite number"),
        (TWO + "7\n", "Line 6: '7' comes after the last of the 2 flights"),
        (TWO.replace("5 10 20", "15 10 20"), r"Flight 1: the earliest time \(15\) is after"),
        (TWO.replace("4 99999", "-4 99999"), "flight 1 behind flight 2 is -4"),
        ("2000000000 10\n", "announces 2,000,000,000 flights"),
        ("0 10\n", "whole number above 0"),
    ],
)
def test_a_bad_file_names_the_line_or_flight(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
