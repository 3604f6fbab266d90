"""DataFrame.write, writeTo and writeStream."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from .. import writes
from ..catalog import catalog, path_name
from ..relations import columns_of, pinned
from ..report import FAILURES, Unconvertible, refuse, report
from ..session_settings import merges_schemas
from ..sql_text import name_parts
from ..symbols import open_sql, plain_text
from ..tables import Name, SavedTable
from ..unknown import StandIn, Unknown, unknown
from .column import Column, flattened

if TYPE_CHECKING:
    from .dataframe import DataFrame

FILE_FORMATS = ("delta", "parquet", "csv", "json", "orc", "avro", "iceberg")


def option_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else plain_text(value)


class WithOptions(StandIn):
    """What readers and writers share. Options are read only when they are needed, as one may be unknown."""

    def __init__(self) -> None:
        self._format: Any = None
        self._given: dict[str, Any] = {}

    def format(self, source: str) -> Self:
        self._format = source
        return self

    def option(self, key: str, value: Any) -> Self:
        self._given[key.lower()] = value
        return self

    def options(self, **options: Any) -> Self:
        self._given |= {key.lower(): value for key, value in options.items() if value is not None}
        return self

    def _option(self, key: str) -> str:
        return option_text(self._given.get(key, "")).lower()


class Writer(WithOptions):
    def __init__(self, frame: "DataFrame | Unknown") -> None:
        super().__init__()
        self._frame = frame
        self._mode: Any = "error"
        self._partition: list[Any] = []

    def partitionBy(self, *cols: Any) -> Self:
        self._partition = flattened(cols)
        return self

    def _layout(self, *_: Any, **__: Any) -> Self:
        return self

    bucketBy = sortBy = clusterBy = _layout

    def _write(self, target: Callable[[], Name], change: Callable[[SavedTable, str], None]) -> None:
        try:
            name = target()
        except FAILURES as error:
            report.problem(report.reason_for(error))
            return
        with catalog.writing(name) as table:
            if isinstance(self._frame, Unknown):
                raise Unconvertible(self._frame.tarn_reason)
            file_format = plain_text(self._format or "delta").lower()
            if file_format not in FILE_FORMATS:
                refuse(f"A write in the format {file_format} cannot be converted.")
            change(table, self._frame._sql())
            table.file_format = file_format
            if self._partition:
                table.settings.partition_by = [each for each in self._partition if isinstance(each, str)]
            if "path" in self._given and not name.path:
                table.names.append(path_name(plain_text(self._given["path"])))

    def _by_mode(self, table: SavedTable, sql: str) -> None:
        mode = plain_text(self._mode).lower()
        table.accumulates |= mode == "append"
        if table.rows is None and not table.failure:
            self._replace(table, sql)
        elif mode == "append":
            writes.append(table, sql, self._option("mergeschema") == "true" or merges_schemas())
        elif mode in ("overwrite", "complete"):
            self._overwrite(table, sql)
        elif mode != "ignore":
            refuse(
                f"{table.names[0]} exists already, so Spark refuses this write too.", 'Add mode("overwrite").'
            )

    def _replace(self, table: SavedTable, sql: str) -> None:
        assert not isinstance(self._frame, Unknown)
        writes.replace(table, sql, self._frame._copied())
        self._frame._read_back(table.now())

    def _overwrite(self, table: SavedTable, sql: str) -> None:
        writes.refuse_dynamic_overwrite(table, self._option("partitionoverwritemode"))
        if "replacewhere" in self._given:
            rows = pinned(sql)
            writes.delete(table, table.name, open_sql(self._given["replacewhere"]))
            writes.append(table, rows)
        elif self._keeps_columns(table, sql):
            writes.overwrite(table, sql, may_add_columns=True)
        else:
            self._replace(table, sql)

    def _keeps_columns(self, table: SavedTable, sql: str) -> bool:
        """Delta keeps its columns through an overwrite. Where it would refuse, the new ones are taken."""
        if table.failure or table.rows is None or table.file_format != "delta":
            return False
        given, own = writes.by_name(columns_of(sql)), writes.by_name(table.now().columns)
        fits = set(given) <= set(own) or self._option("mergeschema") == "true"
        return fits and self._option("overwriteschema") != "true"


def table_name(name: Any) -> Callable[[], Name]:
    return lambda: catalog.name(name_parts(plain_text(name)))


class DataFrameWriter(Writer):
    def __call__(self, *_: Any) -> None:
        """What was unknown was a file rather than a DataFrame."""

    def mode(self, saveMode: str | None) -> Self:
        self._mode = self._mode if saveMode is None else saveMode
        return self

    def _set(self, format: Any, mode: Any, partitionBy: Any, options: dict[str, Any]) -> None:
        self.mode(mode).options(**options)
        self._format = self._format if format is None else format
        if partitionBy is not None:
            self.partitionBy(partitionBy)

    def saveAsTable(
        self, name: str, format: Any = None, mode: Any = None, partitionBy: Any = None, **options: Any
    ) -> None:
        self._set(format, mode, partitionBy, options)
        self._write(table_name(name), self._by_mode)

    def save(
        self, path: Any = None, format: Any = None, mode: Any = None, partitionBy: Any = None, **options: Any
    ) -> None:
        self._set(format, mode, partitionBy, options)

        def folder() -> Name:
            if path is None and "path" not in self._given:
                refuse(
                    f"A write to {plain_text(self._format)} leaves the lakehouse, so it cannot be converted."
                )
            return path_name(plain_text(self._given["path"] if path is None else path))

        self._write(folder, self._by_mode)

    def parquet(self, path: str, mode: Any = None, partitionBy: Any = None, **options: Any) -> None:
        self.save(path, "parquet", mode, partitionBy, **options)

    def csv(self, path: str, mode: Any = None, **options: Any) -> None:
        self.save(path, "csv", mode, **options)

    def json(self, path: str, mode: Any = None, **options: Any) -> None:
        self.save(path, "json", mode, **options)

    def insertInto(self, tableName: str, overwrite: bool | None = None) -> None:
        def insert(table: SavedTable, sql: str) -> None:
            if not table.exists:
                raise catalog.missing(table.names[0])
            self._mode = (
                "overwrite" if overwrite or (overwrite is None and self._mode == "overwrite") else "append"
            )
            self._by_mode(table, writes.renamed(sql, [column.name for column in table.now().columns]))

        self._write(table_name(tableName), insert)

    def jdbc(self, *_: Any, **__: Any) -> None:
        report.problem(report.reason("A write through JDBC leaves the lakehouse, so it cannot be converted."))


class DataFrameWriterV2(Writer):
    def __init__(self, frame: "DataFrame | Unknown", table: str) -> None:
        super().__init__(frame)
        self._table = table

    using = WithOptions.format
    partitionedBy = Writer.partitionBy
    tableProperty = Writer._layout

    def _in_mode(self, mode: str) -> None:
        self._mode = mode
        self._write(table_name(self._table), self._by_mode)

    def create(self) -> None:
        self._in_mode("error")

    def append(self) -> None:
        self._in_mode("append")

    def createOrReplace(self) -> None:
        self.option("overwriteSchema", True)._in_mode("overwrite")

    replace = createOrReplace

    def overwritePartitions(self) -> None:
        self.option("partitionOverwriteMode", "dynamic")._in_mode("overwrite")

    def overwrite(self, condition: Column) -> None:
        self._write(table_name(self._table), lambda *_: refuse("writeTo(…).overwrite cannot be converted."))


class StreamingQuery:
    """The stream has run to its end over all of the files."""

    isActive = False

    def awaitTermination(self, timeout: float | None = None) -> bool:
        return True

    def __getattr__(self, name: str) -> Any:
        return unknown(f"StreamingQuery.{name} describes a running stream, and conversion has none.")


class DataStreamWriter(Writer):
    trigger = Writer._layout

    def __init__(self, frame: "DataFrame | Unknown") -> None:
        super().__init__(frame)
        self._mode = "append"
        self._each_batch: Callable[[Any, int], None] | None = None
        self._query_name: str | None = None

    def outputMode(self, outputMode: str) -> Self:
        self._mode = "complete" if outputMode == "complete" else "append"
        return self

    def queryName(self, queryName: str) -> Self:
        self._query_name = queryName
        return self

    def foreachBatch(self, func: Callable[[Any, int], None]) -> Self:
        self._each_batch = func
        return self

    def toTable(
        self, tableName: str, format: Any = None, outputMode: Any = None, **options: Any
    ) -> StreamingQuery:
        self.outputMode(outputMode or self._mode).options(**options)
        self._write(table_name(tableName), self._by_mode)
        return StreamingQuery()

    table = toTable

    def start(self, path: Any = None, **options: Any) -> StreamingQuery:
        path = self.options(**options)._given.get("path") if path is None else path
        if self._each_batch:
            self._each_batch(self._frame, 0)
        elif self._format == "memory":
            self._frame.createOrReplaceTempView(self._query_name)
        elif self._format != "console":
            self._write(
                lambda: path_name(plain_text(path or refuse("The stream has no path."))), self._by_mode
            )
        return StreamingQuery()
