"""An `assert` or a `raise` that tests the data. One that an expectation can state becomes that."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass
from itertools import groupby
from operator import itemgetter

from sqlglot import exp

from translator import SparkAsWritten, parse, translate_expression

from .catalog import catalog
from .emptiness import shape
from .relations import Relation, Select, parameters, pinned, relation_at, with_fixed_widgets
from .report import FAILURES, Place, report
from .sql_text import quote, quote_all
from .stand_in.collecting import AboutRows
from .stand_in.frame import Frame
from .stand_in.select import Scope
from .stand_in.select import Select as Selection
from .tables import Constraint, SavedTable
from .unknown import Unknown

NOT_CARRIED_OVER = (
    "A check on the data is not carried over: the pipeline goes on where the notebook would stop."
)


# Rows, or their SQL, and what must hold of them: a condition on each, or an expectation's rule on all.
Wording = tuple[Relation | str, str | Mapping[str, object]]


@dataclass(frozen=True)
class Check:
    place: Place
    # Any one says it all.
    wordings: list[Wording]

    def add_to(self, table: SavedTable, rows: Relation) -> bool:
        name = f"check_in_cell_{self.place.cell + 1}"
        for tested, rule in self.wordings:
            is_same = tested is rows or (isinstance(rows, Select) and tested in (rows.sql, rows.copies))
            if is_same and (not isinstance(rule, str) or is_translated(rule, rows)):
                added = (
                    Constraint(name, rule, "fail")
                    if isinstance(rule, str)
                    else Constraint(name, "", "fail", rule)
                )
                table.settings.constraints = [*table.settings.constraints, added]
                return True
        return False


checks: list[Check] = []


def is_translated(check: str, rows: Relation) -> bool:
    try:
        translate_expression(with_fixed_widgets(check), rows.columns, parameters())
    except FAILURES:
        return False
    return True


def rows_of(frame: Frame) -> Relation | str:
    return frame._copied() or pinned(frame._sql())


def of_frame(frame: Frame) -> Iterator[Wording]:
    """Where it is to have no rows."""
    if not frame._filtered:
        return
    before, condition = frame._filtered
    sql = condition._render(Scope(Selection.over("", before._columns()).outputs))
    yield rows_of(before), f"NOT coalesce({sql}, FALSE)"
    # As after groupBy(keys).count().filter("count > 1").
    *keys, count = before._select.visible
    is_counted = (
        count.sql == "count(1)" and before._select.tail == f"GROUP BY {quote_all(key.name for key in keys)}"
    )
    is_plain = all(key.name.isidentifier() for key in keys)
    if is_counted and is_plain and sql.strip("()") == f"{quote(count.name)} > 1":
        yield rows_of(before._parents[0]), {"unique": [key.name for key in keys]}


def of_query(sql: str, needs_rows: bool) -> Iterator[Wording]:
    select = parse(sql)
    sources, _, later = shape(select) if isinstance(select, exp.Select) else ([], set(), [])
    table = select.args["from_"].this if len(sources) == 1 and not later and "from_" in select.args else None
    rows = relation_at((table.db,)) if isinstance(table, exp.Table) and not table.args.get("pivots") else None
    where = select.args.get("where")
    if rows and needs_rows and not where:
        yield rows, {"min_rows": 1}
    elif rows and table and where and not needs_rows:
        for column in where.find_all(exp.Column):
            if column.table.lower() == table.alias_or_name.lower():
                column.set("table", None)
        yield rows, f"NOT coalesce({where.this.sql(SparkAsWritten)}, FALSE)"


def wordings_of(test: AboutRows, needs_rows: bool) -> Iterator[Wording]:
    if test.tarn_frame is not None:
        yield from [(rows_of(test.tarn_frame), {"min_rows": 1})] if needs_rows else of_frame(test.tarn_frame)
    yield from of_query(test.tarn_sql, needs_rows)


def carry_over(test: Unknown, passes_if: bool, fails: bool) -> None:
    """The notebook goes on only if `test` is `passes_if`. Otherwise it fails, or else just exits."""
    check = Check(report.here(), [])
    checks.append(check)
    if isinstance(test, AboutRows) and fails and not catalog.tries and not report.doubt:
        with suppress(*FAILURES):
            check.wordings.extend(wordings_of(test, needs_rows=test.tarn_if_any == passes_if))


def add_expectations(final: dict[SavedTable, Relation]) -> None:
    left = [check for check in checks if not any(check.add_to(table, rows) for table, rows in final.items())]
    for _, own in groupby(sorted({astuple(check.place) for check in left}), itemgetter(0)):
        first, *more = own
        also = f" The same goes for {len(more)} more in this notebook." if more else ""
        report.note(NOT_CARRIED_OVER + also, Place(*first))
