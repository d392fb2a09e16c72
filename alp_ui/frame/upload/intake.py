"""Open a file. A large one is read in a process of its own, where it holds nobody up."""

import re
from dataclasses import replace

from alp_core.formats.stored.airport_file import parse_airport
from alp_core.formats.traffic.options import ReadOptions
from alp_core.jobs.queue import Job
from alp_core.problem.errors import InputError
from alp_core.problem.scenario import Scenario
from alp_ui.frame.work.desk import READ
from alp_ui.frame.work.reading import Outcome, read_in_worker, read_source, with_source
from alp_ui.frame.work.request import Request
from alp_ui.frame.work.traffic import Source, Table, Unread
from alp_ui.frame.workspace import MOST_SCENARIOS, Workspace

_AIRPORT_FILE = re.compile(rb"^\s*\[\[runway]]", re.MULTILINE)
_PACKED = (b"\x1f\x8b", b"PK", b"BZh", b"\xfd7zXZ")  # their size says little of what they hold
_SMALL_BYTES = 300_000
_PATIENCE_SECONDS = 1.0
_EDITS_LEFT_BEHIND = (
    "The file was read again without your edits. Undo, above the timeline, brings them back."
)


def open_file(workspace: Workspace, source: Source) -> None:
    """A file that cannot be read changes nothing, and waits to be corrected."""
    if source.name.lower().endswith(".toml") or _AIRPORT_FILE.search(source.data[:10_000]):
        workspace.open_airport(parse_airport(source.data))
        return
    workspace.forget(READ)
    workspace.pending = None
    if len(source.data) <= _SMALL_BYTES and not source.data.startswith(_PACKED):
        _take(workspace, read_source(source))
        return
    job = workspace.readers.submit(Job(read_in_worker, (source,), wanted=workspace.present))
    request = workspace.requests[READ] = Request("Reading the file", workspace.question, job)
    workspace.pending = source
    request.wait(_PATIENCE_SECONDS)
    settle(workspace)


def settle(workspace: Workspace) -> None:
    """Take what a reader has finished."""
    request, source = workspace.requests.get(READ), workspace.pending
    if request is None or source is None or request.job.active:
        return
    del workspace.requests[READ]
    workspace.pending, job = None, request.job
    if job.latest is not None and not job.stop_asked:
        _take(workspace, with_source(job.latest, source))
    elif job.error is not None:
        fault = "Its reader failed, or ran out of memory. Try again, or with a part of the file."
        _take(workspace, Unread(source, InputError(fault)))


def in_hand(workspace: Workspace) -> tuple[Source | None, Table | None]:
    """The file that the reading controls are about, with the options last asked for."""
    holder = workspace.unread or workspace.traffic
    source, pending = holder.source, workspace.pending
    return pending if source and pending and pending.key == source.key else source, holder.table


def is_open(workspace: Workspace, source: Source) -> bool:
    return workspace.traffic.source is not None and workspace.traffic.source.key == source.key


def read_with(workspace: Workspace, options: ReadOptions, data: bytes | None = None) -> None:
    """Read the file in hand another way, perhaps with mended cells."""
    source, _ = in_hand(workspace)
    assert source is not None
    if (options, data) == (source.options, None):  # a double click, or nothing was chosen
        return
    if workspace.pending is not None and workspace.pending.key != source.key:
        raise InputError(f"{workspace.pending.name} is being read. Wait for it, or stop it.")
    open_file(workspace, replace(source, options=options, data=data or source.data))


def _take(workspace: Workspace, outcome: Outcome) -> None:
    if isinstance(outcome, Scenario):
        workspace.open_scenario(outcome)
        if len(workspace.scenarios) < MOST_SCENARIOS:
            workspace.scenarios.setdefault(outcome.name, outcome)
        return
    assert outcome.source is not None
    for key, each in workspace.shelf.items():  # the user may have left it while it was read again
        if each.traffic.source and each.traffic.source.key == outcome.source.key:
            workspace.switch_to(key)
    if isinstance(outcome, Unread):
        workspace.unread, workspace.view["traffic-tabs"] = outcome, "Columns"
    elif is_open(workspace, outcome.source):
        if workspace.traffic.edits:
            workspace.notice = _EDITS_LEFT_BEHIND
        workspace.read_again(outcome)
    else:
        workspace.open_traffic(outcome, "file" if outcome.has_costs else "euro")
