"""The calls that an exported job makes, one for each step, inputs first."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from .specs import Expectation, SourceSpec, WriteMode


class Lakehouse(Protocol):
    """Made as `Lakehouse(spark, root, pipeline="stocks", former_names=[])`, where `root` is a path or URI.

    It sets the session's time zone to UTC and turns ANSI mode on. The caller makes the session, with Delta.
    """

    def load_source(self, name: str, spec: SourceSpec) -> None:
        """Loads raw files into `Tables/<name>`. Later SQL reads it as `name`, as with all that follow."""

    def use_table(self, name: str) -> None:
        """Opens `Tables/<name>`, which another pipeline or program writes."""

    def define_view(self, name: str, sql: str) -> None:
        """Names a Spark SQL query, which is not stored."""

    def define_lookup(self, name: str, columns: Mapping[str, str], rows: Sequence[Sequence[object]]) -> None:
        """Names a few rows. `columns` gives Spark SQL types. Values are None, or are cast from their text."""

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
    ) -> None:
        """Writes a query's rows to `Tables/<name>`.

        `columns` gives the Spark SQL types that result columns are cast to. Those it omits keep their type.
        """
