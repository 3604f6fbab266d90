"""Spark SQL's statements. Queries go to the translator, and the rest change the catalog."""

from collections.abc import Callable

from .. import session_settings
from ..report import FAILURES, report
from ..sql_text import Cursor
from ..unknown import Unknown
from . import alter, create, modify
from .queries import with_references, with_values

# They leave every table's rows as they are.
WITHOUT_EFFECT = (
    *(
        "SHOW",
        "DESCRIBE",
        "DESC",
        "EXPLAIN",
        "LIST",
        "OPTIMIZE",
        "VACUUM",
        "ANALYZE",
        "REFRESH",
        "MSCK",
        "FSCK",
    ),
    *("CACHE", "UNCACHE", "CLEAR", "GRANT", "REVOKE", "DENY", "COMMENT", "RESET", "REORG", "REMOVE WIDGET"),
)
STATEMENTS: dict[str, Callable[[Cursor], None]] = {
    "CREATE": create.create,
    "REPLACE": create.replace,
    "APPLY CHANGES": create.apply_changes,
    "INSERT": modify.insert,
    "COPY INTO": modify.copy_into,
    "MERGE": modify.merge,
    "UPDATE": modify.update,
    "DELETE FROM": modify.delete,
    "TRUNCATE TABLE": modify.delete,
    "ALTER": alter.alter,
    "DROP": alter.drop,
    "RESTORE": alter.restore,
    "USE": session_settings.use,
    "SET": session_settings.assign,
    "DECLARE": session_settings.declare,
}


def run_statement(written: str) -> str | Unknown | None:
    """A query is given back as SQL, which matters only if a table comes to read it."""
    cursor = Cursor(written)
    is_query = bool(cursor.sees("SELECT", "WITH", "VALUES", "FROM", "TABLE", "("))
    try:
        cursor = Cursor(with_values(written))
        if cursor.sees("WITH"):
            cursor = with_clause_moved(cursor)
            is_query = not cursor.sees("INSERT", "MERGE")
        if is_query:
            return with_references(cursor.rest())
        if not cursor.take(*WITHOUT_EFFECT):
            STATEMENTS[cursor.expect(*STATEMENTS)](cursor)
    except FAILURES as error:
        if is_query:
            return Unknown(report.reason_for(error))
        report.problem(report.reason_for(error))
    return None


def with_clause_moved(cursor: Cursor) -> Cursor:
    """`WITH … INSERT INTO t SELECT …` as `INSERT INTO t WITH … SELECT …`, and the same for MERGE's source."""
    tables = cursor.until("INSERT INTO", "INSERT OVERWRITE", "MERGE INTO").rest()
    if cursor.done:
        return Cursor(tables)
    if cursor.sees("INSERT"):
        return Cursor(f"{cursor.until('SELECT').rest()} {tables} {cursor.rest()}")
    head = cursor.until("USING").rest()
    cursor.expect("USING")
    source, alias = modify.merge_source(cursor.until("ON"))
    return Cursor(f"{head} USING ({tables} SELECT * FROM ({source})) AS `{alias}` {cursor.rest()}")
