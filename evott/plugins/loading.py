"""Finding the function behind `FILE.py[:FUNCTION]`, `MODULE:FUNCTION` or an entry point's name."""

import difflib
import importlib
import inspect
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

from evott.formats.text import read_bytes
from evott.model.errors import PluginError
from evott.model.rules.user_costs import plain
from evott.plugins.files import find_helpers, run_file, sha256_of
from evott.plugins.naming import name_of
from evott.plugins.portable import portable_source
from evott.plugins.watchdog import Watchdog

FILE_SPEC = re.compile(r"(?P<file>.+\.py)(?::(?P<function>\w+))?", re.IGNORECASE)
# The files that a run has loaded, by SHA-256: a batch or a run folder has a copy for each role.
Modules = dict[str, ModuleType]


@dataclass(frozen=True)
class Plugin:
    role: str
    kind: str  # "file", "module", "entry point" or "function"
    name: str  # in the logs; it holds no folder, so that it is the same on every machine
    attribute: str  # the function's name in `source`
    function: Callable[..., Any]
    source: bytes
    helpers: dict[str, bytes] = field(default_factory=dict)  # by their paths from its folder

    @property
    def sha256(self) -> str:
        return sha256_of(self.source, self.helpers)

    def packed(self, folder: str) -> tuple[str, dict[str, bytes]]:
        """For a job in another folder: the spec that loads it there, and its files."""
        if self.kind != "file":
            return self.name, {}
        spec, helpers = f"{folder}/{self.name}", self.helpers.items()
        files = {f"{folder}/{name}": source for name, source in helpers}
        return spec, {spec.removesuffix(f":{self.attribute}"): self.source, **files}

    @property
    def definition(self) -> tuple[str, int]:
        code = getattr(plain(self.function), "__code__", None)
        return (code.co_filename, code.co_firstlineno) if code else (self.name, 0)


def entry_points(role: str) -> dict[str, Any]:
    from importlib import metadata

    return {point.name: point for point in metadata.entry_points(group=f"evott.{role}s")}


def load_plugin(
    spec: Any, role: str, built_in: list[str], watchdog: Watchdog, modules: Modules | None = None
) -> Plugin:
    if callable(spec):
        attribute = getattr(plain(spec), "__name__", type(spec).__name__)
        name = name_of(spec)
        name += "()" * (name in (*built_in, "clone", "construct", "revive", "start"))
        return Plugin(role, "function", name, attribute, spec, portable_source(spec))
    if match := FILE_SPEC.fullmatch(spec):
        path, attribute = Path(match["file"]), match["function"] or role
        name = path.name + (f":{attribute}" if attribute != role else "")
        source = read_bytes(path)
        helpers = find_helpers(path, source)
        return plugin_in_file(role, name, attribute, path, source, helpers, watchdog, modules)
    if ":" in spec:
        module, _, attribute = spec.partition(":")
        return _from_module(role, "module", spec, module, attribute, watchdog)
    installed = entry_points(role)
    if spec in installed:
        point = installed[spec]
        return _from_module(role, "entry point", spec, point.module, point.attr or role, watchdog)
    known = [*built_in, *installed]
    near = difflib.get_close_matches(spec, known, 1)
    hint = f"did you mean {near[0]!r}?" if near else f"there are {', '.join(known)}"
    raise PluginError(f"no {role} is called {spec!r}; {hint} (or give FILE.py or MODULE:FUNCTION)")


def plugin_in_file(
    role: str,
    name: str,
    attribute: str,
    path: Path,
    source: bytes,
    helpers: dict[str, bytes],
    watchdog: Watchdog,
    modules: Modules | None,
) -> Plugin:
    watchdog.helper_files.update(str(path.parent / file) for file in helpers)
    modules, digest = {} if modules is None else modules, sha256_of(source, helpers)
    if digest not in modules:
        modules[digest] = watchdog.call("plug-in", str(path), 0, run_file, path, source, helpers)
    function = _function_in(modules[digest], attribute, str(path))
    return Plugin(role, "file", name, attribute, function, source, helpers)


def _from_module(
    role: str, kind: str, name: str, module_name: str, attribute: str, watchdog: Watchdog
) -> Plugin:
    if kind == "module" and "" not in sys.path:
        sys.path.append("")  # as `python -m evott` has it, but last, so that it shadows nothing
    module = watchdog.call("import", module_name, 0, importlib.import_module, module_name)
    function, source = _function_in(module, attribute, module_name), b""
    if "numba" in sys.modules:
        from evott.plugins.caching import cache_functions_of

        cache_functions_of(module)
    with suppress(TypeError, OSError):
        source = Path(inspect.getsourcefile(plain(function)) or "").read_bytes()
    return Plugin(role, kind, name, attribute, function, source)


def _function_in(module: ModuleType, attribute: str, where: str) -> Any:
    found: Any = module
    for part in attribute.split("."):
        found = getattr(found, part, None)
    if not callable(found):
        functions = [
            name for name, value in vars(module).items() if inspect.isfunction(plain(value))
        ]
        near = difflib.get_close_matches(attribute, functions, 3, 0)
        hint = f"; it has {', '.join(near)}" if near else ""
        raise PluginError(f"{where}: there is no function {attribute!r}{hint}")
    return found
