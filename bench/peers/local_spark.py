"""A Spark session with Delta, tuned for one machine, and what the Spark peers share."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F


def start_spark(more: Mapping[str, str | bool] | None = None) -> SparkSession:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    cores = os.cpu_count() or 1
    settings: dict[str, str | int | float | bool | None] = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
        "spark.driver.memory": "4g",
        "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.session.timeZone": "UTC",
        # The defaults, 200 and 50, are meant for a cluster.
        "spark.sql.shuffle.partitions": cores,
        "spark.databricks.delta.snapshotPartitions": 1,
        **(more or {}),
    }
    return SparkSession.builder.master("local[*]").config(map=settings).getOrCreate()


def write(rows: DataFrame, table: str) -> DataFrame:
    folder = str(Path("spark", table).resolve())
    rows.write.format("delta").save(folder)
    return rows.sparkSession.read.format("delta").load(folder)


def provenance(folder: Path) -> dict[str, Column]:
    """For rows read from the files directly inside `folder`."""
    name = F.col("_metadata.file_name")
    return {
        "_load_date": F.current_timestamp(),
        "_folder_name": F.lit(folder.name),
        "_file_name": name,
        "_source_path": F.concat(F.lit(f"{folder.as_posix()}/"), name),
    }
