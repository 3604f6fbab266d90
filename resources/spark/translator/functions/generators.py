"""The functions that make rows. Each gives its columns as lists, which DuckDB unnests in step."""

from dataclasses import replace

from common.refusal import Invalid

from ..spark_types import INT, array
from ..values import Value, call, constant_integer, field_of, lambda_of, null, sql
from .arrays import array_of
from .json_text import top_level_text
from .registry import Group

group = Group("Generators", "generator")


def _named(name: str, items: Value) -> Value:
    return replace(items, name=name)


@group.rule("explode explode_outer", "any")
def explode(items: Value) -> list[Value]:
    type = items.type
    if type.kind == "map":
        keys, values = call("map_keys", array(type.key), items), call("map_values", array(type.value), items)
        return [_named("key", keys), _named("value", values)]
    if type.kind != "array":
        raise Invalid(f"explode of {type}")
    return [_named("col", items)]


@group.rule("posexplode posexplode_outer", "any")
def posexplode(items: Value) -> list[Value]:
    columns = explode(items)
    return [_named("pos", sql("range(len(@0))::INTEGER[]", array(INT), columns[0])), *columns]


@group.rule("inline inline_outer", "array")
def inline(rows: Value) -> list[Value]:
    row = rows.type.element
    if row.kind != "struct":
        raise Invalid(f"inline of {rows.type}")

    def column(place: int) -> Value:
        member = lambda_of([("_row", Value("", row))], lambda each: field_of(each, place))
        return _named(row.fields[place].name, call("list_transform", array(member.type), rows, member))

    return [column(place) for place in range(len(row.fields))]


@group.rule("stack", "int any any*")
def stack(rows: Value, *values: Value) -> list[Value]:
    height = constant_integer(rows, "a number of rows")
    if height < 1:
        raise Invalid("a stack of no rows")
    width = -(-len(values) // height)
    padded = [*values, *[null()] * (height * width - len(values))]
    return [_named(f"col{place}", array_of(*padded[place::width])) for place in range(width)]


@group.rule("json_tuple", "string string string*")
def json_tuple(value: Value, *keys: Value) -> list[Value]:
    return [_named(f"c{place}", array_of(top_level_text(value, key))) for place, key in enumerate(keys)]


def unnested(items: Value, outer: bool) -> Value:
    rows = sql("CASE WHEN len(@0) > 0 THEN @0 ELSE [NULL] END", items.type, items) if outer else items
    return _named(items.name, call("unnest", items.type.element, rows))
