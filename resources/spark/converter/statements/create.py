"""CREATE, of tables and of every kind of view."""

from dataclasses import dataclass, field

from translator import Field

from .. import writes
from ..catalog import AnalysisException, catalog, path_name, plain_path
from ..changes import ChangeFeed
from ..folders import entries
from ..load_times import with_load_time
from ..path_reads import read_path
from ..relations import Referent, Relation, Select, Source, TypedFiles, View, columns_of, referents
from ..report import FAILURES, report
from ..session_settings import create_widget
from ..sql_text import Cursor, quote_all
from ..tables import SavedTable, Settings
from .columns import read_columns
from .queries import expression_sql, with_references
from .sql_functions import create_function

MODIFIERS = (
    "GLOBAL",
    "TEMPORARY",
    "TEMP",
    "PRIVATE",
    "EXTERNAL",
    "MATERIALIZED",
    "LAKE",
    "STREAMING",
    "INCREMENTAL",
    "LIVE",
)
QUERY_STARTS = ("AS", "SELECT", "WITH", "( SELECT")
NOT_TABLES = (
    "CATALOG",
    "VOLUME",
    "LOCATION",
    "STORAGE",
    "CONNECTION",
    "BLOOMFILTER",
)


@dataclass
class Definition:
    """All that follows the name."""

    settings: Settings = field(default_factory=Settings)
    columns: dict[str, Field | None] = field(default_factory=dict)
    file_format: str | None = None
    options: dict[str, str] = field(default_factory=dict)
    location: str | None = None
    query: str | None = None
    is_empty_copy: bool = False

    @property
    def typed_columns(self) -> list[Field]:
        return [column for column in self.columns.values() if column]

    def read(self, cursor: Cursor) -> "Definition":
        if cursor.sees("(") and not cursor.sees("( SELECT"):
            self.columns = read_columns(cursor.bracketed(), self.settings)
        while not cursor.done and (cursor.sees("WITH SCHEMA") or not cursor.sees(*QUERY_STARTS)):
            self.read_clause(cursor)
        cursor.take("AS")
        self.query = cursor.rest() or self.query
        return self

    def read_clause(self, cursor: Cursor) -> None:
        if cursor.take("USING", "STORED AS"):
            self.file_format = cursor.name()[-1].lower()
        elif cursor.take("OPTIONS"):
            self.options = {key.lower(): value for key, value in cursor.bracketed().options().items()}
            self.location = self.options.pop("path", self.location)
        elif cursor.take("LOCATION"):
            self.location = cursor.next().value
        elif cursor.take("COMMENT"):
            self.settings.description = cursor.next().value
        elif cursor.take("TBLPROPERTIES"):
            self.settings.quality = cursor.bracketed().options().get("quality")
        elif cursor.take("PARTITIONED BY"):
            partition = read_columns(cursor.bracketed(), self.settings)
            self.settings.partition_by = list(partition)
            self.columns |= {name: column for name, column in partition.items() if column}
        elif cursor.take("CLUSTER BY AUTO", "CLUSTER BY NONE", "TRIGGER ON UPDATE", "WITH SCHEMA BINDING"):
            pass
        elif cursor.take("CLUSTERED BY"):
            cursor.until("BUCKETS")
            cursor.expect("BUCKETS")
        elif cursor.take("CLUSTER BY"):
            cursor.bracketed()
        elif cursor.take("SCHEDULE"):
            cursor.until("AS", "COMMENT", "TBLPROPERTIES")
            report.note("The schedule is left out. Give the pipeline a trigger instead.")
        else:
            self.is_empty_copy = cursor.expect("DEEP CLONE", "SHALLOW CLONE", "CLONE", "LIKE") == "LIKE"
            self.query = f"SELECT * FROM {cursor.until('LOCATION', 'TBLPROPERTIES', 'USING').rest()}"

    def files(self) -> Referent:
        assert self.location
        return read_path(
            [self.location], self.file_format or "delta", self.options, self.typed_columns or None
        )

    def raw_files(self) -> Referent | None:
        files = self.files() if self.location and not self.query else None
        return files if isinstance(files, Source | TypedFiles) else None

    def sql(self) -> str:
        if not self.query:
            return f"SELECT * FROM {self.files().reference}"
        sql = with_references(self.query)
        if self.typed_columns and set(map(str.lower, self.columns)) >= set(writes.by_name(columns_of(sql))):
            return writes.conformed(sql, self.typed_columns, self.settings)
        sql = writes.renamed(sql, list(self.columns)) if self.columns else sql
        return writes.conformed(sql, self.typed_columns, self.settings) if self.typed_columns else sql


