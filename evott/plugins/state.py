"""What plug-ins remember, as JSON and arrays. It comes back with the same types, and no pickle."""

from typing import Any

import numpy as np

_PLAIN = (type(None), bool, int, float, str)
_DEEPEST = 50


class Unstorable(Exception):
    """Its text names the place in the state, and what is there."""


def stored(value: Any, arrays: dict[str, Any], place: str, depth: int = 0) -> Any:
    """JSON for the value. Its arrays are added to `arrays`."""
    kind = type(value)  # a subclass would come back without its behaviour
    if kind in _PLAIN:
        return value
    if depth > _DEEPEST:
        raise Unstorable(f"{place.partition(']')[0]}] holds itself, or is nested too deeply")
    if kind in (list, tuple):
        items = [stored(item, arrays, f"{place}[{at}]", depth + 1) for at, item in enumerate(value)]
        return items if kind is list else {"tuple": items}
    if kind is dict:
        return {
            "dict": [
                [stored(part, arrays, f"{place}[{key!r}]", depth + 1) for part in (key, item)]
                for key, item in value.items()
            ]
        }
    if kind is np.ndarray or isinstance(value, np.generic):
        if value.dtype.hasobject:
            raise Unstorable(f"{place} is an array of objects")
        name = f"state_{len(arrays)}"
        arrays[name] = value
        return {"array" if kind is np.ndarray else "scalar": name}
    raise Unstorable(f"{place} is of type {kind.__name__}")


def restored(facts: Any, arrays: dict[str, Any]) -> Any:
    if isinstance(facts, list):
        return [restored(item, arrays) for item in facts]
    if not isinstance(facts, dict):
        return facts
    ((kind, content),) = facts.items()
    if kind in ("array", "scalar"):
        return arrays[content] if kind == "array" else arrays[content][()]
    items = restored(content, arrays)
    return tuple(items) if kind == "tuple" else dict(items)
