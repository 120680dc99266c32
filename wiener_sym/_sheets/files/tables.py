"""From text to TOML tables, forgiving what word processors and LaTeX habits do to the text."""

import re
import tomllib
from decimal import Decimal
from typing import Any

from wiener_sym._errors import LimitError, ParseError
from wiener_sym._limits import NESTING, NUMBER_DIGITS

# A string that is never closed runs to the end, so that no search starts over inside it.
_STRING = re.compile(
    r"""\#[^\n]* | '{3}.*?(?:'{3,5}|\Z) | '[^'\n]*'?
    | (?P<basic>"{3}(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z) | "(?:\\.|[^"\\\n])*+"?)""",
    re.DOTALL | re.VERBOSE,
)
# TOML's own escapes, except where the letters spell a LaTeX command. \nu(n) is a new line that defines u.
_BACKSLASH = re.compile(
    r"""\\(?P<escape>
        [\\"] | u[0-9a-fA-F]{4} | U[0-9a-fA-F]{8} | [ \t]*\n
        | [rt](?![a-z]{2}|o\b)
        | n(?!(?:u|eq?)\b(?![(\[])|u_[a-z0-9{])
    )?""",
    re.VERBOSE,
)
_DOUBLE, _SINGLE = '["“”„‟«»]', "['‘’‚‛]"
_STRAIGHT = dict.fromkeys("\u00a0\u202f\u3000", " ") | {"−": "-"}
# A quote closes its string only where the value may end, so that an apostrophe in a title stays in it.
_ENDS = r"(?=[^\S\n]*(?:[,\]}#=\n]|\Z))"
_TYPESET = re.compile(
    rf"""\#[^\n]* | [{"".join(_STRAIGHT)}]
    | {_SINGLE}{{3}}(?P<singles>.*?){_SINGLE}{{3}} | {_DOUBLE}{{3}}(?P<doubles>.*?){_DOUBLE}{{3}}
    | {_SINGLE}(?P<single>[^\n]*?){_SINGLE}{_ENDS} | {_DOUBLE}(?P<double>[^\n]*?){_DOUBLE}{_ENDS}
    | (?:{_SINGLE}|{_DOUBLE})[^\n]*""",
    re.DOTALL | re.VERBOSE,
)


def tables_of(text: str) -> dict[str, Any]:
    """Decimals keep their printed digits."""
    text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    text = re.sub(r"(?im)^[ \t]*\[\[?[ \t]*part(?:\.answers)?\b", lambda header: header[0].lower(), text)
    for version in (text, *([] if text.isascii() else [_TYPESET.sub(_straightened, text)])):
        _require_small(_STRING.sub("", version))
        try:
            return tomllib.loads(_STRING.sub(_with_latex_kept, version), parse_float=_number)
        except RecursionError:
            raise LimitError("Its lists or tables are nested past the limit of what can be read.") from None
        except (ValueError, ArithmeticError) as error:
            fault = str(error)
    raise ParseError(f"It is not valid TOML: {fault[:200]}. {_advice(text, fault)}")


def _require_small(outside_strings: str) -> None:
    """tomllib takes quadratic time over a long integer or a long dotted key."""
    NUMBER_DIGITS.check(max(map(len, re.findall(r"\b\d\w*", outside_strings)), default=0))
    NESTING.check(max(key.count(".") for key in re.split(r"[=,\n]", outside_strings)))


def _number(text: str) -> Decimal | float:
    return Decimal(text) if text[-1].isdigit() else float(text)


def _straightened(found: re.Match[str]) -> str:
    if found.lastgroup is None:
        return _STRAIGHT.get(found[0], found[0])
    body = found[found.lastgroup]
    if found.lastgroup.startswith("single"):
        body = body.replace("\\", "\\\\")
    quote = '"""' if found.lastgroup.endswith("s") else '"'
    return quote + re.sub(r'\\.|"', lambda piece: '\\"' if piece[0] == '"' else piece[0], body) + quote


def _with_latex_kept(string: re.Match[str]) -> str:
    if string["basic"] is None:
        return string[0]
    return _BACKSLASH.sub(lambda found: found[0] if found["escape"] else "\\\\", string[0])


def _advice(text: str, fault: str) -> str:
    place = re.search(r"\(at line (\d+), column \d+\)$", fault)
    if place is None:
        return "Look for a quote or a bracket that is not closed."
    line = text.split("\n")[int(place[1]) - 1].strip()
    if re.search("overwrite|twice|Duplicate", fault):
        advice = "A key may be given only once, and each part starts with a line [[part]]."
    elif line.count("{") > line.count("}"):
        advice = "A table in braces takes one line. For more, put the answers below a line [part.answers]."
    elif line.count('"') % 2 or line.count("'") % 2:
        advice = "Close the quote. Text of several lines goes between ''' and '''."
    else:
        advice = 'Each line is key = value, and formulas and names go in quotes, as in mse = "3/8".'
    return f"{advice}\n    {line[:80]}"
