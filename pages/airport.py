"""Airport: which runways are there, and how do they hold each other up?"""

import streamlit as st

from alp_ui.airport import editor, overview
from alp_ui.frame import rule_controls
from alp_ui.frame.app import open_page

workspace = open_page(
    "Airport",
    "Name the runways, and say what each takes and how they hold each other up. Every change is in "
    "force at once.",
    with_method=True,
)
take_offs = editor.shows_take_offs(workspace)

editor.toolbar(workspace)
overview.sentences(workspace, take_offs)
side_by_side = st.container(horizontal=True, gap="medium")  # unlike columns, these wrap
with side_by_side.container(width=590):
    editor.runways(workspace)
    editor.dependencies(workspace)
    editor.mixed_traffic_switch(workspace)
    spacing, closures = st.columns(2)
    with spacing, st.expander("Buffer and landing rate"):
        rule_controls.spacing(workspace, "page")
    with closures, st.expander("Close a runway for a time"):
        rule_controls.closures(workspace, "page", take_offs)
with side_by_side.container(width=390):
    overview.picture(workspace, take_offs)
    overview.outcome(workspace)
