"""Every type that Tarn writes, awkward partition values, and filters at the edges of the statistics."""

import math
import operator
from datetime import UTC, datetime
from decimal import Decimal
from functools import reduce
from typing import Any

import pyarrow.compute as pc
import pytest
from deltalake import DeltaTable
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from support.delta_readers import assert_read_alike, query_delta_rs
from support.lakehouse import Lakehouse
from support.pipelines import write_pipeline
from support.rows import assert_same_rows, read_delta

# A low, a high and an awkward value of each type. A fourth row is null.
BOUNDED = {
    "BOOLEAN": "false, true, true",
    "TINYINT": "-128, 127, 0",
    "SMALLINT": "-32768, 32767, 0",
    "INTEGER": "-2147483648, 2147483647, 0",
    "BIGINT": "-9223372036854775808, 9223372036854775807, 9007199254740993",
    "UTINYINT": "0, 255, 128",
    "USMALLINT": "0, 65535, 32768",
    "UINTEGER": "0, 4294967295, 2147483648",
    "UBIGINT": "0, 18446744073709551615, 9007199254740993",
    "HUGEINT": "'-' || repeat('9', 38), repeat('9', 38), '9007199254740993'",
    "UHUGEINT": "'0', repeat('9', 38), '1'",
    "FLOAT": "'-3.4028235e38', '3.4028235e38', '0.1'",
    "DOUBLE": "'-1.7976931348623157e308', '0.30000000000000004', '5e-324'",
    "DECIMAL(4,4)": "'-0.9999', '0.9999', '0.0001'",
    "DECIMAL(18,2)": "'-9999999999999999.99', '9999999999999999.99', '0.07'",
    "DECIMAL(38,18)": "'-1.000000000000000001', '12345678901234567890.123456789012345678', '1e-18'",
    "VARCHAR": "'', '😀' || repeat('z', 300), 'é\"\\''' || chr(10)",
    "ENUM('a', 'b')": "'a', 'b', 'a'",
    "UUID": ", ".join(f"'{digit * 32}'" for digit in "0f8"),
    "TIME": "'00:00:00', '23:59:59.999999', '12:00:00.5'",
    "TIME_NS": "'00:00:00', '23:59:59.999999999', '12:00:00.5'",
    "TIMETZ": "'00:00:00+00', '23:59:59-08', '12:00:00+05:30'",
    "BIT": "'0', '111', '0101'",
    "JSON": "'1', '{\"a\": [1]}', 'null'",
    "DATE": "'0001-01-01', '9999-12-31', '1582-10-04'",
    "TIMESTAMP": "'0001-01-01', '9999-12-31 23:59:59.998001', '1969-12-31 23:59:59.999999'",
    "TIMESTAMPTZ": "'1899-12-31 23:00:00+05', '2024-03-10 02:30:00.000001+00', '1970-01-01 00:00:00+00'",
    "TIMESTAMP_S": "'1900-01-01', '2038-01-19 03:14:08', '1970-01-01'",
    "TIMESTAMP_MS": "'1900-01-01', '2024-01-01 00:00:00.999', '1970-01-01'",
}
UNBOUNDED = {
    "INTEGER": "1, 2, 3",
    "FLOAT": "'-inf', 'nan', '-0.0'",
    "DOUBLE": "'nan', 'inf', '-0.0'",
    "VARCHAR": "repeat(chr(1114111), 300), repeat('é', 300), chr(0)",
    "TIMESTAMP": "'2024-01-01', '9999-12-31 23:59:59.999999', '2024-01-01'",
    "BLOB": "'', '\\xFF\\x00', 'a'",
    "INTEGER[]": "[], [1, NULL], [2]",
    "DOUBLE[2]": "[1, 2], [3, NULL], [0, 0]",
    "MAP(VARCHAR, DATE)": "MAP {}, MAP {'a': '2024-01-01'}, MAP {'b': NULL}",
    "STRUCT(n UBIGINT, t TIMESTAMP[])": "{n: 1, t: ['2024-01-01 01:02:03.000004']}, {n: NULL, t: NULL}, NULL",
}
PARTITION_TYPES = [
    "BOOLEAN",
    "BIGINT",
    "FLOAT",
    "DOUBLE",
    "DECIMAL(18,2)",
    "DATE",
    "TIMESTAMP",
    "TIMESTAMPTZ",
]
PARTITION_TEXTS = [
    *[
        "a/b",
        "a%2Fb",
        "100%",
        "a=b",
        "a b",
        " a ",
        "a+b",
        "A",
        "a",
        "a:b?#*",
        "..",
        "é😀",
        "it's",
        "\\",
        "a\nb",
    ],
    *["null", "NULL", "__HIVE_DEFAULT_PARTITION__"],
]


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def values_sql(values: dict[str, str]) -> str:
    columns = (
        f"CAST([{items}][id] AS {kind}) AS c{index}" for index, (kind, items) in enumerate(values.items())
    )
    return f"SELECT id, {', '.join(columns)} FROM range(1, 5) AS _(id)"


