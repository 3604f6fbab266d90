"""The calls that an exported job makes, one for each step, inputs first."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from pyspark.sql import DataFrame, SparkSession

from .delta_table import PipelineTable, repeated_key
from .expectations import apply_expectations, apply_table_checks
from .sources import load_files
from .specs import Expectation, JobError, SourceSpec, TableCheck, WriteMode
from .sql_text import count_of, quote_name, quote_value
from .stars import expand_stars
from .storage import Storage

SESSION_SETTINGS = {
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.ansi.enabled": "true",
    # DuckDB's calendar is Gregorian all the way back, and Spark would otherwise refuse early dates.
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
}


class Lakehouse:
    """`root` is the path or URI of the folder that holds Files/ and Tables/. The session must have Delta."""

    def __init__(
        self, spark: SparkSession, root: str, pipeline: str, former_names: Sequence[str] = ()
    ) -> None:
        for setting, value in SESSION_SETTINGS.items():
            spark.conf.set(setting, value)
        self._spark = spark
        self._storage = Storage(spark, root)
        self._owners = [pipeline, *former_names]

    def load_source(self, name: str, spec: SourceSpec) -> None:
        """Loads raw files into `Tables/<name>`. Later SQL reads it as `name`, as with all that follow."""
        summary = load_files(self._spark, self._storage, self._own_table(name), spec)
        self._open(name)
        print(f"{name}: {summary}")

    def use_table(self, name: str) -> None:
        """Opens `Tables/<name>`, which another pipeline or program writes."""
        if not self._storage.exists(f"Tables/{name}/_delta_log"):
            raise JobError(f"There is no Delta table Tables/{name}. First run the pipeline that builds it.")
        self._open(name)

    def define_view(self, name: str, sql: str) -> None:
        """Names a Spark SQL query, which is not stored."""
        query = expand_stars(self._spark, sql)
        # Unlike a DataFrame, such a view finds its inputs when used, and so sees them after expectations.
        self._spark.sql(f"CREATE OR REPLACE TEMPORARY VIEW {quote_name(name)} AS {query}")

    def define_lookup(self, name: str, columns: Mapping[str, str], rows: Sequence[Sequence[object]]) -> None:
        """Names a few rows. `columns` gives Spark SQL types. Values are None, or are cast from their text."""
        values = ", ".join(f"({', '.join(map(quote_value, row))})" for row in rows or [[None] * len(columns)])
        texts = self._spark.sql(f"SELECT * FROM VALUES {values} WHERE {bool(rows)}").toDF(*columns)
        with_types(texts, columns).createOrReplaceTempView(quote_name(name))

    def build_table(
        self,
        name: str,
        sql: str,
        *,
        columns: Mapping[str, str] | None = None,
        write: WriteMode = "overwrite",
        keys: Sequence[str] = (),
        partition_by: Sequence[str] = (),
        expectations: Sequence[Expectation] = (),
        table_checks: Sequence[TableCheck] = (),
    ) -> None:
        """Leaves `Tables/<name>` with exactly the query's rows, in every write mode, as Tarn does.

        `columns` gives the Spark SQL types that result columns are cast to. Those it omits keep their type.
        The job keeps no record of what it has read, so `append` writes all rows again.
        """
        table = self._own_table(name)
        with self._checked_inputs(name, expectations):
            result = with_types(self._spark.sql(expand_stars(self._spark, sql)), columns or {})
        result = result.persist()
        try:
            rows = apply_expectations(name, result, [each for each in expectations if not each.input])
            rows = apply_table_checks(name, rows, table_checks)
            count = rows.count()
            if write != "merge":
                table.overwrite(rows, partition_by)
            elif key := repeated_key(rows, keys):
                raise JobError(f"{name}: More than one row has the key {key}. Mend the SQL or the keys.")
            else:
                table.merge(rows, keys, partition_by)
        finally:
            result.unpersist()
        self._open(name)
        print(f"{name}: {count_of(count, 'row')}")

    @contextmanager
    def _checked_inputs(self, table: str, expectations: Sequence[Expectation]) -> Iterator[None]:
        """Hides the rows that a table's expectations drop from its inputs, for that table alone."""
        names = dict.fromkeys(each.input.lower() for each in expectations if each.input)
        inputs = {name: self._spark.table(quote_name(name)) for name in names}
        try:
            for name, rows in inputs.items():
                checks = [each for each in expectations if each.input and each.input.lower() == name]
                apply_expectations(table, rows, checks).createOrReplaceTempView(quote_name(name))
            yield
        finally:
            for name, rows in inputs.items():
                rows.createOrReplaceTempView(quote_name(name))

    def _own_table(self, name: str) -> PipelineTable:
        return PipelineTable(self._spark, self._storage, name, self._owners)

    def _open(self, name: str) -> None:
        rows = self._spark.read.format("delta").load(self._storage.uri(f"Tables/{name}"))
        rows.createOrReplaceTempView(quote_name(name))


def with_types(rows: DataFrame, types: Mapping[str, str]) -> DataFrame:
    wanted = {name.lower(): kind for name, kind in types.items()}
    return rows.selectExpr(
        *(
            f"CAST({quote_name(name)} AS {wanted[name.lower()]}) AS {quote_name(name)}"
            if name.lower() in wanted
            else quote_name(name)
            for name in rows.columns
        )
    )
