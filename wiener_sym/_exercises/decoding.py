"""From the bytes of a file, however it was saved, to its TOML tables."""

from __future__ import annotations

import codecs
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from wiener_sym._errors import LimitError, ParseError, WienerError
from wiener_sym._limits import FILE_SIZE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAIGHT = str.maketrans(
    dict.fromkeys("“”„‟«»", '"') | dict.fromkeys("‘’‚‛", "'") | dict.fromkeys("\u00a0\u202f\u3000", " ") | {"−": "-"}
)
_STRING = re.compile(
    r"""#[^\n]*|'''.*?'''|'[^'\n]*'|(?P<basic>"{3}(?:\\.|[^\\])*?"{3}|"(?:\\.|[^"\\\n])*")""", re.DOTALL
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


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(FILE_SIZE.most + 1)
    except (OSError, ValueError) as error:
        raise WienerError(f"It cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    if len(data) > FILE_SIZE.most:
        raise LimitError(f"The file is larger than the limit of {FILE_SIZE.most:,} bytes.")
    return re.sub(r"\r+\n?", "\n", _decoded(data)).lstrip("\ufeff").rstrip("\x1a\0")


def _decoded(data: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.count(0) > len(data) // 4:
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise ParseError("It is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def tables_of(text: str) -> dict[str, Any]:
    """Decimals keep their printed digits."""
    text = re.sub(r"(?im)^(\s*\[\[?\s*)(part(?:\.answers)?)\b", lambda found: found[1] + found[2].lower(), text)
    faults = []
    for version in (text, text.translate(_STRAIGHT)):
        try:
            return tomllib.loads(_STRING.sub(_with_latex_kept, version), parse_float=Decimal)
        except RecursionError:
            raise LimitError("Its lists or tables are nested past the limit of what can be read.") from None
        except (ValueError, ArithmeticError) as error:
            faults.append(str(error))
    raise ParseError(f"It is not valid TOML: {faults[-1]}.{_excerpt(text, faults[-1])}")


def _with_latex_kept(string: re.Match[str]) -> str:
    if string["basic"] is None:
        return string[0]
    return _BACKSLASH.sub(lambda found: found[0] if found["escape"] else "\\\\", string[0])


def _excerpt(text: str, fault: str) -> str:
    place = re.search(r"line (\d+)", fault)
    if place is None:
        return " Look for a quote or a bracket that is not closed."
    return f" The line is: {text.split(chr(10))[int(place[1]) - 1].strip()[:80]}\nFormulas and names go in quotes."
