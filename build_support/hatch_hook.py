"""Stop `pip install .` on an unsupported platform, before it looks for dependencies."""

from pathlib import Path
from runpy import run_path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


class SupportedPlatform(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        run_path(str(Path(self.root, "build_support", "supported.py")))["check"]()
