"""Threads, of which the sandbox has none. Each piece of work is done at once, in the order of its start."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future
from typing import Any


class Pool(Executor):
    """Both ThreadPoolExecutor and multiprocessing's ThreadPool."""

    def __init__(self, *_: Any, **__: Any) -> None:
        pass

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future

    def map(self, fn: Callable[..., Any], *iterables: Iterable[Any], **_: Any) -> Any:
        return list(map(fn, *iterables))

    def starmap(self, func: Callable[..., Any], iterable: Iterable[Any]) -> list[Any]:
        return [func(*each) for each in iterable]

    def join(self, timeout: float | None = None) -> None:
        pass

    close = join


class Thread:
    def __init__(self, target: Any = None, args: Any = (), kwargs: Any = None, **_: Any) -> None:
        self._work: Callable[[], Any] = lambda: target(*args, **(kwargs or {}))

    def run(self) -> None:
        self._work()

    def start(self) -> None:
        self.run()

    def is_alive(self) -> bool:
        return False

    join = Pool.join
