"""`alp dashboard`."""

import contextlib
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import SplitResult, urlsplit

import click

from alp_core.cli import options as shared
from alp_core.formats.files import read_bytes
from alp_core.formats.stored.airport_file import read_airport
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_UNPACKED_BYTES
from alp_core.system.hosting import read_hosting
from alp_core.system.paths import OPEN_AIRPORT_VARIABLE, OPEN_FILE_VARIABLE, app_folder

_LOOPBACK_NAMES = ("localhost", "127.0.0.1")


@click.command()
@click.argument("file", type=shared.FILE, required=False)
@shared.airport_option
@click.option("--port", type=click.IntRange(1, 65535), help="[default: 8501, or the next free one]")
@click.option(
    "--host", help="Serve other computers under this name or address of yours; 0.0.0.0 for all."
)
@click.option(
    "--public-url",
    "public_urls",
    metavar="URL",
    multiple=True,
    help="What visitors type, if that is a proxy or another name of yours. Repeatable.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def dashboard(
    file: Path | None,
    airport: str | None,
    port: int | None,
    host: str | None,
    public_urls: tuple[str, ...],
    no_browser: bool,
) -> None:
    """Open the dashboard, on FILE if one is given."""
    read_hosting()  # so that a wrong setting is named here, and not on every page
    if file is not None:
        read_bytes(file, MAX_UNPACKED_BYTES)
        os.environ[OPEN_FILE_VARIABLE] = str(file.resolve())
    if airport is not None:
        read_airport(airport)
        os.environ[OPEN_AIRPORT_VARIABLE] = airport
    # Streamlit takes the theme and the safe settings from .streamlit/ beside the script.
    script = app_folder() / "dashboard.py"
    command = [sys.executable, "-P", "-m", "alp_ui.frame.server", "run", str(script)]
    command += ["--server.port", str(port)] * (port is not None)
    command += ["--server.headless", "true"] * no_browser
    for setting, value in _admission(host and host.strip("[]"), list(map(_site, public_urls))):
        command.append(f"--{setting}={value}")
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that signals reach the server itself
    sys.exit(subprocess.call(command))


def _admission(host: str | None, sites: list[SplitResult]) -> Iterator[tuple[str, str]]:
    """Streamlit checks a visitor's Host, and also the Origin if a proxy has made the two differ."""
    names = [str(site.hostname) for site in sites]
    if host and _means_all_addresses(host):
        yield "server.address", str(ip_address(host))
        names = ["*"]  # outside a container, visitors use an address that is unknown inside it
    elif host:
        yield "server.address", host
        yield "browser.serverAddress", f"[{host}]" if ":" in host else host
        names.append(host)
    if names:
        yield from (("server.allowedHosts", name) for name in (*_LOOPBACK_NAMES, *names))
    yield from (("server.corsAllowedOrigins", f"{site.scheme}://{site.netloc}") for site in sites)


def _means_all_addresses(host: str) -> bool:
    with contextlib.suppress(ValueError):
        return ip_address(host).is_unspecified
    return False


def _site(url: str) -> SplitResult:
    whole = url if "://" in url else f"http://{url}"
    if re.fullmatch(r"https?://([\w.-]+|\[[0-9a-f:]+\])(:\d+)?/?", whole, re.ASCII | re.IGNORECASE):
        with contextlib.suppress(ValueError):
            return urlsplit(whole)
    raise InputError(
        f"--public-url takes an address with no path, such as https://planner.example.org, "
        f'not "{url}".'
    )
