"""Values as Python source. Users' text reaches a job only through here."""

from dataclasses import dataclass
from textwrap import indent, wrap

WIDTH = 100


@dataclass(frozen=True)
class Code:
    source: str


def literal(value: object) -> str:
    if isinstance(value, Code):
        return value.source
    if isinstance(value, dict):
        return _listed("{", [f"{key!r}: {literal(each)}" for key, each in value.items()], "}")
    if isinstance(value, list):
        return _listed("[", [literal(each) for each in value], "]")
    return repr(value)


def sql_block(sql: str) -> Code:
    is_plain = '"""' not in sql and all(line.isprintable() for line in sql.split("\n"))
    return Code(f'r"""\n{sql}\n"""' if is_plain else repr(sql))


def python_call(function: str, *arguments: object, **options: object) -> Code:
    """Empty options are left out."""
    named = [f"{name}={literal(value)}" for name, value in options.items() if value]
    return Code(_listed(f"{function}(", [*map(literal, arguments), *named], ")"))


def comment(text: str) -> str:
    printable = "".join(each if each.isprintable() else " " for each in text)
    return "".join(f"# {line}\n" for line in wrap(printable, WIDTH))


def _listed(opening: str, items: list[str], closing: str) -> str:
    line = f"{opening}{', '.join(items)}{closing}"
    if len(line) <= WIDTH and "\n" not in line:
        return line
    return f"{opening}\n" + "".join(f"{indent(item, '    ')},\n" for item in items) + closing
