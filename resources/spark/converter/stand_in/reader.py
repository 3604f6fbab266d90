"""spark.read and spark.readStream."""

from dataclasses import replace
from typing import Any, Self

from ..catalog import catalog
from ..relations import Source, TypedFiles, WithFileNames
from ..report import refuse
from ..sql_text import name_parts
from ..statements.queries import read_path
from ..symbols import plain_text
from ..unknown import Unknown, or_unknown, unknown
from .dataframe import DataFrame
from .select import Select
from .types import type_of
from .writer import WithOptions, option_text


class DataFrameReader(WithOptions):
    # Files' names are carried along only for notebooks that ask for them, which keeps the SQL short.
    carries_file_names = False
    _schema: Any = None

    def schema(self, schema: Any) -> Self:
        self._schema = self._schema if schema is None else schema
        return self

    @or_unknown
    def table(self, tableName: str) -> DataFrame:
        self._refuse_history()
        return DataFrame._of(catalog.read(name_parts(plain_text(tableName))))

    def _refuse_history(self) -> None:
        for key in ("versionAsOf", "timestampAsOf", "readChangeFeed", "readChangeData"):
            if self._option(key.lower()) not in ("", "false"):
                refuse(f"{key} reads a table's history, and a pipeline follows only from today's files.")

    @or_unknown
    def load(self, path: Any = None, format: Any = None, schema: Any = None, **options: Any) -> DataFrame:
        self.schema(schema).options(**options)._refuse_history()
        file_format = format or self._format
        file_format = file_format and plain_text(file_format).lower().removeprefix("com.databricks.spark.")
        given = {key: option_text(value) for key, value in self._given.items()}
        paths = (
            path
            or given.pop("path", None)
            or refuse(f"A read from {file_format} cannot be converted.", "Save its rows as files.")
        )
        paths = [plain_text(each) for each in (paths if isinstance(paths, list | tuple) else [paths])]
        columns = None if self._schema is None else type_of(self._schema).fields
        rows = read_path(paths, file_format, given, columns)
        if not (self.carries_file_names and isinstance(rows, Source | TypedFiles)):
            return DataFrame._of(rows)
        files = WithFileNames.of(rows)
        select = Select.over(files.reference, files.columns[:-1])
        outputs = [
            replace(each, is_hidden=True, files=rows) if at >= len(rows.columns) else each
            for at, each in enumerate(select.outputs)
        ]
        return DataFrame(replace(select, outputs=tuple(outputs), inputs=tuple(outputs)))

    def csv(self, path: Any, schema: Any = None, sep: Any = None, **options: Any) -> DataFrame:
        return self.load(path, "csv", schema, sep=sep, **options)

    def json(self, path: Any, schema: Any = None, **options: Any) -> DataFrame:
        if not isinstance(path, str | list | tuple | Unknown):
            return unknown("spark.read.json of anything but files cannot be converted.")  # type: ignore[no-any-return]
        return self.load(path, "json", schema, **options)

    def parquet(self, *paths: str, **options: Any) -> DataFrame:
        return self.load(list(paths), "parquet", **options)
