"""The dashboard's entry point: `streamlit run dashboard.py`."""

from alp_ui.frame.app import route
from alp_ui.frame.server import keep_lookups_local

if __name__ == "__main__":
    keep_lookups_local()  # `alp dashboard` does so before the first visitor
    route()
