"""The `dlt` and `pyspark.pipelines` modules, whose tables may be declared in any order."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from translator import Field

from .. import writes
from ..catalog import catalog
from ..changes import ChangeFeed
from ..load_times import with_load_time
from ..relations import View
from ..report import Unconvertible, refuse, report
from ..sql_text import Cursor, name_parts
from ..statements.columns import read_columns
from ..statements.sql_functions import inlined
from ..symbols import open_sql, plain_text
from ..tables import Constraint, SavedTable, Settings
from ..unknown import Unknown
from .column import Column, column_of
from .dataframe import DataFrame
from .delta import sql_of
from .select import Select
from .session import spark
from .types import type_of

Query = Callable[[], Any]

# By the function that they decorate, which may be above or below `table`.
expectations: dict[Query, list[Constraint]] = {}


def frame_of(query: Query) -> DataFrame:
    frame = query()
    if isinstance(frame, Unknown):
        raise Unconvertible(frame.tarn_reason)
    return frame if isinstance(frame, DataFrame) else refuse(f"{query.__name__} does not return a DataFrame.")


def declare(name: str, define: Callable[[SavedTable], None]) -> None:
    catalog.defer(catalog.name(name_parts(plain_text(name))), define)


def decorator(declare_one: Callable[..., None]) -> Callable[..., Any]:
    """Works both bare and with arguments."""

    def outer(query: Any = None, **settings: Any) -> Any:
        def decorate(function: Query) -> Query:
            given = {"name": query} if isinstance(query, str) else {}
            declare_one(
                function, **({"name": function.__name__} | given | {k: v for k, v in settings.items() if v})
            )
            return function

        return decorate(query) if callable(query) else decorate

    return outer


def settings_of(
    comment: Any = None, table_properties: Any = None, partition_cols: Any = None, **_: Any
) -> Settings:
    quality = (table_properties or {}).get("quality")
    return Settings(partition_by=list(partition_cols or ()), description=comment, quality=quality)


def declared(schema: Any, table: SavedTable) -> Sequence[Field]:
    """As text, it may have comments, constraints and generated columns."""
    if not isinstance(schema, str) or re.match(r"(?i)\s*struct\s*<", schema):
        return type_of(schema).fields
    return [each for each in read_columns(Cursor(plain_text(schema)), table.settings).values() if each]


def declare_table(query: Query, name: str, schema: Any = None, **settings: Any) -> None:
    def define(table: SavedTable) -> None:
        frame = frame_of(query)
        table.settings = settings_of(**settings)
        table.settings.constraints = list(expectations.get(query, []))
        sql = with_load_time(frame._sql()) if frame.isStreaming else frame._sql()
        if schema is None:
            writes.replace(table, sql, frame._copied())
        else:
            writes.replace(table, writes.conformed(sql, declared(schema, table), table.settings))

    declare(name, define)


def declare_view(query: Query, name: str, **_: Any) -> None:
    def define(table: SavedTable) -> None:
        frame = frame_of(query)
        table.is_temporary = True
        for constraint in expectations.get(query, []):
            if constraint.action == "drop":
                frame = frame.filter(constraint.check)
            else:
                report.note(f"A view has no expectations, so {constraint.name} is not checked.")
        table.rows = View(table.name, frame._sql(), frame._columns())

    # Marked at once as well, so that a view that fails is not listed as a table that was left out.
    declare(name, define)
    catalog.existing(catalog.name(name_parts(name))).is_temporary = True


def append_flow(query: Query, target: str, **_: Any) -> None:
    declare(target, lambda table: writes.append(table, frame_of(query)._sql(), may_add_columns=True))


def constraints_of(checks: Mapping[str, Any] | None, action: str) -> list[Constraint]:
    def text(check: Any) -> str:
        return (
            inlined(open_sql(check))
            if isinstance(check, str)
            else refuse("An expectation must be written as SQL text.")
        )

    return [Constraint(name, text(check), action) for name, check in (checks or {}).items()]


def expecting(action: str) -> Callable[[Mapping[str, Any]], Callable[[Query], Query]]:
    def expect_all(checks: Mapping[str, Any]) -> Callable[[Query], Query]:
        def decorate(query: Query) -> Query:
            expectations[query] = [*constraints_of(checks, action), *expectations.get(query, [])]
            return query

        return decorate

    return expect_all


def expecting_one(action: str) -> Callable[[str, Any], Callable[[Query], Query]]:
    return lambda name, inv: expecting(action)({name: inv})


ACTIONS = {"": "warn", "_or_drop": "drop", "_or_fail": "fail"}


def create_streaming_table(name: str, schema: Any = None, **settings: Any) -> None:
    def define(table: SavedTable) -> None:
        table.settings = settings_of(**settings)
        for ending, action in ACTIONS.items():
            table.settings.constraints += constraints_of(settings.get(f"expect_all{ending}"), action)
        if schema is not None:
            writes.make_empty(table, declared(schema, table))

    declare(name, define)


def apply_changes(
    target: str,
    source: str,
    keys: Sequence[Any],
    sequence_by: Any,
    apply_as_deletes: Any = None,
    column_list: Sequence[Any] | None = None,
    except_column_list: Sequence[Any] | None = None,
    stored_as_scd_type: Any = 1,
    track_history_column_list: Sequence[Any] | None = None,
    track_history_except_column_list: Sequence[Any] | None = None,
    name: Any = None,
    flow_name: Any = None,
    ignore_null_updates: bool = False,
    **others: Any,
) -> None:
    def names(columns: Sequence[str | Column] | None) -> list[str]:
        return [column_of(column)._names[0] for column in columns or ()]

    def define(table: SavedTable) -> None:
        if used := [key for key, value in others.items() if value is not None and value is not False]:
            refuse(f"A feed of changes cannot be converted with {used[0]}.")
        rows = catalog.read(name_parts(plain_text(source)))
        outputs = list(Select.over("", rows.now().columns).outputs)
        deletes = None if apply_as_deletes is None else sql_of(apply_as_deletes, outputs)
        history = str(stored_as_scd_type) == "2"
        feed = ChangeFeed(
            rows,
            names(keys),
            sql_of(sequence_by, outputs),
            deletes,
            names(column_list),
            names(except_column_list),
            history,
            names(track_history_column_list),
            names(track_history_except_column_list),
            ignore_null_updates,
        )
        feed.apply(table)

    declare(target, define)


def from_snapshots(target: str, *_: Any, **__: Any) -> None:
    declare(
        target,
        lambda _: refuse("A table that follows snapshots needs each run's, so it cannot be converted."),
    )


members: dict[str, Any] = {
    **dict.fromkeys(("table", "create_table", "materialized_view"), decorator(declare_table)),
    **dict.fromkeys(("view", "create_view", "temporary_view"), decorator(declare_view)),
    **dict.fromkeys(("read", "read_stream", "readStream"), lambda name: spark.table(name)),
    **dict.fromkeys(
        ("create_streaming_table", "create_streaming_live_table", "create_target_table"),
        create_streaming_table,
    ),
    **dict.fromkeys(("apply_changes", "create_auto_cdc_flow"), apply_changes),
    **{f"expect{ending}": expecting_one(action) for ending, action in ACTIONS.items()},
    **{f"expect_all{ending}": expecting(action) for ending, action in ACTIONS.items()},
    "append_flow": decorator(append_flow),
    **dict.fromkeys(("apply_changes_from_snapshot", "create_auto_cdc_from_snapshot_flow"), from_snapshots),
}
