"""MERGE, as a SELECT of the rows that it leaves in its target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlglot import exp

from translator import Field, SparkAsWritten, parse

from . import writes
from .file_reads import ddl
from .relations import AMBIGUOUS_MERGE, columns_of
from .report import refuse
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
            writes.append(self.table, f"SELECT * FROM ({self.source}) WHERE FALSE", may_add_columns=True)
        merge = replace(self, clauses=[self.spelled_out(clause) for clause in self.clauses])
        inserted = merge.inserted()
        if not self.table.is_empty:
            writes.replace(self.table, " UNION ALL ".join(filter(None, [merge.kept(), inserted])))
        elif inserted:
            writes.replace(self.table, inserted)

    @property
    def target(self) -> str:
        return f"{self.table.now().reference} AS {quote(self.target_alias)}"

    def spelled_out(self, clause: Clause) -> Clause:
        if clause.values is not None:
            return replace(clause, values=writes.assigned(self.table, clause.values))
        given = writes.by_name(columns_of(self.source))
        names = [name for name in writes.by_name(self.table.now().columns) if name in given]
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
        if any(each.action == "update" or each.condition for each in matched):
            fates.insert(0, f"WHEN {matches} > 1 THEN :{AMBIGUOUS_MERGE}")
        counted = (
            f"SELECT *, count(*) OVER (PARTITION BY {', '.join(self.source_keys())}) AS source_rows_of_key"
            f" FROM ({self.source}) AS {quote(self.source_alias)}"
        )
        if not matched:
            counted += (
                f" QUALIFY row_number() OVER (PARTITION BY {', '.join(self.source_keys())} ORDER BY NULL) = 1"
            )
        return (
            f"SELECT {', '.join(map(item, self.table.now().columns))} FROM {self.target}"
            f" LEFT JOIN ({counted}) AS {quote(self.source_alias)} ON {self.on}"
            + (f" WHERE CASE {' '.join(fates)} ELSE TRUE END" if fates else "")
        )

    def source_keys(self) -> list[str]:
        """Source rows that agree in these match the same rows. Others must never match one row together."""
        source_names = set(writes.by_name(columns_of(self.source)))

        def sides(node: exp.Expr) -> set[bool]:
            return {
                column.table.lower() == self.source_alias.lower()
                if column.table
                else column.name.lower() in source_names
                for column in node.find_all(exp.Column)
            }

        def terms(node: exp.Expr) -> list[exp.Expr]:
            node = node.unnest()
            return [*terms(node.this), *terms(node.expression)] if isinstance(node, exp.And) else [node]

        keys: list[exp.Expr] = []
        for term in terms(parse(f"SELECT {self.on}").expressions[0]):
            pair = [term.this, term.expression] if isinstance(term, exp.EQ | exp.NullSafeEQ) else []
            if len(sides(term)) < 2:
                keys += [term] if sides(term) == {True} else []
            elif all(len(sides(side)) == 1 for side in pair) and pair:
                keys += [side for side in pair if sides(side) == {True}]
            else:
                refuse("A MERGE can be converted only if it matches rows by keys that are equal.")
        return [key.sql(SparkAsWritten) for key in keys] or ["NULL"]


def choice(cases: Sequence[tuple[str, str]], otherwise: str, column: Field) -> str:
    whens = " ".join(
        f"WHEN {condition} THEN CAST({value} AS {ddl(column.type)})" for condition, value in cases
    )
    return f"CASE {whens} ELSE {otherwise} END"
