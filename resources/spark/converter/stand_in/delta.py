"""delta.tables.DeltaTable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from types import SimpleNamespace
from typing import Any, Self

from translator import Field

from .. import writes
from ..catalog import catalog, path_name
from ..merge import Clause, Merge
from ..report import Unconvertible, refuse
from ..session_settings import merges_schemas
from ..sql_text import Cursor, name_parts, quote
from ..statements.columns import read_column
from ..symbols import plain_text
from ..tables import Name, SavedTable, Settings
from ..unknown import Unknown, or_unknown, unknown, writing_members
from .column import flattened, value_of
from .dataframe import DataFrame
from .select import Output, Scope
from .sql_expressions import sql_expression
from .types import type_of


def sql_of(expression: Any, outputs: list[Output]) -> str:
    column = sql_expression(expression) if isinstance(expression, str) else value_of(expression)
    return column._render(Scope(outputs))


def values_of(values: Mapping[str, Any], outputs: list[Output]) -> dict[str, str]:
    return {name_parts(name)[-1]: sql_of(value, outputs) for name, value in values.items()}


def under_alias(frame: DataFrame, alias: str) -> list[Output]:
    return [replace(each, sql=f"{quote(alias)}.{quote(each.name)}") for each in frame._select.visible]


class DeltaTable:
    tarn_can_write = True

    def __init__(self, name: Name, alias: str | None = None) -> None:
        self._name, self._alias = name, alias

    @staticmethod
    def _found(name: Name) -> "DeltaTable":
        if catalog.tries and not catalog.exists(name):
            raise catalog.missing(name)
        table = catalog.find(name) or catalog.loosely(name)
        return DeltaTable(table.names[0] if table else name)

    @staticmethod
    def forName(sparkSession: Any, tableOrViewName: str) -> "DeltaTable":
        return DeltaTable._found(catalog.name(name_parts(plain_text(tableOrViewName))))

    @staticmethod
    def forPath(sparkSession: Any, path: str, hadoopConf: Any = None) -> "DeltaTable":
        return DeltaTable._found(path_name(plain_text(path)))

    @staticmethod
    def isDeltaTable(sparkSession: Any, identifier: str) -> bool:
        table = catalog.find(path_name(plain_text(identifier)))
        return table is not None and table.exists and table.file_format == "delta"

    @staticmethod
    def createIfNotExists(sparkSession: Any = None) -> "DeltaTableBuilder":
        return DeltaTableBuilder(replaces=False)

    create = createIfNotExists

    @staticmethod
    def createOrReplace(sparkSession: Any = None) -> "DeltaTableBuilder":
        return DeltaTableBuilder(replaces=True)

    replace = createOrReplace

    @staticmethod
    def convertToDelta(sparkSession: Any, identifier: str, *_: Any, **__: Any) -> "DeltaTable":
        converted = DeltaTable.forName(sparkSession, identifier)
        catalog.existing(converted._name).file_format = "delta"
        return converted

    def clone(self, target: str, *_: Any, **__: Any) -> "DeltaTable":
        name = (
            path_name(plain_text(target)) if "/" in target else catalog.name(name_parts(plain_text(target)))
        )
        with catalog.writing(name) as table:
            writes.replace(table, f"SELECT * FROM {catalog.existing(self._name).reference}")
        return DeltaTable(name)

    def alias(self, aliasName: str) -> "DeltaTable":
        return DeltaTable(self._name, aliasName)

    @or_unknown
    def toDF(self) -> DataFrame:
        frame = DataFrame._of(catalog.existing(self._name))
        return frame.alias(self._alias) if self._alias else frame

    def _change(self, change: Callable[[SavedTable, str, list[Output]], None]) -> None:
        with catalog.writing(self._name):
            table = catalog.existing(self._name)
            alias = self._alias or table.name
            change(table, alias, under_alias(DataFrame._of(table).alias(alias), alias))

    def delete(self, condition: Any = None) -> None:
        self._change(
            lambda table, alias, own: writes.delete(
                table, alias, None if condition is None else sql_of(condition, own)
            )
        )

    def update(self, condition: Any = None, set: Any = None) -> None:
        self._change(
            lambda table, alias, own: writes.update(
                table, alias, values_of(set, own), None if condition is None else sql_of(condition, own)
            )
        )

    def merge(self, source: Any, condition: Any) -> "DeltaMergeBuilder":
        return DeltaMergeBuilder(self, source, condition)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("restore"):
            return lambda *_: self._change(
                lambda *_: refuse("A restore of an earlier version cannot be converted.")
            )
        return unknown(
            f"DeltaTable.{name} concerns a table's files or history, which a pipeline cannot read."
        )


class DeltaMergeBuilder:
    def __init__(self, target: DeltaTable, source: Any, condition: Any) -> None:
        self._target, self._source, self._condition = target, source, condition
        self._clauses: list[Clause] = []
        self._adds_columns = False

    def _with(self, when: str, action: str, condition: Any, values: Any = None) -> Self:
        self._clauses.append(Clause(when, condition, action, values))
        return self

    def whenMatchedUpdate(self, condition: Any = None, set: Any = None) -> Self:
        return self._with("matched", "update", condition, set)

    def whenMatchedUpdateAll(self, condition: Any = None) -> Self:
        return self._with("matched", "update", condition)

    def whenMatchedDelete(self, condition: Any = None) -> Self:
        return self._with("matched", "delete", condition, {})

    def whenNotMatchedInsert(self, condition: Any = None, values: Any = None) -> Self:
        return self._with("not matched", "insert", condition, values)

    def whenNotMatchedInsertAll(self, condition: Any = None) -> Self:
        return self._with("not matched", "insert", condition)

    def whenNotMatchedBySourceUpdate(self, condition: Any = None, set: Any = None) -> Self:
        return self._with("not matched by source", "update", condition, set)

    def whenNotMatchedBySourceDelete(self, condition: Any = None) -> Self:
        return self._with("not matched by source", "delete", condition, {})

    def withSchemaEvolution(self) -> Self:
        self._adds_columns = True
        return self

    def execute(self) -> None:
        self._target._change(self._merge)

    def _merge(self, table: SavedTable, alias: str, target: list[Output]) -> None:
        if isinstance(self._source, Unknown):
            raise Unconvertible(self._source.tarn_reason)
        source_alias = "source" if alias.lower() != "source" else "updates"
        source = under_alias(self._source, source_alias)

        def written(clause: Clause) -> Clause:
            visible = {"matched": [*target, *source], "not matched": source}.get(clause.when, target)
            condition = None if clause.condition is None else sql_of(clause.condition, visible)
            return replace(
                clause, condition=condition, values=clause.values and values_of(clause.values, visible)
            )

        on = sql_of(self._condition, [*target, *source])
        clauses = [written(clause) for clause in self._clauses]
        Merge(
            table,
            alias,
            self._source._sql(),
            source_alias,
            on,
            clauses,
            self._adds_columns or merges_schemas(),
        ).apply()


@dataclass
class IdentityGenerator:
    start: int = 1
    step: int = 1


class DeltaTableBuilder:
    def __init__(self, replaces: bool) -> None:
        self._replaces = replaces
        self._names: list[Name] = []
        self._columns: list[tuple[str, Any]] = []
        self._settings = Settings()

    def tableName(self, identifier: str) -> Self:
        self._names.insert(0, catalog.name(name_parts(plain_text(identifier))))
        return self

    def location(self, location: str) -> Self:
        self._names.append(path_name(plain_text(location)))
        return self

    def addColumn(
        self, colName: str, dataType: Any, nullable: bool = True, generatedAlwaysAs: Any = None, **more: Any
    ) -> Self:
        self._columns.append((colName, dataType))
        generated = more.get("generatedByDefaultAs", generatedAlwaysAs)
        if isinstance(generated, IdentityGenerator):
            self._settings.identity[colName.lower()] = generated.start, generated.step
        elif generated:
            self._settings.generated[colName.lower()] = generated
        if not nullable:
            read_column(Cursor(f"{quote(colName)} NOT NULL"), self._settings)
        return self

    def addColumns(self, cols: Any) -> Self:
        self._columns += [(field.name, field.dataType) for field in cols]
        return self

    def partitionedBy(self, *cols: Any) -> Self:
        self._settings.partition_by = flattened(cols)
        return self

    def _layout(self, *_: Any, **__: Any) -> Self:
        return self

    comment = property = clusterBy = _layout

    def execute(self) -> DeltaTable:
        with catalog.writing(self._names[0]) as table:
            if self._replaces or not table.exists:
                table.names, table.settings = self._names, self._settings
                writes.make_empty(table, [Field(name, type_of(kind)) for name, kind in self._columns])
        return DeltaTable(self._names[0])


class MergeIntoWriter(DeltaMergeBuilder):
    """DataFrame.mergeInto, in which each clause takes two calls."""

    def __init__(self, source: Any, table: str, condition: Any) -> None:
        super().__init__(DeltaTable.forName(None, table), source, condition)

    def _clause(self, when: str, condition: Any) -> SimpleNamespace:
        action = "insert" if when == "not matched" else "update"

        def assign(assignments: Any = None) -> "MergeIntoWriter":
            return self._with(when, action, condition, assignments)

        members = dict.fromkeys((action, f"{action}All"), assign)
        return SimpleNamespace(**members, delete=lambda: self._with(when, "delete", condition, {}))

    def whenMatched(self, condition: Any = None) -> SimpleNamespace:
        return self._clause("matched", condition)

    def whenNotMatched(self, condition: Any = None) -> SimpleNamespace:
        return self._clause("not matched", condition)

    def whenNotMatchedBySource(self, condition: Any = None) -> SimpleNamespace:
        return self._clause("not matched by source", condition)

    merge = DeltaMergeBuilder.execute


DataFrame.mergeInto = lambda *args, **kwargs: MergeIntoWriter(*args, **kwargs)  # type: ignore[attr-defined]
writing_members["mergeInto"] = lambda frame: partial(MergeIntoWriter, frame)
