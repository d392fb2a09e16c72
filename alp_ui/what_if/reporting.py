"""A what-if's answer as a report to hand on."""

from collections.abc import Callable

import streamlit as st

from alp_core.problem.scenario import Scenario
from alp_core.reports.section import Section
from alp_core.reports.what_if_sections import Report, report
from alp_ui.frame.widgets import file_stem
from alp_ui.frame.workspace import Workspace


def report_button(asked: Scenario, subject: str, report: Report | None) -> None:
    if report is not None:
        st.download_button(
            "Download the report",
            report,
            f"{file_stem(asked.name)}-{subject}.html",
            "text/html",
            icon=":material/download:",
            help="One page to send or print: this answer, its plan and what was assumed.",
            on_click="ignore",
        )


def report_with_plan_on_show(
    workspace: Workspace, subject: str, section: Callable[[], Section], which: str
) -> None:
    """For a what-if that keeps no plans. `which` is as in `report`."""
    if (answered := workspace.answered) and workspace.is_current(asked := answered[0]):
        report_button(asked, subject, report(asked, answered[1].result, which, lambda: [section()]))
