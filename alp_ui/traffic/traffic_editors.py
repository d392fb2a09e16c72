"""Edit the flights and their separation."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from alp_core.formats.cells.sheets import Row, Sheet
from alp_core.formats.cells.text import inert
from alp_core.formats.tables import flight_rows, to_traffic_file
from alp_core.formats.traffic.flight_list import parse_flight_list
from alp_core.formats.traffic.options import ReadOptions
from alp_core.formats.traffic.wake import class_in
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.separation import (
    APPROACH_KNOTS,
    SCHEMES,
    SeparationMatrix,
    SeparationTable,
    standard_table,
)
from alp_ui.frame.widgets import bound, file_stem, guarded
from alp_ui.frame.workspace import Workspace

_MOST_CLASSES_SHOWN = 60
_TITLES = {"id": "Flight", "runways": "Permitted runways"}


def flights_editor(workspace: Workspace) -> None:
    instance = workspace.instance
    header, *rows = flight_rows(instance)
    names = [str(name) for name in header]
    frame = pd.DataFrame(
        [["" if cell is None else str(cell) for cell in row] for row in rows], columns=names
    )
    by_class = isinstance(instance.separation, SeparationTable)
    edited = st.data_editor(
        frame,
        key=f"flights-{workspace.edition}",
        hide_index=True,
        num_rows="dynamic" if by_class else "fixed",  # a new flight would need its own matrix row
        column_config={
            name: _TITLES.get(name, name.replace("_", " ").capitalize()) for name in names
        },
    )

    def apply() -> None:
        cells = edited.fillna("").to_numpy().tolist()
        filled = (
            Row(n, (inert(row[0].strip()), *map(str.strip, row[1:])))
            for n, row in enumerate(cells, 1)
            if any(row)
        )
        if not (sheet := Sheet(tuple(names), tuple(filled), None)).rows:
            raise InputError("There are no flights.")
        options = ReadOptions(instance.separation, times="hhmm" if instance.clock else "seconds")
        workspace.edit_traffic(parse_flight_list(sheet, options).instance, "Flights were edited.")

    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Apply changes", type="primary", disabled=edited.equals(frame)):
            guarded(workspace, apply)()
            st.rerun()
        suffix = ".csv" if by_class else ".txt"
        st.download_button(
            "Download the traffic",
            partial(to_traffic_file, instance, suffix),
            file_stem(workspace.traffic.name) + suffix,
            icon=":material/download:",
            on_click="ignore",
        )
        st.caption(
            "Double-click a cell to edit it. Costs are per second. Permitted runways: 1 2, or "
            "empty for all."
        )


def separation_editor(workspace: Workspace) -> None:
    instance, separation = workspace.instance, workspace.instance.separation
    if isinstance(separation, SeparationTable):
        _scheme_picker(workspace, separation)
        labels, minima = list(separation.classes), np.array(separation.minima)
        st.caption(
            "Seconds behind each leader (row) for each follower (column). These are planning "
            "defaults."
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
    frame = pd.DataFrame(minima, index=labels, columns=labels)
    edited = st.data_editor(
        frame, key=f"separation-{workspace.edition}", width="content", disabled=["_index"]
    )

    def apply() -> None:
        values = edited.to_numpy(dtype=float, na_value=np.nan)
        new: SeparationTable | SeparationMatrix = SeparationTable(
            "custom", tuple(labels), values.tolist()
        )
        if isinstance(separation, SeparationMatrix):
            classes = instance.separation_classes[0]
            new = SeparationMatrix(values[np.ix_(classes, classes)])
        workspace.edit_traffic(replace(instance, separation=new), "The separation was edited.")

    if st.button("Apply separation", type="primary", disabled=edited.equals(frame)):
        guarded(workspace, apply)()
        st.rerun()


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
        workspace.edit_traffic(
            Instance(tuple(flights), new, instance.clock), f"Separation is the {scheme} table."
        )
        workspace.view["knots"] = (new, knots)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        schemes = [*SCHEMES, table.name]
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