def replace(cursor: Cursor) -> None:
    create(Cursor(f"OR REPLACE {cursor.rest()}"))


def create(cursor: Cursor) -> None:
    replaces = cursor.take("OR REPLACE", "OR REFRESH")
    words = set()
    while word := cursor.take(*MODIFIERS):
        words.add(word)
    if cursor.take("SCHEMA", "DATABASE", "NAMESPACE"):
        return create_schema(cursor)
    if cursor.take(*NOT_TABLES):
        return None
    if cursor.take("WIDGET"):
        return create_widget(cursor)
    if cursor.take("FUNCTION"):
        return create_function(cursor)
    if cursor.take("FLOW"):
        return create_flow(cursor)
    is_view = cursor.expect("TABLE", "VIEW") == "VIEW" and "MATERIALIZED" not in words
    if_missing = cursor.take("IF NOT EXISTS")
    parts = cursor.name()
    is_declared = bool(words & {"LIVE", "STREAMING", "MATERIALIZED", "INCREMENTAL"})

    def view() -> View:
        definition = Definition().read(cursor)
        sql = definition.sql()
        made = View(parts[-1], sql, columns_of(sql))
        made.over_files = definition.raw_files()
        return made

    if words & {"TEMPORARY", "TEMP"} and not is_declared:
        return catalog.set_temporary(parts[-1], view)

    def define(table: SavedTable) -> None:
        if is_view:
            table.rows, table.failure, table.is_temporary = view(), None, is_declared
        else:
            define_table(table, Definition().read(cursor), is_streaming="STREAMING" in words)

    name = catalog.name(parts)
    if catalog.exists(name) and not replaces:
        if not if_missing:
            with catalog.writing(name):
                message = f"{name} already exists, so Spark refuses to create it too."
                raise catalog.rejected("TABLE_OR_VIEW_ALREADY_EXISTS", message)
    elif is_declared and not all_exist(cursor):
        catalog.defer(name, define)
    else:
        with catalog.writing(name) as table:
            define(table)
    return None


def create_schema(cursor: Cursor) -> None:
    """Only its folder matters. One that is MANAGED holds its tables under names that no notebook knows."""
    cursor.take("IF NOT EXISTS")
    name = cursor.name()[-1]
    catalog.created_schemas[name.lower()] = None
    cursor.until("MANAGED", "LOCATION")
    if cursor.take("LOCATION"):
        catalog.schema_folders[plain_path(cursor.next().value)] = name


def all_exist(cursor: Cursor) -> bool:
    """A declared table may come before those that it reads."""
    start = cursor.at
    try:
        with catalog.trying(remembers=False):
            query = Definition().read(cursor).query
            return query is not None and not any(
                getattr(each, "pending", None) for each in referents(with_references(query))
            )
    except (AnalysisException, *FAILURES):
        return False
    finally:
        cursor.at = start


