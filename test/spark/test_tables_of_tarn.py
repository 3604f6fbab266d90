"""Spark and delta-rs read the tables that Tarn writes, at every stage of their life."""

import os
import re
import shutil
import time
from pathlib import Path
from typing import Any

import pytest
from pyspark.sql import SparkSession

from support.delta_readers import assert_read_alike
from support.delta_writers import remove_log_before_checkpoint
from support.lakehouse import Lakehouse
from support.pipelines import run_steps, write_pipeline
from support.samples import TEMPLATES, add_template
from support.served import served


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_table_of_a_template(lake: Lakehouse, spark: SparkSession, template: str) -> None:
    add_template(lake, template)
    for name in run_steps(lake):
        assert len(assert_read_alike(lake, spark, name)) > 0, name


def test_a_table_through_its_life(lake: Lakehouse, spark: SparkSession, tmp_path: Path) -> None:
    columns = {"shop": {"type": "string"}, "sold": {"type": "timestamp"}, "amount": {"type": "int"}}
    tables: dict[str, dict[str, Any]] = {
        "appended": {"sql": "FROM sales", "write": "append", "partition_by": ["shop"]},
        "merged": {
            "sql": "SELECT shop, sold::DATE AS day, sum(amount) AS amount FROM sales GROUP BY ALL",
            "write": "merge",
            "keys": ["shop", "day"],
            "incremental": {"time": "sold", "output_time": "day", "grain": "day"},
        },
    }
    write_pipeline(lake, tables, sales={"files": "Files/*.csv", "columns": columns, "extra_columns": True})

    def deliver(name: str, rows: str, header: str = "shop,sold,amount") -> None:
        lake.write({f"Files/{name}.csv": f"{header}\n{rows}\n"})
        lake.tarn("run")

    def expect(place: Lakehouse, **totals: int) -> None:
        for name, total in totals.items():
            assert sum(assert_read_alike(place, spark, name)["amount"].to_pylist()) == total, name

    deliver("1", "a/b,2024-01-01 10:00:00,1\n,2024-01-02 10:00:00,2")
    deliver("2", "a/b,2024-01-01 11:00:00,4")
    expect(lake, appended=7, merged=7)

    # A corrected file makes the appended table overwrite itself.
    deliver("1", "a/b,2024-01-01 10:00:00,8\n,2024-01-03 10:00:00,16")
    deliver("3", "a/b,2024-01-04 10:00:00,32,new", "shop,sold,amount,note")
    expect(lake, sales=60, appended=60, merged=60)

    restored = Lakehouse(shutil.copytree(lake.root, tmp_path / "restored"))
    with served(restored) as request:
        request("versions.restore", name="appended", version=1, latest=3)
    expect(restored, appended=7)

    # In a copy, because Spark remembers the logs that it has read.
    tended = Lakehouse(shutil.copytree(lake.root, tmp_path / "tended"))
    backdate(tended, days=8)
    tended.tarn("optimize")
    files = set(tended.root.rglob("tarn-*.parquet"))
    tended.tarn("vacuum")
    assert set(tended.root.rglob("tarn-*.parquet")) < files
    for name in ("sales", "appended"):
        assert '"OPTIMIZE"' in max(Path(tended.table_path(name), "_delta_log").glob("*.json")).read_text()
    for name in tended.table_names():
        remove_log_before_checkpoint(tended.table_path(name))
    expect(tended, sales=60, appended=60, merged=60)


def backdate(lake: Lakehouse, days: int) -> None:
    then = time.time() - days * 86_400
    for commit in lake.root.glob("Tables/*/_delta_log/*.json"):
        commit.write_text(re.sub(r'(?<="deletionTimestamp":)\d+', str(int(then * 1000)), commit.read_text()))
    for file in lake.root.rglob("tarn-*.parquet"):
        os.utime(file, (then, then))
