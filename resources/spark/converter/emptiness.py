"""What the text of a query says of its rows: that it has none, or none unless another query has some."""

import datetime
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from sqlglot import exp

from translator import Field, parse
from translator.functions import FUNCTIONS

from .relations import Select, columns_of, referents, relation_at

NEVER_TRUE = r"FALSE|1\s*=\s*[02]|0\s*=\s*1"
# Clauses after which a SELECT may have fewer or more rows than its FROM and WHERE give.
RESHAPING = ("laterals", "group", "having", "qualify", "limit", "offset")
# By a query that was reworded, the wording that a test for rows would have seen.
reworded: dict[str, str] = {}
Ctes = Mapping[str, bool]


def calls(select: exp.Select, kind: str) -> bool:
    """Whether its list calls a function of this kind, other than over a window."""
    return any(
        getattr(FUNCTIONS.get(call.name.lower()), "kind", None) == kind
        and not (isinstance(call.parent, exp.Window) and call.arg_key == "this")
        for item in select.expressions
        for call in item.find_all(exp.Anonymous)
    )


def has_total_row(select: exp.Select) -> bool:
    """An aggregate over all rows gives a row even of none."""
    group = select.args.get("group")
    if not group:
        return bool(select.args.get("having")) or calls(select, "aggregate")
    return not group.expressions or bool(group.find(exp.Rollup, exp.Cube, exp.GroupingSets))


def terms(node: exp.Expr | None) -> list[exp.Expr]:
    """The conditions that AND joins."""
    if node is None:
        return []
    node = node.this if isinstance(node, exp.Where) else node
    node = node.unnest() if isinstance(node, exp.Paren) else node
    return [*terms(node.this), *terms(node.expression)] if isinstance(node, exp.And) else [node]


def text_of(node: exp.Expr) -> str:
    return node.sql(comments=False)


def inner_sql(table: exp.Expr) -> Select | None:
    relation = relation_at((table.db,)) if isinstance(table, exp.Table) else None
    return relation if isinstance(relation, Select) else None


class Emptiness:
    """Follows emptiness upward, from the tables and SELECTs of which `is_empty` says so."""

    def __init__(self, is_empty: Callable[[exp.Expr], bool]) -> None:
        self.is_empty = is_empty

    def of(self, node: exp.Expr, ctes: Ctes) -> bool:
        if node.args.get("pivots") or (node.args.get("joins") and not isinstance(node, exp.Select)):
            return False
        for cte in node.ctes if isinstance(node, exp.Query) else ():
            ctes = {**ctes, cte.alias.lower(): self.of(cte.this, ctes)}
        if self.is_empty(node):
            return True
        if isinstance(node, exp.Table):
            return not node.db and ctes.get(node.name.lower(), False)
        if isinstance(node, exp.Subquery | exp.Except | exp.Intersect):
            return self.of(node.this, ctes)
        if isinstance(node, exp.Union):
            return self.of(node.this, ctes) and self.of(node.expression, ctes)
        if not isinstance(node, exp.Select):
            return False
        limit = node.args.get("limit")
        if limit and text_of(limit.expression) == "0":
            return True
        return not has_total_row(node) and self.of_input(node, ctes)

    def of_input(self, select: exp.Select, ctes: Ctes) -> bool:
        if any(re.fullmatch(NEVER_TRUE, text_of(term)) for term in terms(select.args.get("where"))):
            return True
        source = select.args.get("from_")
        is_empty = source is not None and self.of(source.this, ctes)
        for join in select.args.get("joins") or ():
            if join.side in ("RIGHT", "FULL"):
                is_empty = (is_empty or join.side == "RIGHT") and self.of(join.this, ctes)
            elif not join.side and join.kind != "ANTI":
                is_empty = is_empty or self.of(join.this, ctes)
        return is_empty


def is_empty_table(node: exp.Expr) -> bool:
    rows = inner_sql(node)
    return rows is not None and (rows.is_empty or has_no_rows(rows.sql))


def may_be_empty(sql: str) -> bool:
    """Saves parsing nearly every query."""
    inputs = [each for each in referents(sql) if isinstance(each, Select)]
    return bool(re.search(rf"(?i)\b(WHERE|AND)[\s(]+({NEVER_TRUE})|\bLIMIT\s+0", sql)) or any(
        each.is_empty or has_no_rows(each.sql) for each in inputs
    )


@cache
def has_no_rows(sql: str) -> bool:
    """Here and below, SQL is pinned."""
    return may_be_empty(sql) and Emptiness(is_empty_table).of(parse(sql), {})


