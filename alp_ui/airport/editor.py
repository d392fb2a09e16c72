"""The Airport page's controls: the file, the runways and the gaps between them."""

from functools import partial
from itertools import combinations

import streamlit as st

from alp_core.formats.stored.airport_file import parse_airport, to_airport_toml
from alp_core.problem.airport import OPERATION_PAIRS, Runway
from alp_core.problem.clock import format_time
from alp_core.problem.limits import MAX_AIRPORT_BYTES, MAX_RUNWAYS
from alp_core.problem.separation import SeparationTable
from alp_ui.airport.edits import Editor, dependency_of
from alp_ui.frame import rule_controls
from alp_ui.frame.widgets import bound, file_stem, guarded, plain, remembered, uploader
from alp_ui.frame.workspace import Workspace

_USES = {"mixed": "Mixed", "arrivals": "Arrivals only", "departures": "Departures only"}
_GAP_TITLES = dict(
    zip(
        OPERATION_PAIRS,
        ("Landing → landing", "Landing → take-off", "Take-off → landing", "Take-off → take-off"),
        strict=True,
    )
)
_RUNWAY_WIDTHS = (3, 4, 4, 2)
_MOST_PAIRS_LISTED = 6  # those of four runways
_LONGEST_NAME = 60


def _editor(workspace: Workspace) -> Editor:
    editor: Editor = workspace.view.setdefault("airport-editor", Editor(workspace.rule_book))
    editor.book = workspace.rule_book  # a new tab's is a copy of another tab's
    return editor


def toolbar(workspace: Workspace) -> None:
    book, editor = workspace.rule_book, _editor(workspace)
    airport = editor.airport
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rule_controls.layout_picker(workspace, "Start from", width=250)
        st.text_input(
            "Airport name",
            width=220,
            placeholder="None yet",
            **bound(workspace, "airport-name", airport.name, editor.name_airport),
        )
        st.button(
            "Undo",
            icon=":material/undo:",
            disabled=not book.can_undo,
            on_click=guarded(workspace, book.undo),
            help="Takes back the last change of the runways.",
        )
        st.download_button(
            "Save the airport",
            # Read at the click, which may also be what ends an edit.
            lambda: to_airport_toml(editor.airport),
            f"{file_stem(airport.name or 'airport')}.toml",
            "application/toml",
            icon=":material/save:",
            on_click="ignore",
            help="Runways, dependencies, buffer and rate. Closures and the sidebar's other rules "
            "belong to a day, and are saved with a scenario.",
        )
        with st.popover("Open an airport", icon=":material/folder_open:"):
            uploader(
                workspace,
                "An airport file (.toml)",
                lambda _, data: workspace.open_airport(parse_airport(data)),
                most_bytes=MAX_AIRPORT_BYTES,
            )


def runways(workspace: Workspace) -> None:
    editor = _editor(workspace)
    titles = ("Runway", "Use", "Not for wake category")
    for column, title in zip(st.columns(_RUNWAY_WIDTHS), titles, strict=False):
        column.markdown(f"**{title}**")
    for number, runway in enumerate(editor.airport.runways, start=1):
        with st.container(key=f"runway-{editor.handle(runway.name)}"):
            _runway_row(workspace, editor, number, runway)
    st.button(
        "Add a runway",
        icon=":material/add:",
        disabled=len(editor.airport.runways) == MAX_RUNWAYS,
        on_click=guarded(workspace, editor.add_runway),
    )


