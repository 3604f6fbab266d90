"""Gives batches the columns of their bronze table, and each row that does not fit a reason."""

from collections.abc import Mapping, Sequence

from pyspark.sql import DataFrame

from .date_and_time import joined_date_and_time
from .fields import Batch, Field, cell_sql, date_and_time_fields, declared_fields, extra_fields, has_default
from .specs import JobError, SourceSpec
from .sql_text import first_not_null, quote_value, summarize
from .values import (
    has_same_digits,
    is_filled,
    is_written_form,
    parse_value,
    plain_text,
    value_kind,
    widest_type,
    without_markers,
)

WRITTEN_HINT = (
    "Write it like 1234.5 or 2024-01-31 09:30:00, set decimal or date_order, or declare the column a string."
)


def column_types(batches: Sequence[tuple[Batch, SourceSpec]], spec: SourceSpec) -> dict[str, str]:
    """The declared columns, then any extra ones, in a type that holds all of their values."""
    declared = {name: column["type"] for name, column in spec.get("columns", {}).items()}
    if not spec.get("extra_columns"):
        return declared
    spellings: dict[str, str] = {}
    kinds: dict[str, set[str]] = {}
    for batch, own in batches:
        extras = extra_fields(own, batch.fields)
        untyped = [fields[0] for fields in extras.values() if fields[0].known_types is None]
        surveyed = survey_kinds(batch.rows, untyped, own) if untyped else {}
        for name, fields in extras.items():
            found = kinds.setdefault(spellings.setdefault(name.lower(), name), set())
            for field in fields:
                found.update(surveyed[field] if field.known_types is None else field.known_types)
    types = {name: widest_type(found) for name, found in kinds.items()}
    for name, kind in types.items():
        if kind == "written":
            raise JobError(f"The job cannot tell the type of the extra column {name}. {WRITTEN_HINT}")
    return declared | {name: "string" if kind == "binary" else kind for name, kind in types.items()}


def survey_kinds(rows: DataFrame, fields: Sequence[Field], spec: SourceSpec) -> dict[Field, set[str]]:
    """The cells are stacked into one column, so that a wide file needs no more SQL."""
    texts = ", ".join(without_markers(field.sql, spec) for field in fields)
    stacked = f"posexplode(array({texts})) AS (field, cell)"
    cells = rows.where("fault IS NULL").selectExpr(stacked)
    [found] = summarize(cells, f"collect_set(struct(field, {value_kind('cell', spec)}))")
    return {field: {kind for at, kind in found if at == index and kind} for index, field in enumerate(fields)}


def typed_rows(batch: Batch, types: Mapping[str, str], spec: SourceSpec) -> DataFrame:
    """`path`, `line`, `reason`, `doubt`, a rejected row's `text`, a loaded one's `number`, and v0, v1…"""
    extras = {name.lower(): fields for name, fields in extra_fields(spec, batch.fields).items()}
    declared = declared_fields(spec, batch.fields)
    feeds = {name: declared.get(name, extras.get(name.lower(), [])) for name in types}
    cells, values, reasons, doubts = [], [], ["fault"], []
    for index, (name, kind) in enumerate(types.items()):
        fields, column, cell = feeds[name], spec.get("columns", {}).get(name, {}), f"c{index}"
        stored = fields[0].type if fields else "string"
        if stored == "binary" or (stored, kind) == ("double", "string"):
            raise JobError(f"The Parquet column {name} is {stored}, which Spark spells otherwise than Tarn.")
        if stored == kind == "timestamp" and "time_zone" in spec:
            raise JobError(f"The job cannot apply time_zone to the Parquet column {name}. Convert it in SQL.")
        default = column["default"] if has_default(column) else None
        if not fields and default is None:
            values.append(f"CAST(NULL AS {kind}) AS v{index}")
            continue
        sql = cell_sql(fields, default)
        if column and (separate := date_and_time_fields(name, column, batch.fields)):
            sql, stored = joined_date_and_time(separate[0], separate[1], sql), "string"
            feeds[name] = [*fields, *separate]
        sql = without_markers(sql, spec)
        cells.append(f"{sql if stored == kind else f'string({sql})'} AS {cell}")
        if stored == kind:
            values.append(f"{cell} AS v{index}")
            continue
        # The source's notation concerns only text that a file holds.
        notation: SourceSpec = spec if fields and stored == "string" else {}
        values.append(
            f"{parse_value(plain_text(cell, kind, notation), kind, spec.get('time_zone'))} AS v{index}"
        )
        misfit = f"v{index} IS NULL AND {is_filled(cell)}"
        shown = f"""{quote_value(name + ': "')} || left({cell}, 100) || '" '"""
        reasons.append(f"CASE WHEN {misfit} THEN {shown} || 'is not of the type {kind}.' END")
        if not column and kind in ("long", "double"):
            is_exact = f"coalesce({has_same_digits(f'v{index}', cell)}, false)"
            doubts.append(
                f"CASE WHEN fault IS NULL AND length({cell}) > 15 AND NOT {is_exact} "
                f"THEN {shown} || 'has too many digits for the type {kind}. Declare the column.' END"
            )
        doubts.append(
            f"CASE WHEN fault IS NULL AND {misfit} AND {is_written_form(cell, kind, notation)} "
            f"THEN {shown} || {quote_value('is in a form that the job does not read. ' + WRITTEN_HINT)} END"
        )

    kept = ("path", "position", "line", "text", "fault", "doubt")
    rows = with_enclosing(batch.rows, [field for fields in feeds.values() for field in fields])
    rows = rows.selectExpr(*kept, *cells).selectExpr("*", *values)
    names = [f"v{index}" for index in range(len(types))]
    judged = (f"{first_not_null(reasons)} AS reason", f"{first_not_null(['doubt', *doubts])} AS doubt")
    number = "count_if(reason IS NULL) OVER (PARTITION BY path ORDER BY position ROWS UNBOUNDED PRECEDING)"
    return (
        rows.selectExpr("path", "position", "line", "text", *judged, *names)
        .selectExpr(
            "if(reason IS NULL, NULL, text) AS text", "path", "position", "line", "reason", "doubt", *names
        )
        .selectExpr("path", "line", "reason", "doubt", "text", f"{number} AS number", *names)
    )


def with_enclosing(rows: DataFrame, fields: Sequence[Field]) -> DataFrame:
    """Parses each JSON object and array that the fields lie in, once."""
    for depth in range(max((len(field.enclosing) for field in fields), default=0)):
        level = dict(field.enclosing[depth] for field in fields if depth < len(field.enclosing))
        rows = rows.selectExpr("*", *(f"{sql} AS {name}" for name, sql in level.items()))
    return rows
