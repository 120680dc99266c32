"""User text stays text: in a terminal, in Markdown and in LaTeX."""

import re
import unicodedata

_LATEX = {
    **{character: "\\" + character for character in "%&#$_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "`": r"\textasciigrave{}",
    "-": "-{}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "≈": r"$\approx$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≠": r"$\ne$",
    "√": r"$\surd$",
    "∞": r"$\infty$",
    "⁻": "$^-$",
    "⁺": "$^+$",
    "…": r"\ldots{}",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
}
# What pdflatex can set in the T1 encoding, beside ASCII.
_NOT_IN_T1 = set("ĦħĸĿŀŉŦŧſ\u00ad")
_GREEK_CAPITALS = frozenset(
    ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"]
)
_LONGEST_WORD = 12
_ASCII = str.maketrans({"≈": "~", "…": "...", "−": "-", "–": "-", "—": "-", "‘": "'", "’": "'", "“": '"', "”": '"'})


def terminal_text(text: str) -> str:
    """Control characters spelled out, so that none can move the cursor or change a colour."""
    return "".join(
        c.encode("unicode_escape").decode() if c != "\n" and unicodedata.category(c) in ("Cc", "Cf", "Cs") else c
        for c in text
    )


def encodable(text: str, encoding: str | None) -> str:
    """The text as a console in that encoding can show it."""
    try:
        text.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        return text.translate(_ASCII).encode(encoding or "utf-8", "backslashreplace").decode(encoding or "utf-8")
    return text


def one_line(text: str) -> str:
    return terminal_text(re.sub(r"[ \t\r\n]+", " ", text))


def markdown_text(text: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]#|$~])", r"\\\1", one_line(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    words = unicodedata.normalize("NFC", one_line(text)).split(" ")
    return " ".join(
        (r"\allowbreak{}" if len(word) > _LONGEST_WORD and not _is_prose(word) else "").join(
            map(_latex_character, word)
        )
        for word in words
    ).replace("-{}", "-" if "--" not in text else "-{}")


def _is_prose(word: str) -> bool:
    return len(word) <= 2 * _LONGEST_WORD and bool(re.fullmatch(r"[A-Za-z][a-z'-]*[.,:;]?", word))


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if ord(character) < 0x180 and character not in _NOT_IN_T1:
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek and 0x391 <= ord(character) <= 0x3C9:
        name = greek[2].lower().replace("lamda", "lambda")
        if greek[1] == "SMALL" and name != "omicron":
            return f"$\\{name}$"
        if name.title() in _GREEK_CAPITALS:
            return f"$\\{name.title()}$"
    if (plain := unicodedata.normalize("NFKC", character)).isascii() and plain.isdigit():
        return f"${'_' if 'SUBSCRIPT' in unicodedata.name(character) else '^'}{{{plain}}}$"
    return f"{{[}}U+{ord(character):04X}{{]}}"
