"""A source's settings as they apply to each file, by the rules of Tarn's own reader."""

import json
import posixpath
import re
from collections.abc import Sequence

from .globs import glob_pattern
from .specs import ColumnSpec, SourceSpec
from .storage import RawFile

NAME_EXTENSIONS = re.compile(r"(\.(csv|tsv|txt|json|jsonl|ndjson|geojson|parquet|xlsx|gz|zst|zip))+$", re.I)


def group_by_settings(files: Sequence[RawFile], spec: SourceSpec) -> list[tuple[SourceSpec, list[RawFile]]]:
    groups: dict[str, tuple[SourceSpec, list[RawFile]]] = {}
    for file in files:
        own = settings_for(file.path, spec)
        groups.setdefault(json.dumps(own, sort_keys=True), (own, []))[1].append(file)
    return list(groups.values())


def settings_for(path: str, spec: SourceSpec) -> SourceSpec:
    """With `for_files` and `from_name` worked in. Of several rules that match, the last wins."""
    rules = [rule for rule in spec.get("for_files", []) if rule_matches(rule, path)]
    own = spec.copy()
    for rule in rules:
        own.update(rule)
    own["columns"] = {}
    for name, declared in spec.get("columns", {}).items():
        column: ColumnSpec = {}
        for layer in (declared, *(rule.get("columns", {}).get(name, {}) for rule in rules)):
            column.update(layer)
            if "from_name" in layer and (value := value_from_name(layer["from_name"], path)):
                column["default"] = value
        own["columns"][name] = column
    return own


def rule_matches(rule: SourceSpec, path: str) -> bool:
    globs = [rule["files"]] if isinstance(rule["files"], str) else rule["files"]
    return any(re.fullmatch(f"{glob_pattern(posixpath.normpath(glob))}(/.*)?", path, re.S) for glob in globs)


def value_from_name(pattern: str, path: str) -> str | None:
    pieces = NAME_EXTENSIONS.sub("", pattern).split("{value}")
    expression = "(.+?)".join(re.escape(piece).replace(r"\*", ".*?") for piece in pieces)
    match = re.fullmatch(expression, NAME_EXTENSIONS.sub("", posixpath.basename(path)), re.I)
    return match[1] if match else None
