"""The sidebar's runways, and the rules and costs that are folded away under them."""

from collections.abc import Callable

import streamlit as st

from alp_core.analysis.assumptions import COST_LABELS
from alp_core.analysis.decisions import phrase
from alp_core.analysis.wording import counted
from alp_core.formats.typed_rules import make_closure
from alp_core.problem.clock import format_time, plain_number
from alp_core.problem.limits import MAX_FLIGHTS, MAX_RUNWAYS
from alp_core.problem.rules import Closure
from alp_core.reports.summary import rule_phrases
from alp_ui.frame.fitting import by_name
from alp_ui.frame.rule_book import LIKE_RUNWAYS
from alp_ui.frame.widgets import bound, guarded, page_path, plain, rule, setting
from alp_ui.frame.workspace import Workspace

OBJECTIVE_LABELS = {
    "cost": "Least cost",
    "worst-delay": "Least worst delay, then cost",
    "throughput": "Earliest finish, then cost",
}
_CLOSED_TO = {"All traffic": None, "Arrivals": "arrival", "Departures": "departure"}


def runways(workspace: Workspace) -> None:
    if workspace.rules.airport is None:
        store = workspace.rule_book.use_like_runways
        control = bound(workspace, "runways", workspace.rules.runways, store)
        st.number_input("Runways", 1, MAX_RUNWAYS, **control)
    else:
        layout_picker(workspace, "Runways")
    if (book := workspace.rule_book).passed_over is not None:
        st.button(
            "Use the sample's runways instead",
            type="tertiary",
            icon=":material/undo:",
            on_click=guarded(workspace, book.use_passed_over),
            help="Your airport stayed in force when the traffic changed. It remains in the list.",
        )


def layout_picker(workspace: Workspace, label: str, width: int | None = None) -> None:
    book = workspace.rule_book
    choices = [LIKE_RUNWAYS, *book.layouts]
    control = bound(workspace, f"layout-{label}", book.label, book.use_layout, choices)
    st.selectbox(label, width=width or "stretch", **control)


def folded(workspace: Workspace) -> None:
    with st.expander("Airport and costs"):
        layout_picker(workspace, "Layout")
        st.page_link(page_path("airport"), label="Edit the airport", icon=":material/edit:")
        _costs(workspace)
    with st.expander("Closures and rules"):
        closures(workspace, "sidebar", workspace.shows_departures)
        _between_runways(workspace)
        spacing(workspace, "sidebar")
        _fairness(workspace)
    phrases = rule_phrases(workspace.rules, workspace.instance.clock)
    if (objective := workspace.settings.objective) != "cost":
        phrases.append(OBJECTIVE_LABELS[objective].lower())
    if phrases:
        st.caption(plain(f"In force: {'; '.join(phrases)}."))


def _costs(workspace: Workspace) -> None:
    st.selectbox(
        "Costs",
        help="In euros, each further minute of delay costs more than the last, and times are taken "
        "as seconds. Delay alone costs 1 for each second late, and nothing for being early.",
        **rule(workspace, "costs", COST_LABELS),
    )
    st.selectbox(
        "Objective",
        help="The worst delay is that of the flight that waits longest. The finish is the time of "
        "the last flight.",
        **setting(workspace, "objective", OBJECTIVE_LABELS),
    )


def closures(workspace: Workspace, place: str, by_operation: bool) -> None:
    """`place` tells apart two sets of these controls on one page."""
    rules, clock = workspace.rules, workspace.instance.clock

    def reopen(closure: Closure) -> None:
        """By name, since the runways may have changed since the button was drawn."""
        now = workspace.rules
        workspace.lift(c for c, n in zip(now.closures, by_name(now), strict=False) if n == closure)

    for closure in by_name(rules)[: len(rules.closures)]:
        st.button(
            plain(f"Reopen: {phrase(closure, clock)}"),
            key=f"reopen-{place}-{closure}",
            icon=":material/close:",
            on_click=guarded(workspace, reopen),
            args=(closure,),
        )
    _closure_form(workspace, place, by_operation)


