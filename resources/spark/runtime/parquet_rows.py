"""Parquet as rows, with each column in the type that holds it unchanged."""

from collections.abc import Sequence

from pyspark.sql import SparkSession
from pyspark.sql.types import StructField, StructType

from .fields import Batch, Field, require_columns
from .scans import SCAN_POSITION, scanned_path
from .specs import SourceSpec
from .sql_text import quote_name
from .storage import Storage

LOSSLESS_TYPES = {
    **dict.fromkeys(["byte", "short", "integer", "long"], "long"),
    **dict.fromkeys(["float", "double"], "double"),
    **dict.fromkeys(["timestamp", "timestamp_ntz"], "timestamp"),
    **{name: name for name in ("boolean", "date", "binary")},
}


def read_parquet(
    spark: SparkSession, storage: Storage, paths: Sequence[str], schema: StructType, spec: SourceSpec
) -> Batch:
    fields = [parquet_field(column) for column in schema.fields]
    require_columns(spec, fields, paths[0])
    files = spark.read.schema(schema).parquet(*map(storage.exact_glob, paths))
    rows = files.selectExpr(
        f"{scanned_path(storage)} AS path", f"{SCAN_POSITION} AS position", "struct(*) AS record"
    )
    absent = ("bigint(NULL) AS line", "string(NULL) AS fault", "string(NULL) AS doubt")
    return Batch(rows.selectExpr("*", "to_json(record) AS text", *absent), fields)


def parquet_field(column: StructField) -> Field:
    value, stored = f"record.{quote_name(column.name)}", column.dataType.typeName()
    kind = column.dataType.simpleString() if stored == "decimal" else LOSSLESS_TYPES.get(stored, "string")
    if stored in ("array", "map", "struct"):
        value = f"to_json({value}, map('ignoreNullFields', 'false'))"
    sql = f"CAST({value} AS {kind})"
    return Field(column.name, sql, kind, frozenset([kind]))
