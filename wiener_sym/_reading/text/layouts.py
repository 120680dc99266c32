"""Text that is laid out in two dimensions or dressed for LaTeX, respelt on one line before it is cut into tokens."""

import re

from wiener_sym._reading.text.source import SourceText

_REFERENCES = re.compile(r"\\(?:label|tag\*?)\{[^{}]*\}|\\(?:nonumber|notag)\b")
_BOXED = re.compile(r"\A[\s$]*\\boxed\s*\{(.*)\}[\s$]*\Z", re.DOTALL)
_DTYPE = re.compile(r"(?<=\]),\s*dtype=(?:float|int|complex)\d*(?=\))")
_PRIMED_ROW = re.compile(r"(\[[-+\d.,\s/eE]+\])\.?'\s*;?\s*\Z")
_MATRIX = re.compile(
    r"""(?P<fenced>\\left[(\[]\s*)?\\begin\{(?P<kind>[bp]?(?:small)?matrix|array)\}(?:\{[lcr ]+\})?
    (?P<body>(?:(?!\\begin).)*?)\\end\{(?P=kind)\}(?(fenced)\s*\\right[)\]])""",
    re.DOTALL | re.VERBOSE,
)
_CASES = re.compile(r"\\begin\{(?P<kind>d?cases)\}(?P<body>(?:(?!\\begin).)*?)\\end\{(?P=kind)\}", re.DOTALL)
_PROSE = re.compile(r"\\(?:text(?:rm)?|mbox)\s*\{([a-z ]*)\}")
_TRANSPOSE = re.compile(r"\^(?:\\top\b|\{\s*(?:T|\\top|\\math(?:rm|sf)\{T\})\s*\})(?=\s*(?:=|\$*\s*$))")
_FRACTION_BAR = re.compile(r"\A\s*(\S[^\n=]*)\n((?:[^\n=]*=)?)[ \t]*[-−–—─_]+[ \t\r]*\n[ \t]*(\S[^\n=]*)\s*\Z")
_TIMES_TEN = re.compile(r"(?<=[\d.]) ?[xX] ?(?=10 ?(?:\^|\*\*|[⁻⁰¹²³⁴-⁹]|[-−–]\d))")
# Without braces, the subscript of R_v1v2, R_v1,v2 or R_sν would end after its first name.
_BARE_PAIR = re.compile(
    r"((?:^|;)\s*(?:Phi|phi|Gamma|gamma|[RrSPCΦφΓγ])_)([^\W\d_][^\W_]{0,20}(?:,[^\W\d_]\w{0,20})?)(?=[(\[][^=]*=)"
)


def on_one_line(source: SourceText) -> SourceText:
    source = source.respelt(_REFERENCES, " ").respelt(_BOXED, 1).respelt(_DTYPE).respelt(_PRIMED_ROW, 1)
    source = source.respelt(_MATRIX, _as_lists).respelt(_CASES, _as_pieces)
    source = source.respelt(_FRACTION_BAR, 2, "(", 1, ")/(", 3, ")").respelt(_TRANSPOSE, "^T")
    source = source.respelt(_TIMES_TEN, "×").respelt(_BARE_PAIR, 1, "{", 2, "}")
    for pattern, with_primes in source.notation.derivative_spellings:
        source = source.respelt(pattern, with_primes)
    return source


def _rows(environment: re.Match[str]) -> list[list[str]]:
    rows = re.split(r"\\\\(?:\[[\d.]+[a-z]{2}\])?", environment["body"])
    return [[" ".join(cell.split()) for cell in row.split("&")] for row in rows if row.strip()]


def _as_lists(matrix: re.Match[str]) -> str:
    """Write a matrix as lists. Each entry gets braces, so that no space in it parts it in two."""
    rows = [[f"{{{cell}}}" for cell in row] for row in _rows(matrix)]
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return f"[{', '.join(cell for row in rows for cell in row)}]"
    return f"[{', '.join('[' + ', '.join(row) + ']' for row in rows)}]"


def _as_pieces(cases: re.Match[str]) -> str:
    rows = _rows(cases)
    if any(len(row) != 2 for row in rows):
        return cases[0]
    pieces = (f"{value.rstrip(' ,')}, " + _PROSE.sub(r" \1 ", where).strip(" ,.;") for value, where in rows)
    return f"{{{'; '.join(pieces)}}}"
