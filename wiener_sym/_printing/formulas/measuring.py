"""How wide TeX will set a formula that we wrote, from the widths of Computer Modern's letters."""

import re
from collections.abc import Iterator
from functools import lru_cache

_TOKEN = re.compile(r"\\begin\{\w+\}.*?\\end\{\w+\}|\\[A-Za-z]+|\\.|\S")
# In ems. A sign has the space round it, which it loses in a script.
_GLYPHS = {
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys(".|'", 0.29),
    **dict.fromkeys("()il", 0.39),
    **dict.fromkeys("[]", 0.3),
    **dict.fromkeys("mw", 0.85),
    **dict.fromkeys("MW", 1.08),
    **dict.fromkeys((r"\lvert", r"\rvert"), 0.29),
    **{",": 0.45, r"\,": 0.17, r"\;": 0.28, r"\quad": 1.0, r"\qquad": 2.0, r"\big": 0.1, r"\ast": 0.5},
    **{r"\left": 0.4, r"\right": 0.4, r"\Bigl": 0.25, r"\Bigr": 0.25, r"\sqrt": 1.0, r"\hat": 0.0, r"\tilde": 0.0},
    **{r"\sum": 1.2, r"\int": 1.1, r"\infty": 1.0, r"\ldots": 1.5, r"\cdots": 1.5, r"\ddots": 1.5},
    **dict.fromkeys((r"\mathit", r"\mathrm", r"\mathbf", r"\mathcal", r"\text", r"\operatorname", r"\underbrace"), 0.1),
    **{
        rf"\{name}": 0.5 * len(name) + 0.2
        for name in "cos sin tan cosh sinh arg arccos arcsin arctan max min log ln".split()
    },
}
_SIGNS = {"+": 1.23, "-": 1.23, r"\cdot": 0.73, r"\times": 1.23} | dict.fromkeys(
    ("=", "<", ">", r"\le", r"\ge", r"\ne"), 1.34
)
_SIGN_IN_SCRIPT, _SMALL_LETTER, _CAPITAL, _GREEK = 0.78, 0.56, 0.85, 0.66
_SCRIPT, _ROUND_FRACTION, _BETWEEN_COLUMNS = 0.8, 0.25, 1.0
# An em is two digits. A little is added for other fonts.
_DIGITS_IN_EM = 2.05


@lru_cache(maxsize=8192)
def width_of(latex: str) -> float:
    """Return the width in digits. It errs a little on the wide side."""
    return _DIGITS_IN_EM * _group(iter(_TOKEN.findall(latex)), is_script=False)


def _group(tokens: Iterator[str], *, is_script: bool) -> float:
    """Measure the tokens up to the brace that closes the group."""
    total = last_script = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in "^_":
            # A subscript and a superscript stand one above the other.
            script = _SCRIPT * _item(next(tokens), tokens, is_script=True) + 0.05
            total, last_script = total + max(script - last_script, 0), max(script, last_script)
        else:
            total, last_script = total + _item(token, tokens, is_script=is_script), 0
    return total


def _item(token: str, tokens: Iterator[str], *, is_script: bool) -> float:
    if token == "{":
        return _group(tokens, is_script=is_script)
    if token in (r"\frac", r"\tfrac"):
        widest = max(_item(next(tokens), tokens, is_script=is_script) for _ in range(2))
        return widest * (1 if token == r"\frac" else _SCRIPT) + _ROUND_FRACTION
    if token.startswith(r"\begin"):
        body = token[token.index("}") + 1 : token.rindex("\\")]
        rows = [row.split("&") for row in re.split(r"\\\\(?:\[\w+\])?", body)]
        columns = (max(map(width_of, column)) / _DIGITS_IN_EM for column in zip(*rows, strict=False))
        scale, gap = (_SCRIPT, 0.4) if "smallmatrix" in token else (1, _BETWEEN_COLUMNS)
        return sum(scale * width + gap for width in columns) + 0.7
    if token in _SIGNS:
        return _SIGN_IN_SCRIPT if is_script else _SIGNS[token]
    return _GLYPHS.get(token, _GREEK if token[0] == "\\" else _CAPITAL if token.isupper() else _SMALL_LETTER)
