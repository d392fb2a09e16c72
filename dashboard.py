"""The dashboard's entry point: `streamlit run dashboard.py`."""

from alp_ui.frame.app import route

if __name__ == "__main__":
    route()
