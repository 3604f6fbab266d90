"""Scans of raw files that keep each row's file and place."""

from collections.abc import Sequence

from pyspark.sql import DataFrame, SparkSession

from .sql_text import quote_value
from .storage import Storage

# A large file is read in blocks, which may land in any task. Within a block, the ids follow the file.
SCAN_POSITION = "struct(_metadata.file_block_start AS block, monotonically_increasing_id() AS row)"


def scanned_path(storage: Storage) -> str:
    """SQL for the path of a row's file, relative to the root."""
    encoded = "regexp_replace(_metadata.file_path, '^[^:/]+:(//[^/]*)?', '')"
    return f"substring(url_decode(replace({encoded}, '+', '%2B')), {len(storage.root_path) + 2})"


def scan_lines(spark: SparkSession, storage: Storage, paths: Sequence[str]) -> DataFrame:
    """The `path`, `line` and `text` of every line."""
    lines = spark.read.text([storage.exact_glob(path) for path in paths])
    placed = lines.selectExpr(f"{scanned_path(storage)} AS path", f"{SCAN_POSITION} AS position", "value")
    number = "bigint(row_number() OVER (PARTITION BY path ORDER BY position))"
    return placed.selectExpr("path", f"{number} AS line", "value AS text")


def scan_documents(spark: SparkSession, storage: Storage, paths: Sequence[str]) -> DataFrame:
    """As `scan_lines`, but with one row for each file, and no line."""
    files = spark.read.text([storage.exact_glob(path) for path in paths], wholetext=True)
    text = "if(startswith(value, '\\uFEFF'), substring(value, 2), value)"
    return files.selectExpr(f"{scanned_path(storage)} AS path", "bigint(NULL) AS line", f"{text} AS text")


def encoding_doubt(text: str) -> str:
    """Spark keeps bytes that are not UTF-8 as they are, until a pattern turns each into U+FFFD."""
    decoded = f"regexp_replace({text}, '^', '')"
    message = quote_value("This is not UTF-8. Save the file as UTF-8.")
    return f"CASE WHEN {text} RLIKE '\\uFFFD' AND binary({decoded}) <> binary({text}) THEN {message} END"
