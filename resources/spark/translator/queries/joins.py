from collections.abc import Sequence
from dataclasses import replace
from textwrap import indent

from sqlglot import exp

from common.refusal import Invalid, Refusal

from ..comparisons import choice, compare, condition
from ..dialect import allow_only, quoted
from ..layout import WIDTH, laid_out
from ..relations import Column, Relation
from ..scope import Scope, named
from ..values import Value, boolean, joined
from .rendering import qualified


def join(left: Relation, right: Relation, node: exp.Join, scope: Scope) -> Relation:
    allow_only(node, "this", "side", "kind", "method", "on", "using", "pivots")
    side, kind = node.side, node.kind
    if node.method not in ("", "NATURAL") or kind not in ("", "INNER", "OUTER", "CROSS", "SEMI", "ANTI"):
        raise Refusal(quoted(node))
    only_left = kind in ("SEMI", "ANTI")
    if only_left and side not in ("", "LEFT"):
        raise Invalid(f"a {side} {kind} JOIN")
    both = Relation(
        "",
        [*left.columns, *right.columns],
        [*left.tables, *right.tables],
        [*left.sources, *right.sources],
        left.row_order,
        is_shuffled=True,
    )
    keys = [each.name for each in node.args.get("using") or ()]
    if node.method:
        on_right = {each.name.lower() for each in right.columns}
        keys = [each.name for each in left.columns if each.name.lower() in on_right]
    test = boolean(True)
    if keys:
        test, columns = _using(left.columns, right.columns, keys, side if not only_left else "SEMI")
        both = replace(both, columns=columns)
    elif node.args.get("on"):
        test = condition(replace(scope, relation=both).value(node.args["on"]), "ON")
        if test.traits:
            raise Invalid("an aggregate or a window in ON")
        both = replace(both, columns=left.columns) if only_left else both
    elif only_left:
        both = replace(both, columns=left.columns)
    keyword = kind if only_left else side
    if not keyword and test.constant is True:
        words = f"CROSS JOIN {right.sql}"
    else:
        words = f"{keyword} JOIN {right.sql}".lstrip()
        on = f"ON {laid_out(qualified(test.sql), WIDTH - 5)}"
        fits = len(f"{words.splitlines()[-1]} {on}") <= WIDTH and "\n" not in on
        words += f" {on}" if fits else "\n" + indent(on, "  ")
    return replace(both, sql=f"{left.sql}\n{words}", tables=left.tables if only_left else both.tables)


def _using(
    left: Sequence[Column], right: Sequence[Column], keys: Sequence[str], side: str
) -> tuple[Value, list[Column]]:
    """The condition, and the columns: each key once, then the rest of each side."""
    tests, merged = [], []
    for key in keys:
        first, second = (_key(columns, key) for columns in (left, right))
        tests.append(compare(first.value, "=", second.value))
        either = (
            Column(first.name, choice("coalesce", (first.value, second.value))) if side == "FULL" else first
        )
        merged.append(second if side == "RIGHT" else either)
    lowered = {key.lower() for key in keys}
    rest = [each for each in (*left, *(() if side == "SEMI" else right)) if each.name.lower() not in lowered]
    return joined("AND", tests), merged + rest


def _key(columns: Sequence[Column], name: str) -> Column:
    if not named(columns, name):
        raise Invalid(f"the join key {name}, which one side does not have")
    return next(each for each in columns if each.name.lower() == name.lower())
