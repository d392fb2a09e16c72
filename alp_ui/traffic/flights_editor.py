"""Edit the flights."""

from functools import partial
from typing import Any

import streamlit as st

from alp_core.analysis.assumptions import COST_LABELS, cost_assumptions
from alp_core.analysis.fuel import in_seconds
from alp_core.analysis.wording import duration
from alp_core.formats.tables import to_traffic_file
from alp_core.formats.traffic.columns import step_delay
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.operation import OPERATIONS
from alp_core.problem.separation import SeparationTable
from alp_ui.frame.widgets import file_stem, guarded, plain, remembered
from alp_ui.frame.workspace import Workspace
from alp_ui.traffic.flight_table import IN_FORCE, from_frame, is_cost, to_frame

_TITLES = {"id": "Flight", "runways": "Permitted runways"}
_OPTIONAL = ("operation", "airline")


def show(workspace: Workspace) -> None:
    instance, costs, view = workspace.instance, workspace.rules.costs, workspace.view
    also = [name for name in _OPTIONAL if view.get(f"column-{name}")]
    step = view.get("column-step") if costs == "file" else None
    try:
        frame = to_frame(instance, costs, also, step)
    except InputError as error:
        st.info(plain(str(error)))
        return
    by_class = isinstance(instance.separation, SeparationTable)
    edited = st.data_editor(
        frame,
        key=f"flights-{workspace.edition}-{costs}-{also}-{step}",
        hide_index=True,
        num_rows="dynamic" if by_class else "fixed",  # a new flight would need its own matrix row
        column_config={name: _column(name, instance, costs) for name in frame.columns},
    )
    unchanged = edited.equals(frame)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Apply changes", type="primary", disabled=unchanged):
            guarded(workspace, lambda: workspace.edit_traffic(*from_frame(edited, instance)))()
            st.rerun()
        _download(workspace, by_class)
        # Other columns make another table, which would forget edits that are not yet applied.
        with st.popover("More columns", icon=":material/view_column:", disabled=not unchanged):
            _more_columns(workspace)
    runways = " ".join(workspace.rules.layout.names[:2]) if workspace.rules.airport else "1 2"
    own = (
        "Costs are per second."
        if costs == "file"
        else f"The costs are those in force ({COST_LABELS[costs].lower()}), per second. To edit "
        "costs, choose the file's own under Airport and costs."
    )
    st.caption(
        plain(
            f"Double-click a cell to edit it. Write permitted runways as “{runways}”, or leave "
            f"them empty for all. {own}"
        )
    )
    if costs != "file":
        with st.expander("What these costs rest on"):
            st.markdown(plain(" ".join(cost_assumptions(instance, costs))))


def _column(name: str, instance: Instance, costs: str) -> Any:
    """None hides one. The file's own costs stay in the table while others are in force."""
    role = name.removeprefix(IN_FORCE)
    title = _TITLES.get(role, role.replace("_", " ").capitalize())
    if delay := step_delay(role):
        title = f"From {duration(delay, in_seconds(instance))}"
    if name.startswith(IN_FORCE):
        unit = " (€/s)" * (costs == "euro")
        return st.column_config.NumberColumn(title + unit, disabled=True, format="%.2f")
    if is_cost(name) and costs != "file":
        return None
    if name == "operation":
        return st.column_config.SelectboxColumn(title, options=OPERATIONS)
    return title


def _download(workspace: Workspace, by_class: bool) -> None:
    """A flight list has the costs in force. A full matrix needs OR-Library's plainer format."""
    instance = workspace.instance
    plain_enough = not (instance.has_departures or any(f.late_steps for f in instance.flights))
    suffix = ".txt" if plain_enough and not by_class else ".csv"
    priced = instance.priced(workspace.rules.costs) if suffix == ".csv" else instance
    st.download_button(
        "Download the traffic",
        partial(to_traffic_file, priced, suffix),
        file_stem(workspace.traffic.name) + suffix,
        icon=":material/download:",
        on_click="ignore",
        help="With the costs in force." if suffix == ".csv" else "With the file's own costs.",
    )


def _more_columns(workspace: Workspace) -> None:
    if not workspace.instance.has_departures:  # else both are there
        st.checkbox(
            "Operation, to add departures", **remembered(workspace, "column-operation", False)
        )
        st.checkbox("Airline", **remembered(workspace, "column-airline", False))
    st.number_input(
        "A higher late cost from (s late)",
        1.0,
        step=60.0,
        format="%g",
        placeholder="Such as 300",
        disabled=workspace.rules.costs != "file",
        help="Adds a column for the rate from that delay on. It is for the file's own costs.",
        **remembered(workspace, "column-step", None),
    )
