"""Source for a function that was handed over in Python, to keep in the run folder.

The file that defines it will not do: running that again would run the user's whole study.
"""

import ast
import dis
import inspect
import sys
import textwrap
from types import CodeType, ModuleType
from typing import Any


def portable_source(function: Any) -> bytes:
    """Its definition after those that it uses, or nothing where they cannot all be written."""
    definitions: dict[str, str] = {}
    try:
        _define(function.__name__, function, function.__module__, definitions)
        text = "from __future__ import annotations\n\n" + "\n".join(definitions.values())
        ast.parse(text)
    except (AttributeError, KeyError, OSError, SyntaxError, TypeError, ValueError):
        return b""
    return text.encode()


def _define(name: str, value: Any, home: str, definitions: dict[str, str]) -> None:
    if name in definitions:
        return
    definitions[name] = ""  # ends a recursion
    inner = getattr(value, "py_func", value)
    if isinstance(value, ModuleType):
        text = f"import {value.__name__} as {name}\n"
    elif inspect.isfunction(inner) and inner.__module__ == home and inner.__name__ == name:
        text = textwrap.dedent(inspect.getsource(inner))
        cells = (cell.cell_contents for cell in inner.__closure__ or ())
        scope = {**inner.__globals__, **dict(zip(inner.__code__.co_freevars, cells, strict=True))}
        for used in sorted(_names_in(compile(text, name, "exec")) & scope.keys()):
            _define(used, scope[used], home, definitions)
    elif callable(value) and value.__module__ != home:
        if getattr(sys.modules[value.__module__], value.__name__) is not value:
            raise ValueError(name)
        text = f"from {value.__module__} import {value.__name__} as {name}\n"
    else:
        text = f"{name} = {ast.literal_eval(repr(value))!r}\n"
    del definitions[name]
    definitions[name] = text


def _names_in(code: CodeType) -> set[str]:
    loads = ("LOAD_GLOBAL", "LOAD_NAME")
    names = {step.argval for step in dis.get_instructions(code) if step.opname in loads}
    return names.union(
        *(_names_in(inner) for inner in code.co_consts if isinstance(inner, CodeType))
    )
