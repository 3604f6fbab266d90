"""Calls of functions, with their FILTER and OVER."""

import re
from collections.abc import Callable
from functools import partial

from sqlglot import exp

from common.refusal import Refusal

from .aggregates import AGGREGATES, WINDOW_FUNCTIONS, Use
from .casts import cast
from .functions import FUNCTIONS, ORDERED_KINDS
from .hashes import HASHES, hashed
from .parsing import allow_only, quoted
from .rules import apply
from .scope import Scope
from .sql_types import BOOLEAN, ROW, TIMESTAMP
from .values import Value, call, constant_text, integer, text

Translate = Callable[[exp.Expr, Scope], Value]

BY_ROW_ORDER = "Spark keeps no order of rows. Use arg_min or arg_max with a column to order by."
BY_CLOCK_OR_CHANCE = "It would give other rows in each run. Use a parameter or a column."
HINTS = {
    **dict.fromkeys(("first", "last", "any_value", "arbitrary"), BY_ROW_ORDER),
    **dict.fromkeys(("now", "today", "random", "uuid"), BY_CLOCK_OR_CHANCE),
    "try": "Spark has no general TRY. Use TRY_CAST, try_strptime or CASE.",
}


def translate_call(node: exp.Expr, scope: Scope, translate: Translate) -> Value:
    window = only_rows = None
    if isinstance(node, exp.Window):
        window, node = node, node.this
    if isinstance(node, exp.Filter):
        only_rows, node = cast(translate(node.expression.this, scope), BOOLEAN), node.this
    if not isinstance(node, exp.Anonymous):
        raise Refusal(quoted(node))
    name = node.name.lower()
    if name == "timezone" and len(node.expressions) == 2:
        return _local_time(node.expressions[0], node.expressions[1], scope, translate)
    if name in HASHES:
        return hashed(name, node.expressions, lambda each: translate(each, scope))
    if name in FUNCTIONS:
        return apply(name, FUNCTIONS[name], [translate(each, scope) for each in node.expressions])
    rule = AGGREGATES.get(name) or WINDOW_FUNCTIONS.get(name)
    if not rule:
        raise Refusal(f"the function {name}()", HINTS.get(name))

    nodes = [each for each in node.expressions if not (isinstance(each, exp.Star) and name == "count")]
    distinct = bool(nodes) and isinstance(nodes[0], exp.Distinct)
    if distinct:
        nodes = nodes[0].expressions + nodes[1:]
    ignore_nulls = name.endswith("_value") and isinstance(nodes[0], exp.IgnoreNulls)
    if ignore_nulls:
        nodes = [nodes[0].this]
    if distinct and window:
        raise Refusal(f"{name}(DISTINCT …) over a window")
    arguments = [translate(each, scope) for each in nodes]
    if only_rows:
        # Every aggregate here passes over nulls, and Spark allows no FILTER on a window.
        first = arguments[0] if arguments else integer(1)
        arguments[:1] = [call("if", first.type, only_rows, first, "NULL")]
    over = f" OVER ({_window(window, name, scope, translate)})" if window else ""
    return apply(name, partial(rule, Use(over, distinct, ignore_nulls)), arguments)


def _local_time(zone: exp.Expr, instant: exp.Expr, scope: Scope, translate: Translate) -> Value:
    """DuckDB converts the other way for a plain TIMESTAMP, and only a cast shows which type is meant."""
    if not (isinstance(instant, exp.Cast) and "TZ" in instant.args["to"].sql("duckdb")):
        raise Refusal("the function timezone()", "Write timezone(ZONE, CAST(TIME AS TIMESTAMPTZ)).")
    name = constant_text(translate(zone, scope), "zone")
    # The two engines read abbreviations and offsets differently.
    if not re.fullmatch(r"UTC|[A-Z][A-Za-z]+(/[A-Z][\w+-]+)+", name):
        raise Refusal(f"the time zone {name!r}", "Write a name such as America/New_York.")
    return call("from_utc_timestamp", TIMESTAMP, translate(instant, scope), text(name))


