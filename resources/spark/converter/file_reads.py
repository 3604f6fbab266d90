"""Reads of files. Tarn examines the files and proposes a source, and this gives it Spark's types."""

import json
import re
from collections.abc import Mapping, Sequence

from translator import Field, Type, parse_type

from . import host
from .relations import Relation, Source, TypedFiles
from .report import report
from .sql_text import quote, string

JAVA_DOUBLE = r"^\s*[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[dDfF]?)\s*$|^-?Inf$"

reads: dict[str, Relation] = {}


def read_files(
    paths: Sequence[str], file_format: str | None, options: Mapping[str, str], schema: Sequence[Field] | None
) -> Relation:
    """`options` have their names in lower case. With no format, the files' names give it."""
    given = schema and [{"name": column.name, "type": str(column.type)} for column in schema]
    key = json.dumps([paths, file_format, sorted(options.items()), given])
    if key in reads:
        return reads[key]
    found = host.ask("files", paths=paths, format=file_format, options=dict(options), schema=given)
    for note in found["notes"]:
        report.note(note)

    stored = tuple(Field(name, parse_type(each["type"])) for name, each in found["source"]["columns"].items())
    source = Source(found["name"], stored, found["source"])
    declared = {column.name: column.type for column in schema or ()}
    columns, expressions = [], []
    for each in found["columns"]:
        wanted = declared.get(each["name"]) or parse_type(each["type"])
        columns.append(Field(each["name"], wanted))
        expressions.append(expression(each, wanted, found["format"], options))

    unchanged = tuple(columns) == stored and expressions == [quote(column.name) for column in stored]
    reads[key] = source if unchanged else TypedFiles(source.name, tuple(columns), source, expressions)
    return reads[key]


def expression(column: Mapping[str, str], wanted: Type, file_format: str, options: Mapping[str, str]) -> str:
    if "folder" in column:
        pattern = string(f"/{re.escape(column['folder'])}=([^/]*)/")
        value = f"nullif(regexp_extract(_source_path, {pattern}, 1), '__HIVE_DEFAULT_PARTITION__')"
        return f"CAST({value} AS {ddl(wanted)})"
    if "stored" not in column:
        return f"CAST(NULL AS {ddl(wanted)})"
    value, stored = quote(column["stored"]), parse_type(column["storedType"])
    if file_format == "csv" and stored.kind == "string":
        return csv_value(f"nullif({value}, {string(column['null'])})" if "null" in column else value, wanted, options)
    if stored == wanted:
        return value
    if wanted.kind in ("array", "map", "struct"):
        return f"from_json({value}, {string(ddl(wanted))})"
    return csv_value(value, wanted, options) if stored.kind == "string" else f"CAST({value} AS {ddl(wanted)})"


def csv_value(text: str, wanted: Type, options: Mapping[str, str]) -> str:
    """Spark's reader is stricter than its CAST: it takes neither " 1" nor "1.5" for a whole number."""

    def cast_if(pattern: str, value: str = text) -> str:
        return f"CASE WHEN {text} RLIKE {string(pattern)} THEN CAST({value} AS {ddl(wanted)}) END"

    timestamp_format = options.get("timestampntzformat" if wanted.kind == "timestamp_ntz" else "timestampformat")
    match wanted.kind:
        case "string":
            return text
        case "tinyint" | "smallint" | "int" | "bigint":
            return cast_if(r"^[+-]?\d+$")
        case "float" | "double":
            return cast_if(JAVA_DOUBLE)
        case "decimal":
            return cast_if(r"^\S+$", f"replace({text}, ',', '')")
        case "boolean":
            return f"CASE lower({text}) WHEN 'true' THEN TRUE WHEN 'false' THEN FALSE END"
        case "date" if "dateformat" in options:
            return f"to_date({text}, {string(options['dateformat'])})"
        case "timestamp" | "timestamp_ntz" if timestamp_format:
            return f"CAST(to_timestamp({text}, {string(timestamp_format)}) AS {ddl(wanted)})"
    return f"CAST({text} AS {ddl(wanted)})"


def ddl(of: Type) -> str:
    """As `str`, but with the names of a struct's fields in quotes."""
    if of.kind == "struct":
        return f"struct<{','.join(f'{quote(each.name)}:{ddl(each.type)}' for each in of.fields)}>"
    if of.kind == "array":
        return f"array<{ddl(of.element)}>"
    if of.kind == "map":
        return f"map<{ddl(of.key)},{ddl(of.value)}>"
    return str(of)
