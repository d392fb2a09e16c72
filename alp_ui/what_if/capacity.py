"""The capacity envelope, with the traffic's own hours."""

from dataclasses import replace

import streamlit as st

from alp_core.charts.envelope import capacity_by_hour, capacity_envelope
from alp_core.formats.typed_rules import parse_mix
from alp_core.jobs import job_work
from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.problem.separation import SeparationTable
from alp_core.what_if.capacity.envelope import Envelope
from alp_core.what_if.capacity.fleet import NO_DEPARTURES, Fleet, fleet_of, fleet_with
from alp_core.what_if.capacity.queue import Runways
from alp_core.what_if.capacity.words import capacity_answer, capacity_notes, capacity_table
from alp_ui.frame.widgets import chart, guarded, plain, remembered, remembered_text
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.tables import fitted_table


def capacity(workspace: Workspace) -> None:
    traffic, rules, answer = workspace.instance, workspace.rules, st.container()
    mix, both = _controls(workspace)
    with answer:
        try:
            found = _envelope(workspace, _fleet(workspace, mix, both))
        except InputError as error:
            st.error(plain(str(error)), icon=":material/error:")
            return
        if found is None:
            return
        st.info(plain(capacity_answer(found, rules, traffic)), icon=":material/flag:")
        draw = capacity_envelope if len(found.points) > 1 else capacity_by_hour
        chart(draw(found, traffic), "capacity")
        hours = "An hour counts the flights whose targets are in it; its own mix may differ."
        shift = "The limit on position shifts is in the sidebar."
        st.caption(plain(" ".join([hours, *capacity_notes(found, rules), shift])))
        if len(found.points) > 1:
            with st.expander("The figures"):
                fitted_table("capacity", capacity_table(found))


def _controls(workspace: Workspace) -> tuple[str, bool]:
    """Another fleet mix, if any, and whether to have both operations."""
    traffic = workspace.instance
    if not isinstance(traffic.separation, SeparationTable):
        return "", traffic.has_departures
    example = ",".join(
        f"{wake}={share:.0f}"
        for wake, share in fleet_of(traffic).mix(traffic.flights[0].operation).items()
    )
    with st.expander("Try other traffic"):
        mix = st.text_input(
            "Fleet mix",
            placeholder=example,
            max_chars=200,
            width=300,
            help="Shares by wake category. Empty is this traffic's own.",
            **remembered_text(workspace, f"mix-{workspace.edition}", ""),
        )
        both = traffic.has_departures or st.toggle(
            "Add departures", **remembered(workspace, "capacity-departures", False)
        )
    return mix.strip(), both


def _fleet(workspace: Workspace, mix: str, both: bool) -> Fleet:
    traffic = workspace.instance
    try:
        shares = parse_mix(mix) if mix else None
    except InputError as error:
        raise InputError(f"A fleet mix is shares such as H=20,M=80, not '{mix}'.") from error
    fleet = fleet_with(shares, traffic.separation, both) if shares else fleet_of(traffic, both)
    if both and not fleet.instance.has_departures:
        raise InputError(NO_DEPARTURES)
    Runways.under(workspace.rules, fleet)  # so that it is refused here, and not on every page
    return fleet


def _envelope(workspace: Workspace, fleet: Fleet) -> Envelope | None:
    """It takes seconds, so it follows the controls with no button."""

    def start() -> None:
        workspace.start("capacity", "Finding the capacity", job_work.find_capacity, fleet)

    request = workspace.requests.get("capacity")
    wanted = (_what_counts(workspace.rules), fleet)
    if request is None or (_what_counts(request.asked.rules), request.job.arguments[1]) != wanted:
        guarded(workspace, start)()
        st.rerun()
    if request.job.latest is None and not request.job.active:
        st.button("Find the capacity", type="primary", on_click=guarded(workspace, start))
    found: Envelope | None = request.job.latest
    return found


def _what_counts(rules: Rules) -> Rules:
    return replace(rules, closures=(), pins=(), max_delay=None, costs=Rules.costs)
