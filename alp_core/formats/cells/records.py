"""JSON and JSON Lines as a table: a row a record, and nested keys as dotted headers."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from alp_core.formats.cells.text import some, tidy
from alp_core.formats.cells.workbook import RawRows, number_text
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy
from alp_core.problem.operation import DEPARTURE, known_operation

_LOOKAHEAD = 2**20  # a value of more characters is opened, and read a member at a time
_MOST_KEYS = 5_000
_DEEPEST = 30
_BLANKS = re.compile(r"\s*")
_OPERATION = "arrival or departure"  # the header that stands for the name of a record's list


def is_json(start: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*([\[{\]]|$))", start))


def record_table(
    text: Callable[[], Iterator[str]],
    known_headers: Callable[[tuple[str, ...]], int],
    wanted: str | None,
    findings: Findings,
) -> tuple[tuple[str, ...], RawRows]:
    """The headers and rows of the list that `known_headers` likes best, or that is `wanted`.

    Lists named as arrivals and departures are read together.
    """
    keys: dict[str, dict[str, str]] = {}
    counts: Counter[str] = Counter()
    for path, record in _records(text()):
        keys.setdefault(path, {}).update(dict.fromkeys(record, ""))
        counts[path] += 1
        if max(len(keys), len(keys[path])) > _MOST_KEYS:
            raise InputError(f"The JSON has more than {_MOST_KEYS:,} keys, so it is no table.")
    scores = {path: known_headers(tuple(names)) for path, names in keys.items() if names}
    if not scores or (max(scores.values()) == 0 and max(counts.values()) == 1):
        raise InputError("This JSON file is neither a saved scenario nor a list of records.")
    chosen = _choose_lists(scores, counts, wanted, findings)
    operations = {path: _operation_in(path) or "" for path in chosen}
    names = list(dict.fromkeys(name for path in chosen for name in keys[path]))
    extra = [_OPERATION] * (DEPARTURE in operations.values())

    def rows() -> RawRows:
        kept = ((path, record) for path, record in _records(text()) if path in operations)
        for number, (path, record) in enumerate(kept, start=1):
            cells = [_as_text(record.get(name)) for name in names]
            yield number, cells + [operations[path]] * len(extra)

    return tuple(tidy(_as_text(name)) for name in names + extra), rows()


def _choose_lists(
    scores: dict[str, int], counts: Counter[str], wanted: str | None, findings: Findings
) -> list[str]:
    def offers(paths: list[str]) -> list[Remedy]:
        return [Remedy(f"Read {path}", "sheet", path) for path in paths[:5] if path]

    ranked = sorted(
        scores,
        key=lambda path: (min(scores[path], 2), counts[path] > 1, scores[path], counts[path]),
        reverse=True,
    )
    if wanted is not None:
        if wanted not in scores:
            raise InputError(
                f"The JSON has no list '{wanted}'.",
                remedies=[*offers(ranked), Remedy("Read the likeliest", "sheet", "")],
            )
        return [wanted]
    best = ranked[0]
    alike = [
        path
        for path in scores
        if 3 * scores[path] >= 2 * scores[best]
        and path.count(".") == best.count(".")
        and (path or not best)
    ]
    chosen = [path for path in alike if _operation_in(path)] if _operation_in(best) else [best]
    if others := [path for path in alike if path not in chosen]:
        findings.warn(f"Read the list {best}, and not {some(others)}.", *offers(others))
    elif best:
        findings.note(f"Read the records under {some(chosen)}.")
    return chosen


def _operation_in(path: str) -> str | None:
    words = re.findall("[A-Z]?[a-z]{3,}|[A-Z]{3,}", path)
    return next(filter(None, map(known_operation, reversed(words))), None)


def _records(pieces: Iterator[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Every object that stands in a list or alone, flat, after the path of its list."""
    stream = _Stream(pieces)
    try:
        while stream.peek():
            for path, value, listed in stream.values("", True, 0):
                yield from _records_in(_by_rows(value) if not path else value, path, listed)
    except RecursionError as error:
        raise InputError("The JSON is nested too deeply.") from error


