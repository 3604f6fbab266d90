"""Spark SQL as text: names, tokens, and a cursor for the statements that sqlglot does not parse."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .report import refuse

STRING = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
COMMENT = r"--[^\n]*|/\*.*?\*/"
QUOTED_NAME = r"`(?:[^`]|``)*`"
TOKEN = re.compile(
    rf"(?P<comment>{COMMENT})|(?P<string>[rR](?:'[^']*'|\"[^\"]*\")|{STRING})|(?P<name>{QUOTED_NAME})"
    r"|(?P<word>[\w\ue000\ue001]+)|(?P<mark>=>|\|\||\S)",
    re.DOTALL,
)
# Its group is the name of the table.
WRITING_SQL = re.compile(
    r"(?i)\b(?:(?:INSERT|MERGE|COPY)\s+(?:INTO|OVERWRITE)(?:\s+TABLE)?"
    r"|DELETE\s+FROM|(?<!THEN )UPDATE(?!\s+SET)"
    r"|(?:CREATE|TRUNCATE)\s[\w\s]*?\b(?:TABLE|VIEW)(?:\s+IF\s+NOT\s+EXISTS)?)\s+([\w.`]*)"
)
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "b": "\b", "%": "\\%", "_": "\\_"}


def quote(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def quote_all(names: Iterable[str]) -> str:
    return ", ".join(map(quote, names))


def string(text: str) -> str:
    return "'" + str.replace(text, "\\", "\\\\").replace("'", "\\'") + "'"


def name_parts(name: str) -> tuple[str, ...]:
    """`a`.b as ("a", "b")."""
    parts = re.findall(rf"{QUOTED_NAME}|[^.]+", name)
    return tuple(part[1:-1].replace("``", "`") if part[0] == "`" else part for part in parts) or ("",)


def replace_spans(text: str, edits: Iterable[tuple[int, int, str]]) -> str:
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    start: int
    end: int

    @property
    def value(self) -> str:
        """Without quotes and escapes."""
        if self.kind == "name":
            return self.text[1:-1].replace("``", "`")
        if self.kind != "string":
            return self.text
        if self.text[0] in "rR":
            return self.text[2:-1]
        return re.sub(
            r"\\(?:u([0-9a-fA-F]{4})|(.))",
            lambda match: chr(int(match[1], 16)) if match[1] else ESCAPES.get(match[2], match[2]),
            self.text[1:-1],
        )


def tokens_of(text: str) -> list[Token]:
    return [
        Token(match.lastgroup or "", match[0], match.start(), match.end())
        for match in TOKEN.finditer(text)
        if match.lastgroup != "comment"
    ]


def split_statements(text: str) -> list[str]:
    ends = [token.start for token in tokens_of(text) if token.text == ";"]
    pieces = [text[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(text)], strict=True)]
    return [piece for piece in pieces if tokens_of(piece)]


class Cursor:
    """Reads a statement from left to right. Keywords are given in upper case."""

    def __init__(self, text: str, tokens: Sequence[Token] | None = None) -> None:
        self.text = text
        self.tokens = tokens_of(text) if tokens is None else tokens
        self.at = 0

    @property
    def done(self) -> bool:
        return self.at >= len(self.tokens)

    def sees(self, *phrases: str) -> str | None:
        for phrase in phrases:
            words = phrase.split()
            if [token.text.upper() for token in self.tokens[self.at : self.at + len(words)]] == words:
                return phrase
        return None

    def take(self, *phrases: str) -> str | None:
        phrase = self.sees(*phrases)
        self.at += len(phrase.split()) if phrase else 0
        return phrase

    def expect(self, *phrases: str) -> str:
        return self.take(*phrases) or self.unexpected()

    def unexpected(self) -> str:
        where = "its end" if self.done else f'"{" ".join(self.rest().split())[:40]}"'
        refuse(f"This statement cannot be converted from {where} on.")

    def next(self) -> Token:
        if self.done:
            self.unexpected()
        self.at += 1
        return self.tokens[self.at - 1]

    def name(self) -> tuple[str, ...]:
        parts = [self.next().value]
        while self.sees(".") and self.at + 1 < len(self.tokens):
            self.next()
            parts.append(self.next().value)
        return tuple(parts)

    def until(self, *phrases: str) -> "Cursor":
        """What comes before the first of these that is outside any bracket or CASE."""
        start, depth = self.at, 0
        while not self.done and not (depth == 0 and self.sees(*phrases)):
            text = self.next().text.upper()
            depth += text in ("(", "[", "CASE")
            depth -= depth > 0 and text in (")", "]", "END")
        return Cursor(self.text, self.tokens[start : self.at])

    def bracketed(self) -> "Cursor":
        self.expect("(")
        inside = self.until(")")
        self.expect(")")
        return inside

    def items(self) -> list["Cursor"]:
        """The rest, split at commas."""
        found = []
        while not self.done:
            found.append(self.until(","))
            self.take(",")
        return found

    def rest(self) -> str:
        """Ends at a token, so that no comment can swallow what is added after it."""
        text = "" if self.done else self.text[self.tokens[self.at].start : self.tokens[-1].end]
        self.at = len(self.tokens)
        return text

    def names(self) -> list[str]:
        return [item.name()[-1] for item in self.bracketed().items()]

    def options(self) -> dict[str, str]:
        """The rest, as `key = 'value', ...` in any of its spellings."""
        found = {}
        for item in self.items():
            key = ".".join(item.name())
            item.take("=>", "=")
            found[key] = "".join(token.value for token in item.tokens[item.at :])
        return found
