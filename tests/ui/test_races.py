import asyncio
import sys
from pathlib import PurePosixPath

from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime import Runtime, RuntimeConfig
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.script_data import ScriptData
from streamlit.runtime.scriptrunner.script_cache import ScriptCache

from alp_ui.frame import races

POLLING_PAGE = """
import streamlit as st
st.fragment(lambda: st.text("so far"), run_every=1)()
"""


def test_a_poll_that_meets_the_end_of_a_run_does_not_stop_the_polling(tmp_path, monkeypatch):
    races.mend_races()
    (page := tmp_path / "page.py").write_text(POLLING_PAGE)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # which a run replaces
    uploads = MemoryUploadedFileManager("/upload")
    monkeypatch.setattr(Runtime, "_instance", None)  # so that it is gone again afterwards
    Runtime(RuntimeConfig(str(page), MemoryMediaFileStorage("/media"), uploads))

    async def polls_ordered(session):
        while session._scriptrunner is not None:
            await asyncio.sleep(0.01)
        sent = session.flush_browser_queue()
        return [each.auto_rerun.fragment_id for each in sent if each.HasField("auto_rerun")]

    async def visit():
        session = AppSession(ScriptData(str(page)), uploads, ScriptCache(), None, {})
        session.request_rerun(None)
        (fragment,) = await polls_ordered(session)
        session.request_rerun(None)
        session._scriptrunner._script_thread.join()  # the server is too busy to pass anything on
        session.request_rerun(ClientState(fragment_id=fragment, is_auto_rerun=True))
        assert await polls_ordered(session) == [fragment]

    asyncio.run(visit())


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
