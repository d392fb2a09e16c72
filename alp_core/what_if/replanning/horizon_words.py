"""The saving against planning horizon and freeze: the answer, and its table."""

from collections.abc import Sequence

from alp_core.problem.scenario import Scenario
from alp_core.what_if.replanning.candidates import own_appearances
from alp_core.what_if.replanning.record import Comparison, Row
from alp_core.what_if.replanning.wording import NOTHING, Units, handicap, what_can_be_had

_ENOUGH = 0.95  # of the best saving with that freeze


def lines_of(comparison: Comparison) -> dict[float, list[Row]]:
    """By rising freeze, the rows of the grid."""
    grid = [row for row in comparison.rows if not row.own]
    freezes = sorted({row.freeze for row in grid})
    return {freeze: [row for row in grid if row.freeze == freeze] for freeze in freezes}


def freeze_name(freeze: float, units: Units) -> str:
    return f"Freeze {units.time(freeze)}" if freeze else "No freeze"


def horizon_answer(comparison: Comparison, units: Units) -> str:
    now, lines = comparison.rows[0], lines_of(comparison)
    sentences = []
    if len(comparison.rows) == len(comparison.tried):
        own, free = _savings(lines[now.freeze]), _savings(lines[0])
        if own and max(own.values()) >= NOTHING:
            sentences.append(_enough(own, now.freeze, units))
        if now.freeze and own and free and max(free.values()) >= NOTHING:
            gain = max(free.values()) - max(own.values())
            more = f"{units.money(gain)} more" if gain >= NOTHING else "no more"
            sentences.append(f"With no freeze, the best horizon would save {more}.")
    had = f"As things are, {what_can_be_had(now, units)}"
    had = f"{had} {handicap(now, comparison.uncertainty)}".strip()
    return "\n".join(filter(None, (had, " ".join(sentences))))


def _savings(line: Sequence[Row]) -> dict[float, float]:
    return {row.horizon: saving.mean for row in line if (saving := row.saving("live"))}


def _enough(savings: dict[float, float], freeze: float, units: Units) -> str:
    best = max(savings.values())
    horizon = min(horizon for horizon, saving in savings.items() if saving >= _ENOUGH * best)
    frozen = f"With this freeze of {units.time(freeze)}" if freeze else "With no freeze"
    saves = f"a horizon of {units.lasting(horizon)} saves {units.money(savings[horizon])}"
    if horizon == max(savings):
        return f"{frozen}, {saves}. It is the longest tried, and a longer one may save more."
    rest = best - savings[horizon]
    adds = f"at most {units.money(rest)}" if rest >= NOTHING else "nothing"
    return f"{frozen}, {saves}, and the longer ones tried add {adds}."


def horizon_table(comparison: Comparison, units: Units) -> list[dict[str, str | None]]:
    lines, cells = lines_of(comparison), {}
    for freeze, line in lines.items():
        for row in line:
            saving = row.saving("live")
            overran = " (overran)" * bool(row.overruns("live"))
            cells[row.horizon, freeze] = units.mean(saving) + overran if saving else None
    return [
        {"Horizon": units.time(horizon)}
        | {
            f"{freeze_name(freeze, units)}: saves against FCFS": cells.get((horizon, freeze))
            for freeze in lines
        }
        for horizon in sorted({horizon for horizon, _ in cells})
    ]


def appearance_note(asked: Scenario) -> str:
    """Empty if the horizon holds for every flight anyway."""
    if not (own := own_appearances(asked)):
        return ""
    whose = "its flights" if own == len(asked.instance) else f"{own:,} of its flights"
    return (
        f"This traffic says when {whose} appear. The lines set those times aside, so that every "
        "flight appears one horizon before its target. “As things are” keeps them, and stands at "
        "their median."
    )


def stability_note(asked: Scenario) -> str:
    return (
        f"With a stability of {asked.live.stability:g}, replanning is loath to change a time that "
        "it has given. So even a long horizon with no freeze may stay below foresight."
    ) * bool(asked.live.stability)