def shape(select: exp.Select) -> tuple[list[str], set[str], list[str]]:
    """What decides whether it has rows: its sources, its conditions, and any clauses that follow those."""

    def texts(*keys: str) -> list[str]:
        values = [select.args.get(key) or [] for key in keys]
        return [text_of(each) for value in values for each in (value if isinstance(value, list) else [value])]

    listed = texts("expressions") if calls(select, "generator") or has_total_row(select) else []
    conditions = set(map(text_of, terms(select.args.get("where"))))
    return texts("with_", "from_", "joins"), conditions, [*texts(*RESHAPING), *listed]


def empty_with(sql: str) -> tuple[list[exp.Select], list[str]]:
    """The SELECTs and the tables that have no rows if this query has none."""
    selects, node = [], parse(sql)
    tables: list[str] = []
    while True:
        node = node.unnest()
        if isinstance(node, exp.Table):
            tables.append(node.db)
            if not (rows := inner_sql(node)):
                break
            node = parse(rows.sql)
            continue
        if not isinstance(node, exp.Select):
            break
        selects.append(node)
        sources, conditions, later = shape(node)
        if conditions or len(sources) != 1 or later not in ([], ["LIMIT 1"]) or "from_" not in node.args:
            break
        node = node.args["from_"].this
        if node.args.get("pivots"):
            break
    return selects, [each for each in tables if each]


def has_rows_only_with(sql: str, tested: str) -> bool:
    """Whether `sql` has no rows whenever `tested` has none."""
    for new, old in reworded.items():
        sql = sql.replace(new, old)
    selects, tables = empty_with(tested)
    shapes = [shape(each) for each in selects]
    whole = text_of(selects[-1].args["from_"].this.unnest()) if is_passed_on(selects) else None

    @cache
    def within(rows: Select) -> bool:
        return rows.is_empty or rows.sql == tested or emptiness.of(parse(rows.sql), {})

    def is_empty(node: exp.Expr) -> bool:
        if isinstance(node, exp.Table):
            return node.db in tables or ((rows := inner_sql(node)) is not None and within(rows))
        if not isinstance(node, exp.Select):
            return isinstance(node, exp.SetOperation) and text_of(node) == whole
        sources, conditions, later = shape(node)
        return any(
            sources == own_sources
            and (
                (conditions, later) == (own_conditions, own_later)
                or (conditions >= own_conditions and not own_later and not has_total_row(node))
            )
            for own_sources, own_conditions, own_later in shapes
        )

    emptiness = Emptiness(is_empty)
    return sql == tested or emptiness.of(parse(sql), {})


def is_passed_on(selects: list[exp.Select]) -> bool:
    sources, conditions, later = shape(selects[-1]) if selects else ([], set(), [])
    return len(sources) == 1 and not conditions and not later


def totals_of_nothing(sql: str) -> dict[str, Any] | None:
    """The one row of a query such as `SELECT max(day) FROM t`, where `t` was created and is still empty."""
    if written := re.fullmatch(r"(?i)\s*SELECT\s+'(\w*)'\s+(?:AS\s+)?`?([\w()]+)`?\s*", sql):
        # All that is left of `SELECT current_catalog()`.
        return {written[2]: written[1]}
    select = parse(sql) if may_be_empty(sql) else None
    if not isinstance(select, exp.Select) or any(select.args.get(key) for key in (*RESHAPING, "with_")):
        return None
    if not has_total_row(select) or not Emptiness(is_empty_table).of_input(select, {}):
        return None
    try:
        pairs = zip(columns_of(sql), select.expressions, strict=True)
        return {column.name: total(item.unalias(), column) for column, item in pairs}
    except ValueError:
        return None


def total(node: exp.Expr, column: Field) -> Any:
    """Raises ValueError for all but the plainest expressions."""
    node, kind = node.unnest(), column.type.kind
    name = node.name.lower() if isinstance(node, exp.Anonymous) else ""
    if name in ("max", "min", "sum", "avg"):
        return None
    if name == "count" and column.type.is_integer:
        return 0
    if name in ("coalesce", "nvl", "ifnull"):
        values = (total(each, column) for each in node.expressions)
        return next((each for each in values if each is not None), None)
    if isinstance(node, exp.Cast) or (name in ("to_date", "to_timestamp") and len(node.expressions) == 1):
        value = total(node.expressions[0] if name else node.this, column)
        is_midnight = isinstance(value, datetime.datetime) and value.time() == datetime.time()
        if value is None or kind == "date" or is_midnight or column.type.is_integer:
            return value
    if isinstance(node, exp.Literal):
        if column.type.is_integer:
            return int(node.name)
        if kind == "string" and (node.is_string or node.name.isdigit()):
            return node.name
        if re.fullmatch(r"\d{4}-\d\d-\d\d([ T]00:00:00(\.0+)?)?", node.name) and column.type.is_time:
            day = datetime.datetime.fromisoformat(node.name)
            return day.date() if kind == "date" else day
    raise ValueError(text_of(node))
