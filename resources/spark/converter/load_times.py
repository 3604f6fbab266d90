"""The clock in rows that are appended from files, as in `withColumn("loaded_at", current_timestamp())`.

In Spark, such a row keeps the time of the run that took it in. Here it gets the time of its
file's loading.
"""

import re

from sqlglot import exp

from translator import parse

from .emptiness import has_total_row, reworded
from .relations import LINEAGE, Source, TypedFiles, WithFileNames, columns_of, referents
from .report import Unconvertible
from .sql_text import Cursor, replace_spans

# The brackets tell it from the column that a subquery only passes on.
LOAD_TIME = "(_load_date)"
CLOCK = re.compile(r"(?i)\b(current_timestamp|current_date|now)\b")


def with_load_time(sql: str) -> str:
    """Unchanged, unless it takes the rows of files one by one."""
    found = referents(sql) if CLOCK.search(sql) else []
    if len(found) != 1 or not isinstance(files := found[0], Source | TypedFiles | WithFileNames):
        return sql
    selects = list(parse(sql).find_all(exp.Select))
    has_star = any(item.is_star for select in selects for item in select.expressions)
    if not all(map(is_row_by_row, selects)) or (has_star and len(selects) > 1):
        return sql

    named = files if isinstance(files, WithFileNames) else WithFileNames.of(files)
    cursor, edits = Cursor(sql), []
    while not cursor.done:
        is_item = cursor.at > 0 and cursor.tokens[cursor.at - 1].text.upper() in ("SELECT", ",")
        token = cursor.next()
        if token.kind == "word" and CLOCK.fullmatch(token.text):
            cursor.take("( )")
            value = f"to_date({LOAD_TIME})" if token.text.lower() == "current_date" else LOAD_TIME
            edits.append((token.start, cursor.tokens[cursor.at - 1].end, value))
        elif token.text.upper() == "SELECT" and cursor.at > 1:
            edits.append((token.end, token.end, " _load_date,"))
        elif token.text == "*" and is_item and named is not files:
            edits.append((token.end, token.end, f" EXCEPT ({LINEAGE})"))
    changed = replace_spans(sql, edits).replace(f"tarn_ref_{files.number}.", f"tarn_ref_{named.number}.")
    reworded[changed] = sql
    try:
        return changed if columns_of(changed) == columns_of(sql) else sql
    except Unconvertible:
        return sql


def is_row_by_row(select: exp.Select) -> bool:
    clauses = {key for key, value in select.args.items() if value}
    where = select.args.get("where")
    is_plain = clauses <= {"expressions", "from_", "where"} and not (where and CLOCK.search(where.sql()))
    return is_plain and not has_total_row(select) and not select.find(exp.Window, exp.SetOperation)
