"""Methods: which method is better?"""

import streamlit as st

from alp_ui.frame.app import open_page
from alp_ui.frame.widgets import show_tabs
from alp_ui.methods import lab

workspace = open_page("Methods", "Run the paper's methods and ours side by side.")

show_tabs(
    workspace,
    "method-tabs",
    {
        "Compare": lambda: lab.comparison(workspace),
        "Calibrate W × O": lambda: lab.calibrate(workspace),
        "Performance profiles": lambda: lab.profiles(workspace),
        "Open a study": lambda: lab.study_file(workspace),
    },
)
with st.expander("The maths"):
    st.markdown(lab.maths())