def has_aggregate(node: exp.Expr) -> bool:
    """Whether it combines the rows of a group, rather than those of a window or a subquery."""
    for each in node.walk(prune=lambda inner: isinstance(inner, exp.Query)):
        if isinstance(each, exp.Anonymous) and each.name.lower() in AGGREGATES:
            whole = each.parent if isinstance(each.parent, exp.Filter) else each
            if not (isinstance(whole.parent, exp.Window) and whole.arg_key == "this"):
                return True
    return False


def sort_keys(ordered: exp.Expr, key: Value) -> list[tuple[Value, str]]:
    """Each key with its direction. A tuple or a whole row sorts by its members, with nulls as the largest."""
    allow_only(ordered, "this", "desc", "nulls_first")
    descending = bool(ordered.args.get("desc"))
    nulls_first = descending if key.type == ROW else bool(ordered.args.get("nulls_first"))
    direction = (" DESC" if descending else "") + (" NULLS FIRST" if nulls_first else " NULLS LAST")
    members = key.fields or (key,)
    for member in members:
        if member.type.kind not in (*ORDERED_KINDS, "null", "elapsed"):
            raise Refusal(f"sorting by {member}, of type {member.type.name}")
    return [(member, direction) for member in members]


def _window(window: exp.Expr, function: str, scope: Scope, translate: Translate) -> str:
    parts = _window_parts(window, scope)
    clauses = []
    if partition := [translate(each, scope) for each in parts.get("partition_by", [])]:
        members = [member for each in partition for member in each.fields or (each,)]
        clauses.append(f"PARTITION BY {', '.join(map(str, members))}")
    order = parts["order"][0].expressions if "order" in parts else []
    keys = [key for each in order for key in sort_keys(each, translate(each.this, scope))]
    frame = parts["spec"][0] if "spec" in parts else None
    if keys:
        clauses.append(f"ORDER BY {', '.join(f'{key}{direction}' for key, direction in keys)}")
    elif function in WINDOW_FUNCTIONS or (frame and not _is_whole(frame)):
        raise Refusal(f"{function}() over a window without ORDER BY", "Spark keeps no order of rows.")
    # Ranks and neighbours ignore the frame, and Spark refuses one for them.
    if frame and keys and (function in AGGREGATES or function.endswith("_value")):
        clauses.append(_frame(frame, scope, translate))
    return " ".join(clauses)


def _window_parts(window: exp.Expr, scope: Scope) -> dict[str, list[exp.Expr]]:
    allow_only(window, "this", "partition_by", "order", "spec", "alias", "over")
    parts = _window_parts(scope.windows[window.alias.lower()], scope) if window.alias else {}
    for name in ("partition_by", "order", "spec"):
        if part := window.args.get(name):
            parts[name] = part if isinstance(part, list) else [part]
    return parts


def _is_whole(frame: exp.Expr) -> bool:
    allow_only(frame, "kind", "start", "start_side", "end", "end_side")
    return all(str(frame.args.get(edge)).upper() == "UNBOUNDED" for edge in ("start", "end"))


def _frame(frame: exp.Expr, scope: Scope, translate: Translate) -> str:
    allow_only(frame, "kind", "start", "start_side", "end", "end_side")
    kind = frame.text("kind").upper()
    if kind not in ("ROWS", "RANGE"):
        raise Refusal(f"a window frame of {kind}")

    def edge(name: str) -> str:
        bound = frame.args.get(name) or "CURRENT ROW"
        if isinstance(bound, exp.Expr):
            bound = translate(bound, scope)
            if not isinstance(bound.constant, int) and not bound.sql.startswith("INTERVAL"):
                raise Refusal(f"the window bound {bound}", "Use a constant whole number or interval.")
        return f"{bound} {frame.text(f'{name}_side')}".upper().strip()

    return f"{kind} BETWEEN {edge('start')} AND {edge('end')}"
