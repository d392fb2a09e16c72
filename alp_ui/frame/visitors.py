"""Which workspace is whose.

A random token in a cookie names it. In the address it would travel with every shared link, and a
whole class would end up in their teacher's workspace.
"""

import os
import re
import secrets
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from alp_core.engine import warmup
from alp_core.formats.files import read_bytes
from alp_core.jobs.queue import JobQueue
from alp_core.sources.catalog import samples
from alp_core.system.paths import OPEN_FILE_VARIABLE
from alp_ui.frame.widgets import guarded
from alp_ui.frame.workspace import Source, Workspace

_COOKIE = "alp_visitor"
_MOST_ABSENT = 30
_KEPT_SECONDS = 3_600  # after the visitor's last tab has closed


@dataclass
class _Visitor:
    sessions: set[str] = field(default_factory=set)
    last_seen: float = field(default_factory=time.monotonic)
    workspace: Workspace | None = None

    def present(self) -> bool:
        connected = not Runtime.exists() or any(
            map(Runtime.instance().is_active_session, list(self.sessions))
        )
        self.last_seen = time.monotonic() if connected else self.last_seen
        return connected


class _Lobby:
    def __init__(self) -> None:
        self._visitors: dict[str, _Visitor] = {}
        self._lock = threading.Lock()
        self.queue = JobQueue(int(os.environ.get("ALP_SOLVES") or 0), self._anybody_here)
        warmup.start_compiling()

    def visitor(self, token: str) -> _Visitor:
        with self._lock:
            return self._visitors.setdefault(token, _Visitor())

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


def current_workspace() -> Workspace:
    if _COOKIE not in st.session_state:
        sent = st.context.cookies.get(_COOKIE)
        known = isinstance(sent, str) and re.fullmatch("[0-9a-f]{32}", sent)
        st.session_state[_COOKIE] = sent if known else secrets.token_hex(16)
    token = st.session_state[_COOKIE]
    script = f"<script>document.cookie = '{_COOKIE}={token}; path=/; SameSite=Strict'</script>"
    st.sidebar.html(script, unsafe_allow_javascript=True)
    visitor = _lobby().visitor(token)
    if (context := get_script_run_ctx()) is not None:
        visitor.sessions.add(context.session_id)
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
    return workspace
