"""The same commits, made by Spark or by delta-rs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
from deltalake import DeltaTable, TableFeatures, write_deltalake
from pyspark.sql import SparkSession


@dataclass(frozen=True)
class SparkWriter:
    spark: SparkSession
    path: str

    def append(self, rows: pa.Table, partition_by: Sequence[str] = ()) -> None:
        writer = self.spark.createDataFrame(rows).coalesce(1).write.format("delta").mode("append")
        writer.save(self.path, partitionBy=list(partition_by) or None)

    def delete(self, condition: str) -> None:
        self.spark.sql(f"DELETE FROM delta.`{self.path}` WHERE {condition}")

    def merge(self, rows: pa.Table, key: str) -> None:
        self.spark.createDataFrame(rows).createOrReplaceTempView("incoming")
        self.spark.sql(f"""
            MERGE INTO delta.`{self.path}` t USING incoming s ON t.{key} = s.{key}
            WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *""")

    def optimize(self) -> None:
        self.spark.sql(f"OPTIMIZE delta.`{self.path}`")

    def checkpoint(self) -> None:
        java: Any = self.spark._jvm
        java.org.apache.spark.sql.delta.DeltaLog.forTable(self.spark._jsparkSession, self.path).checkpoint()

    def enable_deletion_vectors(self) -> None:
        self.spark.sql(
            f"ALTER TABLE delta.`{self.path}` SET TBLPROPERTIES (delta.enableDeletionVectors = true)"
        )


@dataclass(frozen=True)
class DeltaRsWriter:
    path: str

    def append(self, rows: pa.Table, partition_by: Sequence[str] = ()) -> None:
        write_deltalake(self.path, rows, mode="append", partition_by=list(partition_by) or None)

    def delete(self, condition: str) -> None:
        DeltaTable(self.path).delete(condition)

    def merge(self, rows: pa.Table, key: str) -> None:
        merge = DeltaTable(self.path).merge(rows, f"t.{key} = s.{key}", source_alias="s", target_alias="t")
        merge.when_matched_update_all().when_not_matched_insert_all().execute()

    def optimize(self) -> None:
        DeltaTable(self.path).optimize.compact()

    def checkpoint(self) -> None:
        DeltaTable(self.path).create_checkpoint()

    def enable_deletion_vectors(self) -> None:
        feature = TableFeatures.DeletionVectors
        DeltaTable(self.path).alter.add_feature(feature, allow_protocol_versions_increase=True)


Writer = SparkWriter | DeltaRsWriter


def remove_log_before_checkpoint(path: str) -> None:
    log = Path(path, "_delta_log")
    last = max(log.glob("*.checkpoint*.parquet")).name[:20]
    older = [file for file in log.iterdir() if re.match(r"\d{20}", file.name) and file.name < last]
    assert older, f"{log} has nothing before its checkpoint"
    for file in older:
        file.unlink()
