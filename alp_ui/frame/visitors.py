"""Which workspace is whose, and who is still here."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from alp_core.engine import warmup
from alp_core.formats.files import read_bytes
from alp_core.formats.stored.airport_file import read_airport
from alp_core.jobs.queue import JobQueue
from alp_core.sources.catalog import samples
from alp_core.system.paths import OPEN_AIRPORT_VARIABLE, OPEN_FILE_VARIABLE
from alp_ui.frame.cookie import visitor_token
from alp_ui.frame.widgets import guarded
from alp_ui.frame.workspace import Source, Workspace

_VISITOR = "visitor"
_MOST_ABSENT = 30
_KEPT_SECONDS = 3_600  # after the visitor's last tab has closed


@dataclass
class _Visitor:
    tabs: set[object] = field(default_factory=set)
    last_seen: float = field(default_factory=time.monotonic)
    workspace: Workspace | None = None

    def present(self) -> bool:
        connected = bool(self.tabs)
        self.last_seen = time.monotonic() if connected else self.last_seen
        return connected


class _Lobby:
    def __init__(self) -> None:
        self._visitors: dict[str, _Visitor] = {}
        self._lock = threading.Lock()
        self.queue = JobQueue(int(os.environ.get("ALP_SOLVES") or 0), self._anybody_here)
        warmup.start_compiling()

    def visitor(self, token: str, otherwise: _Visitor) -> _Visitor:
        with self._lock:
            return self._visitors.setdefault(token, otherwise)

    def _anybody_here(self) -> bool:
        """The queue asks every second, which is also when the long gone are forgotten."""
        with self._lock:
            absent = [token for token, visitor in self._visitors.items() if not visitor.present()]
            absent.sort(key=lambda token: self._visitors[token].last_seen, reverse=True)
            anybody = len(absent) < len(self._visitors)
            for place, token in enumerate(absent):
                away = time.monotonic() - self._visitors[token].last_seen
                if place >= _MOST_ABSENT or away > _KEPT_SECONDS:
                    del self._visitors[token]
            return anybody


@st.cache_resource(show_spinner=False)
def _lobby() -> _Lobby:
    return _Lobby()


@st.cache_resource(show_spinner=False, scope="session", on_release=lambda leave: leave())
def _count_this_tab(_visitor: _Visitor) -> Callable[[], None]:
    """Streamlit releases what a session has cached when its browser disconnects."""
    _visitor.tabs.add(tab := object())
    return lambda: _visitor.tabs.discard(tab)


def current_workspace() -> Workspace:
    # A tab that reconnects is counted only from its next click, so the lobby may have let it go.
    remembered = st.session_state.get(_VISITOR) or _Visitor()
    visitor = st.session_state[_VISITOR] = _lobby().visitor(visitor_token(), remembered)
    _count_this_tab(visitor)
    if visitor.workspace is None:
        visitor.workspace = _new_workspace(visitor)
    return visitor.workspace


def _new_workspace(visitor: _Visitor) -> Workspace:
    workspace = Workspace(_lobby().queue, visitor.present)
    workspace.open_entry(samples()[0])
    if named := os.environ.get(OPEN_FILE_VARIABLE):
        guarded(
            workspace, lambda: workspace.open_source(Source(Path(named).name, read_bytes(named)))
        )()
    if airport := os.environ.get(OPEN_AIRPORT_VARIABLE):
        guarded(workspace, lambda: workspace.open_airport(read_airport(airport)))()
    return workspace
