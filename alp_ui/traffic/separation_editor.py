"""Edit the separation."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from alp_core.formats.traffic.separation_file import check_separation
from alp_core.formats.traffic.wake import class_in
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings
from alp_core.problem.operation import ARRIVAL
from alp_core.problem.separation import (
    APPROACH_KNOTS,
    SCHEMES,
    SeparationMatrix,
    SeparationTable,
    split_label,
    standard_table,
)
from alp_ui.frame.upload.controls import CATEGORY_WORDS, SCHEME_LABELS
from alp_ui.frame.upload.separation import separation_uploader
from alp_ui.frame.widgets import bound, guarded
from alp_ui.frame.workspace import Workspace

_MOST_CLASSES_SHOWN = 60
_MOST_ROWS_UNROLLED = 12


def show(workspace: Workspace) -> None:
    with st.container():
        _editor(workspace)
    with st.container(width=420):
        separation_uploader(workspace, "page")


def _editor(workspace: Workspace) -> None:
    instance, separation = workspace.instance, workspace.instance.separation
    shown: list[bool] | slice = slice(None)
    if isinstance(separation, SeparationTable):
        _scheme_picker(workspace, separation)
        labels, minima = list(separation.classes), np.array(separation.minima)
        if not instance.has_departures:  # a table may have rows that this traffic does not use
            shown = [split_label(label)[0] == ARRIVAL for label in labels]
        st.caption(
            "Seconds behind each leader (row) for each follower (column)."
            + _key(separation)
            + " *arr* is a landing and *dep* a take-off." * instance.has_departures
        )
    else:
        class_of, minima = instance.separation_classes
        labels = [
            f"Like {instance.flights[first].id}"
            for first in np.unique(class_of, return_index=True)[1]
        ]
        st.caption(
            f"The file's full matrix tells {len(labels):,} classes of flight apart. "
            "Each row is a leader, and each column a follower."
        )
        if len(labels) > _MOST_CLASSES_SHOWN:
            st.info("That is too many to edit here.")
            return
    places = np.arange(len(labels))[shown]
    part, titles = np.ix_(places, places), [labels[place] for place in places]
    frame = pd.DataFrame(minima[part], index=titles, columns=titles)
    edited = st.data_editor(
        frame,
        key=f"separation-{workspace.edition}",
        width="content",
        disabled=["_index"],
        height="content" if len(frame) <= _MOST_ROWS_UNROLLED else "auto",
    )

    def apply() -> None:
        values = minima.copy()
        values[part] = edited.to_numpy(dtype=float, na_value=np.nan)
        new: SeparationTable | SeparationMatrix = SeparationTable(
            "custom", tuple(labels), values.tolist()
        )
        if isinstance(separation, SeparationMatrix):
            classes = instance.separation_classes[0]
            new = SeparationMatrix(values[np.ix_(classes, classes)])
        changed, warnings = replace(instance, separation=new), Findings()
        check_separation(changed, warnings)
        workspace.edit_separation(changed, "The separation was edited.", warnings)

    if st.button("Apply separation", type="primary", disabled=edited.equals(frame)):
        guarded(workspace, apply)()
        st.rerun()
    if (layout := workspace.rules.layout).buffer or layout.rate:
        st.caption("The buffer and landing rate in force come on top of this table.")


def _key(table: SeparationTable) -> str:
    if table.name not in SCHEMES:
        return ""
    words = ", ".join(f"{name} {CATEGORY_WORDS[name].lower()}" for name in table.categories)
    return f" These are planning defaults. The wake categories are {words}."


def _scheme_picker(workspace: Workspace, table: SeparationTable) -> None:
    def use(scheme: str, knots: dict[str, float] | None = None) -> None:
        instance = workspace.instance  # other traffic may have been loaded since this was drawn
        new, flights = standard_table(scheme, knots), []
        for flight in instance.flights:
            try:
                flights.append(
                    replace(
                        flight, wake=class_in(new, flight.wake or "", flight.aircraft_type or "")
                    )
                )
            except ValueError as error:
                raise InputError(f"Flight {flight.id}: {error}.") from error
        workspace.edit_separation(
            replace(instance, flights=tuple(flights), separation=new),
            f"Separation is the {scheme} table.",
            (),
        )
        workspace.view["knots"] = (workspace.instance.separation, knots)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        schemes = SCHEME_LABELS | {table.name: SCHEME_LABELS.get(table.name, "Your own")}
        st.selectbox("Table", width=160, **bound(workspace, "scheme", table.name, use, schemes))
        made, knots = workspace.view.get("knots", (None, None))
        speeds = {**APPROACH_KNOTS.get(table.name, {}), **(knots or {} if made == table else {})}
        for name, speed in speeds.items():

            def store(new: float, name: str = name) -> None:
                use(table.name, speeds | {name: new})

            st.number_input(
                f"{name} speed (kt)",
                60,
                250,
                step=5,
                width=130,
                help="The table's distances become seconds at the follower's approach speed.",
                **bound(workspace, f"knots-{name}", int(speed), store),
            )
