"""JSON held in a text."""

import re
from collections.abc import Callable
from json import dumps

from ..casts import cast
from ..refusal import Refusal
from ..spark_types import BOOLEAN, DATE, INT, STRING, TIMESTAMP, Type, array, parse_type
from ..text_printing import concatenated
from ..text_reading import decimal_of_digits
from ..values import (
    Value,
    call,
    constant_text,
    field_of,
    lambda_of,
    null,
    once,
    sql,
    stop,
    struct_of,
    text,
    try_cast,
    when_present,
)
from .maps import map_entries
from .registry import Group

STEP = r"""\.([^.\[*"\\]+)|\['([^'*"\\]+)'\]|\[(\d+)\]"""

group = Group("JSON")


def _document(value: Value) -> Value:
    """Null for a text that is not JSON. Spark also reads single quotes, and what comes before a fault."""
    failure = stop("Spark reads part of this text, but it is not valid JSON", value)
    template = (
        r"""CASE WHEN json_valid(@0) THEN @0"""
        r""" WHEN regexp_matches(@0, '^\s*\[?\s*\{\s*(''|".*\}\s*\S)') THEN @1 END"""
    )
    return sql(template, STRING, value, failure)


def _key(name: str) -> Value:
    return text("/" + name.replace("~", "~0").replace("/", "~1"))


def top_level_text(value: Value, name: Value) -> Value:
    return call("json_extract_string", STRING, _document(value), _key(constant_text(name, "a key")))


@group.rule("get_json_object", "string string")
def get_json_object(value: Value, path: Value) -> Value:
    written = constant_text(path, "a JSON path")
    if not re.fullmatch(rf"\$(?:{STEP})*", written):
        raise Refusal(f"the JSON path {written}")
    steps = (
        f"[{index}]" if index else f'."{dotted or quoted}"'
        for dotted, quoted, index in re.findall(STEP, written)
    )
    return call("json_extract_string", STRING, _document(value), text("$" + "".join(steps)))


@group.rule("json_array_length", "string")
def json_array_length(value: Value) -> Value:
    return sql(
        "CASE WHEN json_type(@0) = 'ARRAY' THEN json_array_length(@0)::INTEGER END", INT, _document(value)
    )


@group.rule("json_object_keys", "string")
def json_object_keys(value: Value) -> Value:
    return sql("CASE WHEN json_type(@0) = 'OBJECT' THEN json_keys(@0) END", array(STRING), _document(value))


@group.rule("from_json", "string string")
def from_json(value: Value, schema: Value) -> Value:
    type = parse_type(constant_text(schema, "a schema"))
    if not type.is_nested:
        raise Refusal(f"from_json to {type}")

    def read(whole: Value, document: Value) -> Value:
        if type.kind == "struct":
            # A text that cannot be read gives a struct of nulls, and a blank one gives null.
            return sql(
                r"CASE WHEN regexp_matches(@0, '\S') THEN @1 END", type, whole, _members(document, type)
            )
        if type.kind == "array" and type.element.kind == "struct":
            document = sql("if(json_type(@0) = 'OBJECT', '[' || @0 || ']', @0)", STRING, document)
        return _read(document, type)

    return once(value, lambda whole: _bound(_document(whole), lambda document: read(whole, document)))


def _bound(value: Value, use: Callable[[Value], Value]) -> Value:
    each = lambda_of([("_json", value)], use)
    return sql("list_transform([@0], @1)[1]", each.type, value, each)


def _members(json: Value, type: Type) -> Value:
    members = (_read(call("json_extract", STRING, json, _key(each.name)), each.type) for each in type.fields)
    return struct_of(type, members)


