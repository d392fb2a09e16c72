"""How a file was read, and the controls to read it another way."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from alp_core.formats.cells.sheets import Row
from alp_core.formats.traffic.columns import FLIGHT_ROLES, step_delay, step_role
from alp_ui.frame.upload import banner
from alp_ui.frame.upload.controls import AUTOMATIC, NOTATION, UPLOADED, WINDOW, Controls
from alp_ui.frame.upload.intake import in_hand, read_with
from alp_ui.frame.widgets import guarded, plain
from alp_ui.frame.work.traffic import Source, Table
from alp_ui.frame.workspace import Workspace

_UNUSED = "(none)"
_ROLE_LABELS = {
    "id": "Callsign or id",
    "wake": "Wake category",
    "type": "Aircraft type",
    "runways": "Permitted runways",
    "target": "Target time",
    "departure_time": "Left its origin at",
}
_ROWS_IN_VIEW, _EDITOR_PIXELS = 6, 250
_FIELD_PIXELS = 148  # fields wrap, where columns would cut their labels short


def show(workspace: Workspace) -> None:
    controls = Controls.of(workspace, "columns")
    with st.container():
        if workspace.unread is None:
            banner.details(workspace, controls, "columns")
    source, table = in_hand(workspace)
    if controls and source and table:
        _form(workspace, source, table)
        with st.expander("Choose rows by a column"):
            controls.where()
    elif workspace.unread is not None:
        st.info("This file has no columns to choose from.")
    else:
        st.info("This traffic did not come from a flight list, so there are no columns to map.")


def _form(workspace: Workspace, source: Source, table: Table) -> None:
    # The keys follow the reading, so that the form never shows another one's choices.
    prefix = f"file-{table.mark}"
    headers = [_UNUSED, *dict.fromkeys(filter(None, table.headers))]
    with st.form(prefix):
        st.markdown(f"**Which column of {plain(source.name)} holds what?**")
        mended = _cell_editor(table, prefix) if table.rows else None
        if table.first_rows and not table.rows:
            frame, titles = _cells(table, table.first_rows)
            st.dataframe(frame, hide_index=True, column_config=titles)
        columns = {**source.options.columns, **_changed_roles(table, headers, prefix)}
        columns |= _another_step(headers, prefix)
        options: dict[str, Any] = _notation(source, prefix) | {"columns": columns}
        submitted = st.form_submit_button("Read the file again", type="primary")
    if submitted:
        if mended is not None:  # edited cells are UTF-8 text, whatever the file was
            options |= {"encoding": None, "sheet": None}
        guarded(workspace, read_with)(workspace, replace(source.options, **options), mended)
        st.rerun()


def _changed_roles(table: Table, headers: list[str], prefix: str) -> dict[str, str]:
    """The others stay the reader's guesses, of which it goes on warning."""
    changed = {}
    with st.container(horizontal=True):
        for role in dict.fromkeys((*FLIGHT_ROLES, *table.roles)):
            label = _ROLE_LABELS.get(role, role.replace("_", " ").capitalize())
            if delay := step_delay(role):
                label = f"Late cost from {delay:g} s"
            now = table.roles.get(role) or _UNUSED
            header = st.selectbox(
                label, headers, headers.index(now), key=f"{prefix}-{role}", width=_FIELD_PIXELS
            )
            if header != now:
                changed[role] = "" if header == _UNUSED else header
    return changed


def _another_step(headers: list[str], prefix: str) -> dict[str, str]:
    with st.expander("Add a step to the late cost"), st.container(horizontal=True):
        header = st.selectbox(
            "Column of the rate", headers, key=f"{prefix}-step", width=_FIELD_PIXELS
        )
        delay = st.number_input(
            "From (s late)",
            1.0,
            value=300.0,
            step=60.0,
            format="%g",
            key=f"{prefix}-step-from",
            width=_FIELD_PIXELS,
        )
    return {} if header == _UNUSED else {step_role(delay): header}


def _notation(source: Source, prefix: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    with st.container(horizontal=True):
        for name, (label, labels) in NOTATION.items():
            values: dict[str, Any] = {AUTOMATIC: None}
            values |= {words: value for value, words in labels.items()}
            if name == "separation" and source.separation:
                values[UPLOADED] = source.separation.table
            value = getattr(source.options, name) or ""
            now = labels.get(value, AUTOMATIC) if isinstance(value, str) else UPLOADED
            chosen = st.selectbox(
                label, values, list(values).index(now), key=f"{prefix}-{name}", width=_FIELD_PIXELS
            )
            if chosen != now:
                options[name] = values[chosen]
        for name, label in WINDOW.items():
            options[name] = st.number_input(
                label,
                0.0,
                value=float(getattr(source.options, name)),
                step=30.0,
                format="%g",
                key=f"{prefix}-{name}",
                help="For flights whose row gives no window.",
                width=_FIELD_PIXELS,
            )
    return options


def _cells(table: Table, rows: Sequence[Row]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Columns go by their places, as headers may repeat or be missing. Their titles come second."""
    width = max(len(row.cells) for row in rows)
    width = max(width, len(table.headers)) if table.rows else width
    frame = pd.DataFrame(
        [(row.number, *row.cells, *[""] * (width - len(row.cells))) for row in rows],
        columns=["Row", *map(str, range(width))],
    )
    headers = enumerate(_padded(table.headers, width))
    return frame, {str(place): st.column_config.TextColumn(name or " ") for place, name in headers}


def _padded(headers: Sequence[str], width: int) -> list[str]:
    return [*headers[:width], *[""] * (width - len(headers))]


def _cell_editor(table: Table, prefix: str) -> bytes | None:
    """The file's own cells, to mend what the message names. Return the file, if any was changed."""
    frame, titles = _cells(table, table.rows)
    st.caption("Double-click a cell to mend it, or tick rows to delete them.")
    edited = st.data_editor(
        frame,
        key=f"{prefix}-cells",
        hide_index=True,
        disabled=["Row"],
        num_rows="delete",
        height="auto" if len(frame) <= _ROWS_IN_VIEW else _EDITOR_PIXELS,
        column_config=titles,
    )
    if edited.equals(frame):
        return None
    cells = edited.drop(columns="Row").fillna("")
    headers = _padded(table.headers, len(cells.columns))
    return cells.to_csv(index=False, header=headers, sep=table.delimiter or "\t").encode()
