"""FROM and its joins, which fill a scope with columns."""

from dataclasses import replace

from sqlglot import exp

from common.layout import bracketed
from common.refusal import Refusal

from .casts import unified
from .expressions import condition, translate
from .layout import clause
from .parsing import allow_only, quoted
from .scope import Columns, Field, Scope, Tables, refuse_repeats
from .values import Value, call, identifier


def from_clause(select: exp.Expr, scope: Scope, tables: Tables) -> list[str]:
    if not (first := select.args.get("from_")):
        return []
    sql, fields = _source(first.this, scope, tables)
    scope.fields, scope.star = list(fields), list(fields)
    lines = [f"FROM {sql}"]
    after_comma = False
    for join in select.args.get("joins") or []:
        if after_comma and (join.side in ("RIGHT", "FULL") or join.args.get("using") or join.method):
            raise Refusal("a comma before another join in FROM", "Write CROSS JOIN for the comma.")
        after_comma |= not any(join.args.get(part) for part in ("on", "using", "kind", "method"))
        lines.append(_join(join, scope, tables))
    return lines


def _join(join: exp.Join, scope: Scope, tables: Tables) -> str:
    allow_only(join, "this", "on", "using", "side", "kind", "method")
    if join.method not in ("", "NATURAL"):
        raise Refusal(f"{join.method} JOIN")
    sql, right = _source(join.this, scope, tables)
    left_fields, left_star = scope.fields, scope.star
    shared = [each.name.lower() for each in join.args.get("using") or []]
    if join.method:
        shared = [each.name.lower() for each in left_star if _named(right, each.name.lower())]
    scope.fields = left_fields + right
    scope.star = left_star + [each for each in right if each.name.lower() not in shared]

    tests = [condition(join.args["on"], scope).sql] if join.args.get("on") else []
    for name in shared:
        ours, theirs = _named(left_star, name)[0], _named(right, name)[0]
        sides, common = unified([ours.value, theirs.value])
        tests.append(f"{sides[0]} = {sides[1]}")
        if join.side in ("RIGHT", "FULL"):
            merged = theirs.value if join.side == "RIGHT" else call("coalesce", common, *sides)
            scope.star[scope.star.index(ours)] = Field(None, ours.name, merged)

    kind = join.side or ("" if tests else "CROSS")
    if join.kind in ("SEMI", "ANTI"):
        kind = f"LEFT {join.kind}"
        scope.fields, scope.star = left_fields, left_star
    return f"{kind} JOIN {sql}".lstrip() + (f" ON {' AND '.join(tests)}" if tests else "")


def _named(fields: list[Field], name: str) -> list[Field]:
    return [each for each in fields if each.name.lower() == name]


def _source(node: exp.Expr, scope: Scope, tables: Tables) -> tuple[str, list[Field]]:
    alias = node.alias or f"rows_{len(scope.fields)}"
    if isinstance(node, exp.Table) and node.name.lower() in tables:
        allow_only(node, "this", "alias")
        sql, columns, alias = identifier(node.name), tables[node.name.lower()], node.alias or node.name
    elif isinstance(node, exp.Values):
        sql, columns = _values(node, scope)
    elif isinstance(node, exp.Subquery):
        allow_only(node, "this", "alias")
        # Without the tables before it, so that a lateral reference is refused.
        rows = scope.subquery(node.this, replace(scope, fields=[], star=[], aliases={}))
        sql, columns = bracketed(rows.sql), rows.columns
    else:
        raise Refusal(f"FROM {quoted(node)}", "Declare files as a source, and read its table.")

    columns = renamed(columns, node.alias_column_names)
    if node.alias_column_names or isinstance(node, exp.Values):
        sql += f" AS {identifier(alias)} ({', '.join(identifier(name) for name, _ in columns)})"
    elif sql != identifier(alias):
        sql += f" AS {identifier(alias)}"
    return sql, [
        Field(alias.lower(), name, Value(f"{identifier(alias)}.{identifier(name)}", kind))
        for name, kind in columns
    ]


def renamed(columns: Columns, names: list[str]) -> Columns:
    result = [
        (names[place] if place < len(names) else name, kind) for place, (name, kind) in enumerate(columns)
    ]
    refuse_repeats(result)
    return result


def _values(node: exp.Values, scope: Scope) -> tuple[str, Columns]:
    allow_only(node, "expressions", "alias")
    rows = [[translate(cell, scope) for cell in row.expressions] for row in node.expressions]
    columns = [unified(cells) for cells in zip(*rows, strict=True)]
    written = [f"({', '.join(map(str, row))})" for row in zip(*(cells for cells, _ in columns), strict=True)]
    types = [(f"col{place}", kind) for place, (_, kind) in enumerate(columns)]
    return bracketed(clause("VALUES", written)), types
