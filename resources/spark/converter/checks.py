"""An `assert` or a `raise` that tests the data. One that allows no row of some kind becomes an expectation."""

from dataclasses import astuple, dataclass
from itertools import groupby
from operator import itemgetter

from sqlglot import exp

from translator import SparkAsWritten, parse, translate_expression

from .catalog import catalog
from .emptiness import shape
from .relations import Relation, Select, parameters, pinned, relation_at, with_fixed_widgets
from .report import FAILURES, Place, report
from .stand_in.collecting import AboutRows
from .stand_in.select import Scope
from .stand_in.select import Select as Selection
from .tables import Constraint, SavedTable
from .unknown import Unknown

NOT_CARRIED_OVER = (
    "A check on the data is not carried over: the pipeline goes on where the notebook would stop."
)


@dataclass(frozen=True)
class Check:
    place: Place
    # Each is rows, or their SQL, and the condition that none of them may meet. Any one says it all.
    wordings: list[tuple[Relation | str, str]]

    def add_to(self, table: SavedTable, rows: Relation) -> bool:
        for tested, condition in self.wordings:
            if tested is rows or (isinstance(rows, Select) and tested in (rows.sql, rows.copies)):
                check = f"NOT coalesce({condition}, FALSE)"
                try:
                    translate_expression(with_fixed_widgets(check), rows.columns, parameters())
                except FAILURES:
                    continue
                name = f"check_in_cell_{self.place.cell + 1}"
                table.settings.constraints = [*table.settings.constraints, Constraint(name, check, "fail")]
                return True
        return False


checks: list[Check] = []


def wordings_of(test: AboutRows) -> list[tuple[Relation | str, str]]:
    found: list[tuple[Relation | str, str]] = []
    if test.tarn_frame is not None and test.tarn_frame._filtered:
        frame, condition = test.tarn_frame._filtered
        sql = condition._render(Scope(Selection.over("", frame._columns()).outputs))
        found.append((frame._copied() or pinned(frame._sql()), sql))
    select = parse(test.tarn_sql)
    if isinstance(select, exp.Select) and (where := select.args.get("where")):
        sources, _, later = shape(select)
        table = select.args["from_"].this if len(sources) == 1 and not later else None
        if (
            isinstance(table, exp.Table)
            and not table.args.get("pivots")
            and (rows := relation_at((table.db,)))
        ):
            for column in where.find_all(exp.Column):
                if column.table.lower() == table.alias_or_name.lower():
                    column.set("table", None)
            found.append((rows, where.this.sql(SparkAsWritten)))
    return found


def carry_over(test: Unknown, passes_if: bool, fails: bool) -> None:
    """The notebook goes on only if `test` is `passes_if`. Otherwise it fails, or else just exits."""
    allows_none = isinstance(test, AboutRows) and test.tarn_if_any != passes_if
    try:
        is_plain = allows_none and fails and not catalog.tries and not report.doubt
        checks.append(Check(report.here(), wordings_of(test) if is_plain else []))  # type: ignore[arg-type]
    except FAILURES:
        checks.append(Check(report.here(), []))


def add_expectations(final: dict[SavedTable, Relation]) -> None:
    left = [check for check in checks if not any(check.add_to(table, rows) for table, rows in final.items())]
    for _, own in groupby(sorted({astuple(check.place) for check in left}), itemgetter(0)):
        first, *more = own
        also = f" So it is with {len(more)} more in this notebook." if more else ""
        report.note(NOT_CARRIED_OVER + also, Place(*first))
