"""INSERT, COPY INTO, MERGE, UPDATE and DELETE."""

from collections.abc import Iterator
from contextlib import contextmanager

from .. import writes
from ..catalog import catalog
from ..load_times import with_load_time
from ..merge import Clause, Merge
from ..relations import columns_of, pinned
from ..report import refuse, report
from ..session_settings import merges_schemas
from ..sql_text import Cursor, quote, replace_spans, string
from ..tables import SavedTable
from .create import copied
from .queries import expression_sql, with_references


@contextmanager
def target(cursor: Cursor) -> Iterator[SavedTable]:
    name = catalog.name(cursor.name())
    found = catalog.find(name) or catalog.loosely(name)
    if catalog.tries and not (found and found.exists):
        raise catalog.missing(name)
    with catalog.writing(found.names[0] if found else name) as table:
        if not table.exists:
            table.failure = report.reason_for(catalog.missing(name))
        yield table


def alias_of(cursor: Cursor, otherwise: str, *next_words: str) -> str:
    cursor.take("AS")
    return otherwise if cursor.done or cursor.sees(*next_words) else cursor.next().value


def insert(cursor: Cursor) -> None:
    overwrites = cursor.expect("INTO", "OVERWRITE") == "OVERWRITE"
    cursor.take("TABLE")
    with target(cursor) as table:
        partition = cursor.bracketed().items() if cursor.take("PARTITION") else []
        static = {each.next().value: each.rest()[1:] for each in partition if len(each.tokens) > 1}
        listed = cursor.names() if cursor.sees("(") and not cursor.sees("( SELECT", "( WITH") else None
        by_name = cursor.take("BY NAME")
        replaced = (
            expression_sql(cursor.until("SELECT", "VALUES", "WITH")) if cursor.take("REPLACE WHERE") else None
        )
        if cursor.sees("VALUES"):
            sql = with_references(f"SELECT * FROM {with_defaults(cursor, table, listed)}")
        else:
            sql = with_references(cursor.rest())
        if not by_name and (listed or table.rows is not None or table.failure):
            own = listed or [column.name for column in table.now().columns if column.name not in static]
            if len(own) != len(columns_of(sql)):
                own = [
                    name
                    for name in own
                    if name.lower() not in table.settings.identity | table.settings.generated
                ]
            sql = writes.renamed(sql, own)
        if static and overwrites and len(static) < len(partition) and writes.overwrites_by_partition(table):
            refuse("An overwrite of partitions that are partly fixed and partly dynamic cannot be converted.")
        if static:
            constants = ", ".join(f"{value} AS {quote(name)}" for name, value in static.items())
            sql = f"SELECT *, {constants} FROM ({sql})"
            replaced = (
                " AND ".join(f"{quote(name)} = {value}" for name, value in static.items())
                if overwrites
                else None
            )
        if overwrites and not replaced and table.rows is not None:
            by_partition = writes.overwrites_by_partition(table)
            (writes.overwrite_partitions if by_partition else writes.overwrite)(table, sql, merges_schemas())
            return
        rows = pinned(sql)
        if replaced:
            writes.delete(table, table.name, replaced)
        writes.append(table, rows, merges_schemas())


def with_defaults(cursor: Cursor, table: SavedTable, listed: list[str] | None) -> str:
    """The rest, which is VALUES, with each DEFAULT written out."""
    if not any(token.text.upper() == "DEFAULT" for token in cursor.tokens[cursor.at :]):
        return cursor.rest()
    cursor.expect("VALUES")
    names = [name.lower() for name in listed or writes.by_name(table.now().columns)]

    def value(name: str, item: Cursor) -> str:
        if item.sees("DEFAULT") and name in table.settings.identity | table.settings.generated:
            refuse(f"DEFAULT for the generated column {name} cannot be converted.", "Leave the column out.")
        return table.settings.defaults.get(name, "NULL") if item.sees("DEFAULT") else item.rest()

    rows = [zip(names, row.bracketed().items(), strict=True) for row in cursor.items()]
    return "VALUES " + ", ".join(f"({', '.join(value(*pair) for pair in row)})" for row in rows)


