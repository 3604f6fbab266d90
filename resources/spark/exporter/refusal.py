from sqlglot import exp

LONGEST_QUOTE = 100


class Refusal(Exception):
    """A construct that is not known to mean the same on Spark."""

    def __init__(self, construct: str, hint: str | None = None) -> None:
        super().__init__(construct)
        self.construct = construct
        self.hint = hint


def quoted(node: exp.Expr) -> str:
    text = node.sql("duckdb", comments=False, normalize_functions=False)
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"


def allow_only(node: exp.Expr, *parts: str) -> None:
    """A part that the caller does not know would otherwise be left out in silence."""
    for part, value in node.args.items():
        if value and part not in parts:
            raise Refusal(f"{part.strip('_').replace('_', ' ').upper()} in {quoted(node)}")
