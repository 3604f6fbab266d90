"""A value that conversion cannot know, such as a row count or the result of a UDF.

It passes through the notebook like any other value, and is a problem only if it reaches a table. That is
why a cell that only displays it needs no rule of its own.
"""

import functools
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

from .report import FAILURES, Reason, report

Function = TypeVar("Function", bound=Callable[..., Any])

# The members by which an unknown DataFrame still says what it would have written. `stand_in` fills this in.
writing_members: dict[str, Callable[["Unknown"], Any]] = {}
# Work that leaves no table behind, but that the user would miss.
SIDE_EFFECTS = frozenset(
    [
        "fit",
        "to_csv",
        "to_excel",
        "to_sql",
        "to_parquet",
        "to_table",
        "to_delta",
        "log_model",
        "save",
        "post",
        "foreach",
        "foreachPartition",
    ]
)
# Called on what may be Spark's, these change tables that only the statement's text can tell.
WRITES = frozenset(["sql", "saveAsTable", "insertInto", "toTable", "execute"])


class Unknown:
    def __init__(self, reason: Reason, method: str = "", is_foreign: bool = False) -> None:
        self.tarn_reason = reason
        self.tarn_method = method
        # A library that conversion lacks could do anything with a DataFrame, even save it.
        self.tarn_is_foreign = is_foreign

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name in writing_members:
            return writing_members[name](self)
        return Unknown(self.tarn_reason, name, self.tarn_is_foreign)

    def __call__(self, *args: Any, **kwargs: Any) -> "Unknown":
        takes_spark = any(hasattr(type(value), "tarn_can_write") for value in (*args, *kwargs.values()))
        if self.tarn_method in SIDE_EFFECTS or (self.tarn_is_foreign and takes_spark):
            report.problem(self.tarn_reason)
        elif self.tarn_method in WRITES and not self.tarn_is_foreign:
            report.interruptions.append(self.tarn_reason)
        return Unknown(self.tarn_reason, is_foreign=self.tarn_is_foreign)

    def __format__(self, _: str = "") -> str:
        return report.marker(self.tarn_reason)

    def __repr__(self) -> str:
        return format(self)

    def __add__(self, other: Any) -> Any:
        return format(self) + other if isinstance(other, str) else self

    def __radd__(self, other: Any) -> Any:
        return other + format(self) if isinstance(other, str) else self

    def __setitem__(self, key: Any, value: Any) -> None:
        pass

    def __enter__(self) -> "Unknown":
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def __mro_entries__(self, _: object) -> tuple[type, ...]:
        return ()

    def __iter__(self) -> Iterator["Unknown"]:
        self.tarn_guess()
        return iter([self])

    def __bool__(self) -> bool:
        return bool(self.tarn_guess())

    def __float__(self) -> float:
        return float(self.tarn_guess())

    def tarn_guess(self, *_: object) -> int:
        """Python insists on a real value here, so all that follows is in doubt."""
        report.add_doubt(self.tarn_reason)
        return 1


OPERATORS = "sub mul truediv floordiv mod pow and or xor"
for _name in [*OPERATORS.split(), *(f"r{name}" for name in OPERATORS.split())]:
    setattr(Unknown, f"__{_name}__", lambda self, *_: Unknown(self.tarn_reason))
for _name in ("eq", "ne", "lt", "le", "gt", "ge", "neg", "abs", "invert", "round", "getitem"):
    setattr(Unknown, f"__{_name}__", lambda self, *_: Unknown(self.tarn_reason))
for _name in ("hash", "len", "index", "int", "contains"):
    setattr(Unknown, f"__{_name}__", Unknown.tarn_guess)


def unknown(message: str, hint: str = "") -> Any:
    return Unknown(report.reason(message, hint))


def named_unknown(message: str, name: str) -> Any:
    """Not known as a value, though `name` serves for it in a name or a path."""
    reason = report.reason(message)
    report.in_names[reason] = name
    return Unknown(reason)


def collected(method: str) -> Any:
    return unknown(
        f"{method} collects a value from the data, and a later query or decision depends on it.",
        "Keep it in the query with a join or a subquery, or write it out in the notebook.",
    )


def unknown_among(*values: Any) -> Unknown | None:
    for value in values:
        if isinstance(value, Unknown):
            return value
        inner = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
        )
        if inner and (found := unknown_among(*inner)) is not None:
            return found
    return None


def or_unknown(function: Function) -> Function:
    """Gives an Unknown where an argument is one, or where the function refuses."""

    @functools.wraps(function)
    def guarded(*args: Any, **kwargs: Any) -> Any:
        if (found := unknown_among(*args, *kwargs.values())) is not None:
            return Unknown(found.tarn_reason)
        try:
            return function(*args, **kwargs)
        except FAILURES as error:
            return Unknown(report.reason_for(error))

    return cast(Function, guarded)


def guard_methods(kind: type) -> None:
    for name, method in list(vars(kind).items()):
        if not name.startswith("_") and callable(method):
            setattr(kind, name, or_unknown(method))


class StandIn:
    """Refuses by name whatever of Spark's class it lacks."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return Unknown(report.reason(f"{type(self).__name__}.{name} cannot be converted."), name)
