"""Only ever against a server of our own, on loopback."""

import socket

import pytest

from alp_core.sources.catalog import orlib_files
from alp_core.sources.fetch import FetchError, fetch_orlib
from tests.mirror import serving


def test_the_files_arrive_verified_and_the_picker_finds_them(alp, data, tmp_path, monkeypatch):
    with serving(lambda name: (data / "orlib" / name).read_bytes().replace(b"\n", b"\r\n")) as url:
        alp("fetch-orlib", "--url", url, "--to", tmp_path / "mine")
    monkeypatch.setenv("ALP_DATA", str(tmp_path / "mine"))
    assert [entry.path for entry in orlib_files()] == [
        tmp_path / "mine" / f"airland{n}.txt" for n in range(1, 14)
    ]


def test_other_numbers_are_not_saved(tmp_path):
    with (
        serving(lambda _: b"1 0 0 0 0 0 1 1 0") as url,
        pytest.raises(FetchError, match="published numbers"),
    ):
        list(fetch_orlib(tmp_path, url))
    assert list(tmp_path.iterdir()) == []


def test_offline_gives_a_clear_message(alp):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        done = alp("fetch-orlib", "--url", url, "--to", "mine", expect=1)
    assert "You may be offline" in done.stderr
