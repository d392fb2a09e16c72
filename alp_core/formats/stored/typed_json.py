"""JSON into our dataclasses, checked against their annotations, with the path of any fault."""

import json
import math
from dataclasses import is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from alp_core.problem.errors import InputError

_NAMES = {str: "text", int: "a whole number", float: "a finite number", bool: "true or false"}
_LARGEST = 10**18

_fields_of = cache(get_type_hints)


def load_json(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno} is not valid JSON: {error.msg}.") from error
    except (RecursionError, ValueError) as error:
        raise InputError("The JSON is nested too deeply, or holds an endless number.") from error


def typed(kind: Any, value: Any, path: str) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        if value is None and NoneType in parts:
            return None
        first, *others = (part for part in parts if part is not NoneType)
        return typed(others[0] if others and isinstance(value, str) else first, value, path)
    if origin is Literal:
        return value if value in parts else _refuse(path, f"one of {', '.join(parts)}")
    if origin is tuple:
        items = value if isinstance(value, list) else _refuse(path, "a list")
        if ... not in parts and len(items) != len(parts):
            _refuse(path, f"a list of {len(parts)}")
        return tuple(typed(parts[0], item, f"{path}[{place}]") for place, item in enumerate(items))
    if kind is int and type(value) is float and value.is_integer():
        value = int(value)
    if kind in (int, float):
        fits = type(value) is int and abs(value) < _LARGEST
        fits |= kind is float and type(value) is float and math.isfinite(value)
        return value if fits else _refuse(path, _NAMES[kind])
    if kind is str and isinstance(value, str):
        return value.encode(errors="replace").decode()  # JSON can spell half a character
    if isinstance(value, kind):
        return value
    if is_dataclass(kind) or issubclass(kind, tuple):
        return _record(kind, value, path)
    return _refuse(path, _NAMES.get(kind, "an object"))


def _record(kind: Any, value: Any, path: str) -> Any:
    fields = _fields_of(kind)
    if isinstance(value, list) and issubclass(kind, tuple):
        value = dict(zip(fields, value, strict=False))
    if not isinstance(value, dict):
        _refuse(path, "an object")
    given = {
        name: typed(fields[name], value[name], f"{path}.{name}") for name in fields if name in value
    }
    try:
        return kind(**given)
    except TypeError as error:
        lacking = next(name for name in fields if name not in given)
        raise InputError(f"In the file, {path} has no {lacking}.") from error


def _refuse(path: str, wanted: str) -> Any:
    raise InputError(f"In the file, {path} must be {wanted}.")
