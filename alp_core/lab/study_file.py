"""Study results as JSON Lines: a header with the format version, then one trial a line."""

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from alp_core.formats.cells.text import decode
from alp_core.formats.files import read_bytes, require_size, require_version, write_bytes
from alp_core.formats.stored.typed_json import load_json, typed
from alp_core.lab.trial import Trial
from alp_core.problem.errors import InputError
from alp_core.problem.limits import MAX_FILE_BYTES

FORMAT = "alp-study"
VERSION = 2
_MOST_BYTES_TO_RESUME = 2**30


def to_study_file(trials: Iterable[Trial]) -> bytes:
    header = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"
    return header + b"".join(map(_line, trials))


def parse_study(data: bytes, most_bytes: int = MAX_FILE_BYTES) -> list[Trial]:
    """A last line cut off in mid-write is left out. Of two trials of a case, the later counts."""
    require_size(len(data), most_bytes)
    header, *lines = decode(data)[0].lstrip().split("\n")
    try:
        opening = load_json(header)
    except InputError:
        opening = None
    if not isinstance(opening, dict) or opening.get("format") != FORMAT:
        raise InputError("This is not a file of study results, as `alp study` writes them.")
    # Version 1 lacks only the objective, which was the cost.
    require_version("study", opening.get("version"), VERSION)
    trials: list[Trial] = []
    for number, line in enumerate(lines, start=2):
        try:
            document = load_json(line) if line.strip() else opening
        except InputError as error:
            if number == len(lines) + 1:
                break
            raise InputError(f"Line {number} of the study is not valid JSON.") from error
        if document != opening:
            trials.append(typed(Trial, document, f"line {number}"))
    return list({trial.case: trial for trial in trials}.values())


def open_for_appending(path: Path) -> list[Trial]:
    """Make the file, or mend the end of one that was interrupted. Return the trials in it."""
    data = read_bytes(path, _MOST_BYTES_TO_RESUME) if path.exists() else b""
    trials = parse_study(data, _MOST_BYTES_TO_RESUME) if data else []
    write_bytes(path, to_study_file(trials))
    return trials


def append(path: Path, trial: Trial) -> None:
    try:
        with path.open("ab") as file:
            file.write(_line(trial))
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


def _line(trial: Trial) -> bytes:
    return json.dumps(asdict(trial), separators=(",", ":")).encode() + b"\n"
