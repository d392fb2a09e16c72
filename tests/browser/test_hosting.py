"""The hosting manual's recipes. Every name and address here is this computer's own loopback."""

import os
import socket
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from alp_core.cli.dashboard import _site
from alp_core.problem.errors import InputError
from tests.browser.proxy import free_port, nginx
from tests.cases import SAMPLES

# Installed in the server. It stops, and logs, any attempt to reach beyond loopback.
GUARD = """
import sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in (None, "localhost", "127.0.0.1", "::1", "0.0.0.0", "::"):
        print("Reached out to", host, flush=True)
        raise OSError("Stopped by the test.")

sys.addaudithook(guard)
print("Guarded", flush=True) if "run" in sys.orig_argv else None
"""
SITES = {  # browsers take any name under .localhost for loopback
    "rewritten.localhost": "",
    "kept.localhost": "proxy_set_header Host $http_host;",
    "stripped.localhost": 'proxy_set_header Cookie "_streamlit_xsrf=$cookie__streamlit_xsrf";',
}


@pytest.fixture
def serve_guarded(serve, tmp_path):
    (tmp_path / "guard").mkdir()
    (tmp_path / "guard" / "sitecustomize.py").write_text(GUARD)
    path = os.pathsep.join(filter(None, [str(tmp_path / "guard"), os.environ.get("PYTHONPATH")]))
    yield lambda *arguments: serve(*arguments, PYTHONPATH=path, no_proxy="*")
    log = (tmp_path / "server.log").read_text()
    assert "Guarded" in log
    assert "Reached out" not in log


def admits(port, host, origin=None, address="127.0.0.1"):
    """Whether a page at `origin` gets its WebSocket when it asks for `host`."""
    with socket.create_connection((address, port)) as line:
        url, origin = f"ws://{host}:{port}/_stcore/stream", origin or f"http://{host}:{port}"
        try:
            with connect(url, sock=line, origin=origin, proxy=None):
                return True
        except InvalidStatus:
            return False


def traffic(user):
    return user.page.get_by_role("combobox", name="Traffic")


def test_by_default_other_names_and_origins_are_refused_without_asking_outside(serve_guarded):
    port = serve_guarded().port
    assert not admits(port, "127.0.0.1", "http://other.localhost")
    assert not admits(port, "other.localhost")
    assert admits(port, "localhost")


@pytest.mark.parametrize(("host", "address"), [("0.0.0.0", "127.0.0.1"), ("::", "::1")])
def test_all_addresses_serve_visitors_under_any_name(host, address, serve_guarded):
    try:
        socket.create_server((address, 0), family=socket.getaddrinfo(address, 0)[0][0]).close()
    except OSError:
        pytest.skip("This computer has no IPv6.")
    port = serve_guarded("--host", host).port
    assert admits(port, "teacher.localhost", address=address)
    assert not admits(port, "teacher.localhost", "http://other.localhost", address)


def test_behind_proxies_that_rewrite_host_keep_it_or_strip_cookies(serve_guarded, visit, tmp_path):
    port = free_port()
    server = serve_guarded(*(f"--public-url=http://{name}:{port}" for name in SITES))
    with nginx(tmp_path, port, server.port, SITES):
        assert not admits(port, "unlisted.localhost")
        assert admits(port, "kept.localhost")
        assert admits(port, "rewritten.localhost")
        site = SimpleNamespace(url=f"http://stripped.localhost:{port}")
        user = visit(site)
        user.finish()
        user.upload(SAMPLES / "by_hand.csv")
        expect(user.metric("Cost")).to_have_text("228.00")
        user.page.reload()
        expect(user.metric("Cost")).to_have_text("228.00")
        expect(traffic(visit(site))).to_have_value("Morning peak (40 flights)")


@pytest.mark.parametrize("url", ["", "ftp://a.example", "https://a.example/planner", "http://[:]"])
def test_a_public_url_that_cannot_work_is_refused(url):
    with pytest.raises(InputError, match="--public-url takes"):
        _site(url)