def define_table(table: SavedTable, definition: Definition, is_streaming: bool) -> None:
    table.settings = definition.settings
    folder = path_name(definition.location) if definition.location else None
    written = folder and catalog.find(folder)
    is_delta = definition.file_format in (None, "delta")
    if written and written is not table and written.exists and not definition.query:
        return catalog.absorb(table, written)
    if definition.query or (folder and not (is_delta and definition.columns) and is_filled(definition)):
        sql = with_load_time(definition.sql()) if is_streaming else definition.sql()
        writes.replace(table, sql, copied(sql))
        table.over_files = definition.raw_files()
        if definition.is_empty_copy:
            writes.make_empty(table, columns_of(sql))
    elif definition.columns:
        writes.make_empty(table, definition.typed_columns)
    else:
        table.rows, table.failure, table.awaits_columns = None, None, True
    table.file_format = "parquet" if definition.file_format == "parquet" else "delta"
    if not is_delta and table.rows is not None and table.settings.partition_by:
        names = [each.name for each in table.now().columns]
        if (ordered := writes.partition_last(names, table.settings.partition_by)) != names:
            rows = table.now()
            source = f"({rows.sql})" if isinstance(rows, Select) else rows.reference
            writes.replace(table, f"SELECT {quote_all(ordered)} FROM {source}")
    if folder and (is_delta or definition.query or table.is_empty):
        table.names.append(folder)
    return None


def is_filled(definition: Definition) -> bool:
    """A table may be declared over a folder that only a later write fills."""
    is_own = definition.columns and definition.file_format == "parquet"
    return not is_own or entries(definition.location or "") is not None


def copied(sql: str) -> Relation | None:
    found = referents(sql)
    words = [token.text.upper() for token in Cursor(sql).tokens]
    return found[0].now() if len(words) == 6 and words[:3] == ["SELECT", "*", "FROM"] and found else None


def create_flow(cursor: Cursor) -> None:
    cursor.until("AUTO CDC", "APPLY CHANGES", "INSERT")
    if cursor.take("AUTO CDC", "APPLY CHANGES"):
        return apply_changes(cursor)
    cursor.expect("INSERT INTO ONCE", "INSERT ONCE INTO", "INSERT INTO")
    name = catalog.name(cursor.name())
    cursor.expect("BY NAME")
    return catalog.defer(name, lambda table: writes.append(table, with_references(cursor.rest()), True))


def apply_changes(cursor: Cursor) -> None:
    cursor.expect("INTO")

    def define(table: SavedTable) -> None:
        [source] = referents(with_references(f"SELECT * {cursor.until('KEYS').rest()}"))
        cursor.expect("KEYS")
        keys = cursor.names()
        ignores_nulls = bool(cursor.take("IGNORE NULL UPDATES"))
        deletes = (
            expression_sql(cursor.until("SEQUENCE BY", "APPLY"))
            if cursor.take("APPLY AS DELETE WHEN")
            else None
        )
        cursor.expect("SEQUENCE BY")
        sequence = expression_sql(cursor.until("COLUMNS", "STORED AS"))
        left_out = cursor.names() if cursor.take("COLUMNS * EXCEPT") else []
        columns = None
        if not cursor.take("COLUMNS *") and cursor.take("COLUMNS"):
            columns = (
                cursor.names()
                if cursor.sees("(")
                else [each.name()[-1] for each in cursor.until("STORED AS").items()]
            )
        history = cursor.take("STORED AS SCD TYPE 1", "STORED AS SCD TYPE 2") == "STORED AS SCD TYPE 2"
        untracked = cursor.names() if cursor.take("TRACK HISTORY ON * EXCEPT") else []
        tracked = None
        if not cursor.take("TRACK HISTORY ON *") and cursor.take("TRACK HISTORY ON"):
            tracked = cursor.names() if cursor.sees("(") else [each.name()[-1] for each in cursor.items()]
        if not cursor.done:
            cursor.unexpected()
        shape = columns, left_out, history, tracked, untracked, ignores_nulls
        ChangeFeed(source, keys, sequence, deletes, *shape).apply(table)

    catalog.defer(catalog.name(cursor.name()), define)
