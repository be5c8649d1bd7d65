"""Running a plug-in's file, with the helpers that it imports from beside it.

Exactly those bytes are run that the run folder keeps. The file becomes a package of its own, with
the helpers inside, so two plug-ins can each have their `helper.py`.
"""

import ast
import builtins
import hashlib
import sys
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path, PurePosixPath
from types import ModuleType
from typing import Any

from evott.formats.text import read_bytes, unicode_encoding

# A file of such a name beside the plug-in, as in a checkout of evott, is no helper.
_NEVER_HELPERS = {*sys.stdlib_module_names, "deap", "evott", "numba", "numpy"}


def sha256_of(source: bytes, helpers: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256(source)
    for name, content in sorted(helpers.items()):
        digest.update(f"\0{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()


def find_helpers(path: Path, source: bytes) -> dict[str, bytes]:
    """By their paths from the plug-in's folder: the files that it imports, and that those do."""
    helpers: dict[str, bytes] = {}
    pending: list[tuple[tuple[str, ...], bytes]] = [((), source)]
    while pending:
        for parts in _imported(*pending.pop()):
            for name in ("/".join(parts) + "/__init__.py", "/".join(parts) + ".py"):
                if name not in helpers and name != path.name and (path.parent / name).is_file():
                    helpers[name] = read_bytes(path.parent / name)
                    pending.append((PurePosixPath(name).parts[:-1], helpers[name]))
    return dict(sorted(helpers.items()))


def _imported(package: tuple[str, ...], source: bytes) -> Iterator[tuple[str, ...]]:
    """Each module that an import statement may mean, and the packages on the way to it."""
    try:
        tree = ast.parse(_text(source))
    except (SyntaxError, ValueError):
        return  # running it will name the line
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base: tuple[str, ...] = ()
            if isinstance(node, ast.ImportFrom):
                base = package[: len(package) - node.level + 1] if node.level else ()
                base += tuple(node.module.split(".")) if node.module else ()
            for alias in node.names:
                parts = (*base, *alias.name.split("."))
                if parts[0] not in _NEVER_HELPERS:
                    yield from (parts[: end + 1] for end in range(len(parts)))


def _text(source: bytes) -> bytes | str:
    encoding = unicode_encoding(source)
    return source if encoding.startswith("utf-8") else source.decode(encoding)


def run_file(path: Path, source: bytes, helpers: Mapping[str, bytes]) -> ModuleType:
    package = _Package(f"evott_plugin_{sha256_of(source, helpers)[:16]}", path.parent, helpers)
    for name in [name for name in sys.modules if name.partition(".")[0] == package.name]:
        del sys.modules[name]
    module = ModuleType(package.name)
    sys.modules[package.name] = module  # dataclasses and numba look a module up by name
    if helpers:
        module.__path__, module.__package__ = [], package.name
        others = [one for one in sys.meta_path if getattr(one, "name", None) != package.name]
        sys.meta_path[:] = [package, *others]
    package.run(module, path, source)
    return module


class _Package(MetaPathFinder, Loader):
    def __init__(self, name: str, folder: Path, helpers: Mapping[str, bytes]) -> None:
        self.name, self._folder, self._helpers = name, folder, helpers
        self._own_names = {file.partition("/")[0].removesuffix(".py") for file in helpers}

    def run(self, module: ModuleType, path: Path, source: bytes) -> None:
        module.__file__ = str(path)
        if self._helpers:
            vars(module)["__builtins__"] = {**vars(builtins), "__import__": self._import}
        code = compile(_text(source), str(path), "exec")
        with self._caching(source):
            exec(code, vars(module))

    def _caching(self, source: bytes) -> AbstractContextManager[None]:
        if "numba" not in sys.modules and b"numba" not in source:
            return nullcontext()  # a command that only checks is spared the import
        from evott.plugins.caching import caching_functions_of

        return caching_functions_of(self.name)

    def find_spec(self, fullname: str, path: Any, target: Any = None) -> ModuleSpec | None:
        package, _, inner = fullname.partition(".")
        if package != self.name:
            return None
        stem = inner.replace(".", "/")
        for file in (f"{stem}/__init__.py", f"{stem}.py"):
            if file in self._helpers:
                return ModuleSpec(fullname, self, origin=file, is_package=file != f"{stem}.py")
        is_folder = any(file.startswith(f"{stem}/") for file in self._helpers)
        return ModuleSpec(fullname, self, is_package=True) if is_folder else None

    def exec_module(self, module: ModuleType) -> None:
        if file := module.__spec__ and module.__spec__.origin:
            self.run(module, self._folder / file, self._helpers[file])

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        if not level and name.partition(".")[0] in self._own_names:
            globals, level = {"__package__": self.name}, 1
        return builtins.__import__(name, globals, locals, fromlist, level)
