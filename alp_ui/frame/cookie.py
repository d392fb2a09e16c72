"""The random token that names a visitor, kept in a cookie.

In the address it would travel with every shared link, and a whole class would end up in their
teacher's workspace.
"""

import re
import secrets
from pathlib import Path

import streamlit as st

_COOKIE = "alp_visitor"
_TOKEN = "[0-9a-f]{32}"


def visitor_token() -> str:
    if _COOKIE not in st.session_state:
        sent = st.context.cookies.get(_COOKIE) or _ask_browser()
        known = isinstance(sent, str) and re.fullmatch(_TOKEN, sent)
        st.session_state[_COOKIE] = sent if known else secrets.token_hex(16)
    token: str = st.session_state[_COOKIE]
    script = f"<script>document.cookie = '{_COOKIE}={token}; path=/; SameSite=Strict'</script>"
    st.sidebar.html(script, unsafe_allow_javascript=True)
    return token


def _ask_browser() -> object:
    """A proxy may have stripped the cookie. The page runs again when the browser has answered."""
    source = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    reader = st.components.v2.component("cookie_reader", js=source)
    answer = reader(key="cookie_reader", data=_COOKIE, on_token_change=lambda: None).get("token")
    if answer is None:
        st.stop()
    return answer