def _records_in(value: Any, path: str, listed: bool) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(value, list):
        for item in value:
            yield from _records_in(item, path, True)
    elif isinstance(value, dict):
        record: dict[str, Any] = {}
        lists: list[tuple[str, list[Any]]] = []
        _flatten(value, "", record, lists)
        if listed:
            yield path, record
        for name, items in lists:
            yield from _records_in(items, f"{path}.{name}".lstrip("."), True)


def _flatten(value: dict[str, Any], prefix: str, record: dict[str, Any], lists: list[Any]) -> None:
    for name, member in value.items():
        if type(member) is dict:
            _flatten(member, f"{prefix}{name}.", record, lists)
        elif type(member) is list and member and isinstance(member[0], dict | list):
            lists.append((prefix + name, member))
        elif member is not None:
            record[prefix + name] = member


def _by_rows(value: Any) -> Any:
    """Records from a table in another shape: rows under a header, or as pandas writes one."""
    if isinstance(value, dict) and all(type(value.get(key)) is list for key in ("columns", "data")):
        value = [value["columns"], *value["data"]]
    if isinstance(value, list) and value and all(type(row) is list for row in value):
        if all(type(name) is str for name in value[0]):
            return [dict(zip(value[0], row, strict=False)) for row in value[1:]]
    elif isinstance(value, dict) and len(value) > 1:
        members = list(value.values())
        if all(type(each) is list and each and type(each[0]) is not dict for each in members):
            members = [{str(row): cell for row, cell in enumerate(each)} for each in members]
        if all(type(each) is dict and each.keys() == members[0].keys() for each in members):
            if all(map(str.isdigit, members[0])):
                return [
                    {name: each[row] for name, each in zip(value, members, strict=True)}
                    for row in members[0]
                ]
            if all(re.search(r"\d", name) for name in value):
                return [{"key": name} | each for name, each in value.items()]
    return value


def _as_text(value: Any) -> str:
    if type(value) is str:  # JSON can spell half a character, and control characters
        return (
            value if value.isprintable() else "".join(c if c.isprintable() else " " for c in value)
        )
    if value is None or value != value:
        return ""
    if isinstance(value, list):
        return " ".join(map(_as_text, value))
    return number_text(value) if isinstance(value, float) else str(value)


class _Stream:
    """JSON of any length, as values that are each short enough to hold."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self._pieces, self._decoder = pieces, json.JSONDecoder(strict=False)
        self._text, self._at, self._lines_before, self._ended = "", 0, 0, False

    def peek(self) -> str:
        """The next character that is not blank, or nothing at the end."""
        while True:
            self._at = _BLANKS.match(self._text, self._at).end()  # type: ignore[union-attr]
            if self._ended or len(self._text) - self._at >= _LOOKAHEAD:
                return self._text[self._at : self._at + 1]
            piece = next(self._pieces, None)
            self._lines_before += self._text.count("\n", 0, self._at)
            self._text, self._at = self._text[self._at :] + (piece or ""), 0
            self._ended = piece is None

    def values(self, path: str, listed: bool, depth: int) -> Iterator[tuple[str, Any, bool]]:
        opener = self.peek()
        try:
            value, self._at = self._decoder.raw_decode(self._text, self._at)
        except json.JSONDecodeError as error:
            if self._ended or opener not in "[{" or depth > _DEEPEST:
                raise self._invalid(error.pos, error.msg) from error
        except ValueError as error:
            raise InputError("The JSON holds an endless number.") from error
        else:
            yield path, value, listed
            return
        self._take(opener)
        while True:
            if opener == "[":
                yield from self.values(path, True, depth + 1)
            else:
                _, name, _ = next(self.values(path, False, _DEEPEST + 1))
                self._take(":")
                yield from self.values(f"{path}.{name}".lstrip("."), False, depth + 1)
            if self._take(",]" if opener == "[" else ",}") != ",":
                return

    def _take(self, expected: str) -> str:
        if not (found := self.peek()) or found not in expected:
            raise self._invalid(self._at, f"Expecting {' or '.join(map(repr, expected))}")
        self._at += 1
        return found

    def _invalid(self, place: int, cause: str) -> InputError:
        line = self._lines_before + self._text.count("\n", 0, place) + 1
        return InputError(f"Line {line} is not valid JSON: {cause}.")
