"""The Partitions page's panels: the windows, a run step by step, and where RF went wrong."""

from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.analysis.wording import cost_unit, counted, money, money_in
from alp_core.charts.steps import partition_bands, step_costs
from alp_core.jobs import job_work
from alp_core.lab.mistakes import costliest_mistake, slip_table, who_pays
from alp_core.lab.steps import frame_at, rf_schedule
from alp_core.methods.partitions import partitions
from alp_core.methods.registry import METHODS
from alp_core.problem.result import Result
from alp_core.problem.scenario import Scenario
from alp_core.reports.summary import method_line
from alp_core.timeline.scene import step_scene
from alp_ui.frame import sidebar
from alp_ui.frame.rule_controls import OBJECTIVE_LABELS
from alp_ui.frame.timeline import timeline
from alp_ui.frame.widgets import chart, guarded, plain, remembered, table
from alp_ui.frame.workspace import Workspace

_WINDOWED = {name: method.label for name, method in METHODS.items() if method.windowed}
_SLIDER_PIXELS = 230  # the controls wrap, where columns would cut their words short
_PLAY_SECONDS = 1.2
_MOST_BANDS = 600


def controls(workspace: Workspace) -> None:
    row = st.container(horizontal=True, vertical_alignment="center", gap="medium")
    for slider in (sidebar.window_slider, sidebar.overlap_slider):
        with row.container(width=_SLIDER_PIXELS):
            slider(workspace)
    run = row.container(horizontal=True, vertical_alignment="bottom", width="content")
    usual = workspace.settings.method if workspace.settings.method in _WINDOWED else "rf-fo"
    run.selectbox("Method", width=290, **remembered(workspace, "windowed", usual, _WINDOWED))

    def start() -> None:
        settings = workspace.settings
        workspace.solve(
            method=workspace.view.get("windowed", usual),
            solver=settings.solver if settings.method in _WINDOWED else None,
        )
        workspace.view["partition-tabs"] = "Step by step"

    run.button(
        "Run",
        type="primary",
        icon=":material/play_arrow:",
        on_click=guarded(workspace, start),
        disabled=bool(workspace.rule_book.problems),
    )


def windows(workspace: Workspace) -> None:
    count, settings = len(workspace.instance), workspace.settings
    bands = partitions(count, settings.window, settings.overlap)
    named = [f"Q{number} = {band.start + 1}–{band.stop}" for number, band in enumerate(bands, 1)]
    listed = named if len(named) <= 8 else [*named[:4], "…", named[-1]]
    st.markdown(
        f"**{counted(len(bands), 'step')}** for {count:,} aircraft in target order, "
        f"advancing by W − O = {settings.window - settings.overlap}. By place in that order: "
        f"{', '.join(listed)}."
    )
    if len(bands) == 1 and count > 2:
        st.info(f"One window holds every aircraft, so nothing is relaxed. Try a W below {count}.")
    chart(partition_bands(bands[:_MOST_BANDS]), "bands")
    if len(bands) > _MOST_BANDS:
        st.caption(f"The chart shows the first {_MOST_BANDS}.")


def _traced_run(workspace: Workspace) -> tuple[Scenario, Result] | None:
    """The last run, if it has steps to show. Otherwise say what to do."""
    answered = workspace.answered
    if answered is None or not answered[1].result.steps:
        st.info("Press Run, and each step of that run will be here to go through.")
        return None
    asked, answer = answered
    shape = f"W={asked.settings.window}, O={asked.settings.overlap}"
    if not workspace.is_current(asked):
        st.warning(
            f"This run ({shape}) no longer matches the controls. Press Run.",
            icon=":material/history:",
        )
    return asked, answer.result


def player(workspace: Workspace) -> None:
    if (run := _traced_run(workspace)) is None:
        return
    asked, result = run
    playing = workspace.view.get("playing", False)
    workspace.view["just drawn"] = True
    st.fragment(_frame, run_every=_PLAY_SECONDS if playing else None)(
        workspace, asked, result, playing
    )
    st.caption(plain(" ".join((f"{method_line(result, asked.settings)}.", *result.notes))))


