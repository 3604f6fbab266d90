"""What the conversion has to tell: where it is, what it refused, and what to keep in mind."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NoReturn

from translator import Refusal

MARKER = re.compile(r"\ue000(\d*)")


@dataclass(frozen=True)
class Place:
    """Indexes into the request's notebooks, and into that notebook's cells."""

    notebook: int
    cell: int
    # Of the statement in the cell, from 1.
    line: int = 0


@dataclass(frozen=True)
class Reason:
    place: Place
    message: str
    hint: str = ""


class Unconvertible(BaseException):
    """Not an Exception, so that a notebook's `except Exception` does not carry on as if Spark had failed."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.message)
        self.reason = reason


@dataclass
class Report:
    place: Place = Place(0, 0)
    # Each with the tables that it costs. Dictionaries keep the order and drop repeats.
    problems: dict[Reason, list[str]] = field(default_factory=dict)
    notes: dict[Reason, None] = field(default_factory=dict)
    # Set while the code that runs was chosen by a value that only the data could give.
    doubt: Reason | None = None
    marked: list[Reason] = field(default_factory=list)

    def reason(self, message: str, hint: str = "") -> Reason:
        return Reason(self.place, message, hint)

    def reason_for(self, error: BaseException, place: Place | None = None) -> Reason:
        if isinstance(error, Unconvertible):
            return error.reason
        if isinstance(error, Refusal):
            return Reason(place or self.place, str(error))
        return Reason(place or self.place, f"The cell stopped with {type(error).__name__}: {error}")

    def problem(self, reason: Reason) -> list[str]:
        return self.problems.setdefault(reason, [])

    def note(self, message: str, place: Place | None = None) -> None:
        self.notes[Reason(place or self.place, message)] = None

    def marker(self, reason: Reason) -> str:
        """Stands for an unknown value inside text, and leads back to its reason."""
        self.marked.append(reason)
        return f"\ue000{len(self.marked) - 1}\ue001"

    def refuse_marked(self, text: str) -> None:
        if match := MARKER.search(text):
            raise Unconvertible(self.marked[min(int(match[1] or 0), len(self.marked) - 1)])

    def on_line(self, line: int) -> None:
        self.place = replace(self.place, line=line)

    @contextmanager
    def at(self, place: Place) -> Iterator[None]:
        outer, self.place = self.place, place
        try:
            yield
        finally:
            self.place = outer


# A process converts once, so the state of the conversion is kept by its modules.
report = Report()
FAILURES = (Unconvertible, Refusal)


def refuse(message: str, hint: str = "") -> NoReturn:
    raise Unconvertible(report.reason(message, hint))
