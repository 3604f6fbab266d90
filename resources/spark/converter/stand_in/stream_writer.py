"""DataFrame.writeStream."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from ..relations import pinned
from ..report import refuse, report
from ..symbols import fixed
from ..tables import SavedTable
from ..unknown import Unknown, unknown
from .writer import Writer, table_name

if TYPE_CHECKING:
    from .dataframe import DataFrame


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

    def foreach(self, f: Any) -> Self:
        report.problem(report.reason("foreach runs Python on each row, which a pipeline cannot do."))
        self._format = "console"
        return self

    def _set(
        self, format: Any = None, outputMode: Any = None, partitionBy: Any = None, **options: Any
    ) -> None:
        self.outputMode(outputMode or self._mode).options(**options)
        self._format = format or self._format
        self._query_name = options.get("queryName", self._query_name)
        if partitionBy is not None:
            self.partitionBy(partitionBy)

    def _resuming(self, table: SavedTable, sql: str) -> None:
        """A stream that starts again from its checkpoint passes over the rows that it has written."""
        checkpoint = str(fixed(self._given.get("checkpointlocation", "")))
        if not checkpoint or checkpoint not in table.checkpoints or self._mode == "complete":
            table.checkpoints[checkpoint] = pinned(sql)
            self._by_mode(table, sql)
        elif table.checkpoints[checkpoint] != pinned(sql):
            refuse("A stream that goes on from a checkpoint with other input cannot be converted.")

    def toTable(self, tableName: str, *settings: Any, **options: Any) -> StreamingQuery:
        self._set(*settings, **options)
        self._write(table_name(tableName), self._resuming)
        return StreamingQuery()

    table = toTable

    def start(self, path: Any = None, *settings: Any, **options: Any) -> StreamingQuery:
        self._set(*settings, **options)
        path = self._given.get("path") if path is None else path
        if self._each_batch:
            batch = self._frame
            if not isinstance(batch, Unknown):
                batch = batch.toDF(*batch.columns)
                batch.isStreaming = False
            self._each_batch(batch, 0)
        elif self._format == "memory":
            self._frame.createOrReplaceTempView(self._query_name)
        elif self._format not in ("console", "noop"):
            self._write(lambda: self._folder(path), self._resuming)
        return StreamingQuery()
