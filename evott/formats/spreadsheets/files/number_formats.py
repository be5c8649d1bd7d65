"""A cell as its number format shows it, since `"S"00000` and `"P"00000` make two names of 17.

The codes are those of ECMA-376, part 1, 18.8.31. A format never rounds here, and adds no
thousands marks, so that two numbers stay two names and a count stays a count.
"""

import operator
import re
from functools import cache
from typing import Any

from evott.formats.spreadsheets.table import Formatted

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">": operator.gt,
    ">=": operator.ge,
}
_DIGITS = ("0", "#", "?")


def formatted(value: Any, code: str) -> str | None:
    """None where the format adds nothing to the plain value."""
    sections = _sections(code)
    if type(value) is str:
        tokens = next((tokens for tokens in sections if "@" in tokens), None)
        shown = tokens and value and "".join(value if t == "@" else _literal(t) for t in tokens)
        return shown or None
    if type(value) not in (int, float) or value < 0:
        return None
    tokens = next((tokens for tokens in sections if _applies(tokens, value)), sections[0])
    plain = f"{value:.15g}"
    if "%" in tokens or ("E" in map(str.upper, tokens) and "+" in tokens):
        return None
    if any(token.casefold() in ("general", "@") for token in tokens):
        text = "".join(plain if t.casefold() in ("general", "@") else _literal(t) for t in tokens)
    elif any(token in _DIGITS for token in tokens):
        text = _with_digits(value, tokens)
    else:
        return None
    cell = Formatted(text.strip())
    cell.number = plain
    return cell


@cache
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _applies(tokens: list[str], value: float) -> bool:
    conditions = filter(None, map(_CONDITION.fullmatch, tokens))
    return all(_COMPARISONS[found[1]](value, float(found[2])) for found in conditions)


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*" or token == ",":
        return ""
    return token[1:-1] if token[0] == '"' else token[-1]


def _with_digits(value: float, tokens: list[str]) -> str:
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    point = tokens.index(".") if "." in tokens[: places[-1]] else places[-1] + 1
    whole, _, fraction = (f"{value:.0f}" if round(value) == value else f"{value:.15g}").partition(
        "."
    )
    shown = ["0" * (token == "0") if token in _DIGITS else _literal(token) for token in tokens]
    before, after = [p for p in places if p < point], [p for p in places if p > point]
    for place, digit in zip(reversed(before), reversed(whole), strict=False):
        shown[place] = digit
    for place, digit in zip(after, fraction, strict=False):
        shown[place] = digit
    first = before[0] if before else point
    if after and not any(shown[place] for place in after):
        shown[point] = ""
    shown[first] = whole[: max(len(whole) - len(before), 0)] + shown[first]
    shown[places[-1]] += "." * bool(fraction and not after) + fraction[len(after) :]
    return "".join(shown)
