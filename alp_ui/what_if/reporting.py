"""A what-if's answer as a report to hand on."""

import streamlit as st

from alp_core.problem.scenario import Scenario
from alp_core.reports.what_if_sections import Report
from alp_ui.frame.widgets import file_stem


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
