"""MERGE, as a SELECT of the rows that it leaves in its target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlglot import exp

from translator import Field, SparkAsWritten, parse

from . import writes
from .emptiness import terms
from .file_reads import ddl
from .relations import AMBIGUOUS_MERGE, columns_of
from .sql_text import quote
from .tables import SavedTable


@dataclass(frozen=True)
class Clause:
    # "matched", "not matched" or "not matched by source".
    when: str
    condition: str | None
    # "update", "delete" or "insert".
    action: str
    # By column. None stands for `*`.
    values: Mapping[str, str] | None = None
    # Those of `* EXCEPT`.
    left_out: Sequence[str] = ()


@dataclass(frozen=True)
class Merge:
    table: SavedTable
    target_alias: str
    source: str
    source_alias: str
    on: str
    clauses: Sequence[Clause]
    may_add_columns: bool = False

    def apply(self) -> None:
        self.table.accumulates = True
        if self.may_add_columns and any(
            each.values is None and each.action != "delete" for each in self.clauses
        ):
            left_out = {name.lower() for each in self.clauses for name in each.left_out}
            writes.add_columns(
                self.table, [each for each in columns_of(self.source) if each.name.lower() not in left_out]
            )
        merge = replace(self, clauses=[self.spelled_out(clause) for clause in self.clauses])
        inserted = merge.inserted()
        parts = [None if self.table.is_empty else merge.kept(), inserted]
        if not any(parts):
            return
        sql = writes.regenerated(self.table, " UNION ALL ".join(filter(None, parts)))
        if any(each.when == "not matched by source" for each in self.clauses):
            writes.replace(self.table, sql)
        else:
            writes.grow(self.table, sql, self.source)

    @property
    def target(self) -> str:
        return f"{self.table.now().reference} AS {quote(self.target_alias)}"

    def spelled_out(self, clause: Clause) -> Clause:
        if clause.values is not None:
            return replace(clause, values=writes.assigned(self.table, clause.values))
        given = writes.by_name(columns_of(self.source))
        own = [name for name in writes.by_name(self.table.now().columns) if name in given]
        names = [name for name in own if name not in map(str.lower, clause.left_out)]
        values = {name: f"{quote(self.source_alias)}.{quote(name)}" for name in names}
        return replace(clause, values=writes.assigned(self.table, values))

    def inserted(self) -> str | None:
        clauses = [clause for clause in self.clauses if clause.when == "not matched"]
        if not clauses:
            return None
        settings = self.table.settings

        def item(column: Field) -> str:
            key = column.name.lower()
            absent = settings.defaults.get(key, "NULL")
            if key in settings.identity:
                start, step = settings.identity[key]
                last = f"(SELECT max({quote(key)}) FROM {self.table.now().reference})"
                absent = f"coalesce({last}, {start - step}) + {step} * row_number() OVER (ORDER BY NULL)"
            values = [(each.values or {}).get(key, absent) for each in clauses]
            if len(set(values)) == 1:
                return writes.stored_as(values[0], column)
            cases = zip((each.condition or "TRUE" for each in clauses), values, strict=True)
            return f"{choice(list(cases), 'NULL', column)} AS {quote(column.name)}"

        sql = f"SELECT {', '.join(map(item, self.table.now().columns))}"
        sql += f" FROM ({self.source}) AS {quote(self.source_alias)}"
        if not self.table.is_empty:
            sql += f" LEFT ANTI JOIN {self.target} ON {self.on}"
        if all(each.condition for each in clauses):
            sql += f" WHERE {' OR '.join(f'({each.condition})' for each in clauses)}"
        return sql

    def kept(self) -> str:
        """The rows that were there, as the first clause that applies to each leaves it."""
        clauses = [clause for clause in self.clauses if clause.when != "not matched"]
        if not clauses:
            return f"SELECT * FROM {self.target}"
        matches = f"{quote(self.source_alias)}.source_rows_of_key"

        def applies(clause: Clause) -> str:
            side = f"{matches} IS {'NOT NULL' if clause.when == 'matched' else 'NULL'}"
            return f"{side} AND ({clause.condition})" if clause.condition else side

        def item(column: Field) -> str:
            old = f"{quote(self.target_alias)}.{quote(column.name)}"
            updates = [each for each in clauses if each.action == "update"]
            cases = [(applies(each), (each.values or {}).get(column.name.lower(), old)) for each in updates]
            changed = any(value != old for _, value in cases)
            return f"{choice(cases, old, column) if changed else old} AS {quote(column.name)}"

        fates = [f"WHEN {applies(each)} THEN {each.action != 'delete'}" for each in clauses]
        while fates and fates[-1].endswith("True"):
            fates.pop()
        matched = [each for each in clauses if each.when == "matched"]
        may_clash = any(each.action == "update" or each.condition for each in matched)
        select = f"SELECT {', '.join(map(item, self.table.now().columns))} FROM"
        source = f"FROM ({self.source}) AS {quote(self.source_alias)}"
        keys = self.source_keys()
        if keys is None:
            # Slower, as it numbers the target's rows in order to count the matches of each.
            numbered = f"SELECT *, row_number() OVER (ORDER BY NULL) AS target_row FROM {self.target}"
            of_row = "OVER (PARTITION BY target_row"
            fates[:0] = [f"WHEN count(*) {of_row}) > 1 THEN :{AMBIGUOUS_MERGE}"] * may_clash
            fates[:0] = [f"WHEN row_number() {of_row} ORDER BY NULL) > 1 THEN FALSE"] * (not matched)
            return (
                f"{select} ({numbered}) AS {quote(self.target_alias)}"
                f" LEFT JOIN (SELECT *, 1 AS source_rows_of_key {source}) AS {quote(self.source_alias)}"
                f" ON {self.on} QUALIFY CASE {' '.join(fates)} ELSE TRUE END"
            )
        fates[:0] = [f"WHEN {matches} > 1 THEN :{AMBIGUOUS_MERGE}"] * may_clash
        of_key = f"OVER (PARTITION BY {', '.join(keys)}"
        counted = f"SELECT *, count(*) {of_key}) AS source_rows_of_key {source}"
        if not matched:
            counted += f" QUALIFY row_number() {of_key} ORDER BY NULL) = 1"
        return f"{select} {self.target} LEFT JOIN ({counted}) AS {quote(self.source_alias)} ON {self.on}" + (
            f" WHERE CASE {' '.join(fates)} ELSE TRUE END" if fates else ""
        )

    def source_keys(self) -> list[str] | None:
        """Source rows that agree in these match the same rows, and no others do. None if none are so."""
        source_names = set(writes.by_name(columns_of(self.source)))

        def sides(node: exp.Expr) -> set[bool]:
            return {
                column.table.lower() == self.source_alias.lower()
                if column.table
                else column.name.lower() in source_names
                for column in node.find_all(exp.Column)
            }

        keys: list[exp.Expr] = []
        for term in terms(parse(f"SELECT {self.on}").expressions[0]):
            pair = [term.this, term.expression] if isinstance(term, exp.EQ | exp.NullSafeEQ) else []
            if len(sides(term)) < 2:
                keys += [term] if sides(term) == {True} else []
            elif all(len(sides(side)) == 1 for side in pair) and pair:
                keys += [side for side in pair if sides(side) == {True}]
            else:
                return None
        return [key.sql(SparkAsWritten) for key in keys] or ["NULL"]


def choice(cases: Sequence[tuple[str, str]], otherwise: str, column: Field) -> str:
    whens = " ".join(
        f"WHEN {condition} THEN CAST({value} AS {ddl(column.type)})" for condition, value in cases
    )
    return f"CASE {whens} ELSE {otherwise} END"
