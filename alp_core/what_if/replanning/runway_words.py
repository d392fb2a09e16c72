"""Counts or layouts under the three ways: the answer, and its table."""

from collections.abc import Sequence
from statistics import fmean

from alp_core.analysis.wording import counted
from alp_core.what_if.replanning.record import WAYS, Comparison, Row, Way, difference
from alp_core.what_if.replanning.wording import NOTHING, Units, handicap, its_price, what_can_be_had


def runways_answer(comparison: Comparison, units: Units) -> str:
    if not (rows := [row for row in comparison.rows if row.spread("live")]):
        so_far = " so far" * (len(comparison.rows) < len(comparison.tried))
        return f"Replanning has no plan on any runways tried{so_far}. The notes below say why."
    own = next((row for row in comparison.tried if row.own), comparison.tried[-1])
    by_count = comparison.subject == "runways"
    base = min(rows, key=lambda row: (not row.own, by_count * abs(row.runways - own.runways)))
    choose = _another_runway if by_count else _cheapest_layout
    choice = choose(rows, base, units)
    had = f"On {base.label}, {what_can_be_had(base, units)}"
    why = handicap(base, comparison.uncertainty)
    had = " ".join(filter(None, (had, why, its_price(base, units))))
    return "\n".join(filter(None, (choice, had)))


def _another_runway(rows: Sequence[Row], base: Row, units: Units) -> str:
    by_count = {row.runways: row for row in rows}
    for fewer in (base.runways, base.runways - 1):
        if {fewer, fewer + 1} <= by_count.keys():
            step = _step(by_count[fewer], by_count[fewer + 1], units)
            return f"With live replanning, having {counted(fewer + 1, 'runway')} {step}"
    return ""


def _cheapest_layout(rows: Sequence[Row], base: Row, units: Units) -> str:
    if len(rows) < 2:
        return ""
    # A layout is not cheaper for landing flights too late.
    best = min(rows, key=lambda row: (row.overruns("live"), round(_live_cost(row), 2)))
    if best.overruns("live") == base.overruns("live") and (
        _live_cost(base) - _live_cost(best) < NOTHING
    ):
        return f"With live replanning, no layout tried does better than {base.label}."
    return f"With live replanning, {best.label} does best. It {_step(base, best, units)}"


def _live_cost(row: Row) -> float:
    return fmean(row.values("live") or ())


def _step(before: Row, after: Row, units: Units) -> str:
    """What going from one row to another saves live, and what the other ways make of it."""
    saved = {way: difference(before.values(way), after.values(way)) for way in WAYS}
    assert saved["live"] is not None
    views: dict[Way, str] = {"fcfs": "under FCFS", "foresight": "with perfect foresight"}
    others = {view: each.mean for way, view in views.items() if (each := saved[way]) is not None}
    sentence = f"{units.saves(saved['live'], before.label)}."
    if all(abs(mean - saved["live"].mean) < NOTHING for mean in others.values()):
        return sentence
    figures = " and ".join(f"{units.money(mean)} {view}" for view, mean in others.items())
    return f"{sentence} The same step saves {figures}."


def runways_table(comparison: Comparison, units: Units) -> list[dict[str, str | None]]:
    return [_cells(row, way, units) for row in comparison.rows for way in WAYS]


def _cells(row: Row, way: Way, units: Units) -> dict[str, str | None]:
    def spread(figure: str, title: str) -> dict[str, str | None]:
        each = row.spread(way, figure)
        cells = {title: units.mean(each, figure) if each else None}
        if len(row.days) > 1:
            cells[f"{title}, 90th pct."] = units.shown(each.p90, figure) if each else None
        return cells

    saving, worst = None if way == "fcfs" else row.saving(way), row.spread(way, "worst_delay")
    return {
        "Plan": f"{row.label}, {WAYS[way]}{doubts(row, way)}",
        **spread("cost", "Cost"),
        "Saves against FCFS": units.mean(saving) if saving else None,
        **spread("mean_delay", "Mean delay"),
        "Worst delay": units.time(worst.mean) if worst else None,
    }


def doubts(row: Row, way: Way) -> str:
    if row.overruns(way):
        return " (overran)"
    return " (unproven)" * (way == "foresight" and bool(row.unproven_days))
