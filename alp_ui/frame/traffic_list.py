"""The sidebar's Traffic list: choose, upload and remove."""

from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from alp_core.analysis.decisions import listed
from alp_core.sources.catalog import orlib_files, samples
from alp_ui.frame.rule_book import unused
from alp_ui.frame.upload.banner import template_button
from alp_ui.frame.upload.intake import open_file
from alp_ui.frame.visitors import require_room
from alp_ui.frame.widgets import bound, guarded, plain, uploader
from alp_ui.frame.work.shelf import MOST_LISTED, MOST_LISTED_BYTES, Shelf
from alp_ui.frame.work.traffic import Source
from alp_ui.frame.workspace import Workspace


def show(workspace: Workspace) -> None:
    entries = {entry.title: entry for entry in (*samples(), *orlib_files())}
    own = workspace.listed
    labels = _labels(own, entries)
    openers: dict[str, Callable[[], None]] = {
        label: partial(workspace.switch_to, key)
        for key, label in reversed(labels.items())
        if label not in entries
    }
    openers |= {title: partial(workspace.open_entry, entry) for title, entry in entries.items()}
    openers |= {label: partial(workspace.switch_to, key) for key, label in labels.items()}
    now = labels.get(workspace.traffic.key, workspace.traffic.name)

    def receive(name: str, data: bytes) -> None:
        require_room(len(data))
        open_file(workspace, Source(name, data))

    st.selectbox("Traffic", **bound(workspace, "traffic", now, lambda x: openers[x](), [*openers]))
    uploader(
        workspace,
        "Or upload your own",
        receive,
        help="A flight list (CSV, a workbook or JSON, also in a zip or gzip, of up to 200 MB "
        "unpacked), an OR-Library file, a saved scenario or an airport.",
    )
    with st.container(horizontal=True, vertical_alignment="center", key="list-tools"):
        template_button()
        if own:
            _remover(workspace, own, labels)


def warn_if_full(workspace: Workspace) -> None:
    own = workspace.listed
    if overflow := own.overflow():
        labels = _labels(own, ())
        names = listed([labels[each.traffic.key] for each in overflow])
        st.warning(
            f"The Traffic list is full: it holds {MOST_LISTED} of your own, or "
            f"{MOST_LISTED_BYTES // 2**20} MB. Adding more will drop **{plain(names)}**, unless "
            "you remove something else first.",
            icon=":material/inventory_2:",
        )


def _labels(own: Shelf, titles: Iterable[str]) -> dict[str, str]:
    """By key. A sample whose rules alone were changed takes the place of the original."""
    labels: dict[str, str] = {}
    for key, each in own.items():
        taken = [*labels.values(), *(() if each.traffic.origin == "sample" else titles)]
        labels[key] = unused(each.traffic.name, taken)
    return labels


def _remover(workspace: Workspace, own: Shelf, labels: dict[str, str]) -> None:
    with st.popover("Remove one", icon=":material/delete:", type="tertiary"):
        st.caption("Its edits, rules and plan go with it, for good. A sample starts afresh.")
        for key, each in own.items():
            is_sample = each.traffic.origin == "sample"
            st.button(
                plain(f"{'Reset' if is_sample else 'Remove'} {labels[key]}"),
                key=f"remove-{key}",
                on_click=guarded(workspace, workspace.remove),
                args=(key,),
            )
