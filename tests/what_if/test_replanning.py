"""Runways, layouts and horizons, judged under FCFS, live replanning and perfect foresight."""

from dataclasses import replace

import pytest

from alp_core import replay, solve
from alp_core.formats.stored.airport_file import read_airport
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.airport import Airport, Runway, like_runways
from alp_core.problem.live import Action, LiveSetup
from alp_core.problem.rules import Pin, Rules
from alp_core.problem.scenario import Scenario
from alp_core.problem.settings import Settings
from alp_core.reports.replanning_section import replanning_section
from alp_core.what_if.replanning.candidates import on_counts, on_horizons, on_layouts
from alp_core.what_if.replanning.horizon_words import lines_of
from alp_core.what_if.replanning.judging import Brief, _under_one_ceiling, compare
from alp_core.what_if.replanning.record import Comparison, DayOutcome, Figures, Row
from tests.cases import apart, sample

# Flight 2 is due 1 after flight 1 and ten times as dear. FCFS costs 90, and swapping them 11.
PAIR = apart(10, (100, 100, 200, 1, 1), (101, 101, 200, 10, 10))
AS_TIMETABLED, UNCERTAIN = Uncertainty(), Uncertainty(120, 30, runs=3, seed=5)


def question(instance=PAIR, rules=None, **live):
    return Scenario("day", instance, rules or Rules(), Settings(), live=LiveSetup(**live))


def by_count(asked, counts=(1, 2), uncertainty=AS_TIMETABLED, **options):
    return compare(
        Brief("runways", on_counts(asked, counts, asked.rules), uncertainty, 60), **options
    )


def by_horizon(asked, horizon, freeze):
    return compare(Brief("horizon", on_horizons(asked, horizon, freeze), AS_TIMETABLED, 60))


def made_up(*rows, own=1, **uncertainty):
    """Each row is a list of days, and each day the costs of the three ways."""

    def day(costs):
        ways = zip(("fcfs", "live", "foresight"), costs, strict=True)
        return DayOutcome({way: Figures(cost, 0, 0, False) for way, cost in ways}, True)

    tried = (
        Row(n, None, 50, 10, n == own, tuple(map(day, days))) for n, days in enumerate(rows, 1)
    )
    return Comparison("runways", Uncertainty(1, runs=len(rows[0]), **uncertainty), tuple(tried))


def said(comparison, asked=None):
    return replanning_section(comparison, asked or question())


def test_every_count_gets_the_days_and_figures_that_replay_gives():
    day = sample("weak_bounds")
    comparison = by_count(question(day, freeze=300, stability=2), uncertainty=UNCERTAIN)
    assert comparison.complete and comparison.share == 1
    for row in comparison.rows:
        options = {"freeze": 300, "stability": 2, "foresight_limit": 60} | vars(UNCERTAIN)
        expected = replay(day, row.runways, **options).over_days
        for way, key in (("fcfs", "fcfs_cost"), ("live", "cost"), ("foresight", "foresight_cost")):
            assert vars(row.spread(way)) == pytest.approx(vars(expected[key]))
        assert vars(row.saving("live")) == pytest.approx(vars(expected["saving"]))
    assert len(set(comparison.rows[0].values("live"))) == 3


@pytest.mark.parametrize(
    ("horizon", "cost", "delays", "sentence"),
    [
        (50, 11, (5.5, 11), "That is all of the 79.00 that perfect foresight would save."),
        (20, 90, (4.5, 9), "saves nothing against FCFS in target order (90.00). Perfect foresight"),
    ],
)
def test_a_flight_that_is_frozen_cannot_make_way(horizon, cost, delays, sentence):
    asked = question(horizon=horizon, freeze=30, stability=0)
    comparison = by_count(asked, uncertainty=Uncertainty(runs=9))
    (day,) = comparison.rows[0].days  # with nothing uncertain, one is enough
    assert day.plans["live"] == Figures(cost, *delays, False)
    assert (day.plans["fcfs"].cost, day.plans["foresight"].cost) == (90, 11)
    answer = said(comparison, asked).sentences
    assert answer.startswith(f"With live replanning, having 2 runways saves {cost}.00 a day")
    assert sentence in answer


