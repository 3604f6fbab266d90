"""spark.catalog."""

from types import SimpleNamespace
from typing import Any

from ..catalog import catalog
from ..session_settings import SESSION_VALUES
from ..sql_text import name_parts, string
from ..statements import run_statement
from ..symbols import plain_text
from ..tables import Name
from ..unknown import StandIn, guard_methods
from .dataframe import DataFrame
from .types import Row


def table_names(schema: tuple[str, ...]) -> list[str]:
    """Those in a schema, as Spark lists them."""
    known: list[Name] = [
        *(each.names[0] for each in catalog.tables if not each.is_temporary),
        *catalog.inputs,
    ]
    return sorted(
        {each.table.lower() for each in known if catalog.exists(catalog.name((*schema, each.table)))}
    )


def schema_names() -> list[str]:
    known = [*(each.names[0] for each in catalog.tables), *catalog.inputs]
    used = {each.schema.lower() for each in known if each.schema and not each.path}
    return sorted({"default", *catalog.created_schemas, *used})


def parts_of(*names: str | None) -> tuple[str, ...]:
    return tuple(part for name in names if name for part in name_parts(plain_text(name)))


class Catalog(StandIn):
    def tableExists(self, tableName: str, dbName: str | None = None) -> bool:
        parts = parts_of(dbName, tableName)
        is_temporary = len(parts) == 1 and parts[0].lower() in catalog.temporary
        return is_temporary or catalog.exists(catalog.name(parts))

    def databaseExists(self, dbName: str) -> bool:
        return True

    def setCurrentDatabase(self, dbName: str) -> None:
        catalog.schema = plain_text(dbName)

    def setCurrentCatalog(self, catalogName: str) -> None:
        catalog.catalog = plain_text(catalogName)

    def currentDatabase(self) -> str:
        return SESSION_VALUES["current_schema"]()

    def currentCatalog(self) -> str:
        return SESSION_VALUES["current_catalog"]()

    def listDatabases(self) -> list[Row]:
        return [Row(name=name) for name in schema_names()]

    def listTables(self, dbName: str | None = None) -> list[Any]:
        schema = parts_of(dbName)
        database = schema[-1] if schema else self.currentDatabase()
        saved = [(name, database, "MANAGED") for name in table_names(schema)]
        return [
            SimpleNamespace(
                name=name, database=own, namespace=[own] if own else [], tableType=kind, isTemporary=not own
            )
            for name, own, kind in [*saved, *((name, "", "TEMPORARY") for name in sorted(catalog.temporary))]
        ]

    def listColumns(self, tableName: str, dbName: str | None = None) -> list[Row]:
        columns = catalog.read(parts_of(dbName, tableName)).now().columns
        return [
            Row(name=each.name, description=None, dataType=str(each.type), nullable=True) for each in columns
        ]

    def createTable(
        self, tableName: str, path: Any = None, source: Any = None, schema: Any = None, **options: Any
    ) -> DataFrame:
        options.pop("description", None)
        given = options | ({"path": path} if path else {})
        listed = ", ".join(f"{string(key)} {string(plain_text(value))}" for key, value in given.items())
        columns = f"({schema.toDDL()})" if schema else ""
        run_statement(
            f"CREATE TABLE {plain_text(tableName)} {columns} USING {source or 'delta'} OPTIONS ({listed})"
        )
        return DataFrame._of(catalog.read(parts_of(tableName)))

    createExternalTable = createTable

    def dropTable(self, tableName: str, *_: Any, **__: Any) -> None:
        catalog.drop(catalog.name(parts_of(tableName)))

    dropView = dropTable

    def truncateTable(self, tableName: str) -> None:
        run_statement(f"TRUNCATE TABLE {plain_text(tableName)}")

    def dropTempView(self, viewName: str) -> bool:
        return catalog.temporary.pop(viewName.lower(), None) is not None

    dropGlobalTempView = dropTempView

    def _nothing(self, *_: Any) -> None:
        pass

    cacheTable = uncacheTable = clearCache = refreshTable = _nothing


class JavaCatalog(Catalog):
    def tableExists(self, *names: Any) -> bool:
        """Java takes the schema first."""
        return super().tableExists(*reversed(names))


guard_methods(Catalog)
