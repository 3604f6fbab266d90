"""What rewritten cells call. On real values each does just what Python would."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from typing import Any

from ..catalog import AnalysisException, catalog
from ..checks import carry_over
from ..clock import Now, Seconds
from ..emptiness import has_rows_only_with
from ..relations import pinned
from ..report import FAILURES, Reason, Unconvertible, report
from ..stand_in.collecting import AboutRows, RowCount, SomeRows
from ..stand_in.dataframe import DataFrame
from ..stand_in.utilities import NotebookExit
from ..symbols import Number, Symbol, Text, open_value, widgets
from ..unknown import Unknown, unknown_among
from .decisions import Choice, Loop, Repetition, Round, doubtful, end_doubt, spoil, touched, unpacked
from .syntax import MUTATORS

__all__ = ["Choice", "Loop", "Repetition", "Round", "unpacked"]

trying = catalog.trying
# What each `return` under an open decision would have given.
early_results: list[Any] = []
# They look at the frame that calls them.
FRAME_BOUND = (super, locals, globals, eval, exec, vars, dir)


def function(inner: Callable[..., Any]) -> Callable[..., Any]:
    """A doubt that arises in a function ends with it. Its result is unknown, unless every way gives it."""

    @wraps(inner)
    def call(*args: Any, **kwargs: Any) -> Any:
        outer, first = report.doubt, len(early_results)
        result = inner(*args, **kwargs)
        others, doubt = early_results[first:], report.doubt
        del early_results[first:]
        unknown = end_doubt(outer)
        if unknown is None or (others and all(is_alike(each, result, doubt) for each in others)):
            return result
        return unknown

    return call


def is_alike(early: Any, last: Any, doubt: Reason | None) -> bool:
    """Also where `early` is given only if there are no rows, and both then have none."""
    if early is last:
        return isinstance(last, DataFrame)
    if not (doubt and doubt.if_rows_in and isinstance(early, DataFrame) and isinstance(last, DataFrame)):
        return False
    try:
        queries = [pinned(each._sql()) for each in (early, last)]
    except FAILURES:
        return False
    return all(has_rows_only_with(sql, tested) for sql in queries for tested in doubt.if_rows_in)


def callee(target: Any) -> Any:
    """What a call calls. Python's own functions are kept from failing or guessing on an Unknown."""
    is_builtin = inspect.isbuiltin(target)
    if is_builtin and report.doubt and target.__name__ in MUTATORS:
        touched.append(target.__self__)
    module = getattr(target, "__module__", None)
    is_own = is_builtin or (type(module) is str and module.partition(".")[0] in sys.stdlib_module_names)
    return (
        partial(contained, target) if is_own and not any(target is each for each in FRAME_BOUND) else target
    )


