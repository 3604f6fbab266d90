"""Turns what the notebooks left in the catalog into sources, views and tables."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from translator import Field, Table, translate_expression, translate_query
from translator.quoting import identifier

from .catalog import catalog
from .checks import add_expectations
from .helper_names import HelperNames
from .legacy_dates import lenient
from .naming import LAYER_NAMES, Names, plain, suggested_layer
from .relations import (
    REFERENCE,
    ROW_ORDER,
    FileFacts,
    Relation,
    Select,
    Source,
    Stored,
    TypedFiles,
    WithFileNames,
    below,
    parameters,
    relation_at,
    widgets_in,
    with_fixed_widgets,
)
from .report import FAILURES, Place, report
from .run_times import settle_run_times
from .sql_text import quote, quote_all
from .stand_in.select import Output, Scope
from .symbols import Widget, widgets
from .tables import SavedTable
from .writes import renamed

Json = dict[str, Any]
ONE_RUN = (
    "The rows are those of one run of the notebooks over all of today's files, "
    "without any that only earlier runs in Spark added."
)
TIED_CHANGES = "Of changes that tie in their key and their sequence, any one may count as the last."
NOT_IN_DELTA = re.compile(r"[\s,;{}()=]+")


def storable(columns: Sequence[Field]) -> list[str]:
    taken = {column.name.lower() for column in columns}

    def mended(name: str) -> str:
        candidate = NOT_IN_DELTA.sub("_", name).strip("_") or "column"
        while candidate.lower() in taken:
            candidate += "_"
        taken.add(candidate.lower())
        return candidate

    return [mended(each.name) if NOT_IN_DELTA.search(each.name) else each.name for each in columns]


def passed_on(select: Select) -> Relation | None:
    """Its one input, if it selects all of that and no more."""
    match = re.fullmatch(r"(?is)SELECT\s+(.*?)\s+FROM\s+(tarn_ref_\d+)\.`[^`]*`", select.sql)
    rows = match and relation_at((match[2],))
    is_whole = match and rows and match[1] in ("*", quote_all(each.name for each in rows.columns))
    return rows if is_whole else None


class Pipeline:
    def __init__(self, name: str, taken: Sequence[str], notebook_names: Sequence[str]) -> None:
        self.name, self.taken, self.notebook_names = name, taken, notebook_names
        self.widgets: dict[str, Widget] = {}
        self.names: dict[Relation, str] = {}
        self.saved: dict[Relation, SavedTable] = {}
        # A table that is no more than its files is the source, or holds the casts itself.
        self.same_as: dict[Relation, Relation] = {}
        self.casts: dict[Relation, TypedFiles] = {}
        self.readers: set[Relation] = set()
        # Each is told once, with the tables that it concerns.
        self.notes: dict[str, dict[str, Place]] = {}

    def assemble(self) -> Json:
        tables = [table for table in catalog.tables if table.exists and not table.is_temporary]
        final = {table: rows for table in tables if (rows := self.final_rows(table))}
        self.saved = {rows: table for table, rows in final.items()}
        self.report_missed()
        add_expectations(final)
        self.skip_needless_views()
        self.shorten()
        seen: set[Relation] = set()
        relations = [each for rows in self.saved for each in below(rows, seen)]
        settle_run_times([each for each in relations if isinstance(each, Select)])
        self.readers = {each for relation in relations for each in relation.inputs()}
        self.give_names(tables, final, relations)
        parts = [
            self.part(each)
            for each in relations
            if not isinstance(each, Stored | WithFileNames) and each not in self.same_as
        ]
        for note, places in self.notes.items():
            report.note(f"{', '.join(places)}: {note}", next(iter(places.values())))
        return {"parts": parts, "parameters": self.parameters()}

    def final_rows(self, table: SavedTable) -> Relation | None:
        try:
            rows = table.now()
            self.expectations(table, rows)
            return rows
        except FAILURES as error:
            if table.failure or table.rows is not None:
                namesakes = sum(other.name.lower() == table.name.lower() for other in catalog.tables)
                reason = report.reason_for(error, (table.places or [table.place])[-1])
                report.problem(reason).append(table.name if namesakes == 1 else table.names[0].with_schema)
            return None

    def report_missed(self) -> None:
        for name, reason in catalog.missed.items():
            if not catalog.exists(name):
                report.problem(reason)

    def shorten(self) -> None:
        for rows, table in self.saved.items():
            files = rows.copies if isinstance(rows, Select) else None
            if not isinstance(rows, Select) or files in self.saved or files in self.same_as.values():
                continue
            is_plain = not (table.settings.constraints or table.settings.partition_by)
            if isinstance(files, TypedFiles):
                self.casts[rows] = files
                rows.sql = f"SELECT * FROM {files.source.reference}"
            elif isinstance(files, Source) and is_plain and self.named_layer(table) in ("bronze", None):
                self.same_as[rows] = files

    def skip_needless_views(self) -> None:
        """Their readers read the relation that one passes on, or the table that has the same SELECT."""
        by_sql = {
            rows.sql: rows
            for rows, table in reversed(self.saved.items())
            if isinstance(rows, Select) and all(each.action != "drop" for each in table.settings.constraints)
        }
        instead: dict[int, int] = {}
        seen: set[Relation] = set()
        for each in [each for rows in self.saved for each in below(rows, seen)]:
            if not isinstance(each, Select):
                continue
            same = by_sql.get(each.sql)
            each.sql = REFERENCE.sub(lambda m: f"tarn_ref_{instead.get(int(m[1]), m[1])}", each.sql)
            if each not in self.saved and (target := passed_on(each) or same):
                instead[each.number] = target.number

    def give_names(
        self, tables: list[SavedTable], final: dict[SavedTable, Relation], relations: list[Relation]
    ) -> None:
        # A table that is left out keeps its name free, so that mending it later renames no other.
        names = Names([*self.taken, *(each.name for each in relations if isinstance(each, Stored))])
        chosen = names.of_tables([each.names[0] for each in tables], self.name)
        for table, name in zip(tables, chosen, strict=True):
            if rows := final.get(table):
                self.names[rows] = self.names[self.same_as.get(rows, rows)] = name
                if plain(table.name).lower() in map(str.lower, self.taken):
                    note = f"The folder has a table named {table.name} already, so this one is {name}."
                    report.note(note, table.place)
        helpers = HelperNames(names, self.name, final, [*relations, *self.casts.values()])
        for each in relations:
            if each not in self.names and not isinstance(each, WithFileNames):
                self.names[each] = helpers.claim(each)

    def table_for(self, parts: tuple[str, ...]) -> Table | None:
        relation = relation_at(parts)
        if relation is None:
            return None
        rows = relation.files if isinstance(relation, WithFileNames) else self.same_as.get(relation, relation)
        name = identifier(self.names[rows])
        is_files = isinstance(rows, Source) or (isinstance(rows, TypedFiles) and rows not in self.saved)
        stored = storable(rows.columns) if rows in self.saved else [column.name for column in rows.columns]
        if stored != [column.name for column in rows.columns]:
            pairs = zip(stored, rows.columns, strict=True)
            items = ", ".join(f"{identifier(own)} AS {identifier(column.name)}" for own, column in pairs)
            name = f"(SELECT {items} FROM {name})"
        is_exact = not is_files and not isinstance(rows, Stored)
        return Table(name, relation.columns, exact=is_exact, row_order=ROW_ORDER if is_files else ())

    def part(self, relation: Relation) -> Json:
        rows = next((key for key, files in self.same_as.items() if files is relation), relation)
        table = self.saved.get(rows)
        places = (table.places if table else []) or [relation.place]
        part: Json = {
            "name": self.names[relation],
            "places": [asdict(each) for each in dict.fromkeys(places)],
        }
        if table and table.accumulates:
            self.notes.setdefault(ONE_RUN, {})[self.names[relation]] = places[-1]
        if table and table.settings.description:
            part["description"] = str(table.settings.description)
        if isinstance(relation, Source):
            return part | {"kind": "source", "source": relation.spec}
        part["sql"] = self.translated(relation, table, places[-1])
        if not table:
            return part | {"kind": "view"}
        stored = {
            column.name.lower(): name
            for column, name in zip(rows.columns, storable(rows.columns), strict=True)
        }
        partition = [stored[name.lower()] for name in table.settings.partition_by if name.lower() in stored]
        return part | {
            "kind": "table",
            "layer": self.layer(table, rows),
            "expectations": self.expectations(table, rows),
            "partitionBy": partition if len(partition) < len(stored) else [],
        }

    def translated(self, relation: Relation, table: SavedTable | None, place: Place) -> str:
        names = [column.name for column in relation.columns]
        stored = storable(relation.columns) if table else names
        pairs = list(zip(names, stored, strict=True))
        if changes := ", ".join(f'"{old}" is {new}' for old, new in pairs if old != new):
            report.note(
                f"Delta's column names hold no spaces or brackets, so in {self.names[relation]} {changes}.",
                place,
            )
        if isinstance(relation, FileFacts):
            return relation.select()
        if files := relation if isinstance(relation, TypedFiles) else self.casts.get(relation):
            return files.select(
                self.names[files.source], stored, *(() if table else ("_file_name", "_load_date", *ROW_ORDER))
            )

        assert isinstance(relation, Select)
        items = ", ".join(f"{quote(old)} AS {quote(new)}" for old, new in pairs)
        sql = relation.sql
        with suppress(*FAILURES):
            sql = renamed(lenient(sql), names) if relation.has_legacy_dates else sql
        sql = f"SELECT {items} FROM ({sql})" if changes else sql
        translation = translate_query(self.with_widgets(sql), self.table_for, parameters())
        for note in translation.notes:
            if "ORDER BY NULL) = 1" in sql:
                note = note.replace(
                    "row_number() depends on the order of the",
                    "Which row dropDuplicates keeps depends on the order of the",
                )
            note = re.sub(r"^(lag|lead)\(.*\) depends", "lag() or lead() depends", note)
            note = TIED_CHANGES if table and table.follows_feed and "order" in note else note
            self.notes.setdefault(note, {})[self.names[relation] if table else relation.name] = place
        return translation.sql

    def with_widgets(self, sql: str) -> str:
        self.widgets |= {widget.name: widget for widget in widgets_in(sql)}
        return with_fixed_widgets(sql)

    def expectations(self, table: SavedTable, rows: Relation) -> list[Json]:
        names = Names(())
        stored = [
            Field(name, each.type) for name, each in zip(storable(rows.columns), rows.columns, strict=True)
        ]
        scope = Scope(
            [Output(each.name, quote(own.name)) for each, own in zip(rows.columns, stored, strict=True)]
        )

        def check(sql: str) -> str:
            sql = sql if tuple(stored) == rows.columns else scope.rewrite(sql)
            return translate_expression(self.with_widgets(sql), stored, parameters()).sql

        return [
            {
                "name": names.claim(constraint.name),
                **(constraint.rule or {"check": check(constraint.check)}),
                "action": constraint.action,
            }
            for constraint in table.settings.constraints
        ]

    def named_layer(self, table: SavedTable) -> str | None:
        if table.settings.quality in LAYER_NAMES:
            return table.settings.quality
        name = table.names[0]
        notebook = re.split(r"[/\\]", self.notebook_names[table.place.notebook])[-1]
        # In "bronze_to_silver" it is the last that is written.
        return suggested_layer(name.schema, name.table, name.catalog, name.path) or suggested_layer(
            re.split(r"(?i)[_\s-]to[_\s-]", notebook)[-1]
        )

    def layer(self, table: SavedTable, rows: Relation) -> str:
        reads_tables = any(
            each in self.saved or isinstance(each, Stored) for each in below(rows, set()) if each is not rows
        )
        by_place = "bronze" if not reads_tables else "silver" if rows in self.readers else "gold"
        return self.named_layer(table) or by_place

    def parameters(self) -> list[Json]:
        for widget in widgets.values() if report.problems else ():
            if widget.is_fixed and widget.value == "":
                note = (
                    f"{widget.name} is empty. If a job supplies it, give it with --set {widget.name}=VALUE."
                )
                report.note(note, widget.place)
        for widget in self.widgets.values():
            if widget.is_fixed:
                report.note(
                    f"{widget.name} also decides names, paths or code, so it stays {widget.value!r}.",
                    widget.place,
                )
        return [
            {"name": each.name, "value": each.value}
            | ({"description": str(each.description)} if each.description else {})
            | ({"options": each.options} if each.options and each.value in each.options else {})
            for each in self.widgets.values()
            if not each.is_fixed
        ]
