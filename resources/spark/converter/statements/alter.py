"""ALTER, DROP and RESTORE."""

from .. import writes
from ..catalog import catalog
from ..file_reads import ddl
from ..report import refuse
from ..sql_text import Cursor, quote, quote_all
from ..tables import SavedTable
from .columns import read_column, read_columns, read_constraint
from .modify import target

WITHOUT_EFFECT = (
    "SET",
    "UNSET",
    "OWNER",
    "CLUSTER BY",
    "RECOVER",
    "DROP FEATURE",
    "DROP PRIMARY",
    "DROP FOREIGN",
)


def alter(cursor: Cursor) -> None:
    if not cursor.take("TABLE", "VIEW"):
        return
    start = cursor.at
    cursor.name()
    if cursor.sees(*WITHOUT_EFFECT) and not cursor.sees("SET LOCATION", "SET ROW FILTER"):
        return
    cursor.at = start
    with target(cursor) as table:
        if cursor.take("RENAME TO"):
            table.names = [catalog.name(cursor.name())]
            table.name = table.names[0].table
        elif cursor.sees("ADD CONSTRAINT", "ADD PRIMARY", "ADD FOREIGN"):
            cursor.next()
            read_constraint(cursor, table.settings)
        elif cursor.take("DROP CONSTRAINT IF EXISTS", "DROP CONSTRAINT"):
            name = cursor.next().value.lower()
            table.settings.constraints = [
                each for each in table.settings.constraints if each.name.lower() != name
            ]
        else:
            alter_columns(cursor, table)


def alter_columns(cursor: Cursor, table: SavedTable) -> None:
    before, was_empty = table.now(), table.is_empty
    if cursor.take("ADD COLUMNS", "ADD COLUMN"):
        listed = cursor.bracketed() if cursor.sees("(") else cursor
        added = [column for column in read_columns(listed, table.settings).values() if column]
        items = ", ".join(["*", *(f"CAST(NULL AS {ddl(each.type)}) AS {quote(each.name)}" for each in added)])
    elif cursor.take("RENAME COLUMN"):
        old, _, new = cursor.next().value.lower(), cursor.expect("TO"), cursor.next().value
        items = ", ".join(
            f"{quote(c.name)} AS {quote(new if c.name.lower() == old else c.name)}" for c in before.columns
        )
    elif cursor.take("DROP COLUMNS", "DROP COLUMN"):
        cursor.take("IF EXISTS")
        dropped = cursor.names() if cursor.sees("(") else [item.next().value for item in cursor.items()]
        items = quote_all(
            each.name for each in before.columns if each.name.lower() not in map(str.lower, dropped)
        )
    else:
        cursor.expect("ALTER COLUMN", "CHANGE COLUMN", "ALTER")
        name = cursor.next().text
        if cursor.expect("COMMENT", "SET NOT NULL", "DROP NOT NULL", "SET TAGS") == "SET NOT NULL":
            read_column(Cursor(f"{name} NOT NULL"), table.settings)
        return
    writes.replace(table, f"SELECT {items} FROM {before.reference}")
    if was_empty:
        writes.make_empty(table, table.now().columns)


def drop(cursor: Cursor) -> None:
    kind = cursor.take("TABLE", "VIEW", "MATERIALIZED VIEW", "MATERIALIZED LAKE VIEW", "SCHEMA", "DATABASE")
    cursor.take("IF EXISTS")
    if not kind:
        return
    parts = cursor.name()
    if kind in ("SCHEMA", "DATABASE"):
        for table in list(catalog.tables):
            if not table.names[0].path and table.names[0].matches(catalog.name((*parts, table.name))):
                catalog.drop(table.names[0])
    elif len(parts) > 1 or catalog.temporary.pop(parts[0].lower(), None) is None:
        catalog.drop(catalog.name(parts))


def restore(cursor: Cursor) -> None:
    cursor.take("TABLE")
    with target(cursor):
        refuse("A restore of an earlier version cannot be converted.")