def _runway_row(workspace: Workspace, editor: Editor, number: int, runway: Runway) -> None:
    handle = editor.handle(runway.name)
    name, use, barred, remove = st.columns(_RUNWAY_WIDTHS, vertical_alignment="center")
    name.text_input(
        f"Name of runway {number}",
        max_chars=max(_LONGEST_NAME, len(runway.name)),
        label_visibility="collapsed",
        **bound(workspace, f"name-{handle}", runway.name, partial(editor.rename_runway, handle)),
    )
    store_use, store_barred = (partial(editor.change_runway, handle, f) for f in ("use", "not_for"))
    use.selectbox(
        f"Use of runway {number}",
        label_visibility="collapsed",
        **bound(workspace, f"use-{handle}", runway.use, store_use, _USES),
    )
    barred.multiselect(
        f"Categories barred from runway {number}",
        list(dict.fromkeys((*_categories(workspace), *runway.not_for))),
        placeholder="Takes all",
        label_visibility="collapsed",
        **bound(workspace, f"barred-{handle}", list(runway.not_for), store_barred),
    )
    remove.button(
        "Remove",
        key=f"remove-{handle}",
        type="tertiary",
        disabled=len(editor.airport.runways) == 1,
        on_click=guarded(workspace, editor.remove_runway),
        args=(handle,),
    )


def _categories(workspace: Workspace) -> tuple[str, ...]:
    instance = workspace.instance
    if isinstance(instance.separation, SeparationTable):
        return instance.separation.categories
    return tuple(sorted({flight.wake for flight in instance.flights if flight.wake}))


def dependencies(workspace: Workspace) -> None:
    editor = _editor(workspace)
    if len(editor.airport.runways) == 1:
        return
    shown = OPERATION_PAIRS if shows_take_offs(workspace) else OPERATION_PAIRS[:1]
    widths = [1] * (1 + len(OPERATION_PAIRS)) if len(shown) > 1 else [1, 1, 1]
    arrow = " →**  \n**" if len(shown) > 1 else " → "
    titles = ("Between", *(_GAP_TITLES[operations].replace(" → ", arrow) for operations in shown))
    for column, title in zip(st.columns(widths, vertical_alignment="bottom"), titles, strict=False):
        column.markdown(f"**{title}**")
    pairs = list(combinations(editor.airport.names, 2))
    free = [pair for pair in pairs if not any(dependency_of(editor.airport, pair).gaps)]
    if len(pairs) <= _MOST_PAIRS_LISTED:
        free = []
    for pair in (pair for pair in pairs if pair not in free):
        first, *columns = st.columns(widths, vertical_alignment="center")
        first.markdown(plain(" and ".join(pair)))
        for column, operations in zip(columns, shown, strict=False):
            with column:
                _gap_input(workspace, editor, pair, operations)
    if free:
        first, *columns = st.columns(widths, vertical_alignment="center")
        labels = {pair: " and ".join(pair) for pair in free}
        control = remembered(workspace, "another-pair", free[0], labels)
        pair = first.selectbox("Another pair", label_visibility="collapsed", **control)
        for column, operations in zip(columns, shown, strict=False):
            with column:
                _gap_input(workspace, editor, pair if pair in free else free[0], operations)
    st.caption(
        "The least seconds from a leader on either runway to a follower on the other. 0 is no "
        "gap. Type *wake* for the separation that the two would keep on one runway."
    )


def _gap_input(
    workspace: Workspace, editor: Editor, pair: tuple[str, ...], operations: str
) -> None:
    handles = tuple(map(editor.handle, pair))
    gap = getattr(dependency_of(editor.airport, pair), operations)
    text = gap if isinstance(gap, str) else format_time(gap, clock=False)
    store = partial(editor.set_gap, handles, operations)
    st.text_input(
        f"{_GAP_TITLES[operations]} between {plain(' and '.join(pair))}",
        label_visibility="collapsed",
        **bound(workspace, f"gap-{'-'.join(handles)}-{operations}", text, store),
    )


def shows_take_offs(workspace: Workspace) -> bool:
    return workspace.shows_departures or workspace.view.get("for-mixed-traffic", False)


def mixed_traffic_switch(workspace: Workspace) -> None:
    if not workspace.shows_departures:
        st.toggle(
            "Show the rules for mixed traffic",
            help="The gaps and closures for departures, though the loaded traffic has none.",
            **remembered(workspace, "for-mixed-traffic", False),
        )
