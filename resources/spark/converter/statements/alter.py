"""ALTER, DROP and RESTORE."""

from .. import writes
from ..catalog import catalog
from ..file_reads import ddl
from ..relations import View, columns_of
from ..report import refuse
from ..sql_text import Cursor, quote
from ..tables import SavedTable, Settings
from .columns import definitions, read_column, read_constraint
from .modify import target
from .queries import with_references

WITHOUT_EFFECT = (
    "SET",
    "UNSET",
    "OWNER",
    "CLUSTER BY",
    "RECOVER",
    "ADD PRIMARY",
    "ADD FOREIGN",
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
        elif cursor.sees("ADD CONSTRAINT"):
            cursor.next()
            read_constraint(cursor, table.settings)
        elif cursor.take("DROP CONSTRAINT IF EXISTS", "DROP CONSTRAINT"):
            drop_constraint(cursor.next().value, table.settings)
        elif cursor.take("AS"):
            sql = with_references(cursor.rest())
            table.rows, table.failure = View(table.name, sql, columns_of(sql)), None
        else:
            alter_columns(cursor, table)


def alter_columns(cursor: Cursor, table: SavedTable) -> None:
    before = table.now()
    # By name, in order.
    items = {each.name: quote(each.name) for each in before.columns}

    def own(name: str) -> str:
        found = next((each for each in items if each.lower() == name.lower()), None)
        if found is None:
            raise catalog.rejected("FIELD_NOT_FOUND", f"{table.names[0]} has no column {name} to alter.")
        return found

    def place(name: str, position: Cursor) -> None:
        if word := position.take("FIRST", "AFTER"):
            others = [each for each in items if each != name]
            at = 0 if word == "FIRST" else others.index(own(position.next().value)) + 1
            for each in [name, *others[at:]]:
                items[each] = items.pop(each)

    if cursor.take("ADD COLUMNS", "ADD COLUMN"):
        for item in definitions(cursor.bracketed() if cursor.sees("(") else cursor):
            words = [token.text.upper() for token in item.tokens]
            end = len(words) - (words[-1] == "FIRST") - 2 * (len(words) > 3 and words[-2] == "AFTER")
            name, column = read_column(Cursor(item.text, item.tokens[:end]), table.settings)
            if name.lower() in map(str.lower, items):
                message = f"The column {name} already exists, so Spark refuses to add it too."
                raise catalog.rejected("FIELDS_ALREADY_EXISTS", message)
            items[name] = f"CAST(NULL AS {ddl(column.type) if column else cursor.unexpected()})"
            place(name, Cursor(item.text, item.tokens[end:]))
    elif cursor.take("RENAME COLUMN"):
        old, _, new = own(cursor.next().value), cursor.expect("TO"), cursor.next().value
        items = {new if name == old else name: sql for name, sql in items.items()}
    elif cursor.take("DROP COLUMNS", "DROP COLUMN"):
        cursor.take("IF EXISTS")
        dropped = cursor.names() if cursor.sees("(") else [item.next().value for item in cursor.items()]
        items = {name: sql for name, sql in items.items() if name.lower() not in map(str.lower, dropped)}
    else:
        cursor.expect("ALTER COLUMN", "CHANGE COLUMN", "ALTER", "CHANGE")
        name = own(cursor.next().value)
        if cursor.take("TYPE", name.upper()):
            items[name] = f"CAST({quote(name)} AS {cursor.until('COMMENT', 'FIRST', 'AFTER').rest()})"
            cursor.until("FIRST", "AFTER")
            place(name, cursor)
        elif cursor.sees("FIRST", "AFTER"):
            place(name, cursor)
        else:
            return alter_setting(cursor, name, table.settings)
    listed = ", ".join(f"{sql} AS {quote(name)}" for name, sql in items.items())
    return writes.replace(table, f"SELECT {listed} FROM {before.reference}")


def alter_setting(cursor: Cursor, column: str, settings: Settings) -> None:
    if cursor.take("SET NOT NULL"):
        read_column(Cursor(f"{quote(column)} NOT NULL"), settings)
    elif cursor.take("DROP NOT NULL"):
        drop_constraint(f"{column}_not_null", settings)
    elif cursor.take("SET DEFAULT", "DROP DEFAULT"):
        settings.defaults[column.lower()] = cursor.rest() or "NULL"
    else:
        cursor.expect("COMMENT", "SET TAGS", "UNSET TAGS", "SYNC IDENTITY")


def drop_constraint(name: str, settings: Settings) -> None:
    settings.constraints = [each for each in settings.constraints if each.name.lower() != name.lower()]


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


def convert_to_delta(cursor: Cursor) -> None:
    if table := catalog.find(catalog.name(cursor.name())):
        table.file_format = "delta"
