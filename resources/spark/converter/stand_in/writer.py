"""DataFrame.write and writeTo."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from .. import writes
from ..catalog import catalog, path_name
from ..load_times import with_load_time
from ..relations import Relation, columns_of, pinned
from ..report import FAILURES, Unconvertible, refuse, report
from ..session_settings import merges_schemas
from ..sql_text import name_parts, quote
from ..symbols import plain_text
from ..tables import Name, SavedTable
from ..unknown import StandIn, Unknown
from .column import Column, flattened, value_of
from .select import Scope, Select
from .sql_expressions import sql_expression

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
        return self.options(**{str(key): value})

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

    def __getattr__(self, name: str) -> Any:
        """Whatever else a writer is asked, it would have written something."""
        unknown = super().__getattr__(name)
        report.problem(unknown.tarn_reason)
        return unknown

    def _folder(self, path: Any) -> Name:
        if path is None:
            refuse(f"A write to {plain_text(self._format)} leaves the lakehouse, so it cannot be converted.")
        return path_name(plain_text(path))

    def _write(self, target: Callable[[], Name], change: Callable[[SavedTable, str], None]) -> None:
        try:
            name = target()
        except FAILURES as error:
            report.problem(report.reason_for(error))
            return
        with catalog.writing(name) as table:
            if isinstance(self._frame, Unknown):
                raise Unconvertible(self._frame.tarn_reason)
            file_format = plain_text(self._format or table.file_format).lower()
            if file_format not in FILE_FORMATS:
                refuse(f"A write in the format {file_format} cannot be converted.")
            partition = [each for each in self._partition if isinstance(each, str)]
            if file_format not in ("delta", "iceberg") and partition:
                self._frame = self._frame.select(
                    *map(quote, writes.partition_last(self._frame.columns, partition))
                )
            change(table, self._frame._sql())
            table.file_format = file_format
            if file_format in ("csv", "json") and self._format:
                table.file_options = {key: option_text(value) for key, value in self._given.items()}
            table.settings.partition_by = partition or table.settings.partition_by
            if "path" in self._given and not name.path:
                table.names.append(path_name(plain_text(self._given["path"])))

    def _by_mode(self, table: SavedTable, sql: str) -> None:
        mode = plain_text(self._mode).lower()
        table.accumulates |= mode == "append"
        stamped = with_load_time(sql) if mode == "append" else sql
        if table.rows is None and not table.failure and stamped == sql:
            self._replace(table, sql)
        elif mode == "append":
            writes.append(table, stamped, self._adds_columns, self._copies)
        elif mode in ("overwrite", "complete"):
            self._overwrite(table, sql)
        elif mode != "ignore":
            message = f"{table.names[0]} already exists, so Spark refuses this write too."
            raise catalog.rejected("TABLE_OR_VIEW_ALREADY_EXISTS", message, 'Add mode("overwrite").')

    def _replace(self, table: SavedTable, sql: str) -> None:
        assert not isinstance(self._frame, Unknown)
        writes.replace(table, sql, self._copies)
        self._frame._read_back(table.now())

    def _overwrite(self, table: SavedTable, sql: str) -> None:
        if "replacewhere" in self._given:
            condition = self._given["replacewhere"]
            condition = sql_expression(condition) if isinstance(condition, str) else value_of(condition)
            rows, outputs = pinned(sql), Select.over("", table.now().columns, table.name).outputs
            writes.delete(table, table.name, condition._render(Scope(outputs)))
            writes.append(table, rows, self._adds_columns)
        elif writes.overwrites_by_partition(table, self._option("partitionoverwritemode")):
            writes.overwrite_partitions(table, sql, self._adds_columns)
        elif self._keeps_columns(table, sql):
            writes.overwrite(table, sql, may_add_columns=True, copies=self._copies)
        else:
            self._replace(table, sql)

    @property
    def _adds_columns(self) -> bool:
        return self._option("mergeschema") == "true" or merges_schemas()

    @property
    def _copies(self) -> Relation | None:
        return None if isinstance(self._frame, Unknown) else self._frame._copied()

    def _keeps_columns(self, table: SavedTable, sql: str) -> bool:
        """Delta keeps its columns through an overwrite. Where it would refuse, the new ones are taken."""
        if table.failure or table.rows is None or table.file_format != "delta":
            return False
        given, own = writes.by_name(columns_of(sql)), writes.by_name(table.now().columns)
        fits = set(given) <= set(own) or self._adds_columns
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

        if self._format != "noop":
            self._write(
                lambda: self._folder(self._given.get("path") if path is None else path), self._by_mode
            )

    def parquet(self, path: str, mode: Any = None, partitionBy: Any = None, **options: Any) -> None:
        self.save(path, "parquet", mode, partitionBy, **options)

    def csv(self, path: str, mode: Any = None, **options: Any) -> None:
        self.save(path, "csv", mode, **options)

    def json(self, path: str, mode: Any = None, **options: Any) -> None:
        self.save(path, "json", mode, **options)

    def orc(self, path: str, mode: Any = None, partitionBy: Any = None, **options: Any) -> None:
        self.save(path, "orc", mode, partitionBy, **options)

    def synapsesql(self, table_name: str, *_: Any, **__: Any) -> None:
        """A table of a warehouse, in Fabric and Synapse."""
        self.saveAsTable(table_name)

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
        self.option("replaceWhere", condition)._in_mode("overwrite")
