"""Small parts that every panel uses: safe text, bound controls, charts and tables."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from alp_core.problem.errors import InputError
from alp_core.problem.rules import Rules
from alp_core.problem.settings import Settings
from alp_core.system.paths import app_folder
from alp_ui.frame.controls import Control, control_for, retire
from alp_ui.frame.workspace import Request, Workspace

Choices = Iterable[Any] | Mapping[Any, str]

_CHART_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}
# Tabs that replace others start without the keyboard's focus, and may be drawn a little late.
_REFOCUS_TAB = """<script>(function refocus(frames) {
  const tab = document.querySelector('[role=tab][aria-selected=true]')
  if (!tab && frames) requestAnimationFrame(() => refocus(frames - 1))
  else if (document.activeElement === document.body) tab?.focus({ preventScroll: true })
})(60)</script>"""
_METHOD_PIXELS = 190  # a table sizes its columns by their first rows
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
            with workspace.changing:
                action(*arguments, **options)
        except InputError as error:
            workspace.problem = str(error)

    return call


def bound(
    workspace: Workspace,
    name: str,
    value: Any,
    store: Callable[[Any], object],
    choices: Choices | None = None,
) -> dict[str, Any]:
    """Arguments that make a control show the workspace's `value` and write changes back.

    A selectbox or a radio gets its options from `choices`, which may map them to labels.
    """
    if choices is not None:
        return _choice(workspace, name, value, store, choices)
    control = control_for(name, value, guarded(workspace, store))
    arguments = {"key": control.key, "on_change": control.listen}
    if isinstance(value, list):
        return arguments | {"default": value}
    # Only a number that starts empty can be emptied again.
    return arguments | {"value": None if control.first is None else value}


def _choice(
    workspace: Workspace, name: str, value: Any, store: Callable[[Any], object], choices: Choices
) -> dict[str, Any]:
    labels = choices if isinstance(choices, Mapping) else {each: str(each) for each in choices}
    options = list(labels)
    value = value if value in labels else options[0]

    def store_known(chosen: Any) -> None:
        """A browser reports a label, which may be one that is no longer on offer."""
        if chosen in labels:
            store(chosen)

    control = control_for(name, value, guarded(workspace, store_known))
    return {
        "key": control.key,
        "on_change": control.listen,
        "options": options,
        "index": options.index(value),
        "format_func": lambda option: labels.get(option, option),
    }


def remembered(
    workspace: Workspace, name: str, default: Any, choices: Choices | None = None
) -> dict[str, Any]:
    """For a page's own control, which should survive a change of page and a reload."""
    value = workspace.view.get(name, default)
    return bound(workspace, name, value, partial(workspace.view.__setitem__, name), choices)


def remembered_text(workspace: Workspace, name: str, default: str) -> dict[str, Any]:
    control = _view_control(workspace, name, default)
    return {"key": control.key, "on_change": control.listen, "value": control.shown}


def _view_control(workspace: Workspace, name: str, default: str) -> Control:
    store = guarded(workspace, partial(workspace.view.__setitem__, name))
    return control_for(name, workspace.view.setdefault(name, default), store)


def setting(workspace: Workspace, name: str, choices: Choices | None = None) -> dict[str, Any]:
    def store(value: Any) -> None:
        workspace.settings = replace(workspace.settings, **{name: value})

    return bound(workspace, name, _field(workspace.settings, name), store, choices)


def rule(workspace: Workspace, name: str, choices: Choices | None = None) -> dict[str, Any]:
    def store(value: Any) -> None:
        workspace.rule_book.change(**{name: value})

    return bound(workspace, name, _field(workspace.rules, name), store, choices)


def _field(record: Rules | Settings, name: str) -> Any:
    """A file may give 20 for 20.0, which a control for fractions refuses."""
    value = getattr(record, name)
    return float(value) if isinstance(getattr(type(record), name), float) else value


def uploader(
    workspace: Workspace,
    label: str,
    receive: Callable[[str, bytes], object],
    place: str = "",
    most_bytes: int | None = None,
    **options: Any,
) -> None:
    """Hands over each file's name and bytes once. `place` tells apart two with one label."""
    counter = f"uploads-{label}{place}"

    def current_key() -> str:
        """A new key empties it, so that the same file can be sent again once it is mended."""
        return f"{counter}-{st.session_state.setdefault(counter, 0)}"

    key = current_key()

    def take() -> None:
        if (file := st.session_state.get(key)) is not None and key == current_key():
            st.session_state[counter] += 1
            _release(file.file_id)
            receive(file.name, file.getvalue())

    if most_bytes is not None:
        options["max_upload_size"] = min(most_bytes // 2**20, st.get_option("server.maxUploadSize"))
    waiting = st.file_uploader(label, key=key, on_change=guarded(workspace, take), **options)
    if waiting is not None:  # a newer click cut its callback off
        guarded(workspace, take)()
        st.rerun()


def _release(file_id: str) -> None:
    """Streamlit would hold every upload until the tab closes, and has no public way to say no."""
    with suppress(ImportError, AttributeError):
        run = import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()
        run.uploaded_file_mgr.remove_file(run.session_id, file_id)


def page_path(name: str) -> Path:
    return app_folder() / "pages" / f"{name}.py"


def show_tabs(workspace: Workspace, name: str, panels: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is drawn."""
    control = _view_control(workspace, name, next(iter(panels)))
    if clicked := control.shown != control.first:
        # Streamlit's answer opens the tab that was clicked, which a later click may have left.
        retire(name)
        control = _view_control(workspace, name, control.shown)
    tabs = st.tabs(list(panels), default=control.first, key=control.key, on_change=control.listen)
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
                if clicked:
                    st.html(_REFOCUS_TAB, unsafe_allow_javascript=True)


def chart(figure: go.Figure, key: str, **options: Any) -> None:
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=_CHART_CONFIG, **options)


def table(
    records: Sequence[Mapping[str, Any]],
    cost_unit: str = "",
    **options: Any,
) -> None:
    """`cost_unit` follows the title of each column of costs."""
    frame = pd.DataFrame(records).rename(
        columns=lambda name: name + cost_unit * bool(_MONEY.search(name))
    )
    formats = {
        name: st.column_config.NumberColumn(format="%,.2f")
        for name in frame.columns
        if _MONEY.search(name) or name in ("Gap (%)", "Time (s)")
    }
    formats["Method"] = st.column_config.TextColumn(width=_METHOD_PIXELS)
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


def show_problem(workspace: Workspace) -> None:
    if workspace.problem is not None:
        st.error(plain(workspace.problem), icon=":material/error:")
        workspace.problem = None
    if workspace.notice is not None:
        st.toast(plain(workspace.notice), icon=":material/info:", duration="long")
        workspace.notice = None
