import pytest

from tests.browser.driver import Server, Visitor, chromium, find_chromium
from tests.cases import ALP, missing


@pytest.fixture(scope="module")
def browser():
    path = find_chromium() or missing("Chromium is not on the PATH, nor named by ALP_CHROMIUM.")
    with chromium(path) as running:
        yield running


@pytest.fixture
def serve(browser, tmp_path):
    """Start a server. Afterwards, nothing in its log may be a traceback."""
    servers = []

    def start(*arguments, alp=ALP, **environment):
        servers.append(Server(alp, tmp_path, *map(str, arguments), **environment))
        return servers[-1]

    yield start
    for server in servers:
        log = server.log.read_text()
        server.close()
        assert "Traceback" not in log, log


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """One server for a module's tests. Each visitor has a workspace of their own on it."""
    shared = Server(ALP, tmp_path_factory.mktemp("server"))
    yield shared
    log = shared.log.read_text()
    shared.close()
    assert "Traceback" not in log, log


@pytest.fixture
def visit(browser, serve):
    """Open a page. Afterwards, the browser must have asked nobody but that server for anything."""
    visitors = []

    def open_page(server, path="", **options):
        visitors.append((server, Visitor(browser, f"{server.url}/{path}", **options)))
        return visitors[-1][1]

    yield open_page
    for server, visitor in visitors:
        visitor.context.close()
        local = (server.url, "data:", "blob:", "file:")
        assert [url for url in visitor.requested if not url.startswith(local)] == []
