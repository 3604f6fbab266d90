"""One SELECT, from its columns to its LIMIT."""

from dataclasses import replace

from sqlglot import exp

from common.layout import bracketed
from common.refusal import Refusal

from .aggregates import AGGREGATES
from .calls import has_aggregate, sort_keys
from .expressions import condition, translate
from .from_clause import from_clause
from .layout import clause, named
from .parsing import allow_only
from .scope import Relation, Scope, Tables, refuse_repeats
from .select_list import Item, select_list
from .values import Value, constant_integer, identifier

CLAUSES = ("expressions", "from_", "joins", "where", "group", "having", "windows", "qualify", "distinct")
QUERY_CLAUSES = ("with_", "order", "limit", "offset")
KEEP = "_tarn_keep"


def translate_select(select: exp.Expr, scope: Scope, tables: Tables) -> Relation:
    allow_only(select, *CLAUSES, *QUERY_CLAUSES)
    distinct = select.args.get("distinct")
    if distinct and distinct.args.get("on"):
        raise Refusal("DISTINCT ON", "Use QUALIFY row_number() OVER (…) = 1.")
    scope.windows = {each.name.lower(): each for each in select.args.get("windows") or []}
    body = from_clause(select, scope, tables)
    items = select_list(select, scope)
    columns = [(item.name, item.value.type) for item in items]
    refuse_repeats(columns)
    if where := select.args.get("where"):
        body.append(f"WHERE {condition(where.this, scope)}")
    body += _grouping(select, items, scope)

    # Spark has no QUALIFY, so its test becomes a column of an inner query, as do sort keys.
    hidden: list[Item] = []
    ending = []
    if qualify := select.args.get("qualify"):
        hidden.append(Item(KEEP, condition(qualify.this, scope)))
        ending.append(f"WHERE {KEEP}")
    ending += _limit(select, items, hidden, scope)

    keyword = "SELECT DISTINCT" if distinct else "SELECT"
    listed = [named(item.value, item.name) for item in items]
    if not hidden:
        if _keeps_star(select):
            listed[: len(scope.star)] = ["*"]
        elif excluded := _excluded_from_table(select):
            table = identifier(select.args["from_"].name)
            listed[: len(scope.star) - len(excluded)] = [f"{table}.* EXCEPT ({', '.join(excluded)})"]
        return Relation("\n".join([clause(keyword, listed), *body, *ending]), columns)
    inner = "\n".join([clause("SELECT", listed + [named(each.value, each.name) for each in hidden]), *body])
    outer = clause(keyword, [identifier(item.name) for item in items])
    return Relation("\n".join([outer, f"FROM {bracketed(inner)}", *ending]), columns)


def _keeps_star(select: exp.Expr) -> bool:
    """A plain `*` on one table means the same in Spark, and also passes on columns that files gain later."""
    first = select.expressions[0]
    return isinstance(first, exp.Star) and not any(first.args.values()) and not select.args.get("joins")


def _excluded_from_table(select: exp.Expr) -> list[str]:
    """The names after `* EXCLUDE`, where the job can look up the rest: on one table or view, not on a CTE."""
    star, source = select.expressions[0], select.args.get("from_")
    if not isinstance(star, exp.Star) or not source or not isinstance(source.this, exp.Table):
        return []
    ctes = [cte.alias.lower() for cte in select.root().find_all(exp.CTE)]
    others = [*map(star.args.get, ("replace", "rename")), *map(select.args.get, ("joins", "group"))]
    if any(others) or source.this.alias or source.name.lower() in ctes:
        return []
    return [identifier(each.name) for each in star.args.get("except_") or []]


def _grouping(select: exp.Expr, items: list[Item], scope: Scope) -> list[str]:
    keys: list[Value] = []
    if group := select.args.get("group"):
        allow_only(group, "expressions", "all")
        if group.args.get("all"):
            keys = [item.value for item in items if _is_group_key(item, scope)]
        for node in group.expressions:
            key = items[int(node.name) - 1].value if node.is_int else translate(node, scope)
            if not key.sql and not key.fields:
                raise Refusal("GROUP BY ()")
            keys += key.fields or [key]
    # Spark would read a whole number as a column's position.
    written = [f"string({key})" if isinstance(key.constant, int) else key.sql for key in keys]
    lines = [clause("GROUP BY", written)] if keys else []
    if having := select.args.get("having"):
        lines.append(f"HAVING {_having(having.this, keys, scope)}")
    return lines


def _is_group_key(item: Item, scope: Scope) -> bool:
    if item.node is None:
        return True
    node = _without_aliases(item.node, scope)
    return bool(node.find(exp.Column)) and not has_aggregate(node) and not node.find(exp.Window)


def _without_aliases(node: exp.Expr, scope: Scope) -> exp.Expr:
    def expand(each: exp.Expr) -> exp.Expr:
        if isinstance(each, exp.Column) and not each.find_ancestor(exp.Query):
            found = scope.resolve(each)
            return each if isinstance(found, Value) else _without_aliases(*found)
        return each

    return node.transform(expand)


def _having(test: exp.Expr, keys: list[Value], scope: Scope) -> Value:
    """Outside an aggregate, a name that is not a key of the group means an alias before it means a column."""

    def prefer_alias(node: exp.Expr) -> exp.Expr:
        if isinstance(node, exp.Query) or (isinstance(node, exp.Anonymous | exp.Filter) and _combines(node)):
            return node.copy()
        is_alias = isinstance(node, exp.Column) and not node.table and node.name.lower() in scope.aliases
        if is_alias and translate(node, scope) not in keys:
            return scope.aliases[node.name.lower()].copy()
        return node

    return condition(test.transform(prefer_alias), replace(scope, always_qualify=True))


def _combines(node: exp.Expr) -> bool:
    return isinstance(node, exp.Filter) or node.name.lower() in AGGREGATES


def _limit(select: exp.Expr, items: list[Item], hidden: list[Item], scope: Scope) -> list[str]:
    """ORDER BY matters only here, as a table has no order. Adds to `hidden` the keys that are not columns."""
    bounds = [select.args[part] for part in ("limit", "offset") if select.args.get(part)]
    if not bounds:
        return []
    if not (order := select.args.get("order")):
        raise Refusal("LIMIT without an ORDER BY beside it", "Spark keeps no order of rows.")
    keys = []
    for ordered in order.expressions:
        for value in _order_values(ordered.this, items, scope):
            for key, direction in sort_keys(ordered, value):
                item = next((each for each in items if each.value.sql == key.sql), None)
                if not item and select.args.get("distinct"):
                    raise Refusal("DISTINCT with ORDER BY on something that is not selected")
                if not item:
                    hidden.append(item := Item(f"_tarn_order_{len(hidden)}", key))
                keys.append(identifier(item.name) + direction)
    lines = [clause("ORDER BY", keys)]
    for bound in bounds:
        allow_only(bound, "expression")
        lines.append(f"{bound.key.upper()} {constant_integer(translate(bound.expression, scope), 'limit')}")
    return lines


def _order_values(node: exp.Expr, items: list[Item], scope: Scope) -> list[Value]:
    node = node.unnest() if isinstance(node, exp.Paren) else node
    if node.is_int:
        return [items[int(node.name) - 1].value]
    if isinstance(node, exp.Var) and node.name.upper() == "ALL":
        return [item.value for item in items]
    is_bare = isinstance(node, exp.Column) and not node.table
    selected = [item.value for item in items if is_bare and item.name.lower() == node.name.lower()]
    return selected or [translate(node, scope)]
