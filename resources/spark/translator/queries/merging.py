"""Writes a SELECT over a subquery as one SELECT, where that means the same and repeats nothing long."""

from collections import Counter
from dataclasses import replace

from ..relations import REFERENCE, Block, Column, Relation, column_name, is_windowed
from ..values import Trait, Value

LONGEST_REPEATED = 50
MOST_MACROS = 20
"""In one expression that another is built on. DuckDB refuses to nest about seventy."""


def seen_through(inner: Block, alias: str) -> Relation:
    """The subquery as a table whose columns are its own expressions."""
    columns = [Column(each.name, replace(each.value, traits=frozenset())) for each in inner.outputs]
    return replace(
        inner.relation,
        columns=columns,
        tables=[((alias.lower(),), columns)] if alias else [],
        row_order=inner.row_order,
        is_shuffled=inner.is_shuffled,
    )


def merged(inner: Block, outer: Block, uses: Counter[str]) -> Block | None:
    """`outer` was translated over `seen_through(inner)`, and `uses` counts the columns that it named."""
    if _only_renames(inner, outer):
        return replace(inner, outputs=outer.outputs)
    if not _keeps_meaning(inner, outer, uses) or _repeats(inner, outer, uses):
        return None
    block = replace(
        outer, relation=inner.relation, where=list(inner.where), distinct=inner.distinct or outer.distinct
    )
    if inner.is_aggregate:
        block.is_aggregate, block.group, block.having = True, inner.group, list(inner.having)
    block.qualify = inner.qualify + outer.qualify
    (block.qualify if inner.has_window else block.having if inner.is_aggregate else block.where).extend(
        outer.where
    )
    if not outer.order and not outer.is_aggregate and not outer.distinct:
        block.order = inner.order
    if inner.is_cut:
        block.limit, block.offset = inner.limit, inner.offset
    if block.qualify and not any(map(is_windowed, [*block.qualify, *_values(block)])):
        return None
    return block


def _values(block: Block) -> list[Value]:
    return [each.value for each in block.outputs]


def _only_renames(inner: Block, outer: Block) -> bool:
    same = [each.sql for each in _values(inner)] == [each.sql for each in _values(outer)]
    clauses = outer.where or outer.qualify or outer.order or outer.is_cut
    is_random = any(each.is_random for each in _values(inner))
    return same and not (is_random or clauses or outer.is_aggregate or outer.distinct or outer.has_generator)


def _adds_window(outer: Block) -> bool:
    values = [*_values(outer), *(key.value for key in outer.order)]
    return bool(outer.qualify) or any(Trait.WINDOW in each.traits for each in values)


def _keeps_meaning(inner: Block, outer: Block, uses: Counter[str]) -> bool:
    if inner.operands or inner.has_generator or inner.grouping_sets:
        return False
    windows = _adds_window(outer)
    reshapes = outer.is_aggregate or outer.has_generator
    if outer.grouping_sets and not all(map(column_name, _values(inner))):
        return False
    if inner.is_cut and (reshapes or windows or outer.where or outer.order or outer.is_cut or outer.distinct):
        return False
    if inner.distinct:
        kept = {each.sql for each in _values(outer)}
        if reshapes or windows or kept != {each.sql for each in _values(inner)}:
            return False
        if any(key.value.sql not in kept for key in outer.order):
            return False
    if inner.has_window:
        passed = Counter(each.sql for each in _values(outer))
        nests = any(is_windowed(each) and uses[each.sql] > passed[each.sql] for each in _values(inner))
        if reshapes or (windows and (inner.qualify or outer.where or nests)):
            return False
    # Without keys, it is the aggregates in the select list that make one row of many.
    keeps_aggregate = bool(inner.group) or any(
        each.sql in output.sql for each in _values(inner) if each.traits for output in _values(outer)
    )
    return not (inner.is_aggregate and (reshapes or not keeps_aggregate))


def _repeats(inner: Block, outer: Block, uses: Counter[str]) -> bool:
    for value in _values(inner):
        count = uses[value.sql]
        if value.is_random and count > (not outer.is_aggregate and not inner.order):
            return True
        if count and value.sql.count("spark_") > MOST_MACROS:
            return True
        # QUALIFY names the output, so a filter does not repeat a window.
        count -= is_windowed(value) and any(value.sql in each.sql for each in outer.where)
        if count > 1 and not column_name(value) and len(REFERENCE.sub(r"\2", value.sql)) > LONGEST_REPEATED:
            return True
    return False
