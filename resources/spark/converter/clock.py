"""`datetime` and `time` modules whose "now" becomes the time of each run, not that of the conversion."""

import datetime as real
import re
import time
from types import ModuleType
from typing import Any

from .moments import MOMENT, new_moment
from .report import report
from .sql_text import string
from .symbols import Fraction, Symbol, Text, fix_on_use, open_value, special
from .unknown import Unknown, unknown

PATTERNS = {"Y": "yyyy", "y": "yy", "m": "MM", "d": "dd", "H": "HH", "M": "mm", "S": "ss", "f": "SSSSSS"}
PARTS = (
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "microsecond",
    "weekday",
    "isoweekday",
    "time",
    "timestamp",
    "isocalendar",
    "toordinal",
    "timetuple",
    "ctime",
)


MIDNIGHT = {"hour": 0, "minute": 0, "second": 0, "microsecond": 0}
TRUNCATIONS = {
    frozenset(parts.items()): sql
    for parts, sql in [
        ({}, "{}"),
        ({"microsecond": 0}, "date_trunc('SECOND', {})"),
        (MIDNIGHT, "date_trunc('DAY', {})"),
        (MIDNIGHT | {"day": 1}, "date_trunc('MONTH', {})"),
    ]
}


def duration() -> Any:
    return unknown("A table would hold how long the notebook took, which a pipeline does not know.")


class Now:
    """A moment at a known distance from the time of the run."""

    sql: str

    def fix(self) -> None:
        report.note(
            "A value is worked out from today's date in Python, so it stays as it was when converted."
        )

    def __getattribute__(self, name: str) -> Any:
        if name in PARTS:
            self.fix()
        return super().__getattribute__(name)

    def replace(self, *args: Any, **parts: Any) -> Any:
        value = self.plain().replace(*args, **parts)
        is_utc = not isinstance(value, real.datetime) or not value.utcoffset()
        parts.pop("tzinfo", None)
        if is_utc and not args and (truncated := TRUNCATIONS.get(frozenset(parts.items()))):
            sql = truncated.format(self.sql)
            return now(value, sql if isinstance(value, real.datetime) else f"to_date({sql})")
        self.fix()
        return value

    def plain(self) -> Any:
        kind = real.datetime if isinstance(self, real.datetime) else real.date
        return kind.fromisoformat(kind.isoformat(self))  # type: ignore[arg-type]

    def strftime(self, pattern: str) -> str:
        text = self.plain().strftime(pattern)
        if not set(re.findall(r"%(.)", pattern)) <= set(PATTERNS):
            self.fix()
            return str(text)
        spark = re.sub(r"%(.)|[A-Za-z]+", lambda m: PATTERNS[m[1]] if m[1] else f"'{m[0]}'", pattern)
        return Text.of([Symbol(f"date_format({self.sql}, {string(spark)})", text, self.fix)])

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        if not isinstance(self, real.datetime):
            return self.strftime("%Y-%m-%d")
        fraction = "" if timespec == "seconds" else ".%f"
        return self.strftime(f"%Y-%m-%d{sep}%H:%M:%S{fraction}{'+00:00' if self.tzinfo else ''}")

    def __str__(self) -> str:
        self.fix()
        return str(self.plain())

    def __format__(self, pattern: str) -> str:
        return self.strftime(pattern) if pattern else self.isoformat(" ")

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, real.timedelta):
            return NotImplemented
        if isinstance(self, real.datetime):
            return now(self.plain() + other, f"({self.sql} + INTERVAL {int(other.total_seconds())} SECONDS)")
        return now(self.plain() + other, f"date_add({self.sql}, {other.days})")

    def __sub__(self, other: Any) -> Any:
        if isinstance(other, real.timedelta):
            return self + -other
        if not isinstance(other, real.date):
            return NotImplemented
        if isinstance(other, NowTime) and MOMENT.fullmatch(other.sql) and MOMENT.fullmatch(self.sql):
            return duration()
        self.fix()
        return self.plain() - (other.plain() if isinstance(other, Now) else other)

    def __rsub__(self, other: Any) -> Any:
        self.fix()
        return other - self.plain()


