"""DECLARE and SET VARIABLE."""

from ..relations import pinned
from ..report import FAILURES, report
from ..session_settings import variables
from ..sql_text import Cursor
from .queries import expression_sql

# By name, in lower case: the type of each variable that was declared with one.
types: dict[str, str] = {}


def declare(cursor: Cursor) -> None:
    cursor.take("OR REPLACE")
    cursor.take("VAR", "VARIABLE")
    name = cursor.name()[-1].lower()
    types[name] = cursor.until("DEFAULT", "=").rest()
    store(name, cursor if cursor.take("DEFAULT", "=") else Cursor("NULL"))


def assign(cursor: Cursor) -> None:
    for item in cursor.items():
        name = item.name()[-1].lower()
        item.expect("=")
        store(name, item)


def store(name: str, value: Cursor) -> None:
    """A subquery keeps the rows that its tables hold now. If it is refused, so is each use of it."""
    try:
        sql = pinned(expression_sql(value))
    except FAILURES as error:
        sql = report.marker(report.reason_for(error))
    variables[name] = f"CAST({sql} AS {types[name]})" if types.get(name) else sql