def test_the_users_actions_play_no_part():
    around = (Action(95, "go-around", "1", length=50),)
    assert by_count(question(actions=around)) == by_count(question())


def test_savings_are_paired_by_day_and_follow_the_users_runways():
    one, two = [(100, 60, 20), (1_100, 1_058, 1_020)], [(30, 10, 0), (1_030, 1_008, 1_000)]
    comparison = made_up(one, two, two)
    section = said(comparison)
    assert section.sentences == (
        "With live replanning, having 2 runways saves 50.00 a day against 1 runway. The same step "
        "saves 70.00 under FCFS and 20.00 with perfect foresight.\nOn 1 runway, replanning saves "
        "41.00 ± 12.71 a day against FCFS in target order (600.00). That is 51% of the 80.00 that "
        "perfect foresight would save."
    )
    assert section.table[1]["Cost, 90th pct."] == "1,058.00"
    for runways in (2, 3):
        answer = said(made_up(one, two, two, own=runways)).sentences
        assert f"3 runways saves nothing against 2 runways.\nOn {runways} runways," in answer


def test_a_loss_and_a_doubt_are_called_so():
    answer = said(made_up([(10, 11, 5), (10, 19, 5)], eta_error=1)).sentences
    assert "costs 5.00 ± 50.82 a day more than FCFS in target order (10.00), but it" in answer
    assert answer.endswith("would save 5.00. FCFS is spared the wrong estimates.")


def test_unproven_foresight_is_said_in_answer_chart_table_and_notes():
    comparison = made_up([(100, 60, 20)])
    (row,) = comparison.tried
    row = replace(row, days=(replace(row.days[0], foresight_proven=False),))
    section = said(replace(comparison, tried=(row,)))
    assert "perfect foresight (not proven best) would save" in section.sentences
    assert section.table[2]["Plan"] == "1 runway, Perfect foresight (unproven)"
    assert "20.00 (unproven)" in section.figures[0].to_json()
    assert section.notes[0].startswith("Foresight is not proven best for 1 day on 1 runway.")


def test_overruns_are_said():
    asked = question(apart(10, (100, 100, 200), (101, 101, 105)), horizon=20, freeze=30)
    section = said(by_count(asked), asked)
    assert section.sentences.endswith("On 1 runway: FCFS on 1 day and replanning on 1 day.")
    assert "foresight is no ceiling here" in section.sentences
    assert [each["Plan"].endswith("(overran)") for each in section.table[:4]] == [1, 1, 0, 0]


def test_a_count_that_cannot_keep_a_pin_says_why_and_the_others_go_on():
    asked = question(rules=Rules(2, pins=(Pin("1", runway=2),)))
    section = said(by_count(asked), asked)
    assert section.notes[0] == "On 1 runway, there is no plan. Flight 1 is pinned to runway 2."
    assert [each["Cost"] for each in section.table] == [None] * 3 + ["0.00"] * 3
    assert section.sentences.startswith("On 2 runways, replanning saves nothing")
    assert said(by_count(asked, [1]), asked).sentences.startswith("Replanning has no plan on any")


@pytest.mark.parametrize(("own", "replayed"), [(1, True), (2, False)])
def test_runways_that_cannot_take_the_traffic_are_replayed_only_if_they_are_yours(own, replayed):
    asked = question(apart(10, (100, 100, 102), (101, 101, 105)), Rules(own))
    comparison = by_count(asked)
    assert comparison.rows[0].overruns("live") == replayed
    assert ("does not fit, so it was not replayed" in said(comparison).notes[0]) is not replayed
    assert comparison.rows[1].values("live") == [0]


