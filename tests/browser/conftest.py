import contextlib

import pytest

from tests.browser.driver import PATIENCE_MS, Server, Visitor, chromium, find_chromium
from tests.cases import ALP, missing

# On a busy computer a reload takes longer than a server would usually keep a solve for.
PATIENT = {"ALP_RELOAD_SECONDS": str(PATIENCE_MS / 1_000)}


@pytest.fixture(scope="package")
def browser():
    path = find_chromium() or missing("Chromium is not on the PATH, nor named by ALP_CHROMIUM.")
    with chromium(path) as running:
        yield running


@pytest.fixture
def serve(browser, tmp_path):
    """Start a server. Afterwards, nothing in its log may be a traceback."""
    servers = []

    def start(*arguments, alp=ALP, **environment):
        servers.append(Server(alp, tmp_path, *map(str, arguments), **PATIENT | environment))
        return servers[-1]

    yield start
    for server in servers:
        log = server.log.read_text()
        server.close()
        assert "Traceback" not in log, log


@pytest.fixture(scope="package")
def _shared_server(tmp_path_factory):
    shared = Server(ALP, tmp_path_factory.mktemp("server"), **PATIENT)
    with contextlib.closing(shared), shared.log.open() as log:
        yield shared, log
        assert "Traceback" not in (rest := log.read()), rest


@pytest.fixture
def server(_shared_server):
    """One server for most tests. Each visitor has a workspace of their own on it."""
    shared, log = _shared_server
    yield shared
    assert "Traceback" not in (news := log.read()), news


@pytest.fixture(scope="package")
def _idle_visitors(browser):
    """Tabs that the next visitors take over, since a new one is slow to load and to warm up."""
    return []


@pytest.fixture
def visit(request, browser, serve, _idle_visitors):
    """Open a page. Afterwards, the browser must have asked nobody but that server for anything."""
    visitors = []
    shared = request.getfixturevalue("server") if "server" in request.fixturenames else None

    def open_page(server, path="", **options):
        url = f"{server.url}/{path}"
        if server is shared and _idle_visitors:
            (visitor := _idle_visitors.pop()).arrive(url, **options)
        else:
            visitor = Visitor(browser, url, **options)
        visitors.append((server, visitor))
        return visitor

    yield open_page
    for server, visitor in reversed(visitors):
        if server is shared:
            visitor.leave()
            _idle_visitors.append(visitor)
        else:
            visitor.context.close()
        local = (server.url, "data:", "blob:", "file:")
        assert [url for url in visitor.requested if not url.startswith(local)] == []
