"""Get other traffic: generate a day, or fetch the benchmark files."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_FLIGHTS
from alp_core.sources.catalog import orlib_files
from alp_core.sources.fetch import DIGESTS, FetchError, fetch_orlib
from alp_core.sources.generator import Demand, generate
from alp_ui.frame.widgets import guarded, plain
from alp_ui.frame.work.traffic import Traffic
from alp_ui.frame.workspace import Workspace
from alp_ui.traffic.overview import traffic_sentence


def generator_form(workspace: Workspace) -> None:
    before, typed = workspace.view.get("generator", {}), {}

    def number(
        row: DeltaGenerator, label: str, least: int, most: int, usual: int, **more: Any
    ) -> int:
        """In a row that wraps, since columns would cut the labels short in a narrow window."""
        value: int = row.number_input(
            label,
            least,
            most,
            before.get(label, usual),
            key=f"generator-{label}",
            width=150,
            **more,
        )
        typed[label] = value
        return value

    with st.form("generator"):
        row = st.container(horizontal=True)
        flights = number(row, "Flights", 1, MAX_FLIGHTS, 120, step=10)
        rate = number(
            row, "Flights an hour", 1, 600, 32, help="One runway takes about 38 landings."
        )
        peaks = number(row, "Peaks", 0, 50, 1)
        heavy = number(row, "Heavy (%)", 0, 100, 20, step=5)
        light = number(row, "Light (%)", 0, 100, 5, step=5)
        seed = number(row, "Random seed", 0, 2**31 - 1, 1)
        with st.expander("Mixed traffic and timetables"):
            row = st.container(horizontal=True)
            departures = number(row, "Departures (%)", 0, 100, 0, step=10)
            minutes = number(
                row,
                "Round to (min)",
                0,
                60,
                0,
                step=5,
                help="Timetables bunch on five minutes. 0 leaves the targets where they fall.",
            )
        submitted = st.form_submit_button("Generate", type="primary")

    def make() -> None:
        workspace.view["generator"] = typed
        if heavy + light > 100:
            raise InputError(f"Heavy and light add up to {heavy + light}%, which is more than all.")
        mix = {"H": heavy, "M": 100 - heavy - light, "L": light}
        demand = Demand(
            flights, seed, rate, peaks, mix=mix, departures=departures / 100, round_to=60 * minutes
        )
        instance = generate(demand)
        traffic = Traffic(f"Generated ({flights:,} flights, seed {seed})", instance)
        workspace.open_traffic(traffic, "euro")

    if submitted:
        guarded(workspace, make)()
        st.rerun()
    with st.container():
        if workspace.traffic.origin == "generator":
            opened = f"{workspace.traffic.name} is open: {traffic_sentence(workspace.instance)}"
            st.success(plain(opened), icon=":material/check:")


def fetch_button(workspace: Workspace) -> None:
    st.markdown(
        f"The paper's {len(DIGESTS)} benchmark files belong to J. E. Beasley's OR-Library. "
        f"This computer has {len(orlib_files())} of them, listed under Traffic in the sidebar."
    )
    if st.button(
        "Fetch OR-Library", icon=":material/cloud_download:", help="The app's only outside request."
    ):
        bar = st.progress(0.0)
        try:
            for done, path in enumerate(fetch_orlib(), start=1):
                bar.progress(done / len(DIGESTS), f"Verified {plain(path.name)}")
        except FetchError as error:
            workspace.problem = str(error)
        st.rerun()
