"""Above every page: what was understood of the file, its warnings, or why it was refused."""

from collections.abc import Iterable

import streamlit as st

from alp_core.formats.traffic.template import TEMPLATE, TEMPLATE_NAME
from alp_core.problem.findings import Finding
from alp_ui.frame.upload.controls import Controls
from alp_ui.frame.upload.intake import is_open
from alp_ui.frame.upload.separation import use_separation
from alp_ui.frame.upload.summary import left_out_sentence, understood_sentence
from alp_ui.frame.widgets import guarded, plain
from alp_ui.frame.work.traffic import EDITED, SeparationFile, Unread
from alp_ui.frame.workspace import Workspace

STYLE = """
.st-key-warnings { padding: 0.2rem 0.7rem; border-radius: 0.35rem; background: #ffbd4526; }
.st-key-warnings p, .st-key-understood p, [class*="st-key-finding"] p { font-size: 0.9rem; }
[data-testid="stMainBlockContainer"] .st-key-warnings[data-testid] { gap: 0; }
[class*="st-key-finding"] { row-gap: 0 !important; }
/* Streamlit's margins cancel out, but the box would lie over a control that wraps under it. */
:is([class*="st-key-finding"], .st-key-understood) [data-testid="stMarkdownContainer"],
:is([class*="st-key-finding"], .st-key-understood) p { margin-bottom: 0; }
[class*="st-key-finding"] button { min-height: 0; padding-block: 0; }
[class*="st-key-finding"] button p, [class*="st-key-finding"] a p { text-decoration: underline; }
[class*="st-key-finding"] a { margin: 0; padding: 0; line-height: 1.6; }
.st-key-understood { row-gap: 0 !important; }
[data-testid="stPopoverBody"]:has(.st-key-reading) { width: 46rem; max-width: 92vw; }
"""


def has_summary(workspace: Workspace) -> bool:
    return workspace.traffic.origin == "upload" and workspace.traffic.understood is not None


def show(workspace: Workspace, on_traffic_page: bool) -> None:
    traffic, unread = workspace.traffic, workspace.unread
    controls = Controls.of(workspace, "banner")
    with st.container():
        if unread is not None and unread.separation is not None:
            _offer_separation(workspace, unread.separation)
        elif unread is not None and controls is not None:
            _refusal(workspace, unread, controls.at("refusal"), on_traffic_page)
    if unread is not None and not is_open(workspace, unread.source):
        controls = None  # they are the refused file's
    if has_summary(workspace):
        _summary(workspace, controls)
    if warnings := [each for each in traffic.findings if each.warning]:
        with st.container(key="warnings"):
            shown = ["day"] if controls and _has_day_picker(controls) else []
            _findings(warnings, controls, "warning", shown, ":orange[:material/warning:] ")


def details(workspace: Workspace, controls: Controls | None, place: str) -> None:
    """The choice of rows, and every note with what changes it."""
    traffic = workspace.traffic
    shown = controls.choose_rows() if controls else set()
    if traffic.understood is not None:
        st.caption(left_out_sentence(traffic.understood))
    notes = [*(each for each in traffic.findings if not each.warning), *map(Finding, traffic.edits)]
    with st.container(gap="xxsmall"):
        _findings(notes, controls, place, shown)


def template_button() -> None:
    st.download_button(
        "Template",
        TEMPLATE,
        TEMPLATE_NAME,
        icon=":material/download:",
        type="tertiary",
        on_click="ignore",
        help="A flight list to fill in. Only the target time is required.",
    )


def _has_day_picker(controls: Controls) -> bool:
    """A list that merely runs past midnight needs none at hand."""
    facts = controls.understood
    return facts is not None and controls.has_days and (bool(facts.day) or len(facts.days) > 2)


def _summary(workspace: Workspace, controls: Controls | None) -> None:
    traffic = workspace.traffic
    assert traffic.understood is not None
    name = traffic.name.removesuffix(EDITED)
    sentence = understood_sentence(traffic.understood) + ", before your edits" * bool(traffic.edits)
    with st.container(horizontal=True, vertical_alignment="center", key="understood"):
        st.markdown(f"**{plain(name)}:** {plain(sentence)}.", width="content")
        picker = st.empty()  # holds its place, so that the popover stays open
        if controls is not None and _has_day_picker(controls):
            with picker:
                controls.day(label_visibility="collapsed")
        with st.popover("How it was read", type="tertiary"), st.container(key="reading"):
            details(workspace, controls and controls.at("popover"), "popover")
            with st.container(key="finding-columns"):
                Controls.link_to_columns("Choose the columns on the Traffic page")


def _findings(
    findings: Iterable[Finding],
    controls: Controls | None,
    place: str,
    shown: Iterable[str],
    icon: str = "",
) -> None:
    for number, finding in enumerate(findings):
        key = f"finding-{place}-{number}"
        with st.container(horizontal=True, vertical_alignment="center", key=key):
            st.markdown(icon + plain(finding.text), width="content")
            if controls is not None:
                controls.at(key).remedies(finding.remedies, shown)


def _offer_separation(workspace: Workspace, file: SeparationFile) -> None:
    def use() -> None:
        if workspace.unread is not None and workspace.unread.separation is file:
            use_separation(workspace, file)

    st.info(f"**{plain(file.name)} is a separation table, and holds no flights.**")
    with st.container(horizontal=True, vertical_alignment="center"):
        label = plain(f"Use it as the separation of {workspace.traffic.name}")
        st.button(label, on_click=guarded(workspace, use))
        _dismiss_button(workspace)


def _dismiss_button(workspace: Workspace) -> None:
    st.button("Dismiss", type="tertiary", on_click=setattr, args=(workspace, "unread", None))


def _refusal(
    workspace: Workspace, unread: Unread, controls: Controls, on_traffic_page: bool
) -> None:
    name, table = plain(unread.source.name), unread.table
    again = is_open(workspace, unread.source)
    heading = (
        f"{name} cannot be read that way, so it stays as it was."
        if again
        else f"{name} could not be read, so {plain(workspace.traffic.name)} stays."
    )
    st.error(f"**{heading}**  \n{plain(str(unread.error))}", icon=":material/error:")
    if table is not None and "target" not in table.roles and not on_traffic_page:
        controls.target_column()
    with st.container(horizontal=True, vertical_alignment="center", key="finding-refusal"):
        controls.remedies(unread.error.remedies, shown=["columns"])
        if table is not None and not on_traffic_page:
            controls.link_to_columns("Correct it on the Traffic page")
        if not again:
            st.download_button(
                "Download a template", TEMPLATE, TEMPLATE_NAME, type="tertiary", on_click="ignore"
            )
        _dismiss_button(workspace)