@pytest.fixture(scope="module")
def values(tmp_path_factory: pytest.TempPathFactory) -> Lakehouse:
    lake = Lakehouse(tmp_path_factory.mktemp("values"))
    # Each row is alone in a file, where it is both bounds, and once more in a file with the others.
    files = "SELECT *, unnest([id, 0]) AS file FROM ({})"
    texts = ", ".join(map(quoted, PARTITION_TEXTS))
    tables: dict[str, dict[str, Any]] = {
        "bounded": {"sql": files.format(values_sql(BOUNDED)), "partition_by": ["file"]},
        "unbounded": {"sql": files.format(values_sql(UNBOUNDED)), "partition_by": ["file"]},
        "by_type": {
            "sql": values_sql({kind: BOUNDED[kind] for kind in PARTITION_TYPES}),
            "partition_by": [f"c{index}" for index in range(len(PARTITION_TYPES))],
        },
        "by_text": {
            "sql": f"SELECT id, [{texts}, ''][id] AS c0 FROM range(1, {len(PARTITION_TEXTS) + 3}) AS _(id)",
            "partition_by": ["c0"],
        },
    }
    write_pipeline(lake, tables)
    lake.tarn("run")
    return lake


@pytest.mark.parametrize("name", ["bounded", "unbounded", "by_type", "by_text"])
def test_same_types_and_values(values: Lakehouse, spark: SparkSession, name: str) -> None:
    rows = assert_read_alike(values, spark, name)
    if name == "by_text":
        assert rows.sort_by("id")["c0"].to_pylist() == [*PARTITION_TEXTS, None, None]


def test_time_partitions_in_another_zone(values: Lakehouse, spark: SparkSession) -> None:
    elsewhere = spark.newSession()
    elsewhere.conf.set("spark.sql.session.timeZone", "America/New_York")
    assert_same_rows(read_delta(elsewhere, values.table_path("by_type")), values.query("FROM by_type"))


def scalars(row: dict[str, Any]) -> dict[str, Any]:
    return {
        name: value.replace(tzinfo=UTC) if isinstance(value, datetime) else value
        for name, value in row.items()
        if name.startswith("c") and not isinstance(value, bytes | list | dict)
    }


@pytest.mark.parametrize("name", ["bounded", "unbounded", "by_type"])
def test_spark_skips_no_file_wrongly(values: Lakehouse, spark: SparkSession, name: str) -> None:
    """A row is sought by all its values at once, so one wrong bound loses it."""
    expected = values.query(f"FROM {name}")
    table = read_delta(spark, values.table_path(name))
    found = []
    for number, row in {row["id"]: row for row in expected.to_pylist()}.items():
        tests = [
            table[column].isNull()
            if value is None
            else table[column] == F.lit(str(value)).cast(table.schema[column].dataType)
            for column, value in scalars(row).items()
        ]
        found.append(table.where(reduce(operator.and_, tests, table["id"] == number)))
    assert_same_rows(reduce(DataFrame.union, found), expected)


def datafusion_literal(value: object) -> str:
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, datetime):
        return f"""arrow_cast('{value.isoformat()}', 'Timestamp(Microsecond, Some("UTC"))')"""
    return quoted(f"{value:f}" if isinstance(value, Decimal) else str(value))


@pytest.mark.parametrize("name", ["bounded", "unbounded", "by_type", "by_text"])
def test_delta_rs_skips_no_file_wrongly(values: Lakehouse, name: str) -> None:
    path = values.table_path(name)
    dataset = DeltaTable(path).to_pyarrow_dataset()
    rows = values.query(f"FROM {name}").to_pylist()
    lost = []
    for row in {row["id"]: row for row in rows}.values():
        copies = sum(other["id"] == row["id"] for other in rows)
        for column, value in scalars(row).items():
            if isinstance(value, float) and math.isnan(value):
                continue
            test = pc.field(column).is_null() if value is None else pc.field(column) == value
            if dataset.to_table(["id"], filter=test)["id"].to_pylist().count(row["id"]) != copies:
                lost.append(("pyarrow", column, value))
            condition = "IS NULL" if value is None else f"= {datafusion_literal(value)}"
            found = query_delta_rs(path, f"SELECT id FROM t WHERE {column} {condition}")
            if found["id"].to_pylist().count(row["id"]) != copies:
                lost.append(("DataFusion", column, value))
    assert not lost, lost
