"""The functions that make an interval of numbers."""

from functools import partial

from ..casts import cast
from ..spark_types import Type, decimal, interval
from ..values import Value, exact, sql
from .dates import group

CALENDAR = interval("year", "second")
"""Of months, days and a time. Added to a date, it gives a date."""


def _interval(type: Type, units: str, *amounts: Value) -> Value:
    terms: list[str] = []
    values: list[Value] = []
    for unit, amount in zip(units.split(), amounts, strict=False):
        if amount.constant == 0:
            continue
        place = f"@{len(values)}"
        is_exact = unit == "seconds"
        terms.append(f"to_microseconds(({place} * 1000000)::BIGINT)" if is_exact else f"to_{unit}({place})")
        values.append(exact(cast(amount, decimal(24, 6)) if is_exact else amount))
    return sql(" + ".join(terms) or "to_days(0)", type, *values)


group.rule("make_dt_interval", "int? int? int? number?", defaults=["0", "0", "0", "0.000000"])(
    partial(_interval, interval("day", "second"), "days hours minutes seconds")
)
group.rule("make_ym_interval", "int? int?", defaults=["0", "0"])(
    partial(_interval, interval("year", "month"), "years months")
)
group.rule("make_interval", "int? " * 6 + "number?", defaults=[*"000000", "0.000000"])(
    partial(_interval, CALENDAR, "years months weeks days hours minutes seconds")
)
