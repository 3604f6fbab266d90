"""Whole queries: WITH, set operations, and the check of their result against DuckDB's."""

from functools import partial

from sqlglot import exp

from common.layout import bracketed
from common.refusal import Refusal

from .casts import cast
from .expressions import condition
from .from_clause import from_clause, renamed
from .layout import clause, named
from .parsing import allow_only, parse, quoted
from .scope import Columns, Relation, Scope, Tables
from .select_query import translate_select
from .sql_types import NULL, TEXT, Type, common_type
from .values import Value, identifier


def translate_query(sql: str, tables: Tables, expected: Columns) -> Relation:
    """`expected` is the result as DuckDB describes it. A translation that disagrees is refused."""
    rows = _query(tables, parse(sql), None, [name for name, _ in expected])
    for (name, ours), (_, theirs) in zip(rows.columns, expected, strict=True):
        if not _agree(ours, theirs):
            raise Refusal(
                f"the column {name}, which is {theirs.name} in Tarn but would be {ours.name} in Spark",
                "Give it a type with CAST.",
            )
    return rows


def translate_check(sql: str, columns: Columns) -> str:
    select = parse(f"SELECT ({sql}\n) FROM checked")
    scope = Scope(partial(_query, {}))
    from_clause(select, scope, {"checked": columns})
    return condition(select.expressions[0], scope).sql


def _agree(ours: Type, theirs: Type) -> bool:
    if {ours.kind, theirs.kind} <= {"integer", "decimal"}:
        return ours.scale == theirs.scale
    return ours in (NULL, theirs)


def _query(tables: Tables, node: exp.Expr, outer: Scope | None, names: list[str] | None = None) -> Relation:
    definitions = []
    if with_clause := node.args.get("with_"):
        allow_only(with_clause, "expressions")
        for cte in with_clause.expressions:
            allow_only(cte, "this", "alias", "materialized")
            rows = _query(tables, cte.this, outer)
            rows = _under_names(rows, renamed(rows.columns, cte.alias_column_names))
            definitions.append(f"{identifier(cte.alias)} AS {bracketed(rows.sql)}")
            tables = {**tables, cte.alias.lower(): rows.columns}

    if isinstance(node, exp.Select):
        rows = translate_select(node, Scope(partial(_query, tables), outer), tables)
    elif isinstance(node, exp.SetOperation):
        rows = _set_operation(node, tables, outer)
    elif isinstance(node, exp.Subquery):
        allow_only(node, "this", "with_")
        rows = _query(tables, node.this, outer)
    else:
        raise Refusal(quoted(node))
    if names:
        rows = _as_result(rows, names)
    opening = "WITH " + ",\n".join(definitions) + "\n" if definitions else ""
    return Relation(opening + rows.sql, rows.columns)


def _as_result(rows: Relation, names: list[str]) -> Relation:
    ours, theirs = [name.lower() for name, _ in rows.columns], [name.lower() for name in names]
    if len(ours) != len(theirs) or any(a != b and a in theirs for a, b in zip(ours, theirs, strict=True)):
        raise Refusal("a * whose columns could not be worked out", "List the columns by name.")
    return _under_names(rows, renamed(rows.columns, names))


def _under_names(rows: Relation, columns: Columns) -> Relation:
    return rows if rows.columns == columns else _projected(rows, [name for name, _ in rows.columns], columns)


def _projected(rows: Relation, sources: list[str], columns: Columns) -> Relation:
    """Gives each of `columns` from the column of `rows` that `sources` names, or null if there is none."""
    types = {name.lower(): kind for name, kind in rows.columns}
    items = []
    for source, (name, kind) in zip(sources, columns, strict=True):
        value = Value("NULL", NULL)
        if source.lower() in types:
            value = Value(identifier(source), types[source.lower()])
        items.append(named(value if value.type == NULL else cast(value, kind), name))
    return Relation(f"{clause('SELECT', items)}\nFROM {bracketed(rows.sql)}", columns)


def _set_operation(node: exp.SetOperation, tables: Tables, outer: Scope | None) -> Relation:
    allow_only(node, "this", "expression", "distinct", "by_name", "with_", "order")
    if isinstance(node, exp.Intersect) and isinstance(node.this, exp.Union | exp.Except):
        raise Refusal("INTERSECT after UNION or EXCEPT", "Put brackets around the part that comes first.")
    left, right = _query(tables, node.this, outer), _query(tables, node.expression, outer)
    names = [[name for name, _ in side.columns] for side in (left, right)]
    if node.args.get("by_name"):
        known = {name.lower() for name in names[0]}
        names = [names[0] + [name for name in names[1] if name.lower() not in known]] * 2
    types = [{name.lower(): kind for name, kind in side.columns} for side in (left, right)]
    columns = []
    for first, second in zip(*names, strict=True):
        both = [types[0].get(first.lower(), NULL), types[1].get(second.lower(), NULL)]
        columns.append((first, TEXT if TEXT in both else common_type(both)))
    sides = [bracketed(_projected(*each, columns).sql) for each in zip((left, right), names, strict=True)]
    operator = node.key.upper() + ("" if node.args.get("distinct") else " ALL")
    return Relation(f"\n{operator}\n".join(sides), columns)