def copy_into(cursor: Cursor) -> None:
    with target(cursor) as table:
        cursor.expect("FROM")
        query = cursor.bracketed().rest() if cursor.sees("(") else f"SELECT * FROM {cursor.next().text}"
        options, copy_options = (
            {
                "header": "false",
                "rescuedDataColumn": "",
                "inferColumnTypes": "false",
                "primitivesAsString": "false",
            },
            {},
        )
        while not cursor.done:
            clause = cursor.expect("FILEFORMAT =", "PATTERN =", "FILES =", "FORMAT_OPTIONS", "COPY_OPTIONS")
            if clause == "FORMAT_OPTIONS":
                options |= cursor.bracketed().options()
            elif clause == "FILES =":
                names = [item.next().value for item in cursor.bracketed().items()]
                options["pathGlobFilter"] = names[0] if len(names) == 1 else f"{{{','.join(names)}}}"
                options["recursiveFileLookup"] = "false"
            elif clause == "COPY_OPTIONS":
                copy_options = {
                    key.lower(): value.lower() for key, value in cursor.bracketed().options().items()
                }
            else:
                options["format" if clause == "FILEFORMAT =" else "pathGlobFilter"] = cursor.next().value

        inner = Cursor(query)
        inner.until("FROM")
        inner.expect("FROM")
        path = inner.next()
        arguments = ", ".join(f"{quote(key)} => {string(value)}" for key, value in options.items())
        sql = with_references(
            replace_spans(query, [(path.start, path.end, f"read_files({path.text}, {arguments})")])
        )
        given = [column.name for column in columns_of(sql)]
        if table.rows is not None and given[0] == "_c0":
            sql = writes.renamed(sql, [column.name for column in table.now().columns])
        # COPY INTO passes over the files that it has loaded before.
        if sql not in table.copied or copy_options.get("force") == "true":
            table.copied.append(sql)
            writes.append(table, with_load_time(sql), copy_options.get("mergeschema") == "true", copied(sql))


def assignments(cursor: Cursor, table: SavedTable, alias: str) -> dict[str, str]:
    values = {}
    for item in cursor.items():
        *above, name = item.name()
        if (
            above
            and above[-1].lower() in writes.by_name(table.now().columns)
            and above[-1].lower() != alias.lower()
        ):
            refuse(
                f"An update of the field {above[-1]}.{name} alone cannot be converted.",
                "Set the whole struct.",
            )
        item.expect("=")
        values[name] = expression_sql(item)
    return values


def update(cursor: Cursor) -> None:
    with target(cursor) as table:
        alias = alias_of(cursor, table.name, "SET")
        cursor.expect("SET")
        values = assignments(cursor.until("WHERE"), table, alias)
        writes.update(table, alias, values, expression_sql(cursor) if cursor.take("WHERE") else None)


def delete(cursor: Cursor) -> None:
    with target(cursor) as table:
        alias = alias_of(cursor, table.name, "WHERE", "PARTITION")
        writes.delete(
            table, alias, None if cursor.done else cursor.expect("WHERE") and expression_sql(cursor)
        )


def merge_source(cursor: Cursor) -> tuple[str, str]:
    """A query, and the name that the MERGE knows it by."""
    if cursor.sees("("):
        query, alias = cursor.bracketed().rest(), alias_of(cursor, "source")
        return (f"SELECT * FROM ({query}) AS given {cursor.rest()}" if cursor.sees("(") else query), alias
    parts = cursor.name()
    return f"SELECT * FROM {'.'.join(map(quote, parts))}", alias_of(cursor, parts[-1])


def merge(cursor: Cursor) -> None:
    adds_columns = cursor.expect("WITH SCHEMA EVOLUTION INTO", "INTO") != "INTO"
    with target(cursor) as table:
        alias = alias_of(cursor, table.name, "USING")
        cursor.expect("USING")
        source, source_alias = merge_source(cursor.until("ON"))
        cursor.expect("ON")
        on = expression_sql(cursor.until("WHEN"))
        clauses = []
        while cursor.take("WHEN"):
            clauses.append(merge_clause(cursor.until("WHEN"), table, alias))
        Merge(
            table, alias, with_references(source), source_alias, on, clauses, adds_columns or merges_schemas()
        ).apply()


def merge_clause(cursor: Cursor, table: SavedTable, alias: str) -> Clause:
    when = cursor.expect("MATCHED", "NOT MATCHED BY SOURCE", "NOT MATCHED BY TARGET", "NOT MATCHED")
    when = when.removesuffix(" BY TARGET").lower()
    condition = expression_sql(cursor.until("THEN")) if cursor.take("AND") else None
    cursor.expect("THEN")
    action = cursor.expect("UPDATE SET", "DELETE", "INSERT").split()[0].lower()
    if cursor.take("*"):
        left_out = cursor.names() if cursor.take("EXCEPT") else []
        return Clause(when, condition, action if cursor.done else cursor.unexpected(), None, left_out)
    if action != "insert":
        return Clause(when, condition, action, assignments(cursor, table, alias))
    names = cursor.names()
    cursor.expect("VALUES")
    return Clause(
        when,
        condition,
        action,
        dict(zip(names, map(expression_sql, cursor.bracketed().items()), strict=True)),
    )
