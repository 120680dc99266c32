"""The letters and the brackets in which a document is written.

Labels are always made in the usual letters, such as R_dx(k) and h(n). They are respelt when they are printed.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

from wiener_sym._printing.labels import GREEK, Label, OwnName, name_tex
from wiener_sym._symbols import Time

# The usual letter of each role, and those that stand in where the user has taken it.
_LETTERS: dict[str, tuple[str, ...]] = {
    "correlation": ("R", "r", "phi", "C"),
    "spectrum": ("S", "Phi", "P", "Psi"),
    "taps": ("h", "w", "g", "f"),
    "transfer": ("H", "W", "G", "T"),
    "mse": ("MSE", "J", "xi"),
    "step": ("u", "U", "theta"),
    "model_filter": ("G", "T", "L"),
    "error_filter": ("A", "E", "B"),
}
_INDICES: dict[str, dict[str, tuple[str, ...]]] = {
    "discrete": {"time": ("n", "k", "m", "l"), "lag": ("k", "m", "l", "nu")},
    "continuous": {"time": ("t", "theta"), "lag": ("tau", "lambda", "nu")},
}
# The roles that a user may name.
ROLES = ("correlation", "spectrum", "taps", "transfer", "mse", "step", "lag", "time", "brackets")

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
# A subscript names a process, and so is never respelt. Nor are words and commands.
_WORD = re.compile(
    rf"_(?:{_GROUP}|[\w,]+)|\\(?:text|mathrm|mathit){_GROUP}(?<!\\text\{{MSE\}})"
    r"|(?P<word>\\text\{MSE\}|\\tau ?|(?<![A-Za-z'])[A-Za-z]+)|\\[A-Za-z]+"
)
_CALL = re.compile(r"(?P<head>[A-Za-z]+)\d*'*(?:_(?:[\w,]+|\([^()]*\)))?\*?\((?P<argument>[^()]*)\)")
_FORMULA_IN_TEXT = re.compile(r"(?P<call>\b[A-Za-z][\w,]*(?:\^[-+])?\([^()]*\))|(?<![\w'])(?:[nkt]|tau)(?![\w'(])")
_BRACKETED = re.compile(r"\(([^()]*)\)")
_OF_ONE_PROCESS = re.compile(
    r"(?<![\w\\])[RS]_(?:(?P<plain>[A-Za-z]\d?)(?![\w,])|\{(?P<tex>[A-Za-z](?:\{\}_\{\d\})?)\})"
)


class Notation(NamedTuple):
    """``renamed`` has each usual letter that gives way, with the one for it. With ``doubles``, R_x is R_xx."""

    renamed: tuple[tuple[str, str], ...] = ()
    brackets: str = "()"
    doubles: bool = False

    @classmethod
    def settled(cls, wishes: Iterable[Mapping[str, str]], taken: Iterable[str], time: Time) -> Notation:
        """Give each role the first of the ``wishes`` that is free, and else the first of its own letters that is.

        The ``taken`` names are those of the user's processes and parameters.
        """
        wishes, used, letters = list(wishes), {*taken, time.variable.name}, _LETTERS | _INDICES[time.name]
        chosen: dict[str, str] = {}

        def choose(role: str, candidates: Iterable[str | None]) -> None:
            if role not in chosen and (name := next((c for c in candidates if c and c not in used), None)):
                chosen[role] = name
                used.add(name)

        for wish in wishes:
            for role in letters:
                choose(role, [wish.get(role)])
        if "taps" not in chosen and "transfer" not in chosen and not used.isdisjoint("hH"):
            choose("taps", (name for name in letters["taps"] if name.upper() not in used))
        # The taps and the transfer function share a letter.
        choose("transfer", [_other_case(chosen.get("taps"))])
        choose("taps", [_other_case(chosen.get("transfer"))])
        for role, (usual, *_) in letters.items():
            choose(role, [usual])
        for role, own in letters.items():
            choose(role, chain(own, (f"{own[0]}{number}" for number in count(2))))
        wished = {role: name for wish in reversed(wishes) for role, name in wish.items()}
        renamed = tuple((own[0], chosen[role]) for role, own in letters.items() if chosen[role] != own[0])
        return cls(renamed, wished.get("brackets", "()"), "doubles" in wished)

    def name(self, usual: str) -> str:
        return dict(self.renamed).get(usual, usual)

    @property
    def letters(self) -> set[str]:
        """The names that it has brought in, with their stems."""
        return {own for _, name in self.renamed for own in (name, re.split("[_^]", name)[0])}

    def spelt(self, label: Label) -> tuple[str, str]:
        """Return the label in text and in LaTeX."""
        return _spelt(self, label.name, label.tex, isinstance(label, OwnName))

    def respelt_in_figure(self, text: str) -> str:
        """Respell the LaTeX in a label of a figure, where a spectrum has no argument."""

        def formula(found: re.Match[str]) -> str:
            tex = re.sub(r"\bS(?:_\w|_\{[^{}]*\}|\^\+)?(?![\w(^])", r"\g<0>(z)", found[1])
            spelt = _spelt(self, tex, tex, is_own=False)[1]
            return f"${spelt.replace('(z)', '') if tex != found[1] else spelt}$"

        return re.sub(r"\$([^$]*)\$", formula, text)

    def respelt(self, text: str) -> str:
        """Respell the formulas in a sentence of plain text, where a bare letter may be one of the user's."""

        def formula(found: re.Match[str]) -> str:
            is_ours = found[0][0] in "RShHu" or not found["call"]
            return _spelt(self, found[0], "", is_own=not is_ours)[0]

        if self == USUAL:
            return text
        return re.sub(r"\bS(?=[-+]|_\w+)", self.name("S"), _FORMULA_IN_TEXT.sub(formula, text))


