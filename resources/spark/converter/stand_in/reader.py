"""spark.read and spark.readStream."""

import re
from dataclasses import replace
from typing import Any, Self

from ..catalog import catalog
from ..path_reads import read_path
from ..relations import Source, TypedFiles, WithFileNames
from ..report import refuse
from ..sql_text import name_parts
from ..symbols import plain_text
from ..unknown import Unknown, or_unknown, unknown
from .column import flattened
from .dataframe import DataFrame
from .select import Select
from .types import type_of
from .writer import WithOptions, option_text

# Where a stream keeps its state, and how it signs in. Neither need be known.
STATE = re.compile(r"location$|secret|password|connectionstring|\.(client|tenant|subscription)id$")


class DataFrameReader(WithOptions):
    # Files' names are carried along only for notebooks that ask for them, which keeps the SQL short.
    carries_file_names = False
    _schema: Any = None

    def __init__(self, streams: bool = False) -> None:
        super().__init__()
        self._streams = streams

    def _marked(self, frame: DataFrame) -> DataFrame:
        frame.isStreaming = self._streams
        return frame

    def schema(self, schema: Any) -> Self:
        self._schema = self._schema if schema is None else schema
        return self

    @or_unknown
    def table(self, tableName: str) -> DataFrame:
        self._refuse_history()
        return self._marked(DataFrame._of(catalog.read(name_parts(plain_text(tableName)))))

    def synapsesql(self, table_name: str) -> DataFrame:
        return self.table(table_name)

    def _refuse_history(self) -> None:
        for key in ("versionAsOf", "timestampAsOf", "readChangeFeed", "readChangeData"):
            if self._option(key.lower()) not in ("", "false"):
                refuse(f"{key} reads a table's history, and a pipeline follows only from today's files.")

    @or_unknown
    def load(self, path: Any = None, format: Any = None, schema: Any = None, **options: Any) -> DataFrame:
        self.schema(schema).options(**options)._refuse_history()
        file_format = format or self._format
        file_format = file_format and plain_text(file_format).lower().removeprefix("com.databricks.spark.")
        given = {key: option_text(value) for key, value in self._given.items() if not STATE.search(key)}
        paths = (
            path
            or given.pop("path", None)
            or refuse(f"A read from {file_format} cannot be converted.", "Save its rows as files.")
        )
        paths = [plain_text(each) for each in (paths if isinstance(paths, list | tuple) else [paths])]
        columns = None if self._schema is None else type_of(self._schema).fields
        rows = read_path(paths, file_format, given, columns)
        if not (self.carries_file_names and isinstance(rows, Source | TypedFiles)):
            return self._marked(DataFrame._of(rows))
        files = WithFileNames.of(rows)
        select = Select.over(files.reference, files.columns[:-2])
        outputs = [
            replace(each, is_hidden=True, files=rows) if at >= len(rows.columns) else each
            for at, each in enumerate(select.outputs)
        ]
        return self._marked(DataFrame(replace(select, outputs=tuple(outputs), inputs=tuple(outputs))))

    def csv(self, path: Any, schema: Any = None, sep: Any = None, **options: Any) -> DataFrame:
        return self.load(path, "csv", schema, sep=sep, **options)

    def json(self, path: Any, schema: Any = None, **options: Any) -> DataFrame:
        if not isinstance(path, str | Unknown) and type(path) not in (list, tuple):
            return unknown("spark.read.json of anything but files cannot be converted.")  # type: ignore[no-any-return]
        return self.load(path, "json", schema, **options)

    def text(self, paths: Any, wholetext: bool = False, **options: Any) -> DataFrame:
        return self.load(paths, "text", wholetext=wholetext or None, **options)

    def orc(self, path: Any, **options: Any) -> DataFrame:
        return self.load(path, "orc", **options)

    def parquet(self, *paths: str, **options: Any) -> DataFrame:
        return self.load(flattened(paths), "parquet", **options)
