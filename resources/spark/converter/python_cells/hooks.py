"""What rewritten cells call. On real values each does just what Python would."""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

from ..catalog import AnalysisException, catalog
from ..clock import Now, Seconds
from ..report import FAILURES, Reason, Unconvertible, report
from ..stand_in.utilities import NotebookExit
from ..symbols import Number, Symbol, Text, open_value, widgets
from ..unknown import Unknown, unknown_among

trying = catalog.trying
# Lists and dictionaries that an open decision may have changed, by id. Holding each keeps its id its own.
spoiled: dict[int, tuple[object, Unknown]] = {}
# Why some of the running statement was passed over, if it was.
interruptions: list[Reason] = []


def doubtful(value: Any) -> Unknown | None:
    if isinstance(value, Unknown):
        return value
    return spoiled[id(value)][1] if id(value) in spoiled else None


def spoil(value: Any, unknown: Unknown) -> None:
    if type(value) in (list, dict, set):
        spoiled[id(value)] = value, unknown
    if type(value) is list:
        value.append(unknown)
    elif type(value) is dict:
        value.update(dict.fromkeys(value, unknown))
    elif type(value).__module__ == "__main__":
        spoil(vars(value), unknown)


class Decision:
    """It is open if it rests on an Unknown. Then every way is taken, and any table written is left out."""

    is_open = False

    def open(self, unknown: Unknown) -> None:
        self.is_open, self.unknown, self.outer = True, Unknown(unknown.tarn_reason), report.doubt
        self.keep_doubt()

    def keep_doubt(self) -> None:
        report.doubt = report.doubt or self.unknown.tarn_reason

    def spoil(self, get: Callable[[], Any]) -> None:
        with suppress(NameError):
            spoil(get(), self.unknown)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> bool:
        if not self.is_open:
            return False
        report.doubt = self.outer
        if isinstance(error, NotebookExit | SystemExit):
            catalog.spoil_notebook(self.unknown.tarn_reason)
        elif error:
            interruptions.append(self.unknown.tarn_reason)
        return True


def note_check() -> None:
    report.note(
        "A check on the data is not carried over: the pipeline goes on where the notebook would stop."
    )


class Choice(Decision):
    def __init__(self, test: Any, first_stops: bool, second_stops: bool) -> None:
        unknown = doubtful(test)
        if unknown is None:
            self.takes_first = bool(test)
            self.takes_second = not self.takes_first
            return
        self.takes_first, self.takes_second = not first_stops, not second_stops
        if first_stops or second_stops:
            note_check()
        else:
            self.open(unknown)


class Loop(Decision):
    def __init__(self, items: Any, width: int) -> None:
        self.items = items
        if (unknown := doubtful(items)) is not None:
            self.open(unknown)
            self.items = [unpacked(self.unknown, width) if width else self.unknown]


class Repetition(Decision):
    def goes_on(self, test: Any) -> bool:
        if self.is_open:
            return False
        if (unknown := doubtful(test)) is not None:
            self.open(unknown)
        return self.is_open or bool(test)


def function(inner: Callable[..., Any]) -> Callable[..., Any]:
    """A doubt that arises in a function ends with it, and makes its result unknown."""

    @functools.wraps(inner)
    def call(*args: Any, **kwargs: Any) -> Any:
        outer = report.doubt
        result = inner(*args, **kwargs)
        if outer or not report.doubt:
            return result
        reason, report.doubt = report.doubt, None
        return Unknown(reason)

    return call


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
        interruptions.append(report.reason_for(error))
        report.doubt = report.doubt or interruptions[-1]


def asserted(test: Any) -> Any:
    if doubtful(test) is None:
        return test
    note_check()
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


def unpacked(value: Any, width: int) -> Any:
    return [value] * width if isinstance(value, Unknown) else value


def either(test: Any, first: Callable[[], Any], second: Callable[[], Any]) -> Any:
    with Choice(test, False, False) as choice:
        results = [
            way() for way, taken in ((first, choice.takes_first), (second, choice.takes_second)) if taken
        ]
    return choice.unknown if choice.is_open else results[0]


def first_that_is(truth: bool, first: Callable[[], Any], *rest: Callable[[], Any]) -> Any:
    """`or` where `truth` is true, and `and` where it is false."""
    value = first()
    if not rest:
        return value
    ways = (lambda: value), (lambda: first_that_is(truth, *rest))
    return either(value, *(ways if truth else reversed(ways)))


def negated(value: Any) -> Any:
    unknown = doubtful(value)
    return not value if unknown is None else unknown


def applied(operation: Callable[..., Any], *values: Any) -> Any:
    unknowns = [each for each in map(doubtful, values) if each is not None]
    return unknowns[0] if unknowns else operation(*values)


def comprehended(build: Callable[[Any], Any], items: Any) -> Any:
    with Loop(items, 0) as loop:
        result = function(build)(loop.items)
    return loop.unknown if loop.is_open else result


def converted(convert: Any, *args: Any, **kwargs: Any) -> Any:
    if getattr(convert, "__module__", None) != "builtins":
        return convert(*args, **kwargs)
    value = args[0] if len(args) == 1 and not kwargs else None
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
    return applied(lambda *values: function(convert)(*values, **kwargs), *args)


def joined(join: Any, items: Any, **kwargs: Any) -> Any:
    if not isinstance(getattr(join, "__self__", None), str):
        return join(items, **kwargs)
    pieces = [items] if doubtful(items) is not None else list(items)
    if (unknown := unknown_among(doubtful(items), pieces)) is not None:
        return format(unknown)
    join(pieces)
    return Text.of([each for piece in pieces for each in (join.__self__, piece)][1:])


def text(*pieces: Any) -> str:
    """An f-string."""

    def part(piece: Any) -> Any:
        if isinstance(piece, Number) and piece.symbol.is_whole_number:
            return piece.symbol
        if isinstance(piece, Now):
            return piece.isoformat(" ")
        return piece if isinstance(piece, str) else format(piece)

    return Text.of(map(part, pieces))
