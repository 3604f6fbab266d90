import sqlglot
from sqlglot import exp
from sqlglot.errors import ParseError, TokenError

from common.refusal import Refusal

from .dialect import SparkAsWritten


def parse(sql: str) -> exp.Expr:
    """The tree of one statement or expression."""
    try:
        trees = [tree for tree in sqlglot.parse(sql, read=SparkAsWritten) if tree]
    except ParseError as error:
        place = error.errors[0] if error.errors else {}
        near = f"{(place.get('start_context') or '')[-30:]}{place.get('highlight') or ''}"
        raise Refusal(f"the syntax at {' '.join(near.split())}") from error
    except TokenError as error:
        raise Refusal("a quoted text, name or comment that does not end") from error
    trees = [tree for tree in trees if not isinstance(tree, exp.Semicolon)]
    if len(trees) != 1:
        raise Refusal("several statements at once" if trees else "an empty query")
    return trees[0]
