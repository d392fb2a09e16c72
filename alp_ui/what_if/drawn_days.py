"""The days on which the three ways are judged."""

from typing import Any

import streamlit as st

from alp_core.analysis.measures import typical_gap
from alp_core.analysis.wording import capitalised
from alp_core.live.uncertainty import Uncertainty
from alp_core.problem.instance import Instance
from alp_core.what_if.replanning.judging import FORESIGHT_SECONDS
from alp_core.what_if.replanning.wording import notice
from alp_ui.frame.widgets import page_path, plain, remembered
from alp_ui.frame.workspace import LONGEST_TIME_LIMIT, Workspace

_MOST_DAYS, _MOST_SEED = 500, 2**31 - 1
_FEWEST_DAYS, _USUAL_DAYS = 3, 10
_USUAL_FLIGHTS = 600  # over all the days, so that more traffic does not mean a longer wait
_PUNCTUALITY_SECONDS, _ETA_ERROR_SECONDS = 300.0, 60.0
_PUNCTUALITY_GAPS, _ETA_ERROR_GAPS = 3.0, 0.6  # about the same, for plain times
_LONGEST = 1e6


def drawn_days_control(workspace: Workspace, for_curve: bool) -> tuple[Uncertainty, float]:
    """With the seconds for each plan with foresight."""
    instance, view = workspace.instance, workspace.view
    unit = " (s)" if instance.clock else " (time units)"
    late, wrong = _usual_errors(instance)
    days = max(_FEWEST_DAYS, min(_USUAL_DAYS, _USUAL_FLIGHTS // len(instance)))
    usual = {"punctuality": late, "eta_error": wrong, "runs": days, "seed": 0}
    if for_curve:  # it takes some twenty replays a day, and this day's ceiling is Plan's saving
        usual |= {"punctuality": 0.0, "eta_error": 0.0, "runs": _FEWEST_DAYS}
    # A value that was typed for one scale of time is not carried over to another.
    names = {field: f"days-{field}-{value}" for field, value in usual.items()}
    chosen: dict[str, Any] = {field: view.get(names[field], usual[field]) for field in usual}
    if shifts_limited := workspace.rules.max_shift is not None:
        chosen["eta_error"] = 0.0
    uncertainty = Uncertainty(**chosen)

    def control(field: str) -> dict[str, Any]:
        return remembered(workspace, names[field], usual[field]) | {"width": 165}

    with st.expander("Uncertain days"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input(
                f"Punctuality{unit}",
                0.0,
                _LONGEST,
                step=max(1.0, late // 5),
                format="%g",
                help="The standard deviation by which flights miss their timetable.",
                **control("punctuality"),
            )
            st.number_input(
                f"ETA error{unit}",
                0.0,
                _LONGEST,
                step=max(1.0, wrong // 4),
                format="%g",
                disabled=shifts_limited,
                help="The standard deviation of a first estimate. It settles by the freeze.",
                **control("eta_error"),
            )
            st.number_input(
                "Days",
                1,
                _MOST_DAYS,
                disabled=not uncertainty.disturbs,
                help="Four times as many days about halve the confidence intervals.",
                **control("runs"),
            )
            st.number_input(
                "Seed of the days",
                0,
                _MOST_SEED,
                help="The same seed draws the same days.",
                **control("seed"),
            )
            seconds = st.number_input(
                "Foresight's time (s)",
                0.5,
                LONGEST_TIME_LIMIT,
                step=1.0,
                format="%g",
                width=165,
                help="The time limit for each plan with perfect foresight.",
                **remembered(workspace, "foresight-seconds", FORESIGHT_SECONDS),
            )
        if shifts_limited:
            st.caption("Under a limit on position shifts, a replay can have no ETA error.")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(f"{capitalised(notice(workspace.question))}."), width="content")
            st.page_link(page_path("live"), label="Change that on Live", icon=":material/tune:")
    return uncertainty, seconds


def _usual_errors(instance: Instance) -> tuple[float, float]:
    if instance.clock:
        return _PUNCTUALITY_SECONDS, _ETA_ERROR_SECONDS
    gap = min(typical_gap(instance), _LONGEST / 10)
    return float(round(_PUNCTUALITY_GAPS * gap)), float(round(_ETA_ERROR_GAPS * gap))
