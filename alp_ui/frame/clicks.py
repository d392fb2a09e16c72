"""Make a click count once while a part of the page runs on a timer.

Streamlit's browser code sends a click a moment after it happens. A timer that fires in between
sends it too, so that a runway would be added, or a change undone, twice.
"""

from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any


@cache
def count_clicks_once() -> None:
    """These are Streamlit's internals. Should they move, the dashboard still runs."""
    with suppress(ImportError, AttributeError):
        session: Any = import_module("streamlit.runtime.app_session").AppSession
        request_rerun = session.request_rerun

        def without_clicks_on_timers(self: object, browser: Any) -> None:
            if getattr(browser, "is_auto_rerun", False):
                controls = browser.widget_states.widgets
                for place in reversed(range(len(controls))):
                    if (controls[place].WhichOneof("value") or "").endswith("trigger_value"):
                        del controls[place]
            request_rerun(self, browser)

        session.request_rerun = without_clicks_on_timers
