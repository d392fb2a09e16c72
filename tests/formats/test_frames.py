import pandas as pd
import pytest

from alp_core import InputError, read, solve
from tests.cases import FIXTURES, SAMPLES, sample, ten_apart


@pytest.mark.parametrize("path", [*SAMPLES.glob("*.csv"), FIXTURES / "three_decimals.csv"])
def test_a_frame_reads_as_its_file_does(path):
    assert read(pd.read_csv(path)) == read(path)


@pytest.mark.parametrize(
    "convert",
    [
        pd.to_timedelta,
        lambda times: pd.to_datetime("2026-03-04 " + times),
        lambda times: pd.to_datetime("2026-03-04 " + times).dt.tz_localize("Europe/Paris"),
        lambda times: pd.to_datetime("2026-03-04 " + times).dt.time,
    ],
    ids=["durations", "dates", "zoned", "times of day"],
)
def test_typed_times_and_a_named_index(convert):
    frame = pd.read_csv(SAMPLES / "morning_peak.csv").set_index("id")
    times = ["earliest", "target", "latest", "appearance"]
    frame[times] = frame[times].apply(convert)
    assert read(frame) == sample("morning_peak")


def test_options_missing_cells_lists_and_short_floats():
    frame = pd.DataFrame(
        {
            "name": ["A", "B"],
            "due": [100, 110],
            "wake": pd.Categorical(["H", "L"]),
            "late_cost": pd.array([0.1, 1.234], dtype="float32"),
            "runways": [[1, 2], None],
        }
    )
    flights = read(frame, columns={"id": "name", "target": "due"}, times="seconds").flights
    assert [(f.id, f.target, f.late_cost, f.runways) for f in flights] == [
        ("A", 100, 0.1, (1, 2)),
        ("B", 110, 1.234, None),
    ]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (pd.DataFrame(), "is empty"),
        (pd.DataFrame({"eta": ["10:00", "soon"], "wake": "M"}), "Row 2, column eta"),
        (pd.DataFrame({"eta": range(20_001)}), "more than 20,000 rows"),
        ([{"eta": 1}], "a path or a DataFrame, not list"),
    ],
)
def test_a_bad_frame_names_its_cause(source, words):
    with pytest.raises(InputError, match=words):
        read(source)


def test_a_result_as_a_frame():
    frame = solve(sample("by_hand")).to_frame()
    assert frame[["id", "runway", "deviation", "cost"]].to_numpy().tolist() == [
        ["LIGHT", 1, 0, 0],
        ["MEDIUM", 1, 68, 68],
        ["HEAVY", 1, 160, 160],
    ]
    nothing = solve(ten_apart((0, 0, 0), (0, 0, 0))).to_frame()
    assert nothing.empty
    assert nothing.dtypes.equals(frame.dtypes)