USUAL = Notation()


def _other_case(name: str | None) -> str | None:
    other = name and name[0].swapcase() + name[1:]
    return other if other and (len(stem := other.partition("_")[0]) == 1 or stem in GREEK) else None


@lru_cache(maxsize=4096)
def _spelt(notation: Notation, text: str, tex: str, is_own: bool) -> tuple[str, str]:
    are_words = " " in text and tex == rf"\text{{{text}}}"
    if notation == USUAL or are_words:
        return text, tex
    squared = _with_brackets(notation, text, is_own=is_own)
    arguments = [found[0] in squared for found in re.finditer(r"(?<!_)\([^()]*\)", text)]
    if squared != text and len(arguments) == len(_BRACKETED.findall(tex)):
        stays = iter(arguments)
        tex = _BRACKETED.sub(lambda found: found[0] if next(stays) else f"[{found[1]}]", tex)

    def spelt(whole: str, *, is_tex: bool) -> str:
        # Of a user's name with an argument, only the argument is ours.
        start = re.sub(r"[(\[][^(\[]*$", "", whole) if is_own else ""
        if is_own and not text.endswith(")"):
            return whole
        return start + _in_letters(notation, whole[len(start) :], is_tex=is_tex)

    return spelt(squared, is_tex=False), spelt(tex, is_tex=True)


def _with_brackets(notation: Notation, text: str, *, is_own: bool = False) -> str:
    """Give the sequences their brackets. A transform, and a function such as cos, keeps round ones."""

    def bracketed(call: re.Match[str]) -> str:
        head, letters = call["head"], set(re.findall("[A-Za-z]+", call["argument"]))
        is_letter = is_own or len(head) == 1 or head in GREEK
        is_sampled = head.islower() or head == "R" or letters & {"n", "k", "t", "tau"}
        if not (is_letter and is_sampled) or letters & {"z", "s", "omega", "f"}:
            return call[0]
        return f"{call[0][: call.start('argument') - call.start() - 1]}[{call['argument']}]"

    return _CALL.sub(bracketed, text) if notation.brackets == "[]" else text


def _in_letters(notation: Notation, text: str, *, is_tex: bool) -> str:
    renamed = dict(notation.renamed)
    if notation.doubles:
        text = _OF_ONE_PROCESS.sub(_doubled, text)

    def respelt(found: re.Match[str]) -> str:
        usual, rest = (found["word"] or "").removeprefix(r"\text").strip("\\{} "), found.string[found.end() :]
        # Without an argument R is the matrix, and A is a word or a residue.
        lacks_argument = usual in tuple("RSAG") and not re.match(r"(?:[_^][^\s(\[]*(?: [}\w][^\s(\[]*)?)?[(\[]", rest)
        if usual not in renamed or lacks_argument:
            return found[0]
        has_subscript = rest.startswith("_")
        name, caret, power = renamed[usual].partition("^")
        # Another error, such as that after n steps, is not xi_min.
        name = name.partition("_")[0] if usual == "MSE" and rest.startswith(("_", "(", "[")) else name
        if not is_tex:
            return name + caret + power
        return (f"{{{name_tex(name)}}}" if has_subscript and "_" in name_tex(name) else name_tex(name)) + caret + power

    return _WORD.sub(respelt, text) if renamed else text


def _doubled(statistic: re.Match[str]) -> str:
    letter = statistic[0][0]
    return f"{letter}_{statistic['plain'] * 2}" if statistic["plain"] else f"{letter}_{{{statistic['tex'] * 2}}}"
