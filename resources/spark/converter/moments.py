"""Each `datetime.now()` of a notebook, which is `:tarn_now_NUMBER` in SQL until the pipeline is assembled.

It becomes the time at which each table is computed. One that tells a run's rows apart, as a batch id does,
must be the same in all tables, so it stays the time of the conversion.
"""

import datetime
import re
from dataclasses import dataclass

from sqlglot import exp

from translator import parse

from .report import Place, report

MOMENT = re.compile(r":tarn_now_(\d+)\b")
# Through these, only the day is left of a moment, or it is moved.
COARSE = re.compile(r"(?i)\bINTERVAL\b|\b(to_date|date_trunc)\(|date_format\([^,]*, '[^Hms]*'\)")


@dataclass
class Moment:
    time: datetime.datetime
    place: Place
    is_fixed: bool = False

    @property
    def sql(self) -> str:
        return f"TIMESTAMP '{self.time:%Y-%m-%d %H:%M:%S.%f}'" if self.is_fixed else "current_timestamp()"


moments: list[Moment] = []


def new_moment(time: datetime.datetime) -> str:
    moments.append(Moment(time, report.here()))
    return f":tarn_now_{len(moments) - 1}"


def with_moments(sql: str) -> str:
    return MOMENT.sub(lambda match: moments[int(match[1])].sql, sql)


def fix_those_compared(sql: str) -> None:
    """Those that a column must equal or follow."""
    for node in parse(sql).find_all(exp.Predicate) if MOMENT.search(sql) else ():
        is_equality = isinstance(node, exp.EQ | exp.NEQ | exp.NullSafeEQ | exp.In)
        sides = list(node.iter_expressions())
        earlier = (
            sides[1:]
            if isinstance(node, exp.GT | exp.GTE)
            else sides[:1] * isinstance(node, exp.LT | exp.LTE)
        )
        for side in sides if is_equality else earlier:
            text = side.sql()
            for number in () if COARSE.search(text) or side.find(exp.Select) else MOMENT.findall(text):
                moment = moments[int(number)]
                moment.is_fixed = True
                report.note(
                    "This time tells a run's rows apart, so it stays that of the conversion.", moment.place
                )
