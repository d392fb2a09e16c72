"""The controls that all pages share: traffic, runways, method and the airport's rules."""

from dataclasses import replace

import streamlit as st

from alp_core.analysis.decisions import ShiftLimit, phrase
from alp_core.analysis.wording import counted
from alp_core.formats.typed_rules import make_closure
from alp_core.lab.trial import study_method
from alp_core.methods.registry import METHODS, SOLVER_LABELS, choose, method_label
from alp_core.problem.clock import format_time
from alp_core.problem.limits import MAX_FLIGHTS, MAX_RUNWAYS
from alp_core.problem.settings import FCFS_ORDERS, Settings
from alp_core.reports.summary import rule_phrases
from alp_core.sources.catalog import orlib_files, samples
from alp_ui.frame.widgets import bound, guarded, plain, rule, setting
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Source, Workspace

_WIDEST_WINDOW = 60
_METHOD_LABELS = {study_method(Settings(name)): each.label for name, each in METHODS.items()} | {
    "f5": method_label("f5", strengthen=False)
}


def show(workspace: Workspace, with_method: bool) -> None:
    _traffic(workspace)
    st.number_input("Runways", 1, MAX_RUNWAYS, **rule(workspace, "runways"))
    if with_method:
        _method(workspace)
    _rules(workspace)
    with st.expander("Advanced"):
        _advanced(workspace)


def _traffic(workspace: Workspace) -> None:
    entries = {entry.title: entry for entry in (*samples(), *orlib_files())}
    name = workspace.traffic.name

    def open_entry(title: str) -> None:
        if title in entries:  # an upload is listed only to say what is loaded
            workspace.open_entry(entries[title])

    st.selectbox("Traffic", **bound(workspace, "traffic", name, open_entry, [*entries, name]))
    key = _upload_key()

    def receive() -> None:
        if (file := st.session_state.get(key)) is not None and key == _upload_key():
            st.session_state["uploads"] += 1
            workspace.open_source(Source(file.name, file.getvalue()))

    waiting = st.file_uploader(
        "Or upload your own",
        key=key,
        on_change=guarded(workspace, receive),
        help="A flight list (CSV, TSV or xlsx), an OR-Library file, or a saved scenario.",
    )
    if waiting is not None:  # a newer click cut its callback off
        guarded(workspace, receive)()
        st.rerun()


def _upload_key() -> str:
    """A new key empties the uploader, so that the same file can be sent again once it is mended."""
    return f"upload-{st.session_state.setdefault('uploads', 0)}"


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
        "Solve", type="primary", icon=":material/play_arrow:", width="stretch", on_click=solve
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


def _rules(workspace: Workspace) -> None:
    rules, clock = workspace.rules, workspace.instance.clock
    phrases, lift = rule_phrases(rules, clock), guarded(workspace, workspace.lift)
    with st.expander("Closures and rules"):
        for closure in dict.fromkeys(rules.closures):
            st.button(
                f"Reopen: {phrase(closure, clock)}",
                key=f"reopen-{closure}",
                icon=":material/close:",
                on_click=lift,
                args=([closure],),
            )
        _closure_form(workspace)
        st.number_input(
            f"Between runways{' (s)' * clock}",
            0.0,
            step=5.0,
            format="%g",
            help="For dependent runways: the least time between landings on different ones.",
            **rule(workspace, "cross_separation"),
        )
        st.number_input(
            "Most places a flight may shift",
            0,
            max(MAX_FLIGHTS, rules.max_shift or 0),
            placeholder="No limit",
            help="For fairness: how far from target order a flight may be moved.",
            **rule(workspace, "max_shift"),
        )
        if rules.max_shift is not None:
            st.button("Lift the shift limit", on_click=lift, args=([ShiftLimit(rules.max_shift)],))
        if rules.pins:
            st.button(f"Lift {counted(len(rules.pins), 'pin')}", on_click=lift, args=(rules.pins,))
    if phrases:
        st.caption(plain(f"In force: {'; '.join(phrases)}."))


def _closure_form(workspace: Workspace) -> None:
    instance, state = workspace.instance, st.session_state

    def add() -> None:
        closure = make_closure(state["closed"], state["closed-from"], state["closed-to"], instance)
        workspace.rules = replace(workspace.rules, closures=(*workspace.rules.closures, closure))

    middle = instance.flights[instance.target_order[len(instance) // 2]].target
    example = (
        format_time(middle // 600 * 600, True).replace(":00 ", " ").removesuffix(":00")
        if instance.clock
        else f"{middle:g}"
    )
    with st.form("closure", border=False):
        st.selectbox("Close runway", range(1, workspace.rules.runways + 1), key="closed")
        since, until = st.columns(2)
        since.text_input("From", key="closed-from", placeholder=example)
        until.text_input("To", key="closed-to")
        st.form_submit_button("Add closure", on_click=guarded(workspace, add))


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
