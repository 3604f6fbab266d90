"""Python values as Spark SQL."""

import datetime
import math
from decimal import Decimal
from typing import Any

from .clock import Now
from .report import Unconvertible, refuse, report
from .sql_text import string
from .symbols import Number, Text
from .unknown import Unknown


def literal(value: Any) -> str:
    if isinstance(value, Unknown):
        raise Unconvertible(value.tarn_reason)
    if isinstance(value, Text | Now):
        return value.sql
    if isinstance(value, Number):
        return value.symbol.sql
    if value is None or isinstance(value, bool):
        return {None: "NULL", True: "TRUE", False: "FALSE"}[value]
    if isinstance(value, str):
        report.refuse_marked(value)
        return string(value)
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    if isinstance(value, float):
        text = repr(value) if math.isfinite(value) else string(repr(value).replace("inf", "Infinity"))
        return f"CAST({text.replace('nan', 'NaN')} AS DOUBLE)"
    if isinstance(value, Decimal):
        return (
            f"({value:f})" if "." in f"{value:f}" else f"CAST({value:f} AS DECIMAL({len(f'{value:f}')}, 0))"
        )
    if isinstance(value, datetime.datetime):
        utc = value.astimezone(datetime.UTC).replace(tzinfo=None) if value.tzinfo else value
        return f"TIMESTAMP '{utc.isoformat(' ')}'"
    if isinstance(value, datetime.date):
        return f"DATE '{value.isoformat()}'"
    if isinstance(value, datetime.timedelta):
        return f"INTERVAL {int(value.total_seconds())} SECONDS"
    if isinstance(value, list | tuple):
        return f"array({', '.join(map(literal, value))})"
    return refuse(f"A Python {type(value).__name__} cannot be written into a query.")
