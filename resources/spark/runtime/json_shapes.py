"""Stops at the JSON shapes that only Tarn's own reader can make out. Each test is wider than Tarn's rule."""

import json
import re
from collections.abc import Iterable, Sequence

from .fields import Field, accepted_names, loose_name
from .specs import JobError, SourceSpec
from .sql_text import quote_value

TABLE_DEPTH = 5


def refuse_json_tables(path: str, text: str, whole: bool, records_key: str | None, spec: SourceSpec) -> None:
    """For a file that holds one value. `records_key` is where the job would take its records from."""
    if spec.get("orient", "records") != "records" or may_hold_table(text, whole, records_key, spec):
        raise JobError(
            f"{path}: The file may hold a table in another form than an array of objects, which the job does "
            "not read. Save it as JSON lines. If it is records as it stands, set orient to records."
        )


def may_hold_table(text: str, whole: bool, records_key: str | None, spec: SourceSpec) -> bool:
    unnest = spec.get("unnest")
    if text.startswith("["):
        return not re.match(r"\[\s*(\]|\{(?![^{}\[\]]*\}\s*,\s*\[))", text) or "." in (unnest or "")
    if unnest is not None:
        found = re.search(rf"{re.escape(json.dumps(unnest, ensure_ascii=False))}\s*:\s*(\[\s*\[|\{{)", text)
        return bool(found) or ("." in unnest and f'"{unnest}"' not in text)
    if "orient" in spec:
        return False
    if not whole:
        return records_key is None or text.find(f'"{records_key}"') > len(text) / 2
    try:
        document = json.loads(text)
    except ValueError:
        return False
    return isinstance(document, dict) and is_table({k: v for k, v in document.items() if k != records_key}, 0)


def is_table(node: object, depth: int) -> bool:
    if isinstance(node, list):
        first = node[0] if node else None
        has_records = isinstance(first, dict) and len(node) > 1 and depth > 1
        return isinstance(first, list) or has_records or (len(node) == 1 and is_table(first, depth))
    if not isinstance(node, dict) or not node or depth == TABLE_DEPTH:
        return False
    values = list(node.values())
    arrays = sum(
        isinstance(value, list) and not any(isinstance(v, dict) for v in value[:1]) for value in values
    )
    scalars = sum(not isinstance(value, dict | list) for value in values)
    is_grid = len(values) > 1 and all(isinstance(v, dict) and v.keys() == values[0].keys() for v in values)
    is_keyed = all(re.match(r"-?\d+($|[-/.])", key) for key in node)
    return (
        (arrays > 0 and arrays >= scalars)
        or is_grid
        or is_keyed
        or any(is_table(v, depth + 1) for v in values)
    )


def long_number_doubts(spec: SourceSpec) -> list[str]:
    """Spark parses a fraction into a double. Up to 17 digits may have been printed from one."""
    types = [column["type"] for column in spec.get("columns", {}).values()]
    has_decimal = any(kind.startswith("decimal") for kind in types)
    if not (has_decimal or "string" in types or spec.get("extra_columns")):
        return []
    digits = 16 if has_decimal else 18
    pattern = rf"[:,\[]\s*-?(?=\d+\.)[0.]*+(?:\d\.?){{{digits},}}+\s*[,\]}}]"
    message = "A number has more digits than Spark keeps. Write it in quotes."
    return [f"if(text RLIKE {quote_value(pattern)}, {quote_value(message)}, NULL)"]


def refuse_twin_keys(path: str, shapes: Sequence[Sequence[Field]], spec: SourceSpec) -> None:
    """Tarn keeps b and B apart, unless one declared column takes either and no record has both."""
    names = [field.name for fields in shapes for field in fields]
    declared = [
        alias for name, column in spec.get("columns", {}).items() for alias in accepted_names(name, column)
    ]
    taken = set(map(loose_name, declared))
    undeclared = [name for name in names if spec.get("extra_columns") and loose_name(name) not in taken]
    in_one_record = [name for fields in shapes for name in twins_among(field.name for field in fields)]
    both_declared = [name for name in twins_among(declared) if name in names]
    if twins := [*in_one_record, *twins_among(undeclared), *(both_declared if has_rivals(spec) else [])]:
        raise JobError(
            f"{path}: The key {twins[0]} differs from another only in case, which the job does not read."
        )


def has_rivals(spec: SourceSpec) -> bool:
    """Whether two columns take names that differ only in case."""
    own = [
        set(map(loose_name, accepted_names(name, column))) for name, column in spec.get("columns", {}).items()
    ]
    return sum(map(len, own)) > len(set().union(*own))


def twins_among(names: Iterable[str]) -> list[str]:
    spellings: dict[str, set[str]] = {}
    for name in names:
        spellings.setdefault(loose_name(name), set()).add(name)
    return sorted(name for group in spellings.values() if len(group) > 1 for name in group)
