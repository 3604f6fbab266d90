"""JSON as rows of text. Spark's own reader would guess types, and cannot tell a null from an absent key."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pyspark.sql import DataFrame

from .fields import Batch, Field, require_columns
from .json_layout import JSON_STRING, JsonLayout
from .json_shapes import long_number_doubts, refuse_twin_keys
from .scans import encoding_doubt
from .specs import JobError, SourceSpec
from .sql_text import first_not_null, quote_value, summarize

MAX_SHAPES = 20_000
MAX_PATH_DEPTH = 8
MAX_PATH_ITEMS = 10
STRING_BODY = r'(?:[^"\\]++|\\.)*+'
KEY_OR_STRING = rf'("{STRING_BODY}"\s*+:)|("){STRING_BODY}(")'
SCALAR_TYPES = {bool: "boolean", int: "long", float: "double"}


def parse_json(text: str, *, array: bool = False) -> str:
    """One level of an object or array, with each value as text."""
    schema = "array<string>" if array else "map<string,string>"
    return f"from_json({text}, '{schema}', map('allowSingleQuotes', 'false'))"


def read_json(texts: DataFrame, layout: JsonLayout, spec: SourceSpec) -> Batch:
    # Without the brackets, Spark would take the first value and ignore what follows it.
    valid = "coalesce(size(" + parse_json("'[' || text || ']'", array=True) + ") = 1, false)"
    lenient = quote_value(r"(?i),\s*[}\]]|:\s*-?(?:nan|inf)")
    unreadable = f"text RLIKE {lenient}" if layout.one_per_line else "true"
    message = "'This is not strict JSON: one array, one object, or an object on each line.'"
    doubt = first_not_null(
        [
            encoding_doubt("text"),
            f"if(NOT valid AND {unreadable}, {message}, NULL)",
            *long_number_doubts(spec),
        ]
    )
    rows = texts.where("text RLIKE '\\\\S'").selectExpr("*", f"{valid} AS valid")
    rows = rows.selectExpr("*", f"{doubt} AS doubt", "array(line) AS position", "'{}' AS parent")
    if not layout.one_per_line:
        rows = explode_items(rows, "valid AND text RLIKE '^\\\\s*\\\\['", "text", "parent")
    if layout.records_key is not None:
        rows = unnest_records(rows, layout.records_key)
    fault = """CASE WHEN NOT valid THEN 'This is not valid JSON.'
        WHEN NOT text RLIKE '^\\\\s*\\\\{' THEN 'This is not a JSON object.' END"""
    rows = rows.selectExpr("*", f"{fault} AS fault")
    return Batch(rows, find_json_fields(rows.where("fault IS NULL"), spec))


def explode_items(rows: DataFrame, has_items: str, items: str, parent: str) -> DataFrame:
    kept = ("path", "line", "valid", "doubt")
    listed = rows.selectExpr(
        *kept,
        "position",
        f"if({has_items}, {parent}, parent) AS parent",
        f"if({has_items}, {parse_json(items, array=True)}, array(text)) AS items",
    )
    return listed.selectExpr(*kept, "position", "parent", "posexplode(items) AS (item, text)").selectExpr(
        *kept, "parent", "concat(position, array(bigint(item))) AS position", "coalesce(text, 'null') AS text"
    )


def unnest_records(rows: DataFrame, key: str) -> DataFrame:
    """Gives each item of the array a row, with the rest of its object as `parent`."""

    def quoted(text: str) -> str:
        return f"regexp_replace(to_json(array({text})), '^.|.$', '')"

    # Parsing loses the quotes, so a copy with every string emptied tells which values had them.
    emptied = f"regexp_replace(text, {quote_value(KEY_OR_STRING)}, '$1$2$3')"
    parsed = rows.selectExpr("*", f"{parse_json('text')} AS members", f"{parse_json(emptied)} AS emptied")
    value = f"if(emptied[key] = '', {quoted('members[key]')}, coalesce(members[key], 'null'))"
    others = f"array_remove(map_keys(members), {quote_value(key)})"
    parent = f"'{{' || array_join(transform({others}, key -> {quoted('key')} || ':' || {value}), ',') || '}}'"
    has_items = f"valid AND text RLIKE '^\\\\s*\\\\{{' AND startswith(emptied[{quote_value(key)}], '[')"
    return explode_items(parsed, has_items, f"members[{quote_value(key)}]", parent)


def find_json_fields(rows: DataFrame, spec: SourceSpec) -> list[Field]:
    """Every path that occurs, from the records' shapes: their text without its strings and digits."""
    values = quote_value(KEY_OR_STRING + r"|-?\d++")
    shape = f"regexp_replace('[' || text || ',' || parent || ']', {values}, '$1$2$3#')"
    shaped = rows.selectExpr("path", "position", f"{shape} AS shape").groupBy("shape", "path")
    in_files = shaped.agg({"position": "min"}).toDF("shape", "path", "position")
    distinct = in_files.selectExpr("shape", "struct(path, position) AS place").groupBy("shape")
    shapes = distinct.agg({"place": "collect_list"}).toDF("shape", "places").limit(MAX_SHAPES + 1)
    [found] = summarize(shapes, "collect_list(struct(array_min(places), shape, places.path))")
    if len(found) > MAX_SHAPES:
        raise JobError(f"The JSON records have over {MAX_SHAPES:,} layouts, which is too many for the job.")

    described: list[list[Field]] = []
    by_file: dict[str, list[int]] = {}
    for (first, _), text, paths in sorted(found, key=lambda each: (each[0][0], [n or 0 for n in each[0][1]])):
        try:
            item, parent = json.loads(re.sub(rf"({JSON_STRING}(?:\s*:)?)#|#", lambda m: m[1] or "1", text))
        except ValueError:
            raise JobError(f"{first}: The file is not strict JSON.") from None
        for path in paths:
            by_file.setdefault(path, []).append(len(described))
        described.append([*describe_json(item, "text"), *describe_json(parent, "parent")])
    for indexes, path in {tuple(indexes): path for path, indexes in by_file.items()}.items():
        refuse_twin_keys(path, [described[index] for index in indexes], spec)
        require_columns(spec, merge_json_fields(described[index] for index in indexes), path)
    return merge_json_fields(described)


