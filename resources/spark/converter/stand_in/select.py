"""A SELECT that is being built, and how a DataFrame's column names lead into it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from sqlglot import exp

from translator import Field, parse

from ..relations import FILE_FACTS, Relation, file_fact
from ..report import Unconvertible, refuse, report
from ..sql_text import quote, replace_spans

# These change the number of rows or look at other rows, so nothing may be added to their SELECT.
NOT_ROW_BY_ROW = re.compile(
    r"(?i)\bOVER\b|\b(\w*explode\w*|inline\w*|stack|json_tuple|rand\w*|uuid|monoton\w+)\s*\("
)

FILE_COLUMNS = {"file_name": "_file_name", **dict.fromkeys(("file_path", *FILE_FACTS), "_source_path")}


class MissingColumn(Unconvertible):
    pass


@dataclass(frozen=True)
class Output:
    """A column of a DataFrame."""

    name: str
    sql: str
    # The DataFrames that it has passed through unchanged, oldest first. `df["x"]` is found by them.
    history: tuple[object, ...] = ()
    aliases: frozenset[str] = frozenset()
    is_computed: bool = False
    # Reachable, but not among the columns: a file's name, or the other side's key after a join.
    is_hidden: bool = False
    # For a file's name or path: the files that were read.
    files: Relation | None = None


@dataclass(frozen=True)
class Select:
    source: str
    outputs: tuple[Output, ...]
    # The columns of `source`. Spark lets a filter or a sort use one that was not selected.
    inputs: tuple[Output, ...]
    where: tuple[str, ...] = ()
    is_distinct: bool = False
    tail: str = ""
    is_closed: bool = False
    # The aliases in `source`. With none it is one table or subquery, which can still be given one.
    aliases: tuple[str, ...] = ()

    @staticmethod
    def over(source: str, columns: Iterable[Field], alias: str | None = None) -> "Select":
        aliases = frozenset([alias.lower()] if alias else [])
        outputs = tuple(Output(column.name, quote(column.name), aliases=aliases) for column in columns)
        return Select(source, outputs, outputs)

    @property
    def visible(self) -> tuple[Output, ...]:
        return tuple(output for output in self.outputs if not output.is_hidden)

    @property
    def is_plain(self) -> bool:
        return not (self.is_closed or self.where or any(output.is_computed for output in self.outputs))

    def sql(self, outputs: Sequence[Output] | None = None) -> str:
        items = [
            each.sql if each.sql == quote(each.name) else f"{each.sql} AS {quote(each.name)}"
            for each in (self.visible if outputs is None else outputs)
        ]
        return self.around(", ".join(items))

    def around(self, items: str) -> str:
        where = f" WHERE {' AND '.join(self.where)}" if self.where else ""
        return (
            f"SELECT {'DISTINCT ' * self.is_distinct}{items} FROM {self.source}{where} {self.tail}".rstrip()
        )

    def nested(self) -> "Select":
        """The same rows, read from this as a subquery."""
        names = unique([output.name for output in self.outputs])
        inner = [replace(output, name=name) for output, name in zip(self.outputs, names, strict=True)]
        outer = tuple(
            replace(output, sql=quote(name), is_computed=False)
            for output, name in zip(self.outputs, names, strict=True)
        )
        return Select(f"({self.sql(inner)})", outer, outer)

    def opened(self) -> "Select":
        return self.nested() if self.is_closed else self

    def settled(self) -> "Select":
        """With every column a plain name, as a clause after WHERE needs."""
        is_settled = not self.is_closed and all(output.sql == quote(output.name) for output in self.outputs)
        return self if is_settled else self.nested()

    def selecting(self, outputs: Iterable[Output]) -> "Select":
        outputs = tuple(outputs)
        closes = any(output.is_computed and NOT_ROW_BY_ROW.search(output.sql) for output in outputs)
        return replace(self, outputs=outputs, is_closed=self.is_closed or closes)

    def rewritten(self, change: Callable[[str], str]) -> "Select":
        inner = self.settled() if not self.where else self.nested()
        return replace(inner, source=change(inner.source))

    def closed_with(self, tail: str) -> "Select":
        return replace(self, tail=tail, is_closed=True)


def unique(names: Sequence[str]) -> list[str]:
    taken = {name.lower() for name in names}
    found: dict[str, str] = {}
    for name in names:
        candidate, count = name, 1
        while candidate.lower() in (found if count == 1 else taken):
            count += 1
            candidate = f"{name}_{count}"
        taken.add(candidate.lower())
        found[candidate.lower()] = candidate
    return list(found.values())


class Scope:
    """Finds the columns that expressions name, and remembers which."""

    def __init__(self, outputs: Sequence[Output]) -> None:
        self.outputs = outputs
        self.used: list[Output] = []

    def named(self, name: str) -> list[Output]:
        same = [output for output in self.outputs if output.name.lower() == name.lower()]
        return [output for output in same if not output.is_hidden]

    def find(self, parts: Sequence[str]) -> tuple[Output, Sequence[str]] | None:
        """The column that a dotted name begins with, and the struct fields that follow."""
        if parts[0].lower() == "_metadata" and len(parts) == 2 and not self.named("_metadata"):
            return self.file_column(parts[1]), ()
        if [part.lower() for part in parts] == ["_metadata"] and not self.named("_metadata"):
            return self.file_struct(), ()
        for at in range(min(len(parts) - 1, 3), -1, -1):
            if at == 0:
                matches = self.named(parts[0])
            else:
                alias, name = parts[at - 1].lower(), parts[at].lower()
                matches = [
                    each for each in self.outputs if each.name.lower() == name and alias in each.aliases
                ]
            if len({match.sql for match in matches}) > 1:
                refuse(f"The column name {'.'.join(parts)} is ambiguous, which Spark refuses too.")
            if matches:
                return matches[0], parts[at + 1 :]
        return None

    def file_column(self, field: str) -> Output:
        field = field.lower()
        name = FILE_COLUMNS.get(field)
        found = next((output for output in self.outputs if output.is_hidden and output.name == name), None)
        if found and found.files and field in FILE_FACTS:
            return Output(field, file_fact(found.files, field, found.sql), is_computed=True)
        if name == "_source_path":
            report.note("A file's path is given from the top of the lakehouse, as Files/….")
        return found or refuse(
            f"A file's {field} is not known here.",
            "Tarn has the path, name, size and time of files just read.",
        )

    def file_struct(self) -> Output:
        report.note(
            "_metadata has a file's path, name, size and time, but not the start and length of its block."
        )
        fields = ("file_path", "file_name", *FILE_FACTS)
        pairs = ", ".join(f"'{field}', {self.file_column(field).sql}" for field in fields)
        return Output("_metadata", f"named_struct({pairs})", is_computed=True)

    def use(self, output: Output, fields: Sequence[str] = ()) -> str:
        self.used.append(output)
        return ".".join([output.sql, *map(quote, fields)])

    def missing(self, name: str) -> MissingColumn:
        names = ", ".join(output.name for output in self.outputs if not output.is_hidden)
        return MissingColumn(report.reason(f"There is no column {name}.", f"The columns are {names}."))

    def by_name(self, parts: Sequence[str]) -> tuple[Output, Sequence[str]]:
        found = self.find(parts)
        if not found:
            raise self.missing(".".join(parts))
        return found

    def by_history(self, of: Output) -> Output:
        """In a self-join, both sides have passed through a DataFrame. The nearer one is meant."""
        for step in reversed(of.history):
            matches = [output for output in self.outputs if step in output.history]
            if matches:
                distances = [len(each.history) - each.history.index(step) for each in matches]
                nearest = [
                    each for each, far in zip(matches, distances, strict=True) if far == min(distances)
                ]
                if len({each.sql for each in nearest}) > 1:
                    refuse(f"The column {of.name} could be from either side of a self-join.", "Use alias().")
                return nearest[0]
        raise self.missing(of.name)

    def star(self, parts: Sequence[str]) -> list[Output] | None:
        """The columns of `*` or `alias.*`. None where it is a struct that is to be spread."""
        if len(parts) == 1:
            return [output for output in self.outputs if not output.is_hidden]
        matches = [output for output in self.outputs if parts[-2].lower() in output.aliases]
        return [replace(output, is_hidden=False) for output in matches] or None

    def rewrite(self, text: str) -> str:
        """An expression in Spark SQL, with its column names leading into the SELECT."""
        prefix = "SELECT "
        tree = parse(prefix + text)
        edits = []
        for column in tree.find_all(exp.Column):
            if column.is_star or column.find_ancestor(exp.Select) is not tree:
                continue
            parts = column.parts
            found = self.find([part.name for part in parts])
            if found:
                start, end = parts[0].meta["start"], parts[-1].meta["end"] + 1
                edits.append((start - len(prefix), end - len(prefix), self.use(*found)))
            else:
                self.unresolved(".".join(part.name for part in parts))
        return replace_spans(text, edits)

    def unresolved(self, name: str) -> None:
        """The translator can tell a unit or a function. Any other bare word is a missing column."""
        if not re.fullmatch(
            r"(?i)current_\w+|(micro|milli)?second|minute|hour|day|dayofyear|week|month|quarter|year", name
        ):
            raise self.missing(name)
