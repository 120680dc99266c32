"""User text stays text: in a terminal, in Markdown and in LaTeX.

The escaping for LaTeX is the package's own. Of the 1,553 characters in the table of pylatexenc 2.11, 735 came out as
commands that pdflatex refused in our documents, Cyrillic among them. None of ours did.
"""

import re
import unicodedata
from itertools import zip_longest

_MATHEMATICS = r"- \approx \le \ge \ne \surd \infty ^- ^+ * \cdot \to \sum ' \varsigma"
_COMMANDS = "textbackslash textasciitilde textasciicircum textless textgreater textbar textasciigrave ldots texteuro"
_LATEX = {
    "\xa0": "~",
    **{character: "\\" + character for character in "%&#$_{}"},
    **{sign: f"${tex}$" for sign, tex in zip("−≈≤≥≠√∞⁻⁺∗⋅→∑′ς", _MATHEMATICS.split(), strict=True)},
    **{sign: f"\\{name}{{}}" for sign, name in zip("\\~^<>|`…€", _COMMANDS.split(), strict=True)},
    **dict(zip("[]–—⁄„‘’“”", "{[} {]} -- --- / ,, ` ' `` ''".split(), strict=True)),
}
# In the T1 encoding, pdflatex can set every character below U+0180 but these.
_NOT_IN_T1 = set("ĦħĸĿŀŉŦŧſ")
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u0323\u0326\u0327", "`'^~=u.\"vdcc", strict=True)
)
# Greek letters that TeX sets with the Latin ones of the same shape.
_LATIN_SHAPES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
# Cyrillic fonts are no part of a small TeX installation.
_ROMAN = "a b v g d e yo zh z i y k l m n o p r s t u f kh ts ch sh shch ' y ' e yu ya ye i yi g"
_ROMANISED = dict(zip("абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ", _ROMAN.split(), strict=True))
_LONGEST_WORD = 12
_ASCII = dict(zip("≈−–—‘’“”·×⋅", "~---''\"\"***", strict=True))
_ASCII |= {"…": "...", "≤": "<=", "≥": ">=", "≠": "!=", "√": "sqrt ", "∞": "oo"}
_JOINERS = "\u200c\u200d"


def terminal_text(text: str) -> str:
    """Spell out the control characters, so that none can move the cursor or change a colour."""
    return "".join(
        c.encode("unicode_escape").decode()
        if unicodedata.category(c) in ("Cc", "Cf", "Cs", "Zl", "Zp") and c != "\n" and c not in _JOINERS
        else c
        for c in text
    )


def encodable(text: str, encoding: str | None) -> str:
    """Return the text as a console in that encoding can show it."""
    if _fits(text, encoding):
        return text
    text = re.sub("[⁺⁻⁰¹²³⁴-⁹ⁿ]+", lambda raised: "^" + unicodedata.normalize("NFKC", raised[0]), text)
    return text.translate({ord(c): _spelled(c) for c in set(text) if not _fits(c, encoding)})


def _fits(text: str, encoding: str | None) -> bool:
    try:
        text.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def _spelled(character: str) -> str:
    return _ASCII.get(character) or _greek_name(character) or character.encode("ascii", "backslashreplace").decode()


def _greek_name(character: str) -> str | None:
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if not found or not "Α" <= character <= "ω":
        return None
    name = found[2].lower().replace("lamda", "lambda")
    return name if found[1] == "SMALL" else name.title()


def one_line(text: str) -> str:
    return terminal_text(re.sub(r"[ \t\r\n]+", " ", text))


def markdown_text(text: str) -> str:
    escaped = re.sub(r"([\\`*_\[\]#|$~])", r"\\\1", one_line(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    words = unicodedata.normalize("NFC", one_line(text)).split(" ")
    return " ".join(r"\allowbreak{}".join(map(_latex_run, _unbroken_runs(word))) for word in words)


def _unbroken_runs(word: str) -> list[str]:
    """TeX hyphenates prose. Any other long word may break after punctuation, or anywhere if it has none."""
    is_prose = len(word) <= 2 * _LONGEST_WORD and re.fullmatch(r"[A-Za-z][a-z'-]*[.,:;]?", word)
    if len(word) <= _LONGEST_WORD or is_prose:
        return [word]
    runs = re.findall(r"(?:[^\W_]|\.)+[\W_]?|.", word)
    return [piece for run in runs for piece in ([run] if len(run) <= _LONGEST_WORD else run)]


def _latex_run(run: str) -> str:
    # TeX would join two hyphens, commas or apostrophes into another sign.
    return "".join(
        c + "{}" if c == following and c in "-,'" else _latex_character(c) for c, following in zip_longest(run, run[1:])
    )


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if ord(character) < 0x180 and character not in _NOT_IN_T1:
        return character
    if character in _LATIN_SHAPES:
        return _LATIN_SHAPES[character]
    if name := _greek_name(character):
        return f"$\\{name}$"
    if latin := _ROMANISED.get(character.lower()):
        return latin if character.islower() else latin.capitalize()
    return _latex_from_parts(character)


def _latex_from_parts(character: str) -> str:
    """Write a character by its Unicode decomposition, or else by its number."""
    form, *parts = unicodedata.decomposition(character).split() or [""]
    if not form or (form[0] != "<" and not character.isalpha()):
        return " " if character.isspace() else f"{{[}}U+{ord(character):04X}{{]}}"
    if form[0] != "<":
        base = _latex_character(chr(int(form, 16)))
        accent = _ACCENTS.get(chr(int(parts[0], 16))) if parts and base.isalpha() else None
        return f"\\{accent}{{{base}}}" if accent else base
    plain = "".join(_latex_character(chr(int(part, 16))) for part in parts)
    return {"<super>": rf"\textsuperscript{{{plain}}}", "<sub>": rf"\textsubscript{{{plain}}}"}.get(form, plain)
