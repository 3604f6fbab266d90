"""One DuckDB expression as Spark SQL."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sqlglot import exp

from common.digits import MOST_DIGITS
from common.refusal import Refusal

from .arithmetic import arithmetic
from .calls import translate_call
from .casts import cast, unified
from .functions import ORDERED_KINDS
from .number_functions import power
from .parsing import allow_only, quoted
from .rules import expect
from .scope import Scope
from .sql_types import BOOLEAN, DOUBLE, NULL, ROW, TEXT, decimal, from_duckdb
from .text_functions import joinable, lower, part_at
from .time_functions import date_part, interval
from .values import Binding, Value, call, constant_text, infix, integer, text


def translate(node: exp.Expr, scope: Scope) -> Value:
    if isinstance(node, exp.Anonymous | exp.Window | exp.Filter):
        return translate_call(node, scope, translate)
    if type(node) not in RULES:
        raise Refusal(quoted(node))
    rule, parts = RULES[type(node)]
    allow_only(node, "this", *parts.split())
    return rule(node, scope)


def condition(node: exp.Expr, scope: Scope) -> Value:
    return cast(translate(node, scope), BOOLEAN)


def _sides(node: exp.Expr, scope: Scope) -> tuple[Value, Value]:
    return translate(node.this, scope), translate(node.expression, scope)


def _column(node: exp.Expr, scope: Scope) -> Value:
    assert isinstance(node, exp.Column)
    found = scope.resolve(node)
    return found if isinstance(found, Value) else translate(*found)


def _literal(node: exp.Expr, _: Scope) -> Value:
    written = node.name
    if node.is_string:
        return text(written)
    whole, point, fraction = written.partition(".")
    if "e" in written.lower() or len(whole + fraction) > MOST_DIGITS:
        return Value(written if "e" in written.lower() else f"{written}e0", DOUBLE, constant=float(written))
    if not point and int(written) < 2**63:
        return integer(int(written))
    sql = f"{whole or 0}.{fraction}" if fraction else f"{whole}BD"
    constant = float(written) if fraction else None
    return Value(sql, decimal(len(whole + fraction), len(fraction)), constant=constant)


def _negative(node: exp.Expr, scope: Scope) -> Value:
    value = expect(translate(node.this, scope), "integer", "decimal", "double", "interval")
    if isinstance(value.constant, int | float) and not value.sql.startswith("-"):
        return replace(value, sql=f"-{value}", constant=-value.constant)
    return call("negative", value.type, value)


def _arithmetic(operator: str, node: exp.Expr, scope: Scope) -> Value:
    left, right = _sides(node, scope)
    return arithmetic(left, operator, right)


def _comparable(*values: Value) -> list[Value]:
    return [expect(each, *ORDERED_KINDS) for each in unified(values)[0]]


def _comparison(operator: str, node: exp.Expr, scope: Scope) -> Value:
    left, right = _comparable(*_sides(node, scope))
    return infix(left, operator, right, BOOLEAN, Binding.COMPARISON)


def _logical(binding: Binding, node: exp.Expr, scope: Scope) -> Value:
    left, right = condition(node.this, scope), condition(node.expression, scope)
    return infix(left, binding.name, right, BOOLEAN, binding)


def _negated(value: Value) -> Value:
    return Value(f"NOT {value.operand}", BOOLEAN, Binding.NOT)


def _not(node: exp.Expr, scope: Scope) -> Value:
    if isinstance(node.this, exp.Is):
        allow_only(node.this, "this", "expression")
        return _is(node.this, scope, "IS NOT")
    return _negated(condition(node.this, scope))


def _is(node: exp.Expr, scope: Scope, operator: str = "IS") -> Value:
    tests_null = isinstance(node.expression, exp.Null)
    value = translate(node.this, scope) if tests_null else condition(node.this, scope)
    if value.type == ROW:
        raise Refusal(quoted(node))
    return infix(value, operator, translate(node.expression, scope), BOOLEAN, Binding.COMPARISON)


def _between(node: exp.Expr, scope: Scope) -> Value:
    values = _comparable(*(translate(node.args[part], scope) for part in ("this", "low", "high")))
    sql = "{} BETWEEN {} AND {}".format(*(each.within(Binding.SUM) for each in values))
    return Value(sql, BOOLEAN, Binding.COMPARISON)


def _in(node: exp.Expr, scope: Scope) -> Value:
    value = translate(node.this, scope)
    if query := node.args.get("query"):
        if not _only_filters(node):
            raise Refusal("IN with a subquery as a value", "Use it in WHERE, or use EXISTS.")
        rows = _subquery(query, scope)
        value, converted = _comparable(value, rows)
        if converted != rows:
            raise Refusal(f"IN with a subquery of type {rows.type.name}", "Convert its column with CAST.")
        return infix(value, "IN", rows, BOOLEAN, Binding.COMPARISON)
    value, *options = _comparable(value, *(translate(each, scope) for each in node.expressions))
    return infix(value, "IN", call("", NULL, *options), BOOLEAN, Binding.COMPARISON)


def _only_filters(test: exp.Expr) -> bool:
    """Elsewhere it matters that Spark gives false for some IN tests where DuckDB gives null."""
    parent = test.parent.parent if isinstance(test.parent, exp.Not) else test.parent
    while isinstance(parent, exp.And | exp.Or | exp.Paren):
        parent = parent.parent
    return isinstance(parent, exp.Where)


def _like(node: exp.Expr, scope: Scope, escape: Value | None = None) -> Value:
    value, pattern = (expect(each, "text") for each in _sides(node, scope))
    if isinstance(node, exp.ILike):
        value, pattern = lower(value), lower(pattern)
    # Without ESCAPE, a backslash is an ordinary character in DuckDB but not in Spark.
    if not escape and isinstance(pattern.constant, str):
        pattern = text(pattern.constant.replace("\\", "\\\\"))
    elif not escape:
        pattern = call("replace", TEXT, pattern, text("\\"), text("\\\\"))
    test = infix(
        value, "NOT LIKE" if node.args.get("negate") else "LIKE", pattern, BOOLEAN, Binding.COMPARISON
    )
    return replace(test, sql=f"{test} ESCAPE {escape}") if escape else test


def _escape(node: exp.Expr, scope: Scope) -> Value:
    escape = translate(node.expression, scope)
    if not isinstance(node.this, exp.Like | exp.ILike) or constant_text(escape, "escape").isalpha():
        raise Refusal(quoted(node))
    return _like(node.this, scope, escape)


def _case(node: exp.Expr, scope: Scope) -> Value:
    is_if = isinstance(node, exp.If)
    branches = [node] if is_if else node.args["ifs"]
    default = node.args.get("false" if is_if else "default")
    outcomes = [branch.args["true"] for branch in branches] + ([default] if default else [])
    values, result = unified([translate(each, scope) for each in outcomes])
    if is_if or not node.this:
        opening, tests = "CASE", [condition(branch.this, scope) for branch in branches]
    else:
        subject, *tests = _comparable(*(translate(each.this, scope) for each in (node, *branches)))
        opening = f"CASE {subject}"
    lines = [f"WHEN {test} THEN {value}" for test, value in zip(tests, values, strict=False)]
    return Value(" ".join([opening, *lines, *([f"ELSE {values[-1]}"] if default else []), "END"]), result)


def _cast(node: exp.Expr, scope: Scope) -> Value:
    name = node.args["to"].sql("duckdb")
    to = from_duckdb(name)
    value = cast(translate(node.this, scope), to, lenient=isinstance(node, exp.TryCast), zoned="TZ" in name)
    # Text that was cast no longer takes the type of what it is compared with.
    return replace(value, constant=None) if to == TEXT else value


def _interval(node: exp.Expr, scope: Scope) -> Value:
    return interval(translate(node.this, scope), node.text("unit") or node.name)


def _position(node: exp.Expr, scope: Scope) -> Value:
    if len(node.expressions) != 1:
        raise Refusal(quoted(node))
    return part_at(translate(node.this, scope), translate(node.expressions[0], scope))


def _subquery(node: exp.Expr, scope: Scope) -> Value:
    rows = scope.subquery(node, scope)
    if len(rows.columns) != 1:
        raise Refusal("a subquery of several columns as a value")
    return Value(f"({' '.join(map(str.strip, rows.sql.splitlines()))})", rows.columns[0][1])


def _exists(node: exp.Expr, scope: Scope) -> Value:
    lines = scope.subquery(node.this, scope).sql.splitlines()
    return Value(f"EXISTS ({' '.join(map(str.strip, lines))})", BOOLEAN)


OPERATORS = {exp.Add: "+", exp.Sub: "-", exp.Mul: "*", exp.Div: "/", exp.IntDiv: "//", exp.Mod: "%"}
COMPARISONS = {
    **{exp.EQ: "=", exp.NEQ: "<>", exp.LT: "<", exp.LTE: "<=", exp.GT: ">", exp.GTE: ">="},
    **{exp.NullSafeEQ: "IS NOT DISTINCT FROM", exp.NullSafeNEQ: "IS DISTINCT FROM"},
}

RULES: dict[type, tuple[Callable[[exp.Expr, Scope], Value], str]] = {
    **{kind: (partial(_arithmetic, sign), "expression") for kind, sign in OPERATORS.items()},
    **{kind: (partial(_comparison, sign), "expression") for kind, sign in COMPARISONS.items()},
    exp.Column: (_column, "table"),
    exp.Literal: (_literal, "is_string"),
    exp.Null: (lambda *_: Value("NULL", NULL), ""),
    exp.Boolean: (lambda node, _: Value("TRUE" if node.this else "FALSE", BOOLEAN), ""),
    exp.Paren: (lambda node, scope: translate(node.this, scope), ""),
    exp.Neg: (_negative, ""),
    exp.Pow: (lambda node, scope: power(*_sides(node, scope)), "expression"),
    exp.DPipe: (
        lambda node, scope: call("concat", TEXT, *map(joinable, _sides(node, scope))),
        "expression safe",
    ),
    exp.And: (partial(_logical, Binding.AND), "expression"),
    exp.Or: (partial(_logical, Binding.OR), "expression"),
    exp.Not: (_not, ""),
    exp.Is: (_is, "expression"),
    exp.Between: (_between, "low high"),
    exp.In: (_in, "expressions query"),
    exp.Like: (_like, "expression negate"),
    exp.ILike: (_like, "expression negate"),
    exp.Escape: (_escape, "expression"),
    exp.Case: (_case, "ifs default"),
    exp.If: (_case, "true false"),
    exp.Cast: (_cast, "to"),
    exp.TryCast: (_cast, "to safe"),
    exp.Interval: (_interval, "unit"),
    exp.Extract: (lambda node, scope: date_part(node.name, translate(node.expression, scope)), "expression"),
    exp.DayOfWeek: (lambda node, scope: date_part("dow", translate(node.this, scope)), "zero_based"),
    exp.Bracket: (_position, "expressions source_offset"),
    exp.Tuple: (
        lambda node, scope: Value("", ROW, fields=tuple(translate(each, scope) for each in node.expressions)),
        "expressions",
    ),
    exp.Subquery: (_subquery, ""),
    exp.Exists: (_exists, ""),
}
"""For each kind of node: its rule, and the parts besides `this` that the rule reads."""
