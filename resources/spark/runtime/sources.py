"""Loads raw files into a bronze table. Every run reads them all."""

from collections.abc import Mapping, Sequence
from functools import reduce

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import expr

from .batches import open_batches
from .delta_table import PipelineTable
from .fields import Batch
from .file_settings import group_by_settings
from .globs import list_files
from .kept_rows import with_missing_files
from .specs import JobError, SourceSpec
from .sql_text import count_of, quote_name, summarize
from .storage import RawFile, Storage
from .typed_rows import column_types, typed_rows

# Delta's readers and vacuum leave alone a folder whose name begins with an underscore.
REJECTED_FOLDER = "_rejected"


def load_files(spark: SparkSession, storage: Storage, table: PipelineTable, spec: SourceSpec) -> str:
    """Gives a summary for the log."""
    globs = [spec["files"]] if isinstance(spec["files"], str) else spec["files"]
    files = list_files(storage, globs)
    if not files:
        print(f"Warning: No files found at {', '.join(globs)}.")
        if table.exists and not spec.get("keep_missing") and not table.read().isEmpty():
            raise JobError(
                f"{table.folder}: Every file of this source is gone, so the table was left as it is. "
                "Put the files back, set keep_missing, or delete the table."
            )
    batches = [
        (batch, own)
        for own, group in group_by_settings(files, spec)
        for batch in open_batches(spark, storage, group, own)
    ] or [(empty_batch(spark), spec)]
    types = column_types(batches, spec)
    staged = reduce(DataFrame.union, [typed_rows(batch, types, own) for batch, own in batches]).persist()
    try:
        loaded, rejected = count_rows(staged, files)
        rows = bronze_rows(staged, types)
        table.overwrite(with_missing_files(rows, table, files, spec) if spec.get("keep_missing") else rows)
        summary = f"{count_of(loaded, 'row')} from {count_of(len(files), 'file')}"
        folder = f"{table.folder}/{REJECTED_FOLDER}"
        storage.delete(folder)
        if not rejected:
            return summary
        rejects = staged.where("reason IS NOT NULL").selectExpr("path AS file", "line", "text", "reason")
        rejects.write.parquet(storage.uri(folder))
        return f"{summary}; {count_of(rejected, 'row')} rejected and kept in {folder}"
    finally:
        staged.unpersist()


def empty_batch(spark: SparkSession) -> Batch:
    texts = (f"string(NULL) AS {name}" for name in ("path", "text", "fault", "doubt"))
    return Batch(spark.range(0).selectExpr("id AS position", "id AS line", *texts), [])


def count_rows(staged: DataFrame, listed: Sequence[RawFile]) -> tuple[int, int]:
    """The rows loaded and rejected. Stops at a doubt, and at a file of which most rows are rejected."""
    files = staged.groupBy("path").agg(
        expr("count_if(reason IS NULL) AS loaded"),
        expr("count(reason) AS rejected"),
        expr("min(if(doubt IS NULL, NULL, struct(path, line, doubt))) AS doubt"),
        expr("min(if(reason IS NULL, NULL, struct(path, line, reason))) AS first"),
    )
    paths, loaded, rejected, doubt, unfit = summarize(
        files,
        "collect_list(path)",
        "sum(loaded)",
        "sum(rejected)",
        "min(doubt)",
        "min(if(rejected > loaded, struct(first, rejected, loaded + rejected), NULL))",
    )

    def place(path: str, line: int | None) -> str:
        return path if line is None else f"{path}, line {line}"

    if unknown := set(paths) - {file.path for file in listed}:
        raise JobError(
            f"Spark reports a file as {min(unknown)}, which is not its path. Give the root as a full URI."
        )
    if doubt:
        raise JobError(f"{place(doubt.path, doubt.line)}: {doubt.doubt}")
    if unfit:
        first, bad, total = unfit
        raise JobError(
            f"{place(first.path, first.line)}: {bad:,} of {count_of(total, 'row')} cannot be read. "
            f"{first.reason} Mend the file or move it away, or change the source's columns."
        )
    return loaded or 0, rejected or 0


def bronze_rows(staged: DataFrame, types: Mapping[str, str]) -> DataFrame:
    return staged.where("reason IS NULL").selectExpr(
        *(f"v{index} AS {quote_name(name)}" for index, name in enumerate(types)),
        "current_timestamp() AS _load_date",
        "element_at(split('/' || path, '/'), -2) AS _folder_name",
        "substring_index(path, '/', -1) AS _file_name",
        "path AS _source_path",
        "number AS _row_number",
    )