def _closure_form(workspace: Workspace, place: str, by_operation: bool) -> None:
    instance, names, state = workspace.instance, workspace.rules.layout.names, st.session_state
    # A form for other runways is another form, so that a stale choice cannot close the wrong one.
    form = f"closure-{place}-{hash(names)}"

    def add() -> None:
        times = make_closure(1, state[f"{form}-from"], state[f"{form}-to"], instance)
        operation = _CLOSED_TO[state[f"{form}-for"]] if by_operation else None
        workspace.rule_book.add(Closure(state[f"{form}-runway"], times.start, times.end, operation))

    middle = instance.flights[instance.target_order[len(instance) // 2]].target
    example = (
        format_time(middle // 600 * 600, True).replace(":00 ", " ").removesuffix(":00")
        if instance.clock
        else f"{middle:g}"
    )
    with st.form(form, border=False):
        st.selectbox("Close runway", names, key=f"{form}-runway")
        since, until = st.columns(2)
        since.text_input("From", key=f"{form}-from", placeholder=example)
        until.text_input("To", key=f"{form}-to")
        if by_operation:
            st.selectbox("Closed to", list(_CLOSED_TO), key=f"{form}-for")
        st.form_submit_button("Add closure", on_click=guarded(workspace, add))


def _between_runways(workspace: Workspace) -> None:
    st.number_input(
        f"Between runways{' (s)' * workspace.instance.clock}",
        0.0,
        step=5.0,
        format="%g",
        help="For dependent runways: the least time between flights on different ones.",
        **rule(workspace, "cross_separation"),
    )


def spacing(workspace: Workspace, place: str) -> None:
    layout, change = workspace.rules.layout, workspace.rule_book.change
    st.number_input(
        f"Buffer{' (s)' * workspace.instance.clock}",
        0.0,
        step=5.0,
        format="%g",
        help="Added to every separation on a runway, as controllers do to be safe.",
        **bound(
            workspace, f"buffer-{place}", float(layout.buffer), lambda s: change(buffer=s or None)
        ),
    )
    rate = layout.rate and float(layout.rate)
    st.number_input(
        "Most landings an hour",
        1.0,
        step=1.0,
        format="%g",
        placeholder="No limit",
        help="On each runway. At 30, its landings are at least 2 min apart.",
        **bound(workspace, f"rate-{place}", rate, lambda rate: change(rate=rate)),
    )
    if rate is not None:
        _lift_button(workspace, "Lift the landing rate", "rate", place)


def _fairness(workspace: Workspace) -> None:
    rules = workspace.rules
    st.number_input(
        "Most places a flight may shift",
        0,
        max(MAX_FLIGHTS, rules.max_shift or 0),
        placeholder="No limit",
        help="For fairness: how far from target order a flight may be moved.",
        **rule(workspace, "max_shift"),
    )
    if rules.max_shift is not None:
        _lift_button(workspace, "Lift the shift limit", "max_shift")
    delay_cap(workspace, "sidebar", lambda cap: workspace.rule_book.change(max_delay=cap))
    if rules.pins:
        _lift_button(workspace, f"Lift {counted(len(rules.pins), 'pin')}", "pins", lifted=())


def delay_cap(workspace: Workspace, place: str, store: Callable[[float | None], None]) -> None:
    """Typed in minutes for clock times, and stored in the traffic's unit."""
    cap, clock = workspace.rules.max_delay, workspace.instance.clock
    unit = 60 if clock else 1

    def store_typed(typed: float | None) -> None:
        store(None if typed is None else plain_number(typed * unit))

    typed = None if cap is None else cap / unit
    st.number_input(
        f"Cap on delay{' (min)' * clock}",
        0.0,
        step=1.0,
        format="%g",
        placeholder="No limit",
        help="For fairness: no flight may be later than this after its target.",
        **bound(workspace, f"max_delay-{place}-{unit}", typed, store_typed),
    )
    if cap is not None:
        lift = guarded(workspace, store)
        st.button("Lift the cap on delay", key=f"lift-cap-{place}", on_click=lift, args=(None,))


def _lift_button(
    workspace: Workspace, label: str, field: str, place: str = "sidebar", lifted: object = None
) -> None:
    lift = guarded(workspace, workspace.rule_book.change)
    st.button(label, key=f"lift-{field}-{place}", on_click=lift, kwargs={field: lifted})
