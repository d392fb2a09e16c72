"""Under the figures: the costs and the cap on delay to change, and all that was assumed."""

from itertools import groupby
from operator import itemgetter

import streamlit as st

from alp_core.analysis.assumptions import COST_LABELS
from alp_core.analysis.measures import measure
from alp_core.analysis.wording import CEILING
from alp_core.problem.clock import exact_duration
from alp_core.reports.summary import assumed, rival_of
from alp_ui.frame import rule_controls
from alp_ui.frame.widgets import bound, guarded, page_path, plain
from alp_ui.frame.workspace import Workspace
from alp_ui.plan.shown import Shown

STYLE = """
.st-key-terms { gap: 0 1.2rem !important; min-height: 2.3rem; }
.st-key-terms > :first-child { flex: 1 1 22rem; }
@media (max-width: 1150px) { .st-key-terms > :first-child { flex-basis: 100%; } }
.st-key-terms [data-testid="stCaptionContainer"] { margin: 0; }
.st-key-terms [data-testid="stCaptionContainer"] p { margin: 0; line-height: 1.2; }
.st-key-terms .st-key-what-ran[data-testid] { gap: 0; }
.st-key-what-ran div { margin-block: 0 !important; }
.st-key-what-ran a { margin: 0; padding: 0; background: none; }
.st-key-what-ran a * { font-size: 0.875rem; line-height: 1.2; white-space: normal; }
.st-key-terms button { min-height: 1.7rem; padding-block: 0; }
[data-testid="stPopoverBody"]:has(.st-key-assumed) { width: 42rem; max-width: 92vw; }
[data-testid="stPopoverBody"]:has(.st-key-cap, .st-key-costs) { width: 23rem; }
.st-key-assumed p { font-size: 0.93rem; margin-bottom: 0.6rem; }
"""
_COST_CAPTIONS = {
    "file": "The rates that came with the traffic, or else 1 for each second early or late.",
    "euro": "Large aircraft cost more, and each further minute more than the last. Times are taken "
    "as seconds.",
    "delay": "Every flight counts alike, and being early is free.",
}


def show(workspace: Workspace, shown: Shown) -> None:
    rules, clock = workspace.rules, workspace.instance.clock
    cap = "none" if rules.max_delay is None else exact_duration(rules.max_delay, clock)
    with st.popover(f"Costs: {COST_LABELS[rules.costs].lower()}", type="tertiary"):
        _costs(workspace)
    with st.popover(f"Cap on delay: {cap}", type="tertiary"), st.container(key="cap"):
        _cap(workspace, shown)
    with st.popover("What was assumed", type="tertiary"), st.container(key="assumed"):
        _assumptions(shown)


def _solve_with(workspace: Workspace, **rules: object) -> None:
    workspace.rule_book.change(**rules)
    workspace.solve()


def _costs(workspace: Workspace) -> None:
    def store(costs: str) -> None:
        _solve_with(workspace, costs=costs)

    control = bound(workspace, "costs-plan", workspace.rules.costs, store, COST_LABELS)
    with st.container(key="costs"):
        st.radio(
            "Plan again with", captions=[_COST_CAPTIONS[each] for each in COST_LABELS], **control
        )


def _cap(workspace: Workspace, shown: Shown) -> None:
    def store(cap: float | None) -> None:
        _solve_with(workspace, max_delay=cap)

    rule_controls.delay_cap(workspace, "plan", store)
    plan, rival = shown.answer.result.schedule, rival_of(shown.answer.result, shown.answer.baseline)
    if plan and rival and workspace.is_current(shown.asked):
        worst = measure(rival.schedule).worst_delay
        if worst < measure(plan).worst_delay:
            st.button(
                f"Cap it at FCFS's worst, {exact_duration(worst, plan.instance.clock)}",
                on_click=guarded(workspace, store),
                args=(worst,),
            )
    fairness_link("What each cap would cost")


def fairness_link(label: str) -> None:
    page, tab = page_path("what_if"), {"tab": "fairness"}
    st.page_link(page, label=label, icon=":material/balance:", query_params=tab)


def ceiling_link(shown: Shown) -> None:
    result = shown.answer.result
    if (rival := rival_of(result, shown.answer.baseline)) and (rival.saving(result) or 0) >= 0.005:
        label = f":gray[{CEILING}] :primary[What can be had?]"
        st.page_link(page_path("what_if"), label=label, query_params={"tab": "live"})


def _assumptions(shown: Shown) -> None:
    asked = shown.asked
    lines = assumed(asked.instance, asked.rules, asked.settings, asked.notes)
    paragraphs = (
        f"**{topic}.** {plain(' '.join(sentence for _, sentence in sentences))}"
        for topic, sentences in groupby(lines, itemgetter(0))
    )
    st.markdown("\n\n".join(paragraphs))
