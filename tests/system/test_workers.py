import os
import shutil

from alp_core.lab.runner import LocalProcesses
from alp_core.system.scratch import scratch_folder


def test_a_workers_stdin_is_the_null_device():
    with LocalProcesses(1) as worker, open(os.devnull) as null:  # noqa: PTH123
        assert os.path.samestat(worker.submit(os.fstat, 0).result(), os.fstat(null.fileno()))


def test_a_scratch_folder_goes_but_for_a_file_that_is_held(monkeypatch):
    with scratch_folder() as folder:
        (folder / "model").touch()
    assert not folder.exists()

    def unlink_as_on_windows(path, unlink=os.unlink, **options):
        if str(path).endswith("held"):
            raise PermissionError("The file is being used by another process.")
        unlink(path, **options)

    with monkeypatch.context() as patch, scratch_folder() as folder:
        patch.setattr(os, "unlink", unlink_as_on_windows)
        for name in ("held", "model"):
            (folder / name).touch()
    assert [path.name for path in folder.iterdir()] == ["held"]
    shutil.rmtree(folder)
