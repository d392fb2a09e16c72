"""Work in progress: where it stands in the queue, the best so far, and Stop."""

import time

import streamlit as st

from alp_core.analysis.wording import money
from alp_core.jobs.job_work import Answer
from alp_ui.frame.widgets import plain
from alp_ui.frame.workspace import Request, Workspace

_POLL_SECONDS = 0.4
_REDRAW_SECONDS = 3.0  # a page that redraws for every better plan could not be used meanwhile


def show(workspace: Workspace) -> None:
    for request in workspace.requests.values():
        if request.job.error is not None:
            st.error(plain(request.job.error), icon=":material/error:")
    active = [request for request in workspace.requests.values() if request.job.active]
    if active:
        _strip(workspace, active, _state(workspace, active), time.monotonic())


def _state(workspace: Workspace, requests: list[Request]) -> tuple[object, object]:
    """What calls for a redraw at once, and what can wait."""
    answered = workspace.answered
    jobs = [request.job for request in requests]
    urgent = [(job.active, len(job.items), job.latest is None) for job in jobs]
    return (urgent, answered and id(answered[0])), answered and answered[1].result.cost


@st.fragment(run_every=_POLL_SECONDS)
def _strip(
    workspace: Workspace, requests: list[Request], drawn: tuple[object, object], at: float
) -> None:
    urgent, cost = _state(workspace, requests)
    age = time.monotonic() - at
    ended = not all(request.job.active for request in requests)
    due = urgent != drawn[0] or ended or (cost != drawn[1] and age > _REDRAW_SECONDS)
    if due and age > _POLL_SECONDS / 2:  # not while the page itself is still being drawn
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="progress"):
        lines = (_line(workspace, request) for request in requests)
        st.markdown("  \n".join(lines), width="stretch")
        st.button(
            "Stop", icon=":material/stop:", on_click=workspace.stop, help="Keeps the best so far."
        )


def _line(workspace: Workspace, request: Request) -> str:
    job = request.job
    if (position := workspace.queue.position(job)) is not None:
        return f":material/hourglass_top: **Waiting:** number {position} in the queue."
    facts = [f"{job.elapsed:.1f} s"]
    if job.collects:
        facts.insert(0, f"{len(job.items)} of {request.expected} done")
    elif isinstance(job.latest, Answer):
        result, unit = job.latest.result, (request.asked.rules.costs, request.asked.instance.clock)
        facts[:0] = [
            f"best cost {money(result.cost, *unit)}",
            f"bound {money(result.bound, *unit)}",
        ]
        facts += [f"step {len(result.steps)}"] * bool(result.steps)
    title = "Stopping" if job.stop_asked else request.title
    return f":material/progress_activity: **{title}:** {' · '.join(facts)}"
