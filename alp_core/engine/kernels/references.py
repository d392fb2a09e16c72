"""Teach numba to pass a long named tuple as one pointer. Imported only to compile.

By value, each field of each array in it is an argument of its own, some 700 in the search. Once
the helpers are inlined LLVM sees through the pointer, so only compiling is changed by it.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model

_MOST_FIELDS_BY_VALUE = 4  # only a value can be unpacked


class _Reference(types.Type):
    """A named tuple that stays where it is while a kernel runs, and is read by field name."""

    def __init__(self, whole: Any) -> None:
        self.whole = whole
        super().__init__(f"&{whole}")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return self.whole.instance_class.__name__, (self._code,)  # type: ignore[attr-defined]


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.whole).get_value_type().as_pointer())


def passed_as(kind: Any) -> Any:
    fields = getattr(kind, "types", ())
    if not isinstance(kind, types.BaseTuple):
        return kind
    named = getattr(kind, "instance_class", None)
    has_arrays = any(isinstance(field, types.Array) for field in fields)
    if named and has_arrays and len(fields) > _MOST_FIELDS_BY_VALUE:
        return _Reference(kind)
    return types.BaseTuple.from_types([passed_as(field) for field in fields], named)


def _read(context: Any, builder: Any, kind: Any, pointer: Any) -> Any:
    """What is stored at `pointer`, in the form that it is passed in."""
    form = passed_as(kind)
    if form == kind:
        return builder.load(pointer)
    if isinstance(form, _Reference):
        return pointer
    fields = [
        _read(context, builder, field, cgutils.gep_inbounds(builder, pointer, 0, place))
        for place, field in enumerate(kind)
    ]
    return context.make_tuple(builder, form, fields)


def passed(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """`value` in the form that it is passed in, which holds until this code is next run."""
    if passed_as(kind) == kind:
        return value
    return _read(context, builder, kind, cgutils.alloca_once_value(builder, value))


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:  # type: ignore[override]
        return passed_as(dict(zip(kind.whole.fields, kind.whole, strict=True)).get(name))


@lower_getattr_generic(_Reference)
def _read_field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    place = kind.whole.fields.index(name)
    return _read(
        context, builder, kind.whole[place], cgutils.gep_inbounds(builder, pointer, 0, place)
    )
