"""The three ways of planning, as a section of the HTML report. The page shows the same parts."""

from dataclasses import replace

from alp_core.charts.replanning import saving_against_horizon, three_ways
from alp_core.problem.scenario import Scenario
from alp_core.reports.section import Section
from alp_core.what_if.replanning import wording
from alp_core.what_if.replanning.horizon_words import (
    appearance_note,
    horizon_answer,
    horizon_table,
    stability_note,
)
from alp_core.what_if.replanning.record import Comparison
from alp_core.what_if.replanning.runway_words import runways_answer, runways_table

_TITLES = {
    "runways": "What would another runway really save?",
    "layouts": "What would another layout really save?",
    "horizon": "How far ahead must we plan?",
}


def replanning_parts(comparison: Comparison, asked: Scenario) -> Section:
    """For a comparison with `rows`. The page says itself what overran, and how far it has come."""
    units, title = wording.Units(asked), _TITLES[comparison.subject]
    notes = list(wording.notes(comparison, asked))
    if comparison.subject == "horizon":
        return Section(
            title,
            horizon_answer(comparison, units),
            horizon_table(comparison, units),
            [saving_against_horizon(comparison, units)],
            list(filter(None, [appearance_note(asked), stability_note(asked), *notes])),
        )
    return Section(
        title,
        runways_answer(comparison, units),
        runways_table(comparison, units),
        [three_ways(comparison, figure, units) for figure in ("cost", "mean_delay")],
        notes,
    )


def replanning_section(comparison: Comparison, asked: Scenario) -> Section:
    parts = replanning_parts(comparison, asked)
    short = f"This rests on only {wording.how_far(comparison)}." * (not comparison.complete)
    said = filter(None, (parts.sentences, wording.overrun_warning(comparison, asked), short))
    return replace(parts, sentences=" ".join(said))
