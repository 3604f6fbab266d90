# pathlib would call the functions that this file wraps.
# ruff: noqa: PTH100, PTH102, PTH118, PTH120
"""Lets `os`, `glob` and `pathlib` see the names under Files/, as they do where the platform mounts them.

Without this, `if os.path.exists(path)` would be false, and its table would be dropped in silence.
"""

import builtins
import functools
import io
import os
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any

from ..catalog import plain_path
from ..folders import Entry, entries, listed_folders
from ..relations import numbered

# Python's own files, and the places that it looks in for more.
OWN = ("/lib", "/tarn", "/wheels", "/dev", "/proc", "/home", "<")

asked: set[tuple[str, int]] = set()
# Files that are there by name alone.
placeholders: set[str] = set()


def mount(path: Any) -> None:
    text = os.fspath(path) if isinstance(path, str | PurePosixPath) else ""
    # What has been found is looked at again only after another write.
    key = text, len(numbered)
    if not text or text.startswith(OWN) or key in asked:
        return
    found = entries(text)
    if found is None:
        return
    asked.add(key)
    folder = os.path.dirname(text) if found and found[0].is_itself else text
    for each in [Entry("", True), *found]:
        target = os.path.abspath(os.path.join(folder, each.name))
        create(target if each.is_folder else os.path.dirname(target))
        if not each.is_folder and not os.access(target, os.F_OK):
            os.close(os.open(target, os.O_CREAT))
            placeholders.add(target)


def create(folder: str) -> None:
    for each in [*reversed(PurePosixPath(folder).parents), PurePosixPath(folder)]:
        if not os.access(each, os.F_OK):
            os.mkdir(each)


def install() -> None:
    def mounting(function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def call(path: Any = ".", *args: Any, **kwargs: Any) -> Any:
            mount(path)
            if function.__name__ in ("listdir", "scandir"):
                listed_folders.add(plain_path(str(path)))
            return function(path, *args, **kwargs)

        return call

    def open_file(file: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
        mount(file if "r" in mode else None)
        if isinstance(file, str | PurePosixPath) and os.path.abspath(file) in placeholders:
            raise PermissionError(f"Python cannot read {file} while converting. Only spark.read can.")
        return real_open(file, mode, *args, **kwargs)

    for name in ("stat", "lstat", "listdir", "scandir"):
        setattr(os, name, mounting(getattr(os, name)))
    real_open = builtins.open
    builtins.open = io.open = open_file
