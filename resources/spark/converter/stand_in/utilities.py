"""dbutils, mssparkutils and notebookutils."""

from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

from .. import host
from ..catalog import catalog, path_name
from ..report import report
from ..session_settings import notebook_widgets
from ..symbols import declare_widget, plain_text
from ..unknown import StandIn, Unknown, guard_methods, unknown


class NotebookExit(BaseException):
    def __init__(self, value: Any = None) -> None:
        self.value = value


def as_in_spark(error: Exception) -> Exception:
    """Marks an error that the platform would raise too, so that the notebook may catch it."""
    error.is_as_in_spark = True  # type: ignore[attr-defined]
    return error


class Widgets(StandIn):
    def text(self, name: str, defaultValue: Any = "", label: str | None = None) -> None:
        self.dropdown(name, defaultValue, None, label)

    def dropdown(self, name: str, defaultValue: Any, choices: Any = None, label: str | None = None) -> None:
        if name not in notebook_widgets:
            options = [str(choice) for choice in choices] if isinstance(choices, list | tuple) else None
            notebook_widgets[name] = declare_widget(name, defaultValue, label, options)

    def combobox(self, name: str, defaultValue: str, choices: Any = None, label: str | None = None) -> None:
        self.text(name, defaultValue, label)

    multiselect = combobox

    def get(self, name: str) -> Any:
        if name in notebook_widgets:
            return notebook_widgets[name].current()
        if catalog.tries:
            raise as_in_spark(KeyError(f"No input widget named {name} is defined"))
        return unknown(
            f"The widget {name} has no value.", f'Give it one with dbutils.widgets.text("{name}", "…").'
        )

    def getArgument(self, name: str, defaultValue: str | None = None) -> Any:
        return self.get(name) if name in notebook_widgets or defaultValue is None else defaultValue

    def getAll(self) -> dict[str, Any]:
        return {name: self.get(name) for name in notebook_widgets}

    def remove(self, name: str) -> None:
        notebook_widgets.pop(name, None)

    def removeAll(self) -> None:
        notebook_widgets.clear()


class FileInfo(SimpleNamespace):
    """Databricks calls isDir and isFile, and Fabric reads them."""

    class Flag(int):
        def __call__(self) -> bool:
            return bool(self)

    def __init__(self, folder: str, name: str, is_folder: bool, size: int, slash: str) -> None:
        name += slash * is_folder
        flags = {"isDir": self.Flag(is_folder), "isFile": self.Flag(not is_folder)}
        super().__init__(name=name, path=f"{folder.rstrip('/')}/{name}", size=size, **flags)


class FileSystem(StandIn):
    def __init__(self, folder_ending: str) -> None:
        self._folder_ending = folder_ending

    def _entries(self, path: str) -> Any:
        return [] if catalog.exists(path_name(path)) else host.ask("list", path=path)

    def ls(self, dir: str) -> Any:
        path = plain_text(dir)
        entries = self._entries(path)
        if entries is None and catalog.tries:
            raise as_in_spark(FileNotFoundError(f"java.io.FileNotFoundException: {path}"))
        if entries is None:
            return unknown(f"There is no folder for {path}.", "Map it to a folder under Files/ with --path.")
        return [
            FileInfo(path, each["name"], each["isFolder"], each["size"], self._folder_ending)
            for each in entries
        ]

    def exists(self, file: str) -> bool:
        return self._entries(plain_text(file)) is not None

    def rm(self, dir: str, recurse: bool = False) -> bool:
        catalog.drop(path_name(plain_text(dir)))
        return True

    def _nothing(self, *_: Any, **__: Any) -> bool:
        return True

    mkdirs = mount = unmount = refreshMounts = _nothing

    def mounts(self) -> list[Any]:
        return []

    def _changing(self, *_: Any, **__: Any) -> bool:
        report.note(
            "Files are not copied, moved or written: the pipeline reads those under Files/ as they lie."
        )
        return True

    cp = mv = put = append = fastcp = _changing


guard_methods(FileSystem)


class Notebooks(StandIn):
    def __init__(self, run: Callable[[str, Mapping[str, Any]], Any]) -> None:
        self._run = run

    def run(self, path: Any, timeout_seconds: Any = 0, arguments: Any = None, *_: Any, **__: Any) -> Any:
        return self._run(path, {} if arguments is None or isinstance(arguments, Unknown) else arguments)

    def runMultiple(self, dag: Any, *_: Any, **__: Any) -> None:
        activities = dag["activities"] if isinstance(dag, dict) else [{"path": path} for path in dag]
        for activity in activities:
            self._run(activity.get("path") or activity["name"], activity.get("args", {}))

    def exit(self, value: Any = None) -> None:
        raise NotebookExit(value)


class Utilities:
    def __init__(self, name: str, run: Callable[[str, Mapping[str, Any]], Any]) -> None:
        self._name = name
        self.widgets = Widgets()
        self.fs = FileSystem("/" if name == "dbutils" else "")
        self.notebook = Notebooks(run)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return unknown(f"{self._name}.{name} asks the platform for a value, which is not known here.")
