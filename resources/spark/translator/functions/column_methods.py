"""Methods of PySpark's Column that Spark SQL has no function for. Only the converter calls them."""

from collections.abc import Callable, Sequence

from common.refusal import Invalid

from ..spark_types import Field, struct
from ..values import Value, constant_text, field_of, once, struct_of, when_present
from .registry import Function

Members = list[tuple[str, Value]]


def _changed(record: Value, path: Sequence[str], change: Callable[[Members, str], Members]) -> Value:
    """The struct, with `change` made to the one within it that holds the path's last name."""
    if record.type.kind != "struct":
        raise Invalid(f"a change to the field {path[0]} of {record.type}")

    def build(whole: Value) -> Value:
        members = [(each.name, field_of(whole, place)) for place, each in enumerate(record.type.fields)]
        if len(path) == 1:
            members = change(members, path[0])
        elif _has(members, path[0]):
            members = [
                (name, _changed(value, path[1:], change) if _same(name, path[0]) else value)
                for name, value in members
            ]
        else:
            raise Invalid(f"the unknown field {path[0]}")
        if not members:
            raise Invalid("dropFields of every field")
        type = struct(*(Field(name, value.type) for name, value in members))
        return when_present(struct_of(type, (value for _, value in members)), whole)

    return once(record, build)


def _same(name: str, other: str) -> bool:
    return name.lower() == other.lower()


def _has(members: Members, name: str) -> bool:
    return any(_same(own, name) for own, _ in members)


def _path(parts: Sequence[Value]) -> list[str]:
    return [constant_text(part, "the name of a field") for part in parts]


def with_field(record: Value, value: Value, *path: Value) -> Value:
    def change(members: Members, name: str) -> Members:
        if not _has(members, name):
            return [*members, (name, value)]
        return [(name, value) if _same(each[0], name) else each for each in members]

    return _changed(record, _path(path), change)


def drop_field(record: Value, *path: Value) -> Value:
    return _changed(record, _path(path), lambda members, name: [m for m in members if not _same(m[0], name)])


COLUMN_METHODS = {
    "with_field": Function("scalar", "", ("any", "any", "string*"), with_field, None, ()),
    "drop_field": Function("scalar", "", ("any", "string*"), drop_field, None, ()),
}
