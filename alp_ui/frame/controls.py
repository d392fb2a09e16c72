"""Tell a user's change of a control from the stale value of a browser that is behind.

With every click a browser sends all its controls' values, and it may not yet have drawn what the
server last said. So we never change a control that a browser holds: when its value changes from
elsewhere, a new control replaces it. Whatever differs from a control's last report is then the
user's own doing, even on one that has been replaced.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import streamlit as st

_CONTROLS, _PAGE = "controls", "controls-page"


@dataclass
class Control:
    key: str
    first: Any  # the value that it was made with
    shown: Any  # the value that it has in the browser, as last heard
    store: Callable[[Any], object]

    def listen(self) -> None:
        reported = st.session_state.get(self.key, self.shown)
        if reported != self.shown:
            self.shown = reported
            self.store(reported)


def control_for(name: str, value: Any, store: Callable[[Any], object]) -> Control:
    """The control that the browser holds under `name` if it shows `value`, or else a new one."""
    controls: dict[str, Control] = st.session_state.setdefault(_CONTROLS, {})
    control = controls.get(name)
    # Streamlit forgets a control that a run leaves out.
    if control is None or control.shown != value or control.key not in st.session_state:
        control = controls[name] = Control(f"{name}-{uuid4().hex}", value, value, store)
    control.store = store
    return control


def retire(name: str) -> None:
    del st.session_state[_CONTROLS][name]


def catch_up(page: str) -> None:
    """Before drawing, take the changes whose callbacks were cut off by a newer click."""
    for control in list(st.session_state.get(_CONTROLS, {}).values()):
        control.listen()
    if st.session_state.get(_PAGE) != page:  # to Streamlit, each page's controls are its own
        st.session_state.update({_CONTROLS: {}, _PAGE: page})
