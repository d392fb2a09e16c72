"""The traffic on offer without an upload: the samples, and OR-Library files on this computer."""

import os
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from alp_core.formats.stored.airport_file import read_airport
from alp_core.problem.airport import Airport
from alp_core.problem.rules import Rules
from alp_core.system.paths import app_folder, user_data_folder

_layout = cache(read_airport)  # every run of a page lists the samples


@dataclass(frozen=True)
class Entry:
    title: str
    path: Path
    teaches: str
    runways: int = 1
    window: int | None = None  # W and O that make its point
    overlap: int | None = None
    airport: Airport | None = None
    costs: str = Rules.costs

    @property
    def rules(self) -> Rules:
        """Those that it opens with."""
        return Rules(self.runways, airport=self.airport, costs=self.costs)


def samples() -> list[Entry]:
    folder = app_folder() / "sample_instances"
    index = tomllib.loads((folder / "index.toml").read_text(encoding="utf-8"))
    return [
        Entry(
            title=sample["title"],
            path=folder / sample["file"],
            teaches=sample["teaches"],
            runways=sample["runways"],
            window=sample.get("window"),
            overlap=sample.get("overlap"),
            airport=_layout(sample["airport"]) if "airport" in sample else None,
            costs=sample.get("costs", Rules.costs),
        )
        for sample in index["sample"]
    ]


def orlib_folder() -> Path:
    return user_data_folder() / "orlib"


def orlib_files() -> list[Entry]:
    folders = [orlib_folder(), user_data_folder()]
    if named := os.environ.get("ALP_DATA"):
        folders += [Path(named), Path(named) / "orlib"]
    found = {
        int(match[1]): path
        for folder in folders
        for path in folder.glob("airland*.txt")
        if (match := re.fullmatch(r"airland(\d+)", path.stem))
    }
    teaches = "A benchmark from J. E. Beasley's OR-Library."
    return [Entry(path.stem, path, teaches) for _, path in sorted(found.items())]
