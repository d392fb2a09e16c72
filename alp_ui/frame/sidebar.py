"""The controls that all pages share: traffic, runways, method and the airport's rules."""

from dataclasses import replace

import streamlit as st

from alp_core.lab.trial import study_method
from alp_core.methods.registry import METHODS, SOLVER_LABELS, choose, method_label
from alp_core.problem.settings import FCFS_ORDERS, Settings
from alp_ui.frame import rule_controls, traffic_list
from alp_ui.frame.widgets import bound, guarded, setting
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Workspace

_WIDEST_WINDOW = 60
_METHOD_LABELS = {study_method(Settings(name)): each.label for name, each in METHODS.items()} | {
    "f5": method_label("f5", strengthen=False)
}


def show(workspace: Workspace, with_method: bool) -> None:
    traffic_list.show(workspace)
    with st.container():  # so that what follows keeps its place, and stays unfolded
        rule_controls.runways(workspace)
    if with_method:
        _method(workspace)
    rule_controls.folded(workspace)
    with st.expander("Advanced"):
        _advanced(workspace)


def _method(workspace: Workspace) -> None:
    def store(token: str) -> None:
        workspace.settings = replace(
            workspace.settings,
            method=token.removesuffix("+"),
            solver=None,
            strengthen=token != "f5",
        )

    chosen = study_method(workspace.settings)
    st.selectbox("Method", **bound(workspace, "method", chosen, store, _METHOD_LABELS))
    if METHODS[workspace.settings.method].windowed:
        window_slider(workspace)
        overlap_slider(workspace)
    solve = guarded(workspace, workspace.solve)
    st.button(
        "Solve",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        on_click=solve,
        disabled=bool(workspace.rule_book.problems),
    )


def window_slider(workspace: Workspace) -> None:
    def store(window: int) -> None:
        overlap = min(workspace.settings.overlap, window - 1)
        workspace.settings = replace(workspace.settings, window=window, overlap=overlap)

    window = max(2, workspace.settings.window)
    st.slider(
        "Window W",
        2,
        max(_WIDEST_WINDOW, window),
        help="How many aircraft each step decides together.",
        **bound(workspace, "window", window, store),
    )


def overlap_slider(workspace: Workspace) -> None:
    def store(overlap: int) -> None:
        overlap = min(overlap, workspace.settings.window - 1)
        workspace.settings = replace(workspace.settings, overlap=overlap)

    most = max(1, workspace.settings.window - 1)
    st.slider(
        "Overlap O",
        0,
        most,
        help="How many of them the next step decides again. Always fewer than W.",
        # To Streamlit, a slider with another range is another slider.
        **bound(workspace, f"overlap-{most}", workspace.settings.overlap, store),
    )


def _advanced(workspace: Workspace) -> None:
    method, solver = choose(workspace.settings)
    if len(method.solvers) > 1:

        def store(name: str) -> None:
            changed = replace(workspace.settings, solver=name)
            choose(changed)  # the method may have changed since this was drawn
            workspace.settings = changed

        labels = {name: SOLVER_LABELS[name] for name in method.solvers}
        st.selectbox("Solver", **bound(workspace, "solver", solver, store, labels))
    least = min(0.5, workspace.settings.time_limit)
    limit = setting(workspace, "time_limit")
    st.number_input("Time limit (s)", least, LONGEST_TIME_LIMIT, step=5.0, format="%g", **limit)
    st.radio(
        "FCFS order",
        horizontal=True,
        help="The baseline of every saving. Target order is closer to practice; the paper uses "
        "the order in which aircraft appear on radar.",
        **setting(workspace, "fcfs_order", {order: order.capitalize() for order in FCFS_ORDERS}),
    )
    st.toggle("If nothing fits, overrun least", **setting(workspace, "allow_overrun"))
    st.number_input("Seed", 0, 2**31 - 1, **setting(workspace, "seed"))
