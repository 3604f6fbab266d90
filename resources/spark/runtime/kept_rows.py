"""The rows that `keep_missing` keeps. The job has no record of the files it loaded, so it compares rows."""

from collections.abc import Sequence

from pyspark.sql import DataFrame
from pyspark.sql.functions import col

from .delta_table import PipelineTable
from .specs import JobError, SourceSpec
from .sql_text import quote_name
from .storage import RawFile

LINEAGE_COLUMNS = ("_load_date", "_folder_name", "_file_name", "_source_path", "_row_number")


def with_missing_files(
    rows: DataFrame, table: PipelineTable, files: Sequence[RawFile], spec: SourceSpec
) -> DataFrame:
    """Adds the table's rows from files that are gone. Stops rather than lose or double any."""
    if not table.exists:
        return rows
    stored, present = table.read(), {file.path for file in files}
    compared = content_columns(stored, spec)
    comparable = [column for column in compared if column in rows.dtypes]
    changed, moves = trace_files(row_digests(stored, comparable), row_digests(rows, comparable))
    if replaced := (changed & present) - moves.keys():
        raise JobError(
            f"{min(replaced)}: The file no longer has all the rows that {table.folder} holds from it, and "
            "the job cannot tell a correction from a new file under the same name. To keep both, rename the "
            "file. To replace the rows, delete those with this _source_path from the table."
        )
    if moves and comparable != compared:
        old, new = min(moves.items())
        raise JobError(
            f"{new}: This may be {old} under a new name, but the source's columns have changed too. If it "
            f"is, delete the rows with the old _source_path from {table.folder}. If not, run the job once "
            "without this file."
        )
    kept = stored.where(col("_source_path").isin(sorted(changed - moves.keys())))
    if kept.isEmpty():
        return rows
    kinds = dict(kept.dtypes)
    for name, kind in rows.dtypes:
        if kinds.get(name, kind) != kind:
            raise JobError(
                f"{table.folder}: The column {name} became {kind}, but the table keeps rows of missing files "
                f"in which it is {kinds[name]}. Declare its type, put the files back, or delete the table."
            )
    return kept.unionByName(rows, allowMissingColumns=True)


def content_columns(rows: DataFrame, spec: SourceSpec) -> list[tuple[str, str]]:
    """The names and types of the columns whose values do not depend on a file's path."""
    by_path = {name for name, column in spec.get("columns", {}).items() if "from_name" in column}
    by_path.update(name for rule in spec.get("for_files", []) for name in rule.get("columns", {}))
    return [(name, kind) for name, kind in rows.dtypes if name not in {*LINEAGE_COLUMNS, *by_path}]


def row_digests(rows: DataFrame, columns: Sequence[tuple[str, str]]) -> DataFrame:
    values = ", ".join(["_row_number", *(quote_name(name) for name, _ in columns)])
    # The default formats stop at milliseconds.
    exact = "yyyy-MM-dd HH:mm:ss.SSSSSS"
    text = f"to_json(struct({values}), map('timestampFormat', '{exact}', 'timestampNTZFormat', '{exact}'))"
    return rows.selectExpr("_source_path AS path", f"md5({text}) AS digest")


def trace_files(stored: DataFrame, fresh: DataFrame) -> tuple[set[str], dict[str, str]]:
    """The stored paths that have lost rows, and for some of them the new file that has all their rows."""
    sizes = {row.path: row["count"] for row in stored.groupBy("path").count().collect()}
    changed = {
        row.path
        for row in stored.join(fresh, ["path", "digest"], "left_anti").select("path").distinct().collect()
    }
    moves: dict[str, str] = {}
    if not changed:
        return changed, moves
    arrived = fresh.where(~col("path").isin(sorted(sizes.keys() - changed))).withColumnRenamed("path", "new")
    shared = stored.where(col("path").isin(sorted(changed))).join(arrived, "digest")
    # The longest first, since one file may begin with all the rows of another.
    for old, new, count in sorted(
        shared.groupBy("path", "new").count().collect(), key=lambda row: (-row[2], *row)
    ):
        if count == sizes[old] and old not in moves and new not in moves.values():
            moves[old] = new
    return changed, moves
