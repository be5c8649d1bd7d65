"""Names for callables handed over in Python, which tell two apart by their arguments."""

import hashlib
import inspect
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import PurePath
from typing import Any

import numpy as np

LONGEST_VALUE = 24  # a longer one stands as its hash
DEEPEST = 6


def name_of(function: Any, depth: int = 0) -> str:
    """Such as `cxUniform(indpb=0.1)` for a partial, and `Mix(share=0.3)` for an object."""
    if isinstance(function, partial):
        arguments = _arguments(function.args, function.keywords, depth)
        return name_of(function.func, depth) + f"({arguments})" * bool(arguments)
    if inspect.ismethod(function) and not inspect.isclass(function.__self__):
        return f"{name_of(function.__self__, depth)}.{function.__name__}"
    if hasattr(function, "__name__"):
        return str(function.__name__)
    arguments = _arguments((), _settings(function), depth)
    return type(function).__name__ + f"({arguments})" * bool(arguments)


def _settings(thing: Any) -> dict[str, Any]:
    """What it was made with, where it keeps that by name; so a counter does not rename it."""
    with suppress(TypeError, ValueError):
        names = inspect.signature(type(thing)).parameters
        kept = [name if hasattr(thing, name) else f"_{name}" for name in names]
        if kept and all(hasattr(thing, name) for name in kept):
            return {name.lstrip("_"): getattr(thing, name) for name in kept}
        if not names:  # it may have been set up afterwards
            return {k: v for k, v in _attributes(thing).items() if isinstance(v, float | str)}
    return _attributes(thing)


def _attributes(thing: Any) -> dict[str, Any]:
    slots = [name for name in getattr(thing, "__slots__", ()) if hasattr(thing, name)]
    return {**{name: getattr(thing, name) for name in slots}, **getattr(thing, "__dict__", {})}


def _arguments(args: tuple[Any, ...], keywords: Mapping[str, Any], depth: int) -> str:
    def short(value: Any) -> str:
        text = _described(value, depth + 1)
        is_long = len(text) > LONGEST_VALUE
        return f"#{hashlib.sha256(text.encode()).hexdigest()[:8]}" if is_long else text

    return ", ".join([*map(short, args), *(f"{k}={short(v)}" for k, v in sorted(keywords.items()))])


def _described(value: Any, depth: int) -> str:
    """The same in every process: no address, and no order of a set."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if depth > DEEPEST:
        return "..."
    if isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, list | tuple | set | frozenset):
        items = [_described(item, depth + 1) for item in value]
        return f"[{', '.join(items if isinstance(value, list | tuple) else sorted(items))}]"
    if isinstance(value, PurePath):
        return repr(value.as_posix())
    plain = not callable(value) and not _attributes(value) and " at 0x" not in repr(value)
    return repr(value) if plain else name_of(value, depth)
