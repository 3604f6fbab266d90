"""`spark` itself."""

from functools import partial
from types import SimpleNamespace
from typing import Any

from ..catalog import catalog
from ..literals import literal
from ..report import report
from ..session_settings import conf, set_conf, supplied
from ..sql_text import Cursor, replace_spans, split_statements, tokens_of
from ..statements import run_statement, without_block
from ..symbols import fixed, open_sql, replace_markers
from ..unknown import StandIn, Unknown, collected, or_unknown, unknown
from .dataframe import DataFrame
from .functions import user_function
from .listings import listing
from .literal_rows import frame_of_rows
from .reader import DataFrameReader
from .spark_catalog import Catalog, JavaCatalog
from .utilities import platform_value

KNOWN_SETTINGS = {"spark.sql.session.timeZone": "UTC", "spark.sql.ansi.enabled": "false"}


class RuntimeConfig(StandIn):
    def set(self, key: str, value: Any) -> None:
        set_conf(str(key), str(value).lower() if isinstance(value, bool) else str(fixed(value)))

    def unset(self, key: str) -> None:
        conf.pop(key, None)

    def get(self, key: str, default: Any = ...) -> Any:
        known = (KNOWN_SETTINGS | supplied | conf).get(key)
        value = platform_value(key) if known is None and key.startswith("trident.") else known
        if value is not None or default is not ...:
            return default if value is None else value
        return Unknown(report.needs_value("setting", key))


class Parallelized(tuple[Any, ...]):
    """An RDD of rows that are written out."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return partial(spark.createDataFrame, self) if name == "toDF" else getattr(spark.sparkContext, name)


class SparkContext:
    def parallelize(self, c: Any, *_: Any, **__: Any) -> Any:
        return c if isinstance(c, Unknown) else Parallelized(c)

    def emptyRDD(self) -> Parallelized:
        return Parallelized()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return unknown("The SparkContext and its RDDs cannot be converted.", "Use DataFrames.")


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
    sparkContext = SparkContext()
    streams = SimpleNamespace(active=(), awaitAnyTermination=lambda *_, **__: True)
    udf = SimpleNamespace(register=lambda name, f=None, *_, **__: user_function("UDF")(f))

    @staticmethod
    def getActiveSession() -> "SparkSession":
        return spark

    active = newSession = getActiveSession

    @property
    def read(self) -> DataFrameReader:
        return DataFrameReader()

    @property
    def readStream(self) -> DataFrameReader:
        return DataFrameReader(streams=True)

    def table(self, tableName: str) -> DataFrame:
        return self.read.table(tableName)

    @property
    def sparkSession(self) -> "SparkSession":
        return self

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
        elif args:
            marks = [token for token in tokens_of(text) if token.text == "?"]
            pairs = zip(marks, args, strict=False)
            text = replace_spans(text, [(mark.start, mark.end, formatted(value)) for mark, value in pairs])
        result = None
        for statement in split_statements(without_block(text)):
            result = run_statement(statement)
        if isinstance(result, Cursor):
            return listing(result)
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
        return frame_of_rows(list(data), schema)


def formatted(value: Any) -> str:
    """A keyword or an argument of spark.sql."""
    if isinstance(value, DataFrame):
        name = f"given_{len(catalog.temporary)}"
        value.createOrReplaceTempView(name)
        return name
    return format(value) if isinstance(value, Unknown) else literal(value)


spark = SparkSession()
# A function that is given one batch of a stream reaches the session through it, in older code by way of Java.
DataFrame.sparkSession = DataFrame.sql_ctx = spark  # type: ignore[attr-defined]
DataFrame._jdf = SimpleNamespace(sparkSession=lambda: spark)  # type: ignore[attr-defined]
