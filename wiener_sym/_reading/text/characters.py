"""Unicode rewritten as ASCII and LaTeX, keeping the place that each character came from."""

import re
import unicodedata

from wiener_sym._reading.text.source import SourceText, visible
from wiener_sym._reading.text.vocabulary import GREEK

_SIGNS = {
    sign: plain
    for plain, signs in {
        "-": "−–—‐‑‒﹣",
        "*": "·⋅∙•×∗✕",
        "/": "÷∕⁄",
        "|": "∣│ǀ",
        "^": "ˆ",
        "<=": "≤⩽≦",
        ">=": "≥⩾≧",
        "!=": "≠",
        "=": "≈≃≅≜≔≡",
        "": "\u200b\u200c\u200d\u2060\u2061\u2062\ufeff\u00ad",
        r"\sqrt`": "√",
        r"\cbrt`": "∛",
        r"\infty`": "∞",
        r"\forall`": "∀",
        r"\land`": "∧",
        r"\pm`": "±",
    }.items()
    for sign in signs
}
_RAISED_WITHOUT_TAG = {"ᐟ": "/", "˙": "."}
_CIRCUMFLEX = "\u0302"

# What is left of \frac, \beta, \right, \theta, \alpha and \nu in a string that treats them as escapes.
_EATEN_BACKSLASH = re.compile(
    r"[\a\b\f]|\t(?:heta|au|imes|ext|frac|an)(?![a-z])|\r(?:ight|ho|vert)|\v(?:ar[a-z]|ert)|\nu(?=\s*[_^])"
)


# The π and the Ω of Mac Roman are the ¹ and the ½ of Windows-1252, and nothing tells the two encodings apart.
_LOST_GREEK = re.compile(r"(?<![zZsL⁻⁰¹²³⁴-⁹])¹(?![⁰¹²³⁴-⁹ᐟ˙])|(?:cos|sin|j) ?\(?\d* ?½(?! ?(?:π|\\?pi|[wω(]))")


def plain_text(source: SourceText) -> tuple[str, list[int]]:
    """Return the rewritten text, and the original position of each of its characters and of its end.

    A backtick closes a command that was made here, so that "πk" neither runs together nor gains a space.
    """
    _refuse_damaged_text(source)
    text = source.text
    if text.isascii():
        return text, list(range(len(text) + 1))
    pieces: list[str] = []
    script = ""
    for at, character in enumerate(text):
        level = _script_of(character)
        piece = _rewritten(character, text[at - 1 : at])
        if level != script:
            if script:
                pieces[-1] += "}"
            if level:
                piece = level + "{" + piece
            script = level
        if character == _CIRCUMFLEX and pieces:
            pieces[-1], piece = rf"\hat{{{pieces[-1]}}}", ""
        pieces.append(piece)
    if script:
        pieces[-1] += "}"
    origins = [at for at, piece in enumerate(pieces) for _ in piece]
    return "".join(pieces), [*origins, len(text)]


def _refuse_damaged_text(source: SourceText) -> None:
    text = source.text
    if eaten := _EATEN_BACKSLASH.search(text):
        raise source.error(
            eaten.start(),
            f"The control character {visible(eaten[0][0])} looks like a LaTeX command that lost its "
            "backslash. Use a raw string in Python, or single quotes in TOML.",
        )
    if "`" in text:
        raise source.error(text.index("`"), "A backtick has no meaning in a formula. Remove it.")
    if not text.isascii() and (lost := _LOST_GREEK.search(text)):
        raise source.error(
            lost.end() - 1,
            f"A {lost[0][-1]} in this place is what a π or an Ω turns into in the wrong encoding. "
            "Save the text as UTF-8, or write pi, Omega, ^1 or 1/2.",
        )


def _script_of(character: str) -> str:
    """Return ^ for a raised character, _ for a lowered one, and nothing for any other."""
    tag = unicodedata.decomposition(character)
    if tag.startswith("<super>") or character in _RAISED_WITHOUT_TAG:
        return "^"
    return "_" if tag.startswith("<sub>") else ""


def _rewritten(character: str, previous: str) -> str:
    if character.isascii():
        return character
    if character in _SIGNS:
        return _SIGNS[character]
    if character.isspace():
        return " "
    plain = _RAISED_WITHOUT_TAG.get(character) or unicodedata.normalize("NFKD", character)
    above, slash, below = plain.partition("⁄")
    if slash and below:
        return rf"\mixed{{{above}}}{{{below}}}" if previous.isdigit() else rf"\frac{{{above}}}{{{below}}}"
    if plain[1:] == _CIRCUMFLEX:
        return rf"\hat{{{plain[0]}}}"
    if plain in GREEK:
        return f"\\{GREEK[plain]}`"
    plain = _SIGNS.get(plain, plain)
    return plain if plain.isascii() else character
