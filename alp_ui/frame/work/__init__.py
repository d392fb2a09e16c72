"""The parts of a workspace. None of them knows Streamlit."""
