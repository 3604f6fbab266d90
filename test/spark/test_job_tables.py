"""Expectations and write modes in the job, and its meetings with Tarn's own runs."""

import json
from typing import Any

import pytest
from deltalake import DeltaTable, write_deltalake
from pyspark.sql import SparkSession

from runtime.lakehouse import Lakehouse as Job
from runtime.specs import Expectation, JobError, SourceSpec
from support.lakehouse import Lakehouse
from support.pipelines import run_steps

SOURCE: SourceSpec = {"files": "Files/**", "columns": {"shop": {"type": "string"}, "n": {"type": "int"}}}
TOTALS = "SELECT shop, CAST(sum(n) AS INT) AS n FROM raw GROUP BY shop"


@pytest.fixture
def job(spark: SparkSession, lake: Lakehouse) -> Job:
    return Job(spark, str(lake.root), "sales")


def stored(lake: Lakehouse, table: str) -> list[tuple[Any, ...]]:
    rows = DeltaTable(lake.table_path(table)).to_pyarrow_dataset().to_table().to_pylist()
    return sorted(((row["shop"], row["n"]) for row in rows), key=str)


def give(job: Job, *rows: tuple[str | None, int | None]) -> None:
    job.define_lookup("raw", {"shop": "STRING", "n": "INT"}, rows)


def test_expectations_warn_drop_and_fail(
    job: Job, lake: Lakehouse, capsys: pytest.CaptureFixture[str]
) -> None:
    give(job, ("a", 1), ("a", -5), ("b", 20), ("c", 3), ("d", None))
    job.define_view("totals", TOTALS)
    checks = [
        Expectation("positive", "n > 0", "drop", input="RAW"),
        Expectation("small", "n < 10"),
        Expectation("not_c", "shop <> 'c'", "drop"),
    ]
    job.build_table("checked", "SELECT * FROM totals", expectations=checks)
    assert stored(lake, "checked") == [("a", 1), ("b", 20)]
    assert capsys.readouterr().out.splitlines() == [
        "Warning: checked: 2 rows broke the expectation positive (n > 0): left out.",
        "Warning: checked: 1 row broke the expectation small (n < 10).",
        "Warning: checked: 1 row broke the expectation not_c (shop <> 'c'): left out.",
        "checked: 2 rows",
    ]
    with pytest.raises(JobError, match="2 rows broke the expectation positive"):
        job.build_table("checked", TOTALS, expectations=[Expectation("positive", "n > 0", "fail")])
    assert stored(lake, "checked") == [("a", 1), ("b", 20)]


def test_merge_updates_inserts_and_deletes_and_refuses_a_repeated_key(job: Job, lake: Lakehouse) -> None:
    def merge(*rows: tuple[str | None, int | None]) -> None:
        give(job, *rows)
        job.build_table("t", "SELECT * FROM raw", write="merge", keys=["shop"], partition_by=["shop"])

    merge(("a", 1), ("b", 2), ("c", 3), (None, 4))
    merge(("a", 1), ("b", None), ("d", 5), (None, 4))
    assert stored(lake, "t") == [("a", 1), ("b", None), ("d", 5), (None, 4)]
    table = DeltaTable(lake.table_path("t"))
    assert (next(iter(table.history(1)))["operation"], table.metadata().partition_columns) == (
        "MERGE",
        ["shop"],
    )

    write_deltalake(table, table.to_pyarrow_dataset().to_table(), mode="append")
    merge(("a", 1))
    assert stored(lake, "t") == [("a", 1)]
    with pytest.raises(JobError, match=r'More than one row has the key \{"shop":"a"\}'):
        merge(("a", 1), ("a", 2))


def test_the_job_and_tarn_take_turns_on_the_same_tables(job: Job, lake: Lakehouse) -> None:
    tables: dict[str, dict[str, object]] = {
        "copied": {"write": "append"},
        "totals": {"write": "merge", "keys": ["shop"]},
    }
    pipeline = {
        "format": 1,
        "sources": {"raw": SOURCE},
        "tables": {name: {"layer": "gold", **settings} for name, settings in tables.items()},
    }
    lake.write({"pipelines/sales/pipeline.yaml": json.dumps(pipeline)})
    lake.write(
        {"pipelines/sales/copied.sql": "SELECT shop, n FROM raw", "pipelines/sales/totals.sql": TOTALS}
    )

    for turn, runner in enumerate(["job", "tarn", "job", "tarn"], 1):
        lake.write({f"Files/{turn}.csv": f"shop,n\na,{turn}\n"})
        if runner == "tarn":
            lake.tarn("run")
        else:
            job.load_source("raw", SOURCE)
            job.build_table("copied", "SELECT shop, n FROM raw", write="append")
            job.build_table("totals", TOTALS, write="merge", keys=["shop"])
        assert stored(lake, "raw") == stored(lake, "copied") == [("a", n) for n in range(1, turn + 1)]
        assert stored(lake, "totals") == [("a", turn * (turn + 1) // 2)]


def test_leaves_alone_another_pipelines_table(spark: SparkSession, job: Job, lake: Lakehouse) -> None:
    give(job, ("a", 1))
    job.build_table("t", TOTALS)
    with pytest.raises(JobError, match="The pipeline other did not create this table"):
        Job(spark, str(lake.root), "other").build_table("t", TOTALS)
    Job(spark, str(lake.root), "renamed", ["sales"]).build_table("t", "SELECT shop, n * 1.5D AS n FROM raw")
    assert stored(lake, "t") == [("a", 1.5)]


def test_rows_of_missing_files_are_not_lost_unasked(job: Job, lake: Lakehouse) -> None:
    keeping: SourceSpec = {**SOURCE, "keep_missing": True}
    lake.write({"Files/1.csv": "shop,n\na,1\n"})
    job.load_source("raw", keeping)
    (lake.root / "Files/1.csv").unlink()

    def run_tarn(source: SourceSpec) -> Any:
        lake.write({"pipelines/sales/pipeline.yaml": json.dumps({"format": 1, "sources": {"raw": source}})})
        return run_steps(lake, check=False)["raw"]

    with pytest.raises(JobError, match="Every file of this source is gone"):
        job.load_source("raw", SOURCE)
    assert "Every file of this source is gone" in run_tarn(SOURCE)["error"]["message"]
    lake.write({"Files/2.csv": "shop,n\nb,2\n"})
    job.load_source("raw", keeping)
    assert run_tarn(keeping)["status"] == "succeeded"
    assert stored(lake, "raw") == [("a", 1), ("b", 2)]


def test_kept_rows_are_neither_doubled_nor_replaced(job: Job, lake: Lakehouse) -> None:
    keeping: SourceSpec = {**SOURCE, "keep_missing": True}
    lake.write({"Files/export.csv": "shop,n\na,1\n", "Files/log.csv": "shop,n\nb,2\n"})
    job.load_source("raw", keeping)
    (lake.root / "Files/export.csv").unlink()
    (lake.root / "Files/log.csv").unlink()
    lake.write({"Files/old/log.csv": "shop,n\nb,2\nb,3\n"})
    job.load_source("raw", keeping)
    assert stored(lake, "raw") == [("a", 1), ("b", 2), ("b", 3)]

    lake.write({"Files/export.csv": "shop,n\nc,4\n"})
    with pytest.raises(JobError, match=r"Files/export\.csv: The file no longer has all the rows"):
        job.load_source("raw", keeping)
    assert stored(lake, "raw") == [("a", 1), ("b", 2), ("b", 3)]
