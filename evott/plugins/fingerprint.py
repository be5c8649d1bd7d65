"""A digest of all that goes into a compiled function.

numba freezes the globals that a function reads, and a file may compute those from anything. So
its source does not say what the machine code is.
"""

import hashlib
import inspect
import sys
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

import numpy as np
from numba.core.dispatcher import Dispatcher

_LIBRARIES = {*sys.stdlib_module_names, "numba", "numpy"}  # the cache's key has their versions
_LITERALS = (type(None), type(...), int, float, complex, str, bytes, np.generic, np.dtype)


class _Opaque(Exception):
    pass


def fingerprint(dispatcher: Dispatcher) -> str | None:
    """None where it rests on something that cannot be told from a changed copy."""
    try:
        parts = list(_parts(dispatcher, (), []))
    except _Opaque:
        return None
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _parts(value: Any, names: tuple[str, ...], seen: list[Any]) -> Iterator[Any]:
    """`names` are those in the code that uses the value, and so all that it can ask of a module."""
    if isinstance(value, _LITERALS):
        yield type(value).__name__, repr(value)
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield value.dtype, value.shape, value.strides, hashlib.sha256(value.tobytes()).hexdigest()
    elif isinstance(value, tuple | frozenset):
        yield type(value).__name__, getattr(value, "_fields", len(value))
        for item in value if isinstance(value, tuple) else sorted(value, key=repr):
            yield from _parts(item, names, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_exceptiontable
        yield from _parts(value.co_consts, names, seen)
    elif isinstance(value, Dispatcher | ModuleType):
        if (visit := (id(value), names if isinstance(value, ModuleType) else ())) in seen:
            yield seen.index(visit)
        else:
            seen.append(visit)
            yield from _inside(value, names, seen)
    elif str(getattr(value, "__module__", type(value).__module__)).partition(".")[0] in _LIBRARIES:
        if not callable(value):
            raise _Opaque
        yield getattr(value, "__module__", ""), getattr(value, "__qualname__", None) or repr(value)
    else:
        raise _Opaque


def _inside(value: Any, names: tuple[str, ...], seen: list[Any]) -> Iterator[Any]:
    if isinstance(value, ModuleType):
        yield value.__name__
        scope = {} if value.__name__.partition(".")[0] in _LIBRARIES else vars(value)
    else:
        function = value.py_func
        options = {
            n: sorted(v) if isinstance(v, set) else v for n, v in value.targetoptions.items()
        }
        yield repr(sorted(options.items())), repr(value.locals)
        names, scope = _names_in(function.__code__), function.__globals__
        try:
            cells = tuple(inspect.getclosurevars(function).nonlocals.values())
        except ValueError:  # a cell that is not filled yet
            raise _Opaque from None
        yield from _parts((function.__code__, function.__defaults__, cells), names, seen)
    for name in names:
        if name in scope:
            yield name
            yield from _parts(scope[name], names, seen)


def _names_in(code: CodeType) -> tuple[str, ...]:
    inner = (_names_in(one) for one in code.co_consts if isinstance(one, CodeType))
    return tuple(sorted(set(code.co_names).union(*inner)))
