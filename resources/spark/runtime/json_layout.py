"""Tells from the start of a JSON file where its records are."""

import json
import re
from dataclasses import dataclass

from .fields import accepted_names
from .specs import SourceSpec

JSON_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'


@dataclass(frozen=True)
class JsonLayout:
    one_per_line: bool
    records_key: str | None


def detect_json(name: str, head: str, whole: bool, spec: SourceSpec) -> JsonLayout:
    text, key = head.lstrip(), spec.get("unnest")
    if name.endswith((".jsonl", ".ndjson")):
        return JsonLayout(not re.match(r'\[\s*\{|\{\s*\n\s*"', text), key)
    if key is None and text.startswith("{") and (wrapped := wrapped_records(text, spec)):
        return JsonLayout(False, wrapped)
    # Two lines are tried, so that one damaged first line does not make the file a broken document.
    first, second, *_ = [*(line.rstrip() for line in text.split("\n") if line.strip()), ""]
    has_lines = is_one_object(first) or (not re.search(r"^\[|[{\[:]$", first) and is_one_object(second))
    return JsonLayout(has_lines and (whole or "\n" in text), key)


def is_one_object(line: str) -> bool:
    return line[:1] + line[-1:] == "{}" and not re.search(r"\}\s*\{", re.sub(JSON_STRING, "", line))


def wrapped_records(text: str, spec: SourceSpec) -> str | None:
    """The key of a lone object's one array of objects, unless that is only a detail of one record."""
    keys: list[str] = []
    inner_keys: set[str] = set()
    lengths: dict[str, int] = {}
    opened, start = "", 0
    for token in re.finditer(rf"({JSON_STRING})(\s*:)?|[{{}}\[\]]", text):
        if token[2] and opened == "{":
            keys.append(json.loads(token[1]))
        elif token[2] and opened == "{[{":
            inner_keys.add(json.loads(token[1]))
        elif token[0] in "{[":
            if not opened and token.start() > 0:
                return None
            opened += token[0]
            start = token.start() if opened == "{[" else start
            if opened == "{[{" and keys:
                lengths[keys[-1]] = len(text) - start
        elif token[0] in "}]":
            if opened == "{[" and keys and keys[-1] in lengths:
                lengths[keys[-1]] = token.start() - start
            opened = opened[:-1]
    if len(lengths) != 1:
        return None
    [(key, length)] = lengths.items()
    is_detail = length < len(text) / 2 and not inner_keys.isdisjoint(keys)
    return key if not is_detail and wants_records(spec, key, inner_keys) else None


def wants_records(spec: SourceSpec, key: str, inner_keys: set[str]) -> bool:
    """Declared columns ask for the records when one names a field of theirs, and none names the array."""

    def root_of(name: str) -> str:
        return re.sub(r"[.\[].*|[\W_]", "", name.lower())

    columns = spec.get("columns", {})
    wanted = {root_of(alias) for name, column in columns.items() for alias in accepted_names(name, column)}
    inner = set(map(root_of, inner_keys))
    return not wanted or (bool(wanted & inner) and (root_of(key) in inner or root_of(key) not in wanted))
