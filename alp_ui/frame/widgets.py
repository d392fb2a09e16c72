"""Small parts that every panel uses: safe text, bound controls, charts and tables."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from alp_core.problem.errors import InputError
from alp_core.system.paths import app_folder
from alp_ui.frame.workspace import Request, Workspace

_CHART_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}
_MONEY = re.compile(r"cost|bound|saves|saving|relaxation", re.I)


def plain(text: str) -> str:
    """Users' text for a place where Streamlit reads Markdown."""
    # Links and :shortcodes: are found after unescaping, so an invisible mark splits them.
    unlinked = re.sub(r"(:(?=[/a-z])|www(?=\.)|@(?=\w+\.))", "\\1\u2060", text, flags=re.I)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", unlinked).replace("\n", "  \n")


def guarded(workspace: Workspace, action: Callable[..., object]) -> Callable[..., None]:
    """A callback whose InputError becomes a message on the page."""

    def call(*arguments: Any, **options: Any) -> None:
        try:
            action(*arguments, **options)
        except InputError as error:
            workspace.problem = str(error)

    return call


def bound(
    workspace: Workspace, key: str, value: Any, store: Callable[[Any], object]
) -> dict[str, Any]:
    """Arguments that make a control show the workspace's `value` and write changes back."""
    st.session_state[key] = value
    return {"key": key, "on_change": guarded(workspace, lambda: store(st.session_state[key]))}


def remembered(workspace: Workspace, name: str, default: Any) -> dict[str, Any]:
    """For a page's own control, which should survive a change of page and a reload."""
    value = workspace.view.get(name, default)
    return bound(workspace, name, value, lambda new: workspace.view.update({name: new}))


def setting(workspace: Workspace, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        workspace.settings = replace(workspace.settings, **{name: value})

    return bound(workspace, name, getattr(workspace.settings, name), store)


def rule(workspace: Workspace, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        workspace.rules = replace(workspace.rules, **{name: value})

    return bound(workspace, name, getattr(workspace.rules, name), store)


def show_tabs(workspace: Workspace, name: str, panels: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn."""
    tabs = st.tabs(list(panels), **remembered(workspace, name, next(iter(panels))))
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def chart(figure: go.Figure, key: str, **options: Any) -> None:
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=_CHART_CONFIG, **options)


def table(records: Sequence[Mapping[str, Any]], **options: Any) -> None:
    frame = pd.DataFrame(records)
    formats = {
        name: st.column_config.NumberColumn(format="%,.2f")
        for name in frame.columns
        if _MONEY.search(name) or name in ("Gap (%)", "Time (s)")
    }
    st.dataframe(frame, hide_index=True, column_config=formats, placeholder="–", **options)


def file_stem(name: str) -> str:
    return re.sub(r"[^\w]+", "-", re.sub(r"\.\w{3,4}$", "", name)).strip("-").lower()[:60] or "plan"


def items_of(workspace: Workspace, kind: str, ignore_runways: bool = False) -> list[Any]:
    """What a collecting job has found, under a warning if the controls have moved since."""
    request = workspace.requests.get(kind)
    if request is None:
        return []
    if _outdated(workspace, request, ignore_runways):
        st.warning("The controls have changed since this was run.", icon=":material/history:")
    if (
        request.job.stop_asked
        and not request.job.active
        and len(request.job.items) < request.expected
    ):
        st.caption(f"Stopped after {len(request.job.items)} of {request.expected}.")
    return list(request.job.items)


def _outdated(workspace: Workspace, request: Request, ignore_runways: bool) -> bool:
    if ignore_runways:
        return not workspace.is_current(request.asked, ignore_runways=True)
    return not workspace.is_current(replace(request.asked, settings=workspace.settings))


def show_problems(workspace: Workspace, on_traffic_page: bool) -> None:
    if workspace.problem is not None:
        st.error(plain(workspace.problem), icon=":material/error:")
        workspace.problem = None
    if workspace.unread is not None:
        source, error = workspace.unread
        heading = (
            f"**{plain(source.name)} could not be read, so {plain(workspace.traffic.name)} stays.**"
        )
        st.error(f"{heading}  \n{plain(str(error))}", icon=":material/error:")
        with st.container(horizontal=True, vertical_alignment="center"):
            if not on_traffic_page:
                page = app_folder() / "pages" / "traffic.py"
                st.page_link(page, label="Correct it on the Traffic page", icon=":material/edit:")
            st.button(
                "Dismiss", type="tertiary", on_click=setattr, args=(workspace, "unread", None)
            )
