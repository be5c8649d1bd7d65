"""Which of a role's forms a function has, and how `context` and its keyword arguments reach it."""

import inspect
from collections.abc import Mapping, Sequence
from functools import partial
from inspect import Parameter, Signature
from typing import Any, NamedTuple

from evott.model.labels import listing

Form = tuple[str, ...]
CONTEXT = "context"
_BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)


class Misfit(Exception):
    """Its text says what the function takes, and what it should."""


class Fit(NamedTuple):
    form: Form
    takes_context: bool = False
    context_at: int | None = None  # among the form's arguments, where a keyword will not do
    keywords: Sequence[str] | None = None  # its further arguments; None where it takes any


def signature_of(function: Any) -> Signature | None:
    try:
        return inspect.signature(getattr(function, "py_func", function))
    except (TypeError, ValueError):
        return None


def fit(function: Any, forms: Sequence[Form], given: Mapping[str, Any], role: str) -> Fit:
    """The first form that it can be called in. `given` arguments that it lacks are passed over."""
    if (signature := signature_of(function)) is None:
        return Fit(forms[0])
    parameters = list(signature.parameters.values())
    others = [one for one in parameters if one.name != CONTEXT]
    is_bound = isinstance(function, partial) and CONTEXT in function.keywords
    # Failing the first reading, `context` is just its name for one of the form's arguments.
    readings = [others, parameters] if others != parameters and not is_bound else [parameters]
    for own in readings:
        for form in forms:
            if _unset(own, form, given) == []:
                further = own[_filled(own, form) :]
                takes_any = any(one.kind is one.VAR_KEYWORD for one in further)
                keywords = None if takes_any else [p.name for p in further if p.kind in _BY_NAME]
                if own is parameters:
                    return Fit(form, keywords=keywords)
                asked = signature.parameters[CONTEXT]
                at = parameters.index(asked)
                in_line = at <= len(form) and asked.kind is not asked.KEYWORD_ONLY
                return Fit(form, True, at if in_line else None, keywords)
    wanted = " or ".join(f"({', '.join(form)})" for form in sorted(forms, key=len, reverse=True))
    taken = f"takes ({', '.join(signature.parameters)})"
    for form in forms:
        if (unset := _unset(readings[0], form, given)) and not {"problem", "rng"} & {*unset}:
            hint = f"give {listing(unset)} a value, as in --set {role}.{unset[0]}=VALUE"
            raise Misfit(f"{taken}; {hint}, or let it take {wanted}")
    raise Misfit(f"{taken}, but must take {wanted}")


def _filled(parameters: list[Parameter], form: Form) -> int:
    return min(len(form), sum(one.kind <= one.POSITIONAL_OR_KEYWORD for one in parameters))


def _unset(parameters: list[Parameter], form: Form, given: Mapping[str, Any]) -> list[str] | None:
    """Those that still need a value after the form's; None if it cannot take the form's."""
    filled = _filled(parameters, form)
    if filled < len(form) and not any(one.kind is one.VAR_POSITIONAL for one in parameters):
        return None
    return [
        one.name
        for one in parameters[filled:]
        if one.default is one.empty
        and (one.kind is one.POSITIONAL_ONLY or (one.kind in _BY_NAME and one.name not in given))
    ]
