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

from .. import host
from ..catalog import catalog, path_name

# Python's own files, and the places that it looks in for more.
OWN = ("/lib", "/tarn", "/wheels", "/dev", "/proc", "/home", "<")

asked: set[str] = set()
# Files that are there by name alone.
placeholders: set[str] = set()


def mount(path: Any) -> None:
    text = os.fspath(path) if isinstance(path, str | PurePosixPath) else ""
    if not text or text.startswith(OWN) or text in asked:
        return
    is_table = catalog.exists(path_name(text.removesuffix("/_delta_log")))
    entries = [] if is_table else host.ask("list", path=text)
    if entries is None:
        return
    asked.add(text)
    is_file = bool(entries) and entries[0]["isItself"]
    folder = os.path.dirname(text) if is_file else text
    for each in [{"name": "", "isFolder": True}, *entries]:
        target = os.path.abspath(os.path.join(folder, str(each["name"])))
        create(target if each["isFolder"] else os.path.dirname(target))
        if not each["isFolder"]:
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
            return function(path, *args, **kwargs)

        return call

    def open_file(file: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(file, str | PurePosixPath) and os.path.abspath(file) in placeholders:
            raise PermissionError(f"Python cannot read {file} while converting. Only spark.read can.")
        return real_open(file, *args, **kwargs)

    for name in ("stat", "lstat", "listdir", "scandir"):
        setattr(os, name, mounting(getattr(os, name)))
    real_open = builtins.open
    builtins.open = io.open = open_file
