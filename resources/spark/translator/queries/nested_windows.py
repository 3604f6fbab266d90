"""A window over the result of another, which DuckDB needs a subquery for."""

from itertools import count

from sqlglot import exp

from .grouping import is_aggregate

PREFIX = "_inner_window_"
MOVED_IN = ("from_", "where")


def without_nested_windows(select: exp.Select) -> exp.Select:
    """The query with its inner windows in a subquery. One with joins or groups is left to be refused."""
    if not _inner_windows(select) or not select.args.get("from_") or is_aggregate(select):
        return select
    if any(map(select.args.get, ("joins", "laterals", "pivots"))):
        return select
    outer = select.copy()
    taken = {each.name for each in outer.find_all(exp.Identifier)}
    names = (name for number in count(1) if (name := f"{PREFIX}{number}") not in taken)
    moved = [
        exp.Alias(this=each.copy(), alias=exp.to_identifier(next(names))) for each in _inner_windows(outer)
    ]
    for window, alias in zip(_inner_windows(outer), moved, strict=True):
        window.replace(exp.column(alias.alias))
    table = outer.args["from_"].this.alias_or_name
    for star in (
        each if isinstance(each, exp.Star) else each.this for each in outer.expressions if each.is_star
    ):
        star.set("except_", [*(star.args.get("except_") or ()), *(exp.column(each.alias) for each in moved)])
    inner = exp.Select(
        expressions=[exp.Star(), *moved], **{part: outer.args.pop(part, None) for part in MOVED_IN}
    )
    inner.set("windows", [each.copy() for each in outer.args.get("windows") or ()])
    table_alias = exp.TableAlias(this=exp.to_identifier(table)) if table else None
    outer.set("from_", exp.From(this=exp.Subquery(this=inner, alias=table_alias)))
    return outer


def _is_window(node: exp.Expr) -> bool:
    is_row_id = isinstance(node, exp.Anonymous) and node.name.lower() == "monotonically_increasing_id"
    return is_row_id or isinstance(node, exp.Window)


def _outermost(roots: list[exp.Expr]) -> list[exp.Expr]:
    def is_end(node: exp.Expr) -> bool:
        return _is_window(node) or isinstance(node, exp.Query)

    return [node for root in roots for node in root.walk(prune=is_end) if _is_window(node)]


def _inner_windows(select: exp.Select) -> list[exp.Expr]:
    windows = _outermost([*select.expressions, *filter(None, [select.args.get("qualify")])])
    return _outermost([part for window in windows for part in window.iter_expressions()])
