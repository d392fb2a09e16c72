"""Rules that no longer fit the runways or the traffic, each with its ways out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from alp_core.analysis.decisions import phrase
from alp_core.analysis.wording import counted
from alp_core.problem.airport import Airport, Runway
from alp_core.problem.errors import InputError
from alp_core.problem.instance import Instance
from alp_core.problem.rules import Rules
from alp_ui.frame.fitting import SetAside, misfit
from alp_ui.frame.rule_book import problems_of
from alp_ui.frame.widgets import guarded, page_path, plain
from alp_ui.frame.workspace import Workspace

_MOST_SHOWN = 3
_ICON = ":material/warning:"


def show(workspace: Workspace, on_airport_page: bool) -> None:
    if workspace.rule_book.problems:
        _stranded_traffic(workspace, on_airport_page)
    set_aside = workspace.rule_book.set_aside
    for each in set_aside[:_MOST_SHOWN]:
        _set_aside(workspace, each)
    if more := set_aside[_MOST_SHOWN:]:
        with st.expander(f"{len(more):,} more that are not in force"):
            for each in more:
                _set_aside(workspace, each)


def _set_aside(workspace: Workspace, aside: SetAside) -> None:
    book, rule, instance = workspace.rule_book, aside.rule, workspace.instance
    text = f"{phrase(rule, instance.clock)}, as {aside.reason}. It returns when it fits again."
    st.warning(f"**Not in force:** {plain(text)}", icon=_ICON)
    with st.container(horizontal=True):
        for name in book.rules.layout.names:
            if misfit(replace(rule, runway=name), book.rules, instance) is None:
                st.button(
                    plain(f"Move it to runway {name}"),
                    key=f"move-{rule}-{name}",
                    on_click=guarded(workspace, book.move),
                    args=(rule, name),
                )
        discard = guarded(workspace, book.discard)
        st.button("Remove it", key=f"discard-{rule}", on_click=discard, args=(rule,))


def _stranded_traffic(workspace: Workspace, on_airport_page: bool) -> None:
    problems = workspace.rule_book.problems
    more = [f"… and {len(problems) - _MOST_SHOWN:,} more."] * (len(problems) > _MOST_SHOWN)
    causes = plain("\n".join([*problems[:_MOST_SHOWN], *more]))
    st.warning(f"**This traffic does not fit these runways.**  \n{causes}", icon=_ICON)

    def take(way: Callable[[], None]) -> None:
        if workspace.rule_book.problems:  # not twice for a double click
            edition = workspace.edition
            way()
            if workspace.edition == edition:  # an edit of the traffic has done so
                workspace.solve_if_automatic()

    with st.container(horizontal=True, vertical_alignment="center"):
        for label, way in _ways_out(workspace).items():
            st.button(plain(label), on_click=guarded(workspace, take), args=(way,))
        if not on_airport_page:
            st.page_link(page_path("airport"), label="Edit the airport", icon=":material/edit:")


def _ways_out(workspace: Workspace) -> dict[str, Callable[[], None]]:
    """Those after which the traffic fits."""
    book, instance = workspace.rule_book, workspace.instance
    count, ways = book.rules.runways, dict[str, Callable[[], None]]()
    if (named := _runways_listed_by(instance)) and not problems_of(Rules(airport=named), instance):
        ways[f"Use runways {', '.join(named.names)}"] = partial(book.use_airport, named)
    if not problems_of(Rules(count), instance):
        ways[f"Use {counted(count, 'runway')} for all traffic"] = partial(
            book.use_like_runways, count
        )
    if any(flight.runways for flight in instance.flights):
        flights = tuple(replace(flight, runways=None) for flight in instance.flights)
        free = replace(instance, flights=flights)
        if not problems_of(book.rules, free):
            note = "The flights' permitted runways were dropped."
            ways["Let every flight use any runway"] = partial(workspace.edit_traffic, free, note)
    return ways


def _runways_listed_by(instance: Instance) -> Airport | None:
    """Mixed and independent runways, under any names that the flights give."""
    listed = (each for flight in instance.flights for each in flight.runways or ())
    names = {each.casefold(): each for each in listed if isinstance(each, str)}
    try:
        return Airport(tuple(map(Runway, sorted(names.values()))))
    except InputError:  # none, or too many
        return None
