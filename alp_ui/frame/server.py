"""Streamlit's command line, kept from asking the internet for this computer's address.

Streamlit asks checkip.amazonaws.com before it refuses a page from an unknown origin, and when it
announces a server on all addresses. No setting turns that off.
"""

import contextlib
import socket
from importlib import import_module
from ipaddress import ip_address
from runpy import run_module
from typing import Any

import psutil


def keep_lookups_local() -> None:
    """These are Streamlit's internals. Should they move, the dashboard still runs."""
    with contextlib.suppress(ImportError):
        lookups: Any = import_module("streamlit.net_util")
        lookups.get_external_ip = lambda: None
        lookups.get_internal_ip = _network_address


def _network_address() -> str | None:
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    own = (
        ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
    )
    return next((str(each) for each in own if not (each.is_loopback or each.is_link_local)), None)


if __name__ == "__main__":
    keep_lookups_local()
    run_module("streamlit", run_name="__main__")
