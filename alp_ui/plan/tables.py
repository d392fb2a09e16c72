"""A plan's rows as a table whose durations read as words, and still sort as numbers."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from alp_core.formats.tables import Rows
from alp_core.problem.clock import duration
from alp_core.problem.schedule import Schedule
from alp_core.reports.plan_table import COST_COLUMNS, DURATION_COLUMNS, in_words, titled

_MOST_STYLED_ROWS = 2_000  # styling more would hold up the page, so their durations are text


def plan_table(rows: Rows, schedule: Schedule, **options: Any) -> None:
    clock, styled = schedule.instance.clock, len(rows) <= 1 + _MOST_STYLED_ROWS
    header, *body = titled(rows if styled or not clock else in_words(rows, clock), schedule)
    titles = {str(title): name for title, name in zip(header, rows[0], strict=True)}
    formats = {
        title: st.column_config.NumberColumn(format="%,.2f")
        for title, name in titles.items()
        if name in COST_COLUMNS
    }
    frame: Any = pd.DataFrame(body, columns=list(titles))
    if styled and clock:
        durations = [title for title, name in titles.items() if name in DURATION_COLUMNS]
        frame = frame.style.format(precision=1).format(partial(duration, clock=True), durations)
    st.dataframe(frame, hide_index=True, column_config=formats, placeholder="–", **options)
