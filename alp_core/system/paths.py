"""Where the app's own files and the user's folders are."""

from pathlib import Path

import platformdirs

OPEN_FILE_VARIABLE = "ALP_OPEN"  # how `alp dashboard FILE` tells the app
OPEN_AIRPORT_VARIABLE = "ALP_OPEN_AIRPORT"  # and its --airport, as `read_airport` takes it
_APP_NAME = "aircraft-landing-planner"


def app_folder() -> Path:
    """The folder with dashboard.py, pages/, sample_instances/ and .streamlit/."""
    beside = Path(__file__).resolve().parents[2]
    in_checkout = (beside / "dashboard.py").is_file() and (beside / "sample_instances").is_dir()
    return beside if in_checkout else beside / "alp_app"


def user_data_folder() -> Path:
    return platformdirs.user_data_path(_APP_NAME, appauthor=False)


def user_cache_folder() -> Path:
    return platformdirs.user_cache_path(_APP_NAME, appauthor=False)
