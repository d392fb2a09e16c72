"""The What-if page's panels: the runway sweep, demand growth, and scenarios side by side."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from alp_core.analysis.measures import measure, typical_gap
from alp_core.analysis.wording import verdict
from alp_core.charts import capacity
from alp_core.formats.stored.scenario_file import to_scenario_json
from alp_core.jobs import job_work
from alp_core.methods.registry import METHODS
from alp_core.problem.limits import MAX_RUNWAYS
from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import rule_phrases
from alp_core.what_if.sweep import DELAYS, fewest_runways, sweep_table
from alp_ui.widgets import chart, file_stem, guarded, items_of, plain, remembered, table
from alp_ui.workspace import Workspace

_GROWTH_SECONDS = 3.0  # for each cell
_CHARTED = ("FCFS mean", "FCFS worst")  # left to the charts, so that the table fits a laptop
_FIGURES = {"mean": "Mean delay", "worst": "Worst delay", "cost": "Cost"}


def _up_to(workspace: Workspace) -> range:
    most = st.number_input(
        "Up to runways", 1, MAX_RUNWAYS, width=140, **remembered(workspace, "most", 3)
    )
    return range(1, most + 1)


def _asked(workspace: Workspace, counts: range) -> Scenario:
    return replace(workspace.question, rules=workspace.rules.with_runways(counts[-1]))


def runway_sweep(workspace: Workspace) -> None:
    clock = workspace.instance.clock
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = _up_to(workspace)
        start = partial(workspace.start, "sweep", "Sweeping", job_work.sweep_runways, counts)
        options = {"asked": _asked(workspace, counts), "expected": len(counts)}
        st.button(
            "Sweep runways", type="primary", on_click=guarded(workspace, start), kwargs=options
        )
        delay = st.selectbox(
            "Keep the",
            DELAYS,
            format_func="{} delay".format,
            width=150,
            **remembered(workspace, "delay", "worst"),
        )
        usual = 5.0 if clock else float(max(1, round(3 * typical_gap(workspace.instance))))
        threshold = st.number_input(
            "within (minutes)" if clock else "within (time units)",
            0.0,
            step=1.0,
            format="%g",
            width=160,
            **remembered(workspace, f"threshold-{usual}", usual),
        )
    rows = items_of(workspace, "sweep", ignore_runways=True)
    if not rows:
        st.info("Press Sweep runways to solve this traffic on each number of runways, beside FCFS.")
        return
    answer = fewest_runways(rows, delay, threshold * (60 if clock else 1), clock)
    st.success(plain(answer), icon=":material/flag:")
    records = sweep_table(rows, clock)
    table([{name: row[name] for name in row if not name.startswith(_CHARTED)} for row in records])
    for column, figure in zip(st.columns(3), ("cost", "mean", "worst"), strict=True):
        with column:
            chart(capacity.against_runways(rows, figure, clock), f"sweep-{figure}")
    settings = workspace.requests["sweep"].asked.settings
    order, method = settings.fcfs_order, METHODS[settings.method].label
    st.caption(
        f"Method: {method}. "
        f"FCFS is first come, first served, in {order} order. A dash is no plan within the latest "
        "times. Utilisation is the share of runway time that separation takes."
    )
    for row in rows:
        for note in row.result.notes:
            st.caption(plain(f"On {row.result.runways}: {note}"))


def demand_growth(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        counts = _up_to(workspace)
        most = st.number_input(
            "Up to growth (%)", 5, 200, step=10, width=160, **remembered(workspace, "growth", 50)
        )
        percents = sorted({round(most * step / 5) for step in range(6)})
        limit = min(workspace.settings.time_limit, _GROWTH_SECONDS)
        start = partial(
            workspace.start,
            "growth",
            "Growing demand",
            job_work.grow_demand,
            counts,
            percents,
            limit,
        )
        options = {"asked": _asked(workspace, counts), "expected": len(counts) * len(percents)}
        st.button("Map growth", type="primary", on_click=guarded(workspace, start), kwargs=options)
        figure = st.selectbox(
            "Show",
            list(_FIGURES),
            format_func=_FIGURES.__getitem__,
            width=150,
            **remembered(workspace, "figure", "mean"),
        )
    if cells := items_of(workspace, "growth", ignore_runways=True):
        chart(capacity.growth_heat_map(cells, figure, workspace.instance.clock), "growth-map")
    else:
        st.info("Press Map growth to see how each number of runways copes with more traffic.")
    st.caption(
        "Each added flight copies a random one, moved by up to ten typical gaps, so peaks and "
        f"fleet mix keep their shape. The seed is under Advanced. Each cell gets {limit:g} s; * is "
        "not proven best."
    )


def scenarios(workspace: Workspace) -> None:
    with (
        st.form("keep", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("Name for the current plan", key="scenario-name", max_chars=80, width=300)
        keep = guarded(
            workspace, lambda: workspace.keep_scenario(st.session_state["scenario-name"])
        )
        st.form_submit_button("Keep scenario", type="primary", on_click=keep)
    if (answered := workspace.answered) and not workspace.is_current(answered[0]):
        st.warning(
            "The current plan is from before the controls changed. Press Solve first.",
            icon=":material/history:",
        )
    if not workspace.scenarios:
        st.info(
            "Solve, keep the plan under a name, change something, and keep that too. They line up "
            "here."
        )
        return
    first = next(iter(workspace.scenarios.values()))
    table([_scenario_row(scenario, first) for scenario in workspace.scenarios.values()])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(workspace.scenarios), width=300)
        scenario = workspace.scenarios[name]
        st.button("Open", on_click=guarded(workspace, workspace.open_scenario), args=(scenario,))
        st.download_button(
            "Save to a file",
            partial(to_scenario_json, scenario),
            f"{file_stem(name)}-scenario.json",
            "application/json",
            on_click="ignore",
        )
        st.button("Remove", on_click=guarded(workspace, workspace.scenarios.pop), args=(name, None))
    st.caption(
        "Kept scenarios last while you are here and for up to an hour after. Save a file to keep "
        "one for good."
    )


def _scenario_row(scenario: Scenario, first: Scenario) -> dict[str, Any]:
    result, clock = scenario.result, scenario.instance.clock
    measures = measure(result.schedule) if result and result.schedule else None
    cost, first_cost = (each.result.cost if each.result else None for each in (scenario, first))
    return {
        "Scenario": scenario.name,
        "Flights": len(scenario.instance),
        "Runways": scenario.rules.runways,
        "Status": verdict(result) if result else "Not solved",
        "Cost": cost,
        "Cost above the first": None if cost is None or first_cost is None else cost - first_cost,
        "Mean delay (s)": measures and round(measures.mean_delay, 1),
        "Worst delay (s)": measures and measures.worst_delay,
        "Rules": "; ".join(rule_phrases(scenario.rules, clock)) or None,
        "Method": scenario.settings.method,
    }
