"""`spark` itself."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from translator import Field, parse_type

from ..catalog import catalog
from ..file_reads import ddl
from ..literals import literal
from ..report import refuse, report
from ..session_settings import conf, set_conf
from ..sql_text import name_parts, quote, quote_all, split_statements
from ..statements import run_statement
from ..symbols import open_sql, plain_text, replace_markers
from ..unknown import StandIn, Unknown, collected, guard_methods, or_unknown, unknown, unknown_among
from .dataframe import DataFrame
from .functions import user_function
from .reader import DataFrameReader
from .types import Row, inferred_type, type_of
from .writer import option_text


class RuntimeConfig(StandIn):
    def set(self, key: str, value: Any) -> None:
        if not isinstance(value, Unknown):
            set_conf(str(key), option_text(value))

    def get(self, key: str, default: Any = ...) -> Any:
        if key in conf or default is not ...:
            return conf.get(key, default)
        return unknown(f"The setting {key} comes from the cluster or the job, and is not known here.")


class Catalog(StandIn):
    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        parts = (*([dbName] if dbName else []), *name_parts(plain_text(tableName)))
        return (len(parts) == 1 and parts[0].lower() in catalog.temporary) or catalog.exists(
            catalog.name(parts)
        )

    def databaseExists(self, dbName: str) -> bool:
        return True

    def setCurrentDatabase(self, dbName: str) -> None:
        catalog.schema = plain_text(dbName)

    def setCurrentCatalog(self, catalogName: str) -> None:
        catalog.catalog = plain_text(catalogName)

    def currentDatabase(self) -> str:
        return catalog.schema or "default"

    def listTables(self, dbName: str | None = None) -> list[Any]:
        schema = name_parts(plain_text(dbName)) if dbName else ()
        tables = [
            each
            for each in catalog.tables
            if each.exists and catalog.find(catalog.name((*schema, each.name))) is each
        ]
        return [
            SimpleNamespace(name=each.name.lower(), database=dbName, isTemporary=False) for each in tables
        ]

    def dropTempView(self, viewName: str) -> bool:
        return catalog.temporary.pop(viewName.lower(), None) is not None

    def _nothing(self, *_: Any) -> None:
        pass

    cacheTable = uncacheTable = clearCache = refreshTable = _nothing


class JavaCatalog(Catalog):
    def tableExists(self, *names: Any) -> bool:
        """Java takes the schema first."""
        return super().tableExists(*reversed(names))


guard_methods(Catalog)


class Builder:
    def getOrCreate(self) -> "SparkSession":
        return spark

    def config(self, key: Any = None, value: Any = None, **_: Any) -> "Builder":
        if isinstance(key, str):
            spark.conf.set(key, value)
        return self

    def __getattr__(self, name: str) -> Any:
        return lambda *_, **__: self


class SparkSession(StandIn):
    tarn_can_write = True
    builder = Builder()
    conf = RuntimeConfig()
    catalog = Catalog()
    # Before Spark 3.3, only Java's catalog had tableExists.
    _jsparkSession = SimpleNamespace(catalog=JavaCatalog)
    version = "4.0.0"
    udf = SimpleNamespace(register=lambda name, f=None, *_, **__: user_function("UDF")(f))

    @staticmethod
    def getActiveSession() -> "SparkSession":
        return spark

    @property
    def read(self) -> DataFrameReader:
        return DataFrameReader()

    readStream = read

    def table(self, tableName: str) -> DataFrame:
        return self.read.table(tableName)

    def stop(self) -> None:
        pass

    def sql(self, sqlQuery: Any, args: Any = None, **kwargs: Any) -> Any:
        if isinstance(sqlQuery, Unknown):
            report.problem(sqlQuery.tarn_reason)
            return sqlQuery
        text = open_sql(sqlQuery)
        if kwargs:
            text = text.format(**{key: formatted(value) for key, value in kwargs.items()})
        if isinstance(args, dict):
            text = replace_markers(text, lambda name: formatted(args[name]) if name in args else None)
        result = None
        for statement in split_statements(text):
            result = run_statement(statement)
        if isinstance(result, str):
            return or_unknown(DataFrame._of_sql)(result)
        return collected("A statement's result") if result is None else result

    @or_unknown
    def range(
        self, start: int, end: int | None = None, step: int = 1, numPartitions: Any = None
    ) -> DataFrame:
        first, last = (0, start) if end is None else (start, end)
        return DataFrame._of_sql(f"SELECT id FROM range({int(first)}, {int(last)}, {int(step)})")

    @or_unknown
    def createDataFrame(self, data: Any, schema: Any = None, **_: Any) -> DataFrame:
        rows: list[Any] = [row.asDict() if isinstance(row, Row) and row.__fields__ else row for row in data]
        if (
            found := unknown_among(*(list(row) if isinstance(row, Row) else row for row in rows))
        ) is not None:
            return found  # type: ignore[return-value]
        is_typed = schema is not None and not isinstance(schema, list | tuple)
        columns: Sequence[Field] = ()
        if is_typed:
            given = type_of(schema)
            columns = given.fields if given.kind == "struct" else [Field("value", given)]
            rows = rows if given.kind == "struct" else [(row,) for row in rows]
        if rows and isinstance(rows[0], dict):
            is_row = isinstance(next(iter(data)), Row)
            keys = (
                list(rows[0]) if is_row else list(dict.fromkeys(key for row in rows for key in sorted(row)))
            )
            keys = [column.name for column in columns] if is_typed and not is_row else keys
            rows, schema = [[row.get(key) for key in keys] for row in rows], schema or keys
        if not is_typed:
            values = list(zip(*rows, strict=True)) or refuse(
                "createDataFrame needs a schema where there are no rows."
            )
            names = [*(schema or ()), *(f"_{at + 1}" for at in range(len(schema or ()), len(values)))]
            columns = [
                Field(name, parse_type(inferred_type(each))) for name, each in zip(names, values, strict=True)
            ]
        return DataFrame._of_sql(values_sql(rows, columns))


def values_sql(rows: Sequence[Sequence[Any]], columns: Sequence[Field]) -> str:
    items = ", ".join(
        f"CAST({quote(each.name)} AS {ddl(each.type)}) AS {quote(each.name)}" for each in columns
    )
    tuples = ", ".join(f"({', '.join(map(literal, row))})" for row in rows or [[None] * len(columns)])
    names = quote_all(column.name for column in columns)
    return f"SELECT {items} FROM VALUES {tuples} AS given({names})" + ("" if rows else " WHERE FALSE")


def formatted(value: Any) -> str:
    """A keyword or an argument of spark.sql."""
    if isinstance(value, DataFrame):
        name = f"given_{len(catalog.temporary)}"
        value.createOrReplaceTempView(name)
        return name
    return format(value) if isinstance(value, Unknown) else literal(value)


spark = SparkSession()
