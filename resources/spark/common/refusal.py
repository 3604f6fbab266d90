"""How the exporter and the translator say what they will not do."""

from dataclasses import dataclass

from sqlglot import exp
from sqlglot.dialects.dialect import DialectType

LONGEST_QUOTE = 100


class Refusal(Exception):
    """A construct for which the other engine has no SQL that is known to mean the same."""

    def __init__(self, construct: str, hint: str | None = None) -> None:
        super().__init__(construct)
        self.construct = construct
        self.hint = hint

    def __str__(self) -> str:
        return " ".join(filter(None, (self._sentence(), self.hint)))

    def _sentence(self) -> str:
        return f"Tarn does not translate {self.construct}."


class Invalid(Refusal):
    """A query that Spark would not run either."""

    def _sentence(self) -> str:
        return f"Spark would refuse {self.construct}."


@dataclass(frozen=True)
class Quoter:
    """Names a piece of SQL in the dialect that its author wrote."""

    dialect: DialectType

    def quoted(self, node: exp.Expr) -> str:
        text = node.sql(self.dialect, comments=False, normalize_functions=False)
        return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"

    def allow_only(self, node: exp.Expr, *parts: str) -> None:
        """A part that the caller does not know would otherwise be left out in silence."""
        for part, value in node.args.items():
            if value and part not in parts:
                raise Refusal(f"{part.strip('_').replace('_', ' ').upper()} in {self.quoted(node)}")
