"""Which files a source takes."""

import posixpath
import re
from collections.abc import Sequence

from .specs import JobError
from .storage import RawFile, Storage

DATA_FILE = re.compile(r"\.(csv|tsv|json|jsonl|ndjson|geojson|parquet|xlsx?|gz|zst|zip)$", re.IGNORECASE)
GLOB_TOKEN = re.compile(r"\\.|(?<![^/])\*\*(?:/|$)|\[[^\]/]+\]|\{[^{}]*,[^{}]*\}|.")


def list_files(storage: Storage, globs: Sequence[str]) -> list[RawFile]:
    """Sorted by path. A folder's name stands for all the data files below it."""
    found, maps = set(), set()
    for written in globs:
        if re.match(r"[/\\]|[A-Za-z]:", written) or ".." in re.split(r"[\\/]", written):
            raise JobError(f"{written} leads outside the lakehouse. Write it like Files/raw/**.")
        glob = posixpath.normpath(written)
        pattern = re.compile(glob_pattern(glob), re.DOTALL)
        for file in storage.walk(glob_base(glob)):
            matches = pattern.fullmatch(file.path)
            named = file.path == glob or (matches and not glob.endswith("**"))
            below = matches or file.path.startswith(f"{glob}/")
            if named or (below and DATA_FILE.search(file.path)):
                found.add(file)
            if not named and file in found and file.path.lower().endswith(".geojson"):
                maps.add(file)
    # A map that lies among tables is no part of them.
    if any(not file.path.lower().endswith(".geojson") for file in found):
        found -= maps
    return sorted(found, key=lambda file: file.path)


def glob_base(glob: str) -> str:
    plain = []
    for part in glob.split("/"):
        if re.match(r"(?:[^\\]|\\.)*?[*?\[{(]", part):
            break
        plain.append(re.sub(r"\\(.)", r"\1", part))
    return "/".join(plain)


def glob_pattern(glob: str) -> str:
    wildcards = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    pattern = ""
    for token in GLOB_TOKEN.findall(glob):
        if token in wildcards:
            pattern += wildcards[token]
        elif token in ("(", "{") or token.startswith(("[!", "[[")):
            raise JobError(f"The job cannot follow {glob}. Use only *, **, ?, [a-z] and {{a,b}} in it.")
        elif len(token) > 1 and token[0] == "[":
            pattern += f"(?:{re.escape(token)}|{token})"
        elif token[0] == "{":
            pattern += f"(?:{'|'.join(map(glob_pattern, token[1:-1].split(',')))})"
        else:
            pattern += re.escape(token[-1])
    return pattern
