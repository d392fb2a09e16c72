"""Work in progress: where it stands in the queue, the best so far, and Stop."""

import time

import streamlit as st

from alp_core.analysis.wording import money
from alp_core.jobs.job_work import Answer
from alp_core.live.tape import Tape
from alp_core.problem.clock import duration, exact_duration
from alp_core.what_if.replanning.record import Comparison
from alp_ui.frame.widgets import plain
from alp_ui.frame.workspace import Request, Workspace

# It floats over the foot of the page, so that its coming and going moves nothing.
STYLE = """
[data-testid="stLayoutWrapper"]:has(> .st-key-work) {
  position: fixed; right: 2rem; bottom: 0.5rem; z-index: 99; width: min(42rem, 100vw - 23rem);
  min-width: min(22rem, 100vw - 3rem);
}
.st-key-progress {
  padding: 0.4rem 0.5rem 0.4rem 0.8rem; flex-wrap: nowrap; border: 1px solid #8a8f9880;
  border-radius: 0.35rem; background: light-dark(#f1f4f8, #1c242f); box-shadow: 0 2px 10px #0004;
  font-variant-numeric: tabular-nums;
}
.st-key-progress [data-testid="stVerticalBlock"][data-testid] { gap: 0; }
.st-key-progress [data-testid="stMarkdownContainer"], .st-key-progress p { margin-bottom: 0; }
.st-key-progress progress { display: block; width: 100%; height: 0.4rem; margin-block: 0.2rem; }
.st-key-progress progress[value] { appearance: none; border: 0; background: #8a8f9840; }
.st-key-progress progress[value]::-webkit-progress-bar { background: none; }
.st-key-progress progress[value]::-webkit-progress-value { background: #2e86c9; }
.st-key-progress progress[value]::-moz-progress-bar { background: #2e86c9; }
"""
_POLL_SECONDS = 0.4
_FAR_BACK, _FAR_BACK_POLL_SECONDS = 3, 2.0  # or a long queue would keep a core busy with asking
_REDRAW_SECONDS = 3.0  # a page that redraws for every better plan could not be used meanwhile


def show_errors(workspace: Workspace) -> None:
    for request in workspace.requests.values():
        if request.job.error is not None:
            st.error(plain(request.job.error), icon=":material/error:")


def show(workspace: Workspace) -> None:
    active = [request for request in workspace.requests.values() if request.job.active]
    with st.container(key="work"):
        if active:
            every = _FAR_BACK_POLL_SECONDS if _is_far_back(workspace, active) else _POLL_SECONDS
            strip = st.fragment(_strip, run_every=every)
            strip(workspace, active, _state(workspace, active), time.monotonic())


def _is_far_back(workspace: Workspace, requests: list[Request]) -> bool:
    places = (0 if each.job.express else workspace.queue.position(each.job) for each in requests)
    return all((place or 0) >= _FAR_BACK for place in places)


def _state(workspace: Workspace, requests: list[Request]) -> tuple[object, object]:
    """What calls for a redraw at once, and what can wait."""
    answered = workspace.answered
    jobs = [request.job for request in requests]
    urgent = [(job.active, len(job.items), job.latest is None) for job in jobs]
    far_back = _is_far_back(workspace, requests)
    tapes = [job.latest for job in jobs if isinstance(job.latest, Tape)]
    replays = [job.latest.replays for job in jobs if isinstance(job.latest, Comparison)]
    return (
        (urgent, far_back, answered and id(answered[0]), [tape.replay is None for tape in tapes]),
        (answered and answered[1].result.cost, [len(tape.updates) for tape in tapes], replays),
    )


def _strip(
    workspace: Workspace, requests: list[Request], drawn: tuple[object, object], at: float
) -> None:
    urgent, cost = _state(workspace, requests)
    age = time.monotonic() - at
    ended = not all(request.job.active for request in requests)
    due = urgent != drawn[0] or ended or (cost != drawn[1] and age > _REDRAW_SECONDS)
    if due and age > _POLL_SECONDS / 2:  # not while the page itself is still being drawn
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", key="progress"):
        with st.container(gap=None):
            for request in requests:
                share = _share_done(request)
                value = "" if share is None else f'value="{share:.3f}"'
                st.markdown(_line(workspace, request))
                st.html(f'<progress aria-label="Progress" {value}></progress>')
        st.button(
            "Stop", icon=":material/stop:", on_click=workspace.stop, help="Keeps the best so far."
        )


def _share_done(request: Request) -> float | None:
    """Of the items, or of a solve's time limit. None where there is no telling."""
    job = request.job
    if job.state == "waiting":
        return 0.0
    if isinstance(job.latest, Tape):
        return job.latest.share_done if job.latest.replay is None else None
    if isinstance(job.latest, Comparison):
        return job.latest.share
    if job.collects and job.items:
        return min(1.0, len(job.items) / request.expected)
    return job.elapsed / request.asked.settings.time_limit if _is_on_the_clock(request) else None


def _is_on_the_clock(request: Request) -> bool:
    """Compiling the engine, and explaining a result, come on top of the limit."""
    latest = request.job.latest
    searching = isinstance(latest, Answer) and not latest.final and request.asked.result is None
    return searching and request.job.elapsed < request.asked.settings.time_limit


def _line(workspace: Workspace, request: Request) -> str:
    job = request.job
    if (position := workspace.queue.position(job)) is not None:
        return f"**Waiting:** number {position} in the queue."
    facts = [duration(job.elapsed, clock=True)]
    if _is_on_the_clock(request):
        facts[0] += f" of at most {exact_duration(request.asked.settings.time_limit, clock=True)}"
    if job.collects:
        facts.append(f"{len(job.items)} of {request.expected} done")
    elif isinstance(job.latest, Comparison):
        days = job.latest.uncertainty.runs
        facts.append(f"day {min(days, int(job.latest.share * days) + 1)} of {days}")
    elif isinstance(job.latest, Answer):
        result, unit = job.latest.result, (request.asked.rules.costs, request.asked.instance.clock)
        facts += [f"step {len(result.steps):,}"] * bool(result.steps)
        facts += [f"best cost {money(result.cost, *unit)}"] * (result.cost is not None)
        facts += [f"bound {money(result.bound, *unit)}"] * bool(result.bound)
    title = "Stopping" if job.stop_asked else plain(request.title)
    return f"**{title}:** {' · '.join(facts)}"
