"""The random tokens that name a visitor, in a cookie, and each of their tabs, in its storage.

In the address they would travel with every shared link, and a whole class would end up in their
teacher's workspace.
"""

import re
import secrets
from pathlib import Path
from typing import NamedTuple

import streamlit as st

_COOKIE = "alp_visitor"
_IDENTITY = "identity"
_TOKEN = "[0-9a-f]{32}"


class Identity(NamedTuple):
    visitor: str
    tab: str
    parent: str  # the tab that this one is a duplicate of; otherwise a name that no other has


def identify() -> Identity:
    if _IDENTITY not in st.session_state:
        names = _ask_browser()
        st.session_state[_IDENTITY] = Identity(*(_token(names.get(f)) for f in Identity._fields))
    identity: Identity = st.session_state[_IDENTITY]
    cookie = f"{_COOKIE}={identity.visitor}; path=/; SameSite=Strict"
    st.sidebar.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)
    return identity


def _token(sent: object) -> str:
    return sent if isinstance(sent, str) and re.fullmatch(_TOKEN, sent) else secrets.token_hex(16)


def _ask_browser() -> dict[str, object]:
    """Also for the cookie, which a proxy may strip. The page runs again when it has answered."""
    source = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    reader = st.components.v2.component("identity_reader", js=source)
    answer = reader(key="identity_reader", data=_COOKIE, on_names_change=lambda: None).get("names")
    if answer is None:
        st.stop()
    return answer if isinstance(answer, dict) else {}