def test_like_runways_count_as_the_shipped_layout_that_is_like_them():
    layouts = {name: read_airport(name) for name in ("single", "close", "independent")}
    tried = on_layouts(question(), layouts, Rules(2))
    assert [each.own for each in tried] == [False, False, True]


def test_layouts_are_set_against_the_users_own():
    asked, own = question(), Airport((Runway("09"),))
    rules = Rules(airport=own)
    layouts = {"<b>Two": like_runways(2), "One": like_runways(1), "Mine": own}
    comparison = compare(Brief("layouts", on_layouts(asked, layouts, rules), AS_TIMETABLED, 60))
    section = said(comparison, asked)
    assert "<b>Two does best. It saves 11.00 a day against Mine." in section.sentences
    assert section.figures[0].layout.yaxis.ticktext[0] == "&lt;b&gt;Two"


@pytest.mark.parametrize(
    ("replays", "days", "words"),
    [(1, [1], "1 of the first day's 2 replays"), (5, [2, 2], "2 of 3 days")],
)
def test_a_stop_keeps_the_days_that_every_row_has(replays, days, words):
    reports = []

    def stop():
        return bool(reports) and sum(len(row.days) for row in reports[-1].tried) == replays

    comparison = by_count(question(), uncertainty=UNCERTAIN, stop=stop, report=reports.append)
    assert [len(row.days) for row in comparison.rows] == days
    assert said(comparison).sentences.endswith(f"This rests on only {words}.")
    shares = [each.share for each in reports]
    assert shares == sorted(shares) and shares[-1] == replays / 6


def test_the_curve_rises_to_foresight_once_the_horizon_passes_the_freeze():
    asked = question(horizon=20, freeze=30, stability=0)
    comparison = by_horizon(asked, 80, 30)
    section = said(comparison, asked)
    traces = {trace.name: (trace.x, trace.y) for trace in section.figures[0].data}
    assert traces["Freeze 30"] == ((10, 20, 30, 40, 60, 80), (0, 0, 0, 79, 79, 79))
    assert traces["Freeze 15"][1] == (0, 79, 79, 79, 79, 79)
    assert traces["No freeze"][1] == (79,) * 6
    assert traces["Perfect foresight"][1] == (90 - solve(PAIR).cost,) * 2
    assert traces["As things are"] == ((20,), (0,))
    assert "40 time units saves 79.00, and the longer ones tried add nothing" in section.sentences
    assert not any("set those times aside" in note for note in section.notes)


def test_the_curve_sets_a_files_appearance_times_aside_and_says_so():
    late = tuple(replace(flight, appearance=flight.target - 5) for flight in PAIR.flights)
    asked = question(replace(PAIR, flights=late), freeze=30, stability=0)
    comparison = by_horizon(asked, 80, 30)
    now = comparison.rows[0]
    assert (now.horizon, now.saving("live").mean) == (5, 0)
    assert lines_of(comparison)[30][-1].saving("live").mean == 79
    assert said(comparison, asked).notes[0].startswith("This traffic says when its flights appear")


def test_a_horizon_too_short_for_a_pin_is_a_gap_in_the_curve():
    asked = question(apart(10, (70, 100, 200)), Rules(pins=(Pin("1", time=85),)), freeze=0)
    section = said(by_horizon(asked, 80, 0), asked)
    assert [list(each.values())[1] is None for each in section.table] == [True] + [False] * 5
    assert "With a horizon of 10 and a freeze of 0, there is no plan. A replay" in section.notes[1]


def test_unproven_foresight_is_never_below_the_curve():
    rows = made_up([(100, 60, 50)], [(100, 40, 50)]).tried
    rows = [replace(row, days=(replace(row.days[0], foresight_proven=False),)) for row in rows]
    assert [row.values("foresight") for row in _under_one_ceiling(rows)] == [[40], [40]]
