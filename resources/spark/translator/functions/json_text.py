"""The functions that pick a part out of JSON held in a text."""

import re

from common.refusal import Invalid, Refusal

from ..spark_types import INT, STRING, array
from ..values import Value, boolean, constant_text, listed, macro, sql, text, widened
from .registry import Group

STEP = r"""\.([^.\[*"\\]+)|\['([^'*"\\]+)'\]|\[(\d+|\*)\]"""

group = Group("JSON")


def _document(value: Value) -> Value:
    return macro("json", STRING, value, boolean(False))


def pointer(key: str) -> str:
    return "/" + key.replace("~", "~0").replace("/", "~1")


def top_level_text(value: Value, name: Value) -> Value:
    key = text(pointer(constant_text(name, "a key")))
    return sql("spark_json_to_text(json_extract(@0, @1))", STRING, _document(value), key)


def at_path(value: Value, *steps: Value) -> Value:
    """Databricks' column:path."""
    if value.type != STRING:
        raise Invalid(f"a JSON path after {value.type}", "Name a struct's field with a dot.")
    return macro("json_at", STRING, widened(value), Value(f"[{listed(steps)}]", array(STRING)))


@group.rule("get_json_object", "string string")
def get_json_object(value: Value, path: Value) -> Value:
    written = constant_text(path, "a JSON path")
    if not re.fullmatch(rf"\$(?:{STEP})*", written) or written.count("*") > 1:
        raise Refusal(f"the JSON path {written}")
    steps = (
        f"[{index}]" if index else f'."{dotted or quoted}"'
        for dotted, quoted, index in re.findall(STEP, written)
    )
    name = "get_json_objects" if "*" in written else "get_json_object"
    return macro(name, STRING, value, text("$" + "".join(steps)))


@group.rule("json_array_length", "string")
def json_array_length(value: Value) -> Value:
    return sql(
        "CASE WHEN json_type(@0) = 'ARRAY' THEN json_array_length(@0)::INTEGER END", INT, _document(value)
    )


@group.rule("json_object_keys", "string")
def json_object_keys(value: Value) -> Value:
    return sql("CASE WHEN json_type(@0) = 'OBJECT' THEN json_keys(@0) END", array(STRING), _document(value))
