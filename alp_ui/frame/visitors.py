"""Give each browser tab its workspace."""

import gc
import os
import time
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from alp_core.engine import warmup
from alp_core.formats.files import read_bytes
from alp_core.formats.stored.airport_file import read_airport
from alp_core.jobs.queue import JobQueue
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_UNPACKED_BYTES
from alp_core.sources.catalog import samples
from alp_core.system.hosting import read_hosting
from alp_core.system.paths import OPEN_AIRPORT_VARIABLE, OPEN_FILE_VARIABLE
from alp_ui.frame.identity import identify
from alp_ui.frame.lobby import MOST_BYTES_A_VISITOR, Lobby, Tab
from alp_ui.frame.upload.intake import open_file
from alp_ui.frame.widgets import guarded
from alp_ui.frame.work.traffic import Source
from alp_ui.frame.workspace import Workspace

_TAB = "tab"
_READERS = 2


class _Server:
    def __init__(self) -> None:
        self.lobby = Lobby()
        solves, reload_seconds = read_hosting()
        self.queue = JobQueue(solves, self._tidy, reload_seconds)
        self.readers = JobQueue(_READERS, self.lobby.anybody_here, reload_seconds)
        warmup.start_compiling()

    def _tidy(self) -> bool:
        """The queue asks every second whether anybody is here."""
        if self.lobby.forget_closed(time.monotonic()):
            gc.collect()  # an idle server would never get round to it
        return self.lobby.anybody_here()


@st.cache_resource(show_spinner=False)
def _server() -> _Server:
    return _Server()


@st.cache_resource(show_spinner=False, scope="session", on_release=lambda leave: leave())
def _count_this_connection(_tab: Tab) -> Callable[[], None]:
    """Streamlit releases what a session has cached when its browser disconnects."""
    _tab.connections.add(connection := object())
    return lambda: _tab.connections.discard(connection)


def current_workspace() -> Workspace:
    visitor, name, parent = identify()
    lobby = _server().lobby
    # A tab that reconnects is counted only from its next click, so the lobby may have let it go.
    tab = st.session_state[_TAB] = lobby.enter(st.session_state.get(_TAB) or Tab(visitor, name))
    _count_this_connection(tab)
    if tab.workspace is None:
        workspace = Workspace(_server().queue, tab.present, _server().readers)
        model = lobby.model_for(visitor, parent)
        if model is not None and (other := model.workspace) is not None:
            workspace.copy_from(other)
        else:
            _open_first(workspace)
        tab.workspace = workspace
        if model is not None and model.present():
            workspace.notice = "This tab is a copy of your other one. Each keeps its own work."
    tab.memory = tab.workspace.memory
    return tab.workspace


def require_room(size: int) -> None:
    if not _server().lobby.has_room(st.session_state[_TAB].visitor, size):
        raise InputError(
            f"With this file your tabs would hold more than {MOST_BYTES_A_VISITOR // 2**20} MB, so "
            "it was not opened. Remove some traffic from the list, or close another tab."
        )


def _open_first(workspace: Workspace) -> None:
    def open_named(path: str) -> None:
        open_file(workspace, Source(Path(path).name, read_bytes(path, MAX_UNPACKED_BYTES)))

    workspace.open_entry(samples()[0])
    if named := os.environ.get(OPEN_FILE_VARIABLE):
        guarded(workspace, open_named)(named)
    if airport := os.environ.get(OPEN_AIRPORT_VARIABLE):
        guarded(workspace, lambda: workspace.open_airport(read_airport(airport)))()
