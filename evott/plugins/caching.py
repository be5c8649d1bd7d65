"""A plug-in's `@njit` functions are kept in the kernels' cache, so that a batch compiles them once.

numba's own cache would lie beside the file, name a module that exists only within a run, and so
break the user's own import of that file.
"""

import hashlib
import pickle
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numba.core import caching
from numba.core.registry import CPUDispatcher

from evott.kernels import common
from evott.kernels.common.compiling import _KernelCache, cache_folder
from evott.plugins.fingerprint import fingerprint

_PACKAGES: set[str] = set()  # under whose names plug-ins' files have been run


class _PluginCache(_KernelCache):
    def __init__(self, dispatcher: Any) -> None:
        super().__init__("", Path(common.__file__).parent)
        self._dispatcher, self._compile = dispatcher, dispatcher.compile

    def compile(self, signature: Any) -> Any:
        function, digest = self._dispatcher.py_func, fingerprint(self._dispatcher)
        if digest is None or " at 0x" in repr(signature):
            return self._compile(signature)
        key = repr((digest, function.__module__, function.__qualname__, np.__version__))
        key, before = (
            hashlib.sha256(key.encode()).hexdigest()[:24],
            (self._name, function.__qualname__),
        )
        # Symbols are named for the function, and two versions may meet in one process.
        self._name, function.__qualname__ = f"plug-in-{key}", f"{function.__name__}_{key[:8]}"
        try:
            with self._turn:  # a compilation that fails must not keep others waiting
                return self._compile(signature)
        finally:
            self._name, function.__qualname__ = before

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()  # unlike a kernel, it may need numba's runtime
        return super().load_overload(sig, target_context) if self._name else None

    def save_overload(self, sig: Any, data: Any) -> None:
        is_portable = not (data.library.has_dynamic_globals or data.lifted or data.objectmode)
        if self._name and is_portable:
            with suppress(pickle.PicklingError, TypeError):
                super().save_overload(sig, data)


def _keep(dispatcher: Any) -> None:
    dispatcher._cache = kept = _PluginCache(dispatcher)
    dispatcher.compile, dispatcher.enable_caching = kept.compile, lambda: None


def cache_functions_of(module: ModuleType) -> None:
    """Of an imported module. A cache that its author asked for works, and stays."""
    for value in list(vars(module).values()):
        is_own = isinstance(value, CPUDispatcher) and value.py_func.__module__ == module.__name__
        if is_own and type(value._cache) is caching.NullCache:
            _keep(value)


@contextmanager
def caching_functions_of(package: str) -> Iterator[None]:
    """Around running a file: a function that is given its signature compiles as it is defined."""
    _PACKAGES.add(package)
    _add_locator()
    original = CPUDispatcher.__init__

    def initialise(dispatcher: Any, *args: Any, **keywords: Any) -> None:
        original(dispatcher, *args, **keywords)
        if (
            _package_of(dispatcher.py_func) == package
            and type(dispatcher._cache) is caching.NullCache
        ):
            _keep(dispatcher)

    CPUDispatcher.__init__ = initialise
    try:
        yield
    finally:
        CPUDispatcher.__init__ = original


def _package_of(function: Any) -> str:
    return str(function.__module__).partition(".")[0]


class _Locator(caching._CacheLocator):
    """For `cache=True` anywhere else in such a file, as on `@vectorize`."""

    def __init__(self, function: Any, file: str, folder: Path) -> None:
        self._py_file, self._line, self._folder = file, function.__code__.co_firstlineno, folder

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_Locator | None":
        package = _package_of(py_func)
        folder = cache_folder() if package in _PACKAGES else None
        return cls(py_func, py_file, folder / package) if folder else None

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name  # the package is named for its source

    def get_disambiguator(self) -> str:
        return str(self._line)


@cache
def _add_locator() -> None:
    caching.CacheImpl._locator_classes.insert(0, _Locator)
