"""`alp dashboard`."""

import os
import subprocess
import sys
from pathlib import Path

import click

from alp_core.cli import options as shared
from alp_core.formats.files import read_bytes
from alp_core.system.paths import OPEN_FILE_VARIABLE, app_folder


@click.command()
@click.argument("file", type=shared.FILE, required=False)
@click.option("--port", type=click.IntRange(1, 65535), help="[default: 8501, or the next free one]")
@click.option("--host", help="Serve other computers under this name or address of yours.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def dashboard(file: Path | None, port: int | None, host: str | None, no_browser: bool) -> None:
    """Open the dashboard, on FILE if one is given."""
    if file is not None:
        read_bytes(file)
        os.environ[OPEN_FILE_VARIABLE] = str(file.resolve())
    # Streamlit takes the theme and the safe settings from .streamlit/ beside the script.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(app_folder() / "dashboard.py")]
    command += ["--server.port", str(port)] * (port is not None)
    command += ["--server.headless", "true"] * no_browser
    for setting in ("server.address", "server.allowedHosts", "browser.serverAddress"):
        command += [f"--{setting}", host] if host else []
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that signals reach the server itself
    sys.exit(subprocess.call(command))
