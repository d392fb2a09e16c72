"""Three races in Streamlit that a slow browser or server loses while solves are being polled.

All are mended in Streamlit's internals. Should those move, the dashboard still runs.
"""

import time
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

DOWNLOAD_KEPT_SECONDS = 60.0


@cache
def mend_races() -> None:
    for mend in (_count_clicks_once, _let_runs_end, _keep_downloads):
        with suppress(ImportError, AttributeError):
            mend()


def _count_clicks_once() -> None:
    """A click is sent a moment after it happens, and a timer that fires between sends it too."""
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


def _let_runs_end() -> None:
    """A timer that fires just as a run ends discards what the run has not yet sent.

    That can be the order to start the timer again, and then the page stands still for good.
    """
    session: Any = import_module("streamlit.runtime.app_session").AppSession
    request_rerun = session.request_rerun

    def without_timers_during_runs(self: object, browser: Any) -> None:
        is_running = getattr(self, "_scriptrunner", None) is not None
        if not (is_running and getattr(browser, "is_auto_rerun", False)):
            request_rerun(self, browser)

    session.request_rerun = without_timers_during_runs


def _keep_downloads() -> None:
    """A file that was made for a click is deleted after two runs, be they any visitor's polls."""
    file: Any = import_module("streamlit.runtime.media_file_manager").MediaFileMetadata

    def mark_for_delete(self: Any) -> None:
        vars(self).setdefault("unused_since", time.monotonic())

    def is_marked_for_delete(self: Any) -> bool:
        since: float | None = vars(self).get("unused_since")
        return since is not None and time.monotonic() - since >= DOWNLOAD_KEPT_SECONDS

    file.mark_for_delete = mark_for_delete
    file.is_marked_for_delete = property(is_marked_for_delete)
