from pathlib import PurePosixPath

from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from alp_ui.frame import races


def test_a_download_outlasts_other_visitors_runs_but_not_for_ever(monkeypatch):
    races.mend_races()
    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    address = files.execute_deferred(files.add_deferred(lambda: b"plan", "text/csv", "button"))
    name = PurePosixPath(address).name
    monkeypatch.setattr(races, "DOWNLOAD_KEPT_SECONDS", float("inf"))
    for _ in range(10):
        files.remove_orphaned_files()
    assert files.read_file(name).content == b"plan"
    monkeypatch.setattr(races, "DOWNLOAD_KEPT_SECONDS", 0)
    files.remove_orphaned_files()
    assert files.read_file(name) is None
