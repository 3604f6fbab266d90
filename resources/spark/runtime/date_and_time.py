"""Joins a date and a time of day, by the rules of Tarn's own reader."""

import re

from .fields import Field, loose_name
from .sql_text import quote_value

WRITTEN_CLOCK = r"(?i)^(?!\d+\.\d+\.\d{4})\d\d?(?:[:.]\d\d(?:[^/\d][^/]*)?| ?[ap]\.?m\.?)$"
DIGIT_CLOCK = r"^\d{1,6}$"
MIDNIGHT = r"[T ]00:00(?::00(?:\.0+)?)?$"
OWN_TIME = r":|\d{9}"


def joined_date_and_time(date: Field, time: Field, whole: str) -> str:
    """SQL for the two as one text. `whole` serves where there is nothing to join."""
    day, clock = (f"trim(string({field.sql}))" for field in (date, time))
    if not re.search("time|^dt", loose_name(date.name)):
        day = f"regexp_replace({day}, {quote_value(MIDNIGHT)}, '')"
    is_digits = f"{clock} RLIKE {quote_value(DIGIT_CLOCK)}"
    is_clock = f"({is_digits} OR {clock} RLIKE {quote_value(WRITTEN_CLOCK)})"
    digits = f"rpad(lpad({clock}, int((length({clock}) + 1) DIV 2 * 2), '0'), 6, '0')"
    pieces = ", ".join(f"substr({digits}, {start}, 2)" for start in (1, 3, 5))
    return (
        f"CASE WHEN coalesce({day}, '') = '' OR coalesce({clock}, '') = '' THEN string({whole}) "
        f"WHEN {day} RLIKE {quote_value(OWN_TIME)} THEN if({is_clock}, {day}, string({whole})) "
        f"WHEN {is_digits} THEN {day} || ' ' || concat_ws(':', {pieces}) "
        f"WHEN {is_clock} THEN {day} || ' ' || {clock} ELSE {clock} END"
    )
