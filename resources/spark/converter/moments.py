"""Each `datetime.now()` of a notebook, which is `:tarn_now_NUMBER` in SQL until the pipeline is assembled.

It becomes the time at which each table is computed. One that tells a run's rows apart, as a batch id does,
must be the same in all tables, so it stays the time of the conversion.
"""

import datetime
import re
from dataclasses import dataclass

from .report import Place, report

MOMENT = re.compile(r":tarn_now_(\d+)\b")


@dataclass
class Moment:
    time: datetime.datetime
    place: Place
    is_fixed: bool = False

    def fix(self) -> None:
        self.is_fixed = True
        report.note("This time tells a run's rows apart, so it stays that of the conversion.", self.place)

    @property
    def sql(self) -> str:
        return f"TIMESTAMP '{self.time:%Y-%m-%d %H:%M:%S.%f}'" if self.is_fixed else "current_timestamp()"


moments: list[Moment] = []


def new_moment(time: datetime.datetime) -> str:
    moments.append(Moment(time, report.here()))
    return f":tarn_now_{len(moments) - 1}"


def with_moments(sql: str) -> str:
    return MOMENT.sub(lambda match: moments[int(match[1])].sql, sql)
