import pytest

from alp_core.problem.clock import duration, exact_duration


@pytest.mark.parametrize(
    ("length", "rounded", "exact"),
    [
        (0, "0 s", "0 s"),
        (-0.4, "0 s", "−0.4 s"),
        (59.6, "1 min", "59.6 s"),
        (78, "1 min 18 s", "1 min 18 s"),
        (-120.25, "−2 min", "−2 min 0.25 s"),
        (3_600, "1 h", "1 h"),
        (12_652, "3 h 30 min 52 s", "3 h 30 min 52 s"),
    ],
)
def test_durations_have_one_notation(length, rounded, exact):
    assert (duration(length, True), exact_duration(length, True)) == (rounded, exact)


def test_plain_numbers_stay_plain():
    assert (duration(78.26, False), exact_duration(78.26, False)) == ("78.3", "78.26")
