"""The same traffic on each layout: which is the smallest that keeps the delay."""

import streamlit as st

from alp_core.analysis.wording import counted
from alp_core.charts.sweep import against_runways
from alp_core.formats.stored.airport_file import parse_airport
from alp_core.jobs.job_work import sweep_layouts
from alp_core.problem.airport import Airport, like_runways
from alp_core.problem.errors import InputError
from alp_core.what_if.sweep import by_name
from alp_core.what_if.sweep_words import smallest_layout, unlike_margins
from alp_ui.frame.rule_book import shipped_layouts
from alp_ui.frame.widgets import bound, chart, guarded, plain
from alp_ui.frame.workspace import Workspace
from alp_ui.what_if.question import asked_on, delay_threshold
from alp_ui.what_if.sweeping import show_answer, show_notes, start_sweep, swept_rows

_MOST_FILES = 20
_FILES, _TICKED, _UPLOADS = "layout-files", "layouts-ticked", "layout-uploads"


def layout_sweep(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        layouts = choose_layouts(workspace)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        threshold = delay_threshold(workspace)
        asked = asked_on(
            workspace, max((len(each.runways) for each in layouts.values()), default=1)
        )
        st.button(
            "Compare layouts",
            type="primary",
            disabled=not layouts,
            on_click=guarded(workspace, start_sweep),
            args=(workspace, "layouts", sweep_layouts, asked, layouts, threshold),
        )
    if not (rows := swept_rows(workspace, "layouts", threshold)):
        st.info("Press Compare layouts to solve this traffic on each of them, beside FCFS.")
        return
    request, clock = workspace.requests["layouts"], workspace.instance.clock
    asked, compared = request.asked, request.job.arguments[1]
    if compared != layouts and not request.job.active:
        st.caption("These are not the layouts chosen above. Press Compare layouts for those.")
    if warning := unlike_margins(asked.rules, compared.values()):
        st.warning(plain(warning), icon=":material/warning:")
    show_answer(rows, asked, smallest_layout(rows, clock))
    with st.container(horizontal=True, key="charts-in-a-row"):
        for figure in ("cost", threshold.delay):
            chart(against_runways(rows, figure, clock, asked.rules.costs), f"layouts-{figure}")
    show_notes(rows, asked)


def choose_layouts(workspace: Workspace) -> dict[str, Airport]:
    layouts = _choose(workspace)
    _upload(workspace)
    return layouts


def _on_offer(workspace: Workspace) -> dict[str, Airport]:
    rules, layouts = workspace.rules, dict(workspace.rule_book.layouts)
    if rules.airport is None and rules.runways > 2:  # fewer are among those that ship
        layouts[counted(rules.runways, "like runway")] = like_runways(rules.runways)
    layouts = by_name(workspace.view.get(_FILES, ()), beside=layouts)
    return dict(sorted(layouts.items(), key=lambda layout: len(layout[1].runways)))


def _choose(workspace: Workspace) -> dict[str, Airport]:
    """A layout is chosen until the user takes it off, unless this traffic has no use for it."""
    layouts, ticked = _on_offer(workspace), workspace.view.setdefault(_TICKED, {})

    def usual(label: str) -> bool:
        idle = any(runway.use == "departures" for runway in layouts[label].runways)
        return workspace.shows_departures or not (idle and label in shipped_layouts())

    def store(labels: list[str]) -> None:
        ticked.update({label: label in labels for label in layouts})

    chosen = [label for label in layouts if ticked.get(label, usual(label))]
    st.multiselect(
        "Layouts", list(layouts), wrap=True, **bound(workspace, "layouts", chosen, store)
    )
    return {label: layouts[label] for label in chosen}


def _upload(workspace: Workspace) -> None:
    def key() -> str:
        """A new one empties the uploader, so that a mended file can be sent again."""
        return f"{_UPLOADS}-{st.session_state.setdefault(_UPLOADS, 0)}"

    def receive() -> None:
        files, problems = st.session_state.get(key()) or (), []
        st.session_state[_UPLOADS] += bool(files)
        for file in files:
            try:
                read = (file.name, parse_airport(file.getvalue()))
            except InputError as error:
                problems += [f"{file.name}: {problem}" for problem in error.problems]
            else:
                workspace.view[_FILES] = [*workspace.view.get(_FILES, ()), read][-_MOST_FILES:]
        if problems:
            raise InputError(*problems)

    with st.popover("Add files", icon=":material/upload:"):
        waiting = st.file_uploader(
            "Airport files",
            accept_multiple_files=True,
            key=key(),
            on_change=guarded(workspace, receive),
        )
    if waiting:  # a newer click cut its callback off
        guarded(workspace, receive)()
        st.rerun()