class NowDate(Now, real.date):
    pass


class NowTime(Now, real.datetime):
    def astimezone(self, tz: real.tzinfo | None = None) -> Any:
        if isinstance(tz, Unknown):
            return tz
        value = self.plain().astimezone(tz)
        if not value.utcoffset():
            return now(value, self.sql)
        self.fix()
        return value

    def date(self) -> Any:
        return now(self.plain().date(), f"to_date({self.sql})")


ORDERINGS = special("eq ne lt le gt ge hash")
fix_on_use(NowDate, real.date, ORDERINGS)
fix_on_use(NowTime, real.datetime, ORDERINGS)


def now(value: real.date, sql: str) -> Any:
    moment = (NowTime if isinstance(value, real.datetime) else NowDate).fromisoformat(value.isoformat())
    moment.sql = sql
    return moment


class LikeItsBase(type):
    def __instancecheck__(cls, value: object) -> bool:
        return isinstance(value, cls.__mro__[1])


class Date(real.date, metaclass=LikeItsBase):
    @classmethod
    def today(cls) -> Any:
        return now(real.datetime.now(real.UTC).date(), "current_date()")


class DateTime(real.datetime, metaclass=LikeItsBase):
    @classmethod
    def now(cls, tz: real.tzinfo | None = None) -> Any:
        if isinstance(tz, Unknown):
            return tz
        moment = real.datetime.now(tz or real.UTC)
        if moment.utcoffset():
            Now().fix()
            return moment
        return now(moment.replace(tzinfo=tz), new_moment(moment))

    @classmethod
    def utcnow(cls) -> Any:
        return cls.now()

    today = utcnow

    @classmethod
    def fromtimestamp(cls, timestamp: float, tz: real.tzinfo | None = None) -> Any:
        return cls.now(tz) if isinstance(timestamp, Seconds) else super().fromtimestamp(timestamp, tz)


def datetime_module() -> ModuleType:
    # As with the rest of Python's library, a call with an Unknown then gives an Unknown.
    Date.__module__ = DateTime.__module__ = "datetime"
    module = ModuleType("datetime")
    vars(module).update(vars(real), date=Date, datetime=DateTime)
    return module


class Seconds(Fraction):
    """What `time.time()` gives."""

    def __sub__(self, other: Any) -> Any:
        return duration() if isinstance(other, Seconds) else super().__sub__(other)

    def whole(self) -> Any:
        seconds = float.__int__(self)
        return open_value(
            seconds, Symbol(self.symbol.sql.replace("DOUBLE", "INT"), str(seconds), Now().fix, True)
        )


def time_members() -> dict[str, Any]:
    def seconds() -> Seconds:
        value = Seconds(time.time())
        value.symbol = Symbol(
            f"CAST({new_moment(real.datetime.fromtimestamp(value, real.UTC))} AS DOUBLE)",
            float.__repr__(value),
            Now().fix,
        )
        return value

    def strftime(pattern: str, *moment: Any) -> Any:
        return time.strftime(pattern, *moment) if moment else DateTime.now().strftime(pattern)

    def fixing(name: str) -> Any:
        def call(*moment: Any) -> Any:
            if not moment or isinstance(moment[0], Seconds):
                Now().fix()
            return getattr(time, name)(*moment)

        return call

    return {
        **vars(time),
        **{name: fixing(name) for name in ("time_ns", "gmtime", "localtime", "ctime", "asctime")},
        **dict.fromkeys(("perf_counter", "monotonic", "process_time"), duration),
        "time": seconds,
        "strftime": strftime,
        "sleep": lambda _: None,
    }


def zone(name: str) -> Any:
    if name.upper() in ("UTC", "ETC/UTC", "GMT"):
        return real.UTC
    return unknown(f"Python does not know the time zone {name} while converting.", "Use from_utc_timestamp.")
