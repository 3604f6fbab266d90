"""The same notebook code gives the same names, types and rows on Spark and, once converted, on Tarn."""

from collections.abc import Iterator
from typing import Any

import pytest
from pyspark.sql import SparkSession

from notebook_cases import frames, reads, writes
from support.delta_readers import assert_same_table, query_delta_rs
from support.lakehouse import Lakehouse

CASES = frames.CASES | reads.CASES | writes.CASES
SETUP = frames.SETUP + writes.SETUP
# A table cannot hold every name that a DataFrame can, so the names travel as a value.
COMPARABLE = """
def comparable(df):
    return df.toDF(*[f"c{at}" for at in range(len(df.columns))]).withColumn("names", lit(str(df.dtypes)))
"""


@pytest.fixture(scope="module")
def converted(tmp_path_factory: pytest.TempPathFactory) -> tuple[Lakehouse, str]:
    """The lakehouse, and what converting and running printed."""
    lake = Lakehouse(tmp_path_factory.mktemp("notebooks"))
    saves = [f"comparable({code}).write.saveAsTable('case_{name}')" for name, code in CASES.items()]
    lake.write({**reads.FILES, "cases.py": "\n".join(["files = 'Files'", SETUP, COMPARABLE, *saves])})
    conversion = lake.tarn("convert", lake.root / "cases.py", "--pipeline", "cases", check=False)
    run = lake.tarn("run", check=False)
    return lake, conversion.stderr + run.stderr


@pytest.fixture(scope="module")
def variables(spark: SparkSession, converted: tuple[Lakehouse, str]) -> Iterator[dict[str, Any]]:
    session = spark.newSession()
    session.conf.set("spark.sql.ansi.enabled", "false")
    session.conf.set("spark.sql.shuffle.partitions", "1")
    # Compiling code for each query takes far longer than running it on five rows.
    session.conf.set("spark.sql.codegen.wholeStage", "false")
    defined: dict[str, Any] = {"spark": session, "files": str(converted[0].root / "Files")}
    exec(SETUP + COMPARABLE, defined)
    yield defined
    for table in ("merged", "upserted"):
        session.sql(f"DROP TABLE {table}")


@pytest.mark.parametrize("name", CASES)
def test_gives_what_spark_gives(name: str, converted: tuple[Lakehouse, str], variables: dict[str, Any]) -> None:
    lake, printed = converted
    assert f"case_{name}" in lake.table_names(), printed
    expected = eval(f"comparable({CASES[name]})", variables).toArrow()
    assert_same_table(query_delta_rs(lake.table_path(f"case_{name}"), "SELECT * FROM t"), expected)