def describe_json(node: object, text: str, within: Field | None = None) -> Iterator[Field]:
    """The paths below `node`, whose text the SQL `text` gives, named like `weather[0].main`."""
    name, enclosing = (within.name, within.enclosing) if within else ("", ())
    if not isinstance(node, dict | list) or len(enclosing) == MAX_PATH_DEPTH:
        return
    is_array = isinstance(node, list)
    parsed = "json_" + f"{is_array:d}{text if within is None else name + enclosing[0][0]}".encode().hex()
    enclosing = (*enclosing, (parsed, parse_json(text, array=is_array)))
    if isinstance(node, list):
        children = [
            (f"{name}[{index}]", f"get({parsed}, {index})", f"size({parsed}) > {index}", child)
            for index, child in enumerate(node[: 1 if "[" in name else MAX_PATH_ITEMS])
        ]
    else:
        children = [
            (
                f"{name}.{key}" if within else key,
                f"{parsed}[{quote_value(key)}]",
                f"map_contains_key({parsed}, {quote_value(key)})",
                child,
            )
            for key, child in node.items()
        ]
    for path, value, present, child in children:
        field = Field(
            path,
            value,
            known_types=frozenset([] if child is None else [SCALAR_TYPES.get(type(child), "string")]),
            present=present,
            container=isinstance(child, dict | list),
            nested=within is not None,
            enclosing=enclosing,
        )
        yield field
        yield from describe_json(child, value, field)


def merge_json_fields(groups: Iterable[list[Field]]) -> list[Field]:
    merged: dict[str, Field] = {}
    for fields in groups:
        for field in fields:
            seen = merged.get(field.sql, field)
            types = (seen.known_types or frozenset()) | (field.known_types or frozenset())
            merged[field.sql] = replace(seen, known_types=types, container=seen.container and field.container)
    return list(merged.values())