def contained(target: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    outer, values = report.doubt, (*args, *kwargs.values())
    try:
        result = target(*args, **kwargs)
    except Exception:
        # A function that it was given may have stopped halfway through its writes.
        marked = [
            Unknown(reason) for each in values if type(each) is str and (reason := report.marked_in(each))
        ]
        if (result := unknown_among(*values, marked)) is None or any(map(inspect.isfunction, values)):
            raise
    if (unknown := end_doubt(outer)) is None:
        return result
    if getattr(target, "__name__", None) in MUTATORS:
        spoil(getattr(target, "__self__", None), unknown)
    return unknown


def catchable(kinds: Any) -> Any:
    """The errors of a library that conversion lacks are never raised."""
    if isinstance(kinds, tuple):
        return tuple(each for each in kinds if not isinstance(each, Unknown))
    return () if isinstance(kinds, Unknown) else kinds


def caught() -> None:
    """An `except` would take another way than in Spark if the error is conversion's own."""
    error = sys.exception()
    if isinstance(error, AnalysisException) or getattr(error, "is_as_in_spark", False) or error is None:
        return
    if isinstance(error, NotebookExit):
        raise error
    last = error.__traceback__
    while last and last.tb_next:
        last = last.tb_next
    is_ours = last is not None and last.tb_frame.f_globals.get("__name__", "").startswith(
        ("converter.", "translator")
    )
    is_misuse = isinstance(error, TypeError | AttributeError | OSError)
    if (is_ours and last.tb_frame.f_globals is not globals()) or is_misuse or isinstance(error, FAILURES):  # type: ignore[union-attr]
        report.interruptions.append(report.reason_for(error))
        report.add_doubt(report.interruptions[-1])


def asserted(test: Any) -> Any:
    if (unknown := doubtful(test)) is None:
        return test
    carry_over(unknown, passes_if=True, fails=True)
    return True


@contextmanager
def displaying() -> Iterator[None]:
    """Nothing that goes wrong in a print matters, and nothing that is shown fixes a widget."""
    outer = report.doubt
    were_open = [widget for widget in widgets.values() if not widget.is_fixed]
    try:
        yield
    except (Unconvertible, Exception) as error:
        if isinstance(error, AnalysisException):
            raise
    finally:
        report.doubt = outer
        for widget in were_open:
            widget.is_fixed = False


def either(test: Any, first: Callable[[], Any], second: Callable[[], Any]) -> Any:
    with Choice(test) as choice:
        results = [way() for way, truth in ((first, True), (second, False)) if choice.takes(truth)]
    return choice.unknown if choice.is_open else results[0]


def first_that_is(truth: bool, first: Callable[[], Any], *rest: Callable[[], Any]) -> Any:
    """`or` where `truth` is true, and `and` where it is false."""
    value = first()
    if not rest:
        return value
    ways = (lambda: value), (lambda: first_that_is(truth, *rest))
    return either(value, *(ways if truth else reversed(ways)))


def negated(value: Any) -> Any:
    if isinstance(value, AboutRows):
        return value.tarn_as(AboutRows, not value.tarn_if_any)
    unknown = doubtful(value)
    return not value if unknown is None else unknown


def applied(operation: Callable[..., Any], *values: Any) -> Any:
    unknowns = [each for each in map(doubtful, values) if each is not None]
    return Unknown(unknowns[0].tarn_reason) if unknowns else operation(*values)


def comprehended(build: Callable[[Any], Any], items: Any) -> Any:
    with Loop(items, 0) as loop:
        result = function(build)(loop.items)
    return loop.unknown if loop.is_open else result


def converted(convert: Any, *args: Any, **kwargs: Any) -> Any:
    if getattr(convert, "__module__", None) != "builtins":
        return convert(*args, **kwargs)
    value = args[0] if len(args) == 1 and not kwargs else None
    if (convert is len and isinstance(value, SomeRows)) or (convert is int and isinstance(value, RowCount)):
        return value.tarn_as(RowCount)
    if convert is str and isinstance(value, Text | Number | Now):
        return text(value)
    if convert is int and isinstance(value, Seconds):
        return value.whole()
    if convert in (int, float) and isinstance(value, Text) and len(value.parts) == 1:
        [symbol] = value.parts
        assert isinstance(symbol, Symbol)
        number = convert(symbol.text)
        kind = "DOUBLE" if convert is float else "INT" if abs(number) < 2**31 else "BIGINT"
        return open_value(
            number, Symbol(f"CAST({symbol.sql} AS {kind})", str(number), symbol.fix, convert is int)
        )
    return applied(lambda *values: contained(convert, *values, **kwargs), *args)


def joined(join: Any, items: Any, **kwargs: Any) -> Any:
    if not isinstance(getattr(join, "__self__", None), str):
        return join(items, **kwargs)
    pieces = [items] if doubtful(items) is not None else list(items)
    if (unknown := unknown_among(doubtful(items), pieces)) is not None:
        return format(unknown)
    join(pieces)
    return Text.of([each for piece in pieces for each in (join.__self__, piece)][1:])


def formatted(value: Any, pattern: str) -> str:
    """Unlike an f-string, this keeps a formatted time open."""
    return format(value, pattern)


def text(*pieces: Any) -> str:
    """An f-string."""

    def part(piece: Any) -> Any:
        if isinstance(piece, Number) and piece.symbol.is_whole_number:
            return piece.symbol
        if isinstance(piece, Now):
            return piece.isoformat(" ")
        return piece if isinstance(piece, str) else format(piece)

    return Text.of(map(part, pieces))
