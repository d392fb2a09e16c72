"""The timeline as a Streamlit element."""

import json
from collections.abc import Callable
from typing import Any

import streamlit as st

from alp_core.timeline.scene import Scene
from alp_core.timeline.script import Entry, script, stylesheet
from alp_ui.frame.history import History
from alp_ui.frame.work.moments import Change

Order = dict[str, Any]  # its `kind`, and what that needs; see js/drop.js


def editing(history: History[Any], change: Change | None, message: str) -> dict[str, Any]:
    """The option that lets a timeline take orders. js/scene.js declares the same shape."""
    return {
        "undo": f"Undo “{history.back[-1].title}”" if history.back else "",
        "redo": f"Redo “{history.forth[-1].title}”" if history.forth else "",
        "message": message,
        "refused": change is not None and change.refused,
        "turn": change.mark if change else "",
    }


def timeline(
    key: str,
    make_scene: Callable[[], Scene],
    made_of: tuple[object, ...],
    obey: Callable[[Order], None] | None = None,
    entry: Entry = "in_dashboard",
    **options: Any,
) -> None:
    """The scene is made anew only when an object in `made_of` is. `options` are laid over it."""
    known, text = st.session_state.get(f"{key}-scene", ((), ""))
    if list(map(id, known)) != list(map(id, made_of)):
        text = json.dumps(make_scene(), separators=(",", ":"))
        st.session_state[f"{key}-scene"] = made_of, text

    def hear() -> None:
        if obey is not None and (order := st.session_state[key].get("order")):
            obey(order)

    element = st.components.v2.component(f"timeline_{entry}", js=script(entry), css=stylesheet())
    element(key=key, data={"scene": text, "options": json.dumps(options)}, on_order_change=hear)