def _frame(workspace: Workspace, asked: Scenario, result: Result, playing: bool) -> None:
    view, count = workspace.view, len(result.steps)
    ticked = playing and not view.pop("just drawn", False)
    number = view["step"] = max(1, min(count, view.get("step", 1) + ticked))
    if playing != (view.get("playing", False) and number < count):
        view["playing"] = not playing and number < count
        st.rerun()

    def go(step: int, play: bool = False) -> None:
        view.update(step=step, playing=play)
        view["just drawn"] = True

    with st.container(horizontal=True, vertical_alignment="center"):
        if playing:
            st.button("Pause", icon=":material/pause:", on_click=go, args=(number,))
        else:
            again = (1 if number == count else number, True)
            st.button(
                "Play", icon=":material/play_arrow:", on_click=go, args=again, disabled=count == 1
            )
        st.button("Back", on_click=go, args=(number - 1,), disabled=number == 1)
        st.button("Next", on_click=go, args=(number + 1,), disabled=number == count)
        if count > 1:
            st.slider(
                "Step", 1, count, label_visibility="collapsed", **remembered(workspace, "step", 1)
            )
    frame = frame_at(asked.instance, result.steps, number - 1, asked.rules.costs)
    unit = (asked.rules.costs, asked.instance.clock)
    step = frame.step
    size = counted(step.flights_in_model, "flight")
    if step.size is not None:
        size += f", {step.size.binaries:,} binaries, {step.size.rows:,} rows"
    st.markdown(f"**Step {number} of {count}.** {plain(frame.sentence)}")
    st.caption(
        f"Cost so far {money(step.cost, *unit)} · Subproblem: {size} · {step.seconds:.3f} s · "
        f"{step.status}"
    )
    scene = partial(step_scene, f"{asked.name}, step {number}", asked.instance, asked.rules, frame)
    timeline("step-gantt", scene, (asked, step), subject=f"steps {workspace.subject}")
    if count > 1:
        chart(step_costs(result.steps, number - 1, cost_unit(*unit)), "step-costs")


def _problem_of(asked: Scenario) -> tuple[object, ...]:
    return asked.instance, asked.rules, asked.settings.objective


def mistakes(workspace: Workspace) -> None:
    if (run := _traced_run(workspace)) is None:
        return
    asked, result = run
    plan = rf_schedule(result.schedule, result.steps) if result.schedule else None
    if plan is None:
        st.info("This needs a finished run of RF or RF+FO.")
        return
    request = workspace.requests.get("optimum")
    question = replace(
        asked, settings=replace(asked.settings, method="auto", solver=None), result=None
    )
    if request is None or _problem_of(request.asked) != _problem_of(asked):
        workspace.start("optimum", "Finding the optimum", job_work.plan, asked=question)
        st.rerun()
    best = None if request.job.active or request.job.latest is None else request.job.latest.result
    if best is None or best.schedule is None:
        st.info("RF's plan will be set beside the optimum as soon as that is known.")
        return
    name = "the proven optimum" if best.status == "optimal" else "the best plan found (not proven)"
    loss = plan.cost - best.schedule.cost
    figures: dict[str, float | None] = {"RF": plan.cost}
    if result.steps[-1].phase == "fo":
        # Under an objective, the result may be the engine's plan and not FO's.
        figures["After FO"] = result.steps[-1].cost
    figures[name.removeprefix("the ").capitalize()] = best.schedule.cost
    with st.container(horizontal=True, gap="large"):
        for label, cost in figures.items():
            st.metric(label, money_in(plan, cost), width="content")
    if asked.settings.objective != "cost":
        aim = OBJECTIVE_LABELS[asked.settings.objective].lower()
        st.caption(f"The objective is {aim}. The engine settled the first; these are the costs.")
    if loss < 0.005:
        st.success(f"RF lost nothing against {name}. Try a narrower window, or less overlap.")
        return
    st.markdown(plain(who_pays(plan, best.schedule, name)))
    mistake = costliest_mistake(plan, best.schedule, result.steps)
    st.markdown(plain(mistake.sentences))
    if mistake.step is not None:
        there = {"partition-tabs": "Step by step", "step": mistake.step, "playing": False}
        st.button(f"Show step {mistake.step}", on_click=workspace.view.update, args=(there,))
    if moved := slip_table(plan, best.schedule):
        table(moved, cost_unit=cost_unit(asked.rules.costs, asked.instance.clock))
        st.caption(
            f"The {counted(len(moved), 'flight')} with another place in the order"
            f"{', counted over all runways' * (asked.rules.runways > 1)}."
        )
