"""A real nginx on loopback, set up as the manual says."""

import contextlib
import re
import shutil
import socket
import subprocess

from tests.cases import ROOT, eventually, missing

_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def nginx(folder, port, upstream_port, sites):
    """`sites` gives each server name the directives that it adds to the manual's."""
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    program = program or missing("nginx is not on the PATH.")
    manual = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    recipe = re.search(r"```nginx\n(.*?)}\n```", manual, re.S)[1]
    recipe = recipe.replace("8501", str(upstream_port))
    servers = "\n".join(
        f"server {{ listen 127.0.0.1:{port}; server_name {name}; {recipe} {added} }} }}"
        for name, added in sites.items()
    )
    temporary = " ".join(f"{kind}_temp_path {kind};" for kind in _TEMPORARY)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}\n"
        f"http {{ access_log off; {temporary}\n{servers} }}"
    )
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            eventually(lambda: process.poll() is not None or _listening(port))
            assert process.poll() is None, "nginx did not start"
            yield
        finally:
            process.terminate()
