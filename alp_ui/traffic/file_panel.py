"""How a file was read, and the controls to read it another way."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from alp_core.formats.cells.sheets import Sheet
from alp_core.formats.traffic.columns import (
    FLIGHT_ROLES,
    flight_roles,
    guess,
    step_delay,
    step_role,
)
from alp_core.formats.traffic.flight_list import flight_sheet
from alp_core.formats.traffic.reader import is_flight_list
from alp_core.problem.errors import InputError
from alp_core.problem.separation import SCHEMES
from alp_ui.frame.widgets import guarded, plain
from alp_ui.frame.workspace import Source, Workspace

_UNUSED, _AUTOMATIC = "(none)", "Automatic"
_ROLE_LABELS = {"id": "Callsign or id", "wake": "Wake category", "type": "Aircraft type"}
_ROLE_LABELS |= {"runways": "Permitted runways", "target": "Target time"}
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "separation": ("Separation table", {name: name for name in SCHEMES}),
    "times": (
        "A time such as 0930 is",
        {"Seconds": "seconds", "HHMM": "hhmm", "Excel days": "excel"},
    ),
    "date_order": ("03/04 is", {"3 April": "dmy", "March 4": "mdy"}),
    "decimal": ("Decimal mark", {"Point": ".", "Comma": ","}),
}
_MOST_COLUMNS_EDITED = 60


def show(workspace: Workspace) -> None:
    source = workspace.unread[0] if workspace.unread else workspace.traffic.source
    if workspace.unread is None and workspace.traffic.notes:
        st.markdown("\n".join(f"- {plain(note)}" for note in workspace.traffic.notes))
    try:
        listed = source is not None and is_flight_list(source.data, source.options)
        sheet = flight_sheet(source.data, source.options) if source and listed else None
    except InputError:
        sheet = None
    if source is not None and sheet is not None:
        _form(workspace, source, sheet)
    elif workspace.unread is not None:
        st.info("This file has no columns to choose from. Mend it, and upload it again.")
    else:
        st.info("This traffic did not come from a flight list, so there are no columns to map.")


def _form(workspace: Workspace, source: Source, sheet: Sheet) -> None:
    roles = _roles(source, sheet)
    headers = [_UNUSED, *dict.fromkeys(filter(None, sheet.headers))]
    # The keys follow the file, so that the form never shows another file's choices.
    prefix = f"file-{workspace.edition}-{hash(source.data)}"
    options: dict[str, Any] = {"columns": dict(source.options.columns)}  # steps left unused stay so
    with st.form(prefix):
        st.markdown(f"**Which column of {plain(source.name)} holds what?**")
        columns = st.columns(6)
        for place, role in enumerate(dict.fromkeys((*FLIGHT_ROLES, *roles))):
            label = _ROLE_LABELS.get(role, role.replace("_", " ").capitalize())
            if delay := step_delay(role):
                label = f"Late cost from {delay:g} s"
            current = headers.index(sheet.headers[roles[role]]) if role in roles else 0
            header = columns[place % 6].selectbox(label, headers, current, key=f"{prefix}-{role}")
            options["columns"][role] = "" if header == _UNUSED else header
        options["columns"] |= _another_step(headers, prefix)
        columns = st.columns(6)
        for column, (name, (label, choices)) in zip(columns, _CHOICES.items(), strict=False):
            values = [None, *choices.values()]
            now = getattr(source.options, name)
            chosen = column.selectbox(
                label,
                [_AUTOMATIC, *choices],
                values.index(now) if now in values else 0,
                key=f"{prefix}-{name}",
            )
            options[name] = choices.get(chosen)
        for column, name, label in (
            (columns[4], "max_early", "Most early (s)"),
            (columns[5], "max_late", "Most late (s)"),
        ):
            options[name] = column.number_input(
                label,
                0.0,
                value=float(getattr(source.options, name)),
                step=30.0,
                format="%g",
                key=f"{prefix}-{name}",
                help="For flights whose row gives no window.",
            )
        data = _cell_editor(source, sheet, prefix) if workspace.unread else source.data
        submitted = st.form_submit_button("Read the file again", type="primary")
    if submitted:
        same_file = workspace.unread is None
        if data is not source.data:  # edited cells are UTF-8 text, whatever the file was
            options |= {"encoding": None, "sheet": None}
        reread = guarded(
            workspace,
            lambda: workspace.open_source(
                Source(source.name, data, replace(source.options, **options)), same_file
            ),
        )
        reread()
        st.rerun()


def _roles(source: Source, sheet: Sheet) -> dict[str, int]:
    """The choices, or the headers themselves, may be what is wrong with the file."""
    for chosen in (source.options.columns, {}):
        with suppress(InputError):
            return flight_roles(sheet, chosen)
    return guess(sheet.headers, FLIGHT_ROLES)


def _another_step(headers: list[str], prefix: str) -> dict[str, str]:
    with st.expander("Add a step to the late cost"):
        columns = st.columns(6)
        header = columns[0].selectbox("Column of the rate", headers, key=f"{prefix}-step")
        delay = columns[1].number_input(
            "From (s late)", 1.0, value=300.0, step=60.0, format="%g", key=f"{prefix}-step-from"
        )
    return {} if header == _UNUSED else {step_role(delay): header}


def _cell_editor(source: Source, sheet: Sheet, prefix: str) -> bytes:
    """The file's own cells, to mend what the message names. Return the file as it then stands."""
    width = max(len(sheet.headers), *(len(row.cells) for row in sheet.rows))
    if width > _MOST_COLUMNS_EDITED:
        return source.data
    headers = [*sheet.headers, *[""] * (width - len(sheet.headers))]
    frame = pd.DataFrame(
        {"Row": [row.number for row in sheet.rows]}
        | {str(p): sheet.column(p) for p in range(width)}
    )
    titles = {
        str(place): st.column_config.TextColumn(name or " ") for place, name in enumerate(headers)
    }
    edited = st.data_editor(
        frame,
        key=f"{prefix}-cells",
        hide_index=True,
        disabled=["Row"],
        num_rows="delete",
        column_config=titles,
    )
    if edited.equals(frame):
        return source.data
    cells = edited.drop(columns="Row").fillna("")
    return cells.to_csv(index=False, header=headers, sep=sheet.delimiter or "\t").encode()