def _read(json: Value, type: Type) -> Value:
    """A value of another kind than the schema says is null."""
    content = sql("json_extract_string(@0, '$')", STRING, json)
    if type == STRING:
        return content
    if type.kind == "struct":
        kinds, result = "'OBJECT'", _members(json, type)
    elif type.kind == "array":
        each = lambda_of([("_json", json)], lambda item: _read(item, type.element))
        kinds, result = "'ARRAY'", sql("list_transform(json_extract(@0, '$[*]'), @1)", type, json, each)
        if type.element != STRING and not type.element.is_nested:
            # One item that cannot be read makes the whole array null.
            whole = "CASE WHEN list_count(@0) = list_count(json_extract_string(@1, '$[*]')) THEN @0 END"
            result = sql(whole, type, result, json)
    elif type.kind == "map" and type.key == STRING:
        each = lambda_of([("_json", json)], lambda item: _read(item, type.value))
        kinds, result = (
            "'OBJECT'",
            sql("map(json_keys(@0), list_transform(json_extract(@0, '$.*'), @1))", type, json, each),
        )
    elif type.is_integer or type == BOOLEAN:
        kinds, result = "'BOOLEAN'" if type == BOOLEAN else "'BIGINT', 'UBIGINT'", try_cast(content, type)
    elif type.kind == "decimal":
        kinds = "'BIGINT', 'UBIGINT', 'DOUBLE', 'VARCHAR'"
        result = decimal_of_digits(sql("replace(@0, ',', '')", STRING, content), type)
    elif type.is_number:
        kinds, result = "'BIGINT', 'UBIGINT', 'DOUBLE'", try_cast(content, type)
    elif type in (DATE, TIMESTAMP):
        seconds = sql("make_timestamp(@0::BIGINT * 1000000)", type, content) if type == TIMESTAMP else null()
        template = "CASE json_type(@0) WHEN 'VARCHAR' THEN @1 WHEN 'UBIGINT' THEN @2 END"
        return sql(template, type, json, cast(content, type), seconds)
    else:
        raise Refusal(f"from_json to {type}")
    return sql(f"CASE WHEN json_type(@0) IN ({kinds}) THEN @1 END", type, json, result)


@group.rule("to_json", "any")
def to_json(value: Value) -> Value:
    if not value.type.is_nested:
        raise Refusal(f"to_json of {value.type}")
    return _written(value)


def _written(value: Value) -> Value:
    type = value.type
    if type.is_nested and not (type.kind == "map" and type.key.is_nested):
        return once(value, _written_nested)
    if type == TIMESTAMP:
        return sql("""strftime(@0, '"%Y-%m-%dT%H:%M:%S.%gZ"')""", STRING, value)
    if type in (STRING, DATE):
        return sql("to_json(@0)::VARCHAR", STRING, value)
    if type.is_floating:
        return sql("""regexp_replace(@0, '.*[Ny]$', '"\\0"')""", STRING, cast(value, STRING))
    if type.is_number or type.kind in ("boolean", "void"):
        return cast(value, STRING)
    raise Refusal(f"to_json of {type}")


def _written_nested(value: Value) -> Value:
    type = value.type
    if type.kind == "struct":
        pairs = (
            concatenated(text(f"{dumps(field.name, ensure_ascii=False)}:"), _written(field_of(value, place)))
            for place, field in enumerate(type.fields)
        )
        inside = call("concat_ws", STRING, text(","), *pairs)
        return when_present(concatenated(text("{"), inside, text("}")), value)

    def item(each: Value) -> Value:
        if type.kind == "array":
            return sql("coalesce(@0, 'null')", STRING, _written(each))
        key = _written(cast(field_of(each, 0), STRING))
        return sql("@0 || ':' || coalesce(@1, 'null')", STRING, key, _written(field_of(each, 1)))

    items, brackets = (value, "[]") if type.kind == "array" else (map_entries(value), "{}")
    each = lambda_of([("_item", Value("", items.type.element))], item)
    inside = sql("array_to_string(list_transform(@0, @1), ',')", STRING, items, each)
    return concatenated(text(brackets[0]), inside, text(brackets[1]))
