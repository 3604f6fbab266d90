"""Holds Spark's and delta-rs's reading of a table against Tarn's own answer."""

import pyarrow as pa
from deltalake import DeltaTable, QueryBuilder
from pyspark.sql import SparkSession

from support.lakehouse import Lakehouse
from support.rows import assert_same_rows, read_delta


def query_delta_rs(path: str, sql: str) -> pa.Table:
    """Through delta-rs's own engine, in which the table is `t`."""
    return pa.table(QueryBuilder().register("t", DeltaTable(path)).execute(sql).read_all())


def assert_read_alike(lake: Lakehouse, spark: SparkSession, name: str) -> pa.Table:
    """Gives Tarn's rows."""
    path = lake.table_path(name)
    expected = lake.query(f"FROM {name}")
    readings = {
        "Spark": read_delta(spark, path).toArrow(),
        "delta-rs through pyarrow": DeltaTable(path).to_pyarrow_dataset().to_table(),
        "delta-rs through DataFusion": query_delta_rs(path, "SELECT * FROM t"),
    }
    for reader, rows in readings.items():
        try:
            assert_same_table(rows, expected)
        except AssertionError as error:
            raise AssertionError(f"{name} in {reader}: {error}") from None
    return expected


def assert_same_table(actual: pa.Table, expected: pa.Table) -> None:
    found, wanted = (_describe(pa.struct(table.schema)) for table in (actual, expected))
    assert found == wanted, f"{found}, expected {wanted}"
    assert_same_rows(actual, expected)


def _describe(kind: pa.DataType) -> str:
    """A type, without Arrow's choice of layout."""
    if pa.types.is_dictionary(kind):
        return _describe(kind.value_type)
    if pa.types.is_struct(kind):
        return f"struct<{', '.join(f'{field.name} {_describe(field.type)}' for field in kind)}>"
    if pa.types.is_map(kind):
        return f"map<{_describe(kind.key_type)}, {_describe(kind.item_type)}>"
    if pa.types.is_nested(kind):
        return f"array<{_describe(kind.value_type)}>"
    if pa.types.is_timestamp(kind):
        return f"timestamp[{kind.unit}]"
    return str(kind).removeprefix("large_").removesuffix("_view")
