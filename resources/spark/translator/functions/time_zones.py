import re
from dataclasses import replace
from functools import partial

from common.refusal import Refusal

from ..spark_types import TIMESTAMP, TIMESTAMP_NTZ
from ..values import Value, integer, macro, sql, stopping_on, text
from .dates import group
from .registry import coerced

NAMES_WITHOUT_REGION = r"[CEMW]ET|[CEHIJMP]ST|A[CE]T|[A-Z]ST\d[A-Z]DT|[A-Z][a-z]{3,}"
NO_REGION = "^([^/U]|U[^T/])[^/]*$|^UTC?[+-]"


def _shifted(to_utc: bool, moment: Value, zone: Value) -> Value:
    name = zone.constant
    if not isinstance(name, str):
        zone = stopping_on(zone, NO_REGION, "Name this time zone by its region, as in Europe/Paris")
    elif name in ("UTC", "GMT", "Z"):
        return moment
    elif offset := re.fullmatch(r"(?:UTC|GMT)?([+-])(\d\d?)(?::?(\d\d))?", name):
        minutes = (int(offset[2]) * 60 + int(offset[3] or 0)) * (-1 if (offset[1] == "-") != to_utc else 1)
        return sql("@0 + to_minutes(@1)", TIMESTAMP, moment, integer(minutes))
    elif "/" not in name and not re.fullmatch(NAMES_WITHOUT_REGION, name):
        raise Refusal(f"the time zone {name}", "Name it by its region, as in Europe/Paris.")
    if to_utc:
        return macro("to_utc_timestamp", TIMESTAMP, moment, zone)
    return sql("timezone(@1, @0::TIMESTAMPTZ)", TIMESTAMP, moment, zone)


group.rule("from_utc_timestamp", "timestamp string")(partial(_shifted, False))
group.rule("to_utc_timestamp", "timestamp string")(partial(_shifted, True))


@group.rule("convert_timezone", "string any any?")
def convert_timezone(*arguments: Value) -> Value:
    source, target, moment = (text("UTC"), *arguments)[-3:]
    start = coerced(moment, "timestamp_ntz", "convert_timezone")
    return replace(_shifted(False, _shifted(True, start, source), target), type=TIMESTAMP_NTZ)
