"""A read of files that an earlier cell wrote. CSV and JSON keep the values, but not all of their types."""

from collections.abc import Mapping, Sequence

from translator import Field

from .file_reads import ddl
from .relations import LINE_BREAK, Referent, View, columns_of
from .report import refuse, report
from .sql_text import quote
from .tables import SavedTable

# They change how a value is spelled.
SPELLINGS = ["quote", "escape", "nullvalue", "emptyvalue", "dateformat", "timestampformat", "encoding"]
SPELLINGS += ["comment", "ignoreleadingwhitespace", "ignoretrailingwhitespace", "primitivesasstring"]
INSTEAD = "Save it as a table or as Parquet instead."
TO_MILLISECONDS = """date_format({}, "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'")"""


def read_back(rows: Referent, options: Mapping[str, str], schema: Sequence[Field] | None) -> Referent:
    if not isinstance(rows, SavedTable) or rows.file_format == "delta":
        return rows
    columns = {each.name.lower(): each for each in rows.now().columns}
    # Partitions are in the names of folders, and Spark lists them last.
    partitions = [columns.pop(name.lower()) for name in rows.settings.partition_by]
    given = schema and [each for each in schema if each.name not in [column.name for column in partitions]]
    if rows.file_format in ("csv", "json"):
        used = [key for key in SPELLINGS if options.get(key, "false") != "false" or key in rows.file_options]
        if used:
            refuse(
                f"{rows.names[0]} is written and read back with the option {used[0]}.",
                INSTEAD,
            )
    if rows.file_format == "csv":
        items = from_csv(rows, list(columns.values()), options, given)
    elif rows.file_format == "json":
        items = from_json(rows, list(columns.values()), given)
    elif not given and not partitions:
        return rows
    else:
        own = {key: quote(each.name) for key, each in columns.items()}
        items = {
            each.name: f"CAST({own.get(each.name.lower(), 'NULL')} AS {ddl(each.type)})"
            for each in given or columns.values()
        }
    declared = {each.name: each for each in schema or ()}
    items |= {each.name: from_folder(each, declared.get(each.name)) for each in partitions}
    listed = ", ".join(f"{value} AS {quote(name)}" for name, value in items.items())
    sql = f"SELECT {listed} FROM {rows.reference}"
    return View(f"{rows.name}_as_read", sql, columns_of(sql))


def from_folder(column: Field, declared: Field | None) -> str:
    name = quote(column.name)
    value = f"nullif({name}, '')" if column.type.kind == "string" else name
    if declared:
        return f"CAST({value} AS {ddl(declared.type)})"
    if column.type.kind not in ("int", "date"):
        report.note(
            f"Spark infers the type of {column.name} from its folders' names. Here it stays {column.type}."
        )
    return value


def as_text(table: SavedTable, column: Field) -> str:
    name = quote(column.name)
    if column.type.is_nested or column.type.kind in ("binary", "timestamp_ntz"):
        refuse(f"{table.names[0]} is written as text and read back, and {column.name} would change.", INSTEAD)
    return TO_MILLISECONDS.format(name) if column.type.is_timestamp else f"CAST({name} AS STRING)"


def as_declared(table: SavedTable, text: str, written: Field, declared: Field) -> str:
    """Spark's readers take less than its CAST does, but they take whatever was written from the same type."""
    widens = written.type.is_integer and declared.type.kind in ("bigint", "double")
    if declared.type.kind != "string" and declared.type != written.type and not widens:
        refuse(
            f"{table.names[0]} has {written.name} written as {written.type} and read as {declared.type}.",
            INSTEAD,
        )
    is_same = declared.type.kind != "string" and not declared.type.is_timestamp
    return f"CAST({quote(written.name) if is_same else text} AS {ddl(declared.type)})"


def from_csv(
    table: SavedTable, columns: list[Field], options: Mapping[str, str], schema: Sequence[Field] | None
) -> dict[str, str]:
    def layout(given: Mapping[str, str]) -> tuple[bool, str]:
        return given.get("header", "").lower() == "true", given.get("sep", given.get("delimiter", ","))

    if not schema and options.get("inferschema", "").lower() == "true":
        refuse(
            f"{table.names[0]} is read back with inferSchema, so its types depend on its rows.",
            "Give the read a schema, or save it as a table or as Parquet.",
        )
    if (
        layout(options) != layout(table.file_options)
        or len(schema or columns) != len(columns)
        or len(columns) < 2
    ):
        refuse(f"{table.names[0]} is read back in another layout than it is written in.", INSTEAD)

    def text(column: Field) -> str:
        if column.type.kind != "string":
            return as_text(table, column)
        name = quote(column.name)
        # The writer trims each value.
        trimmed = rf"nullif(regexp_replace({name}, '^[\\x00- ]+|[\\x00- ]+\\z', ''), '')"
        if options.get("multiline", "").lower() == "true":
            return trimmed
        is_broken = rf"{name} RLIKE '\\S\\s*[\\r\\n]\\s*\\S'"
        return f"CASE WHEN {is_broken} THEN CAST(:{LINE_BREAK} AS STRING) ELSE {trimmed} END"

    if schema:
        return {
            new.name: as_declared(table, text(old), old, new)
            for old, new in zip(columns, schema, strict=True)
        }
    return {
        each.name.strip() if layout(options)[0] else f"_c{at}": text(each) for at, each in enumerate(columns)
    }


def from_json(table: SavedTable, columns: list[Field], schema: Sequence[Field] | None) -> dict[str, str]:
    written = {each.name: each for each in columns}

    def declared(column: Field) -> str:
        old = written.get(column.name)
        if not old or (old.type == column.type and "timestamp" not in str(old.type)):
            return f"CAST({quote(old.name) if old else 'NULL'} AS {ddl(column.type)})"
        return as_declared(table, as_text(table, old), old, column)

    def inferred(column: Field) -> str:
        name = quote(column.name)
        if column.type.is_integer:
            return f"CAST({name} AS BIGINT)"
        if column.type.kind == "decimal" and not column.type.scale:
            refuse(
                f"{table.names[0]} is read back as JSON, so the type of {column.name} depends on its rows.",
                INSTEAD,
            )
        if column.type.is_number:
            return name if column.type.kind == "double" else f"CAST(CAST({name} AS STRING) AS DOUBLE)"
        return name if column.type.kind == "boolean" else as_text(table, column)

    if schema:
        return {each.name: declared(each) for each in schema}
    report.note(
        f"Where a column of {table.name} is always null, Spark does not find it in the JSON. Here it stays."
    )
    return {name: inferred(written[name]) for name in sorted(written)}
