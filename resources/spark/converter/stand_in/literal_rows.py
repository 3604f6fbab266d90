"""spark.createDataFrame."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from translator import Field, Type, parse_type
from translator.spark_types import array, struct

from ..file_reads import ddl
from ..literals import literal
from ..report import Unconvertible, refuse
from ..sql_text import quote, quote_all, string
from ..unknown import unknown_among
from .dataframe import DataFrame
from .types import Row, type_of

# A subclass comes before its base.
SCALARS = {bool: "boolean", int: "bigint", float: "double", str: "string", Decimal: "decimal(38,18)"}
SCALARS |= {datetime.datetime: "timestamp", datetime.date: "date"}


def frame_of_rows(rows: list[Any], schema: Any) -> DataFrame:
    if (found := unknown_among(rows)) is not None:
        raise Unconvertible(found.tarn_reason)
    if schema is None or isinstance(schema, list | tuple):
        own = (
            inferred_fields(rows)
            if rows
            else refuse("createDataFrame needs a schema where there are no rows.")
        )
        names = [*(schema or ()), *(each.name for each in own[len(schema or ()) :])]
        columns = [Field(name, each.type) for name, each in zip(names, own, strict=True)]
    elif (given := type_of(schema)).kind == "struct":
        own = columns = list(given.fields)
    else:
        own = columns = [Field("value", given)]
        rows = [(row,) for row in rows]

    tuples = ", ".join(f"({', '.join(values_sql(row, own))})" for row in rows or [[None] * len(columns)])
    items = ", ".join(
        f"CAST({quote(each.name)} AS {ddl(each.type)}) AS {quote(each.name)}" for each in columns
    )
    given_as = f"given({quote_all(each.name for each in columns)})"
    return DataFrame._of_sql(
        f"SELECT {items} FROM VALUES {tuples} AS {given_as}" + ("" if rows else " WHERE FALSE")
    )


def as_record(row: Any) -> dict[str, Any] | None:
    """What is matched by name: a dictionary or an object. Even a Row is matched by position."""
    return row if isinstance(row, dict) else None if isinstance(row, list | tuple) else vars(row)


def values_sql(row: Any, fields: Sequence[Field]) -> list[str]:
    record = as_record(row)
    values = row if record is None else [record.get(each.name) for each in fields]
    if len(values) != len(fields):
        refuse(f"A row has {len(values)} values for {len(fields)} columns, which Spark refuses too.")
    return [value_sql(value, each.type) for value, each in zip(values, fields, strict=True)]


def value_sql(value: Any, of: Type) -> str:
    if of.kind == "string" and value is not None and not isinstance(value, str):
        if not isinstance(value, int | float | Decimal):
            refuse(f"A Python {type(value).__name__} in a column of text cannot be converted.", "Use str().")
        return f"CAST({literal(value)} AS STRING)"
    if value is None or not of.is_nested:
        return literal(value)
    if of.kind == "array":
        sql = f"array({', '.join(value_sql(each, of.element) for each in value)})"
    elif of.kind == "map":
        keys, items = value_sql(list(value), array(of.key)), value_sql(list(value.values()), array(of.value))
        sql = f"map_from_arrays({keys}, {items})"
    else:
        named = zip(of.fields, values_sql(value, of.fields), strict=True)
        sql = f"named_struct({', '.join(f'{string(field.name)}, {each}' for field, each in named)})"
    return f"CAST({sql} AS {ddl(of)})"


def inferred_fields(rows: Sequence[Any]) -> list[Field]:
    records = [as_record(row) for row in rows]
    if records[0] is not None:
        names = list(dict.fromkeys(key for record in records for key in sorted(record or ())))
        columns: list[Sequence[Any]] = [[(record or {}).get(name) for record in records] for name in names]
    else:
        columns = list(zip(*rows, strict=True))
        own = rows[0].__fields__ if isinstance(rows[0], Row) else getattr(rows[0], "_fields", None)
        names = own or [f"_{at + 1}" for at in range(len(columns))]
    return [Field(name, parse_type(inferred_type(each))) for name, each in zip(names, columns, strict=True)]


def inferred_type(values: Sequence[Any]) -> str:
    present = [value for value in values if value is not None]
    if present and all(isinstance(value, list) for value in present):
        return f"array<{inferred_type([item for value in present for item in value])}>"
    if present and all(isinstance(value, dict) for value in present):
        keys, items = zip(*(pair for value in present for pair in value.items()), (None, None), strict=True)
        return f"map<{inferred_type(keys)},{inferred_type(items)}>"
    if present and all(isinstance(value, tuple) for value in present):
        return ddl(struct(*inferred_fields(present)))
    found = {
        next((sql for kind, sql in SCALARS.items() if isinstance(value, kind)), None) for value in present
    }
    if len(found) != 1 or None in found:
        refuse("createDataFrame needs a schema here: a column's values do not show one plain type.")
    return str(found.pop())
