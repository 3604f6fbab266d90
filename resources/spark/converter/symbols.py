"""Widgets and the clock: values that Python sees as plain ones, but that stay open in the SQL.

A value stays open while it is only passed on, joined to text or written into a query. Any other use, such as
in a table's name or an `if`, fixes it at what it is now.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .report import Place, report
from .sql_text import replace_spans, string, tokens_of

SLOT = re.compile(r"\ue002(\d+)\ue003")
# What follows these must be written out.
NEEDS_LITERAL = re.compile(
    r"(?i)(\b(INTERVAL|LOCATION|COMMENT|FROM|LIMIT|PATH|BY)|=>|\b(read_files|cloud_files|IDENTIFIER)\s*\()\s*$"
)


@dataclass
class Widget:
    name: str
    value: str | int | float
    place: Place
    description: str | None = None
    options: list[str] | None = None
    is_fixed: bool = False

    def fix(self) -> None:
        self.is_fixed = True

    def current(self) -> Any:
        symbol = Symbol(f":{self.name}", str(self.value), self.fix, isinstance(self.value, int))
        return open_value(self.value, symbol)


widgets: dict[str, Widget] = {}


def declare_widget(name: str, value: Any, description: str | None = None, options: Any = None) -> Widget:
    """Notebooks share a widget that has the same name and value."""
    value = fixed(value)
    key = stem = re.sub(r"\W|^(?=\d)", "_", name, flags=re.ASCII)
    count = 1
    while key in widgets and repr(widgets[key].value) != repr(value):
        count += 1
        key = f"{stem}_{count}"
    return widgets.setdefault(key, Widget(key, value, report.place, description, options))


@dataclass(frozen=True)
class Symbol:
    sql: str
    text: str
    fix: Callable[[], None]
    is_whole_number: bool = False


class Text(str):
    parts: tuple[str | Symbol, ...]

    @staticmethod
    def of(pieces: Iterable[Any]) -> str:
        parts = [part for piece in pieces for part in (piece.parts if isinstance(piece, Text) else [piece])]
        value = "".join(part.text if isinstance(part, Symbol) else part for part in parts)
        if not any(isinstance(part, Symbol) for part in parts):
            return value
        text = Text(value)
        text.parts = tuple(part for part in parts if part != "")
        return text

    @property
    def sql(self) -> str:
        pieces = [
            string(part)
            if isinstance(part, str)
            else f"CAST({part.sql} AS STRING)"
            if part.is_whole_number
            else part.sql
            for part in self.parts
        ]
        return pieces[0] if len(pieces) == 1 else f"concat({', '.join(pieces)})"

    def fix(self) -> None:
        for part in self.parts:
            if isinstance(part, Symbol):
                part.fix()

    def __add__(self, other: Any) -> Any:
        return Text.of([self, other]) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return Text.of([other, self]) if isinstance(other, str) else NotImplemented


class Number:
    symbol: Symbol

    def fix(self) -> None:
        self.symbol.fix()


class Whole(Number, int):
    pass


class Fraction(Number, float):
    pass


def open_value(value: str | int | float, symbol: Symbol) -> Any:
    if isinstance(value, str):
        return Text.of([symbol])
    number = Whole(value) if isinstance(value, int) else Fraction(value)
    number.symbol = symbol
    return number


def fix_on_use(kind: type, base: type, names: Iterable[str]) -> None:
    def fixing(method: Callable[..., Any]) -> Callable[..., Any]:
        def use(self: Any, *args: Any, **kwargs: Any) -> Any:
            result = method(self, *args, **kwargs)
            if result is not NotImplemented:
                for value in (self, *args):
                    if isinstance(value, Text | Number | kind):
                        value.fix()  # type: ignore[attr-defined]
            return result

        return use

    for name in names:
        if hasattr(base, name):
            setattr(kind, name, fixing(getattr(base, name)))


def special(names: str) -> list[str]:
    return [f"__{name}__" for name in names.split()]


COMPARISONS = special("eq ne lt le gt ge hash format str")
ARITHMETIC = special(
    "add radd sub rsub mul rmul truediv rtruediv floordiv rfloordiv mod rmod pow neg abs bool int float round"
)
fix_on_use(Text, str, [*COMPARISONS, *special("len iter contains getitem mod mul")])
fix_on_use(Text, str, [name for name in dir(str) if name[0] != "_" and name != "maketrans"])
fix_on_use(Whole, int, [*COMPARISONS, *ARITHMETIC, "__repr__"])
fix_on_use(Fraction, float, [*COMPARISONS, *ARITHMETIC, "__repr__"])


def fixed(value: Any) -> Any:
    """The plain value, for a use that SQL cannot keep open."""
    if isinstance(value, Text | Number):
        value.fix()
        return "".join([value, ""]) if isinstance(value, str) else value + 0  # type: ignore[operator]
    return value


def plain_text(value: Any) -> str:
    """A name, path or option, which must be known now."""
    text = report.as_name(str(fixed(value)))
    report.refuse_marked(text)
    return text


def open_sql(text: str) -> str:
    """A statement that was built from open values, with each as an expression where SQL allows one."""
    if not isinstance(text, Text):
        return text
    symbols = [part for part in text.parts if isinstance(part, Symbol)]
    numbers = iter(range(len(symbols)))
    slotted = "".join(
        part if isinstance(part, str) else f"\ue002{next(numbers)}\ue003" for part in text.parts
    )

    edits = []
    for token in tokens_of(slotted):
        before = slotted[max(0, token.start - 40) : token.start]
        if token.kind != "string" or not SLOT.search(token.text) or NEEDS_LITERAL.search(before):
            continue
        pieces = SLOT.split(token.value)
        joined = Text.of(symbols[int(piece)] if index % 2 else piece for index, piece in enumerate(pieces))
        assert isinstance(joined, Text)
        typed = re.search(r"(?i)\b(DATE|TIMESTAMP)\s*$", before)
        sql = f"CAST({joined.sql} AS {typed[1]})" if typed else joined.sql
        edits.append((token.start - (len(typed[0]) if typed else 0), token.end, sql))
    slotted = replace_spans(slotted, edits)
    quoted = [
        range(token.start, token.end) for token in tokens_of(slotted) if token.kind in ("string", "name")
    ]

    def unquoted(match: re.Match[str]) -> str:
        symbol = symbols[int(match[1])]
        before, after = slotted[: match.start()], slotted[match.end() :]
        stands_alone = re.search(r"[\s(,=<>+*/-]$", before) and re.match(r"[\s),;=<>+*/-]|$", after)
        is_value = not NEEDS_LITERAL.search(before) and not any(match.start() in span for span in quoted)
        if stands_alone and is_value and re.fullmatch(r"-?\d{1,9}", symbol.text):
            return symbol.sql if symbol.is_whole_number else f"CAST({symbol.sql} AS INT)"
        symbol.fix()
        return symbol.text

    return SLOT.sub(unquoted, slotted)


def replace_markers(sql: str, replacement: Callable[[str], str | None]) -> str:
    """Replaces each `:name` for which `replacement` gives text."""
    tokens = tokens_of(sql)
    edits = []
    for colon, name in pairwise(tokens):
        is_marker = colon.text == ":" and colon.end == name.start and name.kind in ("word", "name")
        if is_marker and not re.match(r"[\w`:\])']", sql[colon.start - 1 : colon.start]):
            text = replacement(name.value)
            if text is not None:
                edits.append((colon.start, name.end, text))
    return replace_spans(sql, edits)
