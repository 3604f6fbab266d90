"""A Delta table that the pipeline writes. Each write is one commit."""

from collections.abc import Sequence

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import col

from .specs import JobError
from .sql_text import quote_name
from .storage import Storage

TABLE_FORMAT = 1
MERGE_SOURCE = "__tarn_result"


class PipelineTable:
    """`owners` are the pipeline's name, then its former ones. A table that none of them made is refused."""

    def __init__(self, spark: SparkSession, storage: Storage, name: str, owners: Sequence[str]) -> None:
        self.folder = f"Tables/{name}"
        self.exists = any(
            storage.exists(f"{self.folder}/_delta_log/{mark}")
            for mark in (f"{0:020}.json", "_last_checkpoint")
        )
        self._spark, self._uri = spark, storage.uri(self.folder)
        self._sql_name = f"delta.{quote_name(self._uri)}"
        # With these, Tarn takes the table for its pipeline's own.
        self._properties = {"tarn.format": str(TABLE_FORMAT), "tarn.pipeline": owners[0], "tarn.table": name}
        self._partition_by: list[str] = []
        if not self.exists:
            return
        detail = spark.sql(f"DESCRIBE DETAIL {self._sql_name}").head(1)[0]
        self._partition_by = detail.partitionColumns
        if detail.properties.get("tarn.pipeline") not in owners:
            raise JobError(
                f"{self.folder}: The pipeline {owners[0]} did not create this table, and will not overwrite "
                "it. Rename the table in pipeline.yaml, or move that folder away."
            )
        if int(detail.properties.get("tarn.format", TABLE_FORMAT)) > TABLE_FORMAT:
            raise JobError(f"{self.folder}: A newer version of Tarn wrote this table. Export the job again.")

    def read(self) -> DataFrame:
        return self._spark.read.format("delta").load(self._uri)

    def overwrite(self, rows: DataFrame, partition_by: Sequence[str] = ()) -> None:
        partitions = [col(quote_name(name)) for name in partition_by]
        if partitions:
            rows = rows.repartition(*partitions)
        if self.exists:
            writer = rows.write.format("delta").mode("overwrite").partitionBy(*partition_by)
            writer.options(overwriteSchema=True, partitionOverwriteMode="static").save(self._uri)
            return
        creator = rows.writeTo(self._sql_name).using("delta")
        for key, value in self._properties.items():
            creator = creator.tableProperty(key, value)
        (creator.partitionedBy(*partitions) if partitions else creator).create()

    def merge(self, rows: DataFrame, keys: Sequence[str], partition_by: Sequence[str]) -> None:
        """Leaves the table with exactly `rows`, and rewrites only the files with a changed one."""
        if not self._can_merge(rows, keys, partition_by):
            self.overwrite(rows, partition_by)
            return

        def same(columns: Sequence[str]) -> str:
            return " AND ".join(f"stored.{name} <=> fresh.{name}" for name in map(quote_name, columns))

        rows.createOrReplaceTempView(MERGE_SOURCE)
        try:
            self._spark.sql(f"""
                MERGE INTO {self._sql_name} AS stored USING {MERGE_SOURCE} AS fresh ON {same(keys)}
                WHEN MATCHED AND NOT ({same(rows.columns)}) THEN UPDATE SET *
                WHEN NOT MATCHED THEN INSERT *
                WHEN NOT MATCHED BY SOURCE THEN DELETE""")
        finally:
            self._spark.catalog.dropTempView(MERGE_SOURCE)

    def _can_merge(self, rows: DataFrame, keys: Sequence[str], partition_by: Sequence[str]) -> bool:
        """Spark cannot compare maps, and a merge would keep a row that another program has doubled."""
        if not self.exists or list(partition_by) != self._partition_by:
            return False
        stored = self.read()
        comparable = stored.dtypes == rows.dtypes and not any("map<" in kind for _, kind in rows.dtypes)
        return comparable and repeated_key(stored, keys) is None


def repeated_key(rows: DataFrame, keys: Sequence[str]) -> str | None:
    key = f"struct({', '.join(map(quote_name, keys))}) AS key"
    repeated = rows.selectExpr(key).groupBy("key").count().where("count > 1")
    return next((str(row[0]) for row in repeated.selectExpr("to_json(key)").head(1)), None)
