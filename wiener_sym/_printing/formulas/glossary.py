"""Gives names to what recurs or is too long, and keeps the definitions that a document still owes."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import chain, count
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import is_root_of_letters, size
from wiener_sym._printing.conventions import CONVENTIONS
from wiener_sym._printing.formulas.layout import Atom, Box, atom
from wiener_sym._printing.formulas.ordering import parts_of, varies
from wiener_sym._printing.labels import Label, name_tex
from wiener_sym._printing.style import Style
from wiener_sym._symbols import Time

_FOR_ROOTS = ("Delta", "Gamma", "Lambda", "Xi")


class Definition(NamedTuple):
    name: Atom
    box: Box
    rounded: bool = False


class Glossary:
    """The names of one document. None of them is one of these ``names``."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.owed: list[Definition] = []
        self.owed_families: list[Constant] = []
        self.members: dict[tuple[object, ...], list[Constant]] = {}
        # What each printed name stands for: a value, or only a piece of a formula.
        self.meanings: dict[str, sp.Expr | Box] = {}
        # The box whose definition is being written, which must not become its own name.
        self.being_spelled: Box | None = None
        self._uses: Counter[sp.Basic] = Counter()
        self._taken = {"z", "n", "k", "u", "H", "R", "S", *names}
        self._names: dict[object, Atom] = {}
        self._shown: set[str] = set()
        self._lent: dict[sp.Basic, Box] = {}
        self._definitions: list[Definition] = []
        self._described: set[tuple[object, ...]] = set()
        self.letters: dict[tuple[object, ...], str] = {}

    def count(self, value: sp.Basic, time: Time) -> None:
        """The parts that recur among the formulas so counted get names."""
        if isinstance(value, Constant | sp.MatrixBase) or value.is_number:
            return
        if _uses_for_a_name(value, time):
            self._uses[_undivided(value)] += 1
            if self.recurs(value, time):
                return
        for part in parts_of(value, time):
            self.count(part, time)

    def begin_section(self, letters: Mapping[sp.Basic, Box]) -> None:
        """``letters`` are the section's own names for some values. Every earlier definition is owed again."""
        self._lent |= letters
        self._shown, self._described = set(), set()
        self.owed = list(self._definitions)

    def is_taken(self, name: str) -> bool:
        return name in self._taken

    def recurs(self, value: sp.Basic, time: Time) -> bool:
        return 0 < _uses_for_a_name(value, time) <= self._uses[_undivided(value)]

    def note_shown(self, box: Box) -> Box:
        if isinstance(box, Atom):
            self._shown.add(box.plain)
        for child in box.children:
            self.note_shown(child)
        return box

    def next_due(self) -> Definition | None:
        """A name can be given in a form of a formula that is then not shown."""
        return next((definition for definition in self.owed if definition.name.plain in self._shown), None)

    def _fresh(self, preferred: Iterable[str], stem: str) -> str:
        stem = stem if stem not in self.letters.values() else "C"
        candidates = chain(preferred, (f"{stem}_{i}" for i in count(1)))
        name = next(name for name in candidates if name not in self._taken)
        self._taken.add(name)
        return name

    def name_of_value(self, value: sp.Expr, spell: Callable[[sp.Expr], tuple[Box, bool]]) -> Box:
        """``spell`` gives the box of its definition, and whether that is rounded."""
        key = _undivided(value)
        if key in self._lent:
            return self._lent[key]
        if key not in self._names:
            name = self._fresh(_FOR_ROOTS if key.is_Pow else (), "c")
            self._names[key] = atom(name, name_tex(name))
            self.meanings[name] = key
            place = len(self.owed)
            self._definitions.append(Definition(self._names[key], *spell(key)))
            self.owed.insert(place, self._definitions[-1])
        return self._names[key]

    def name_of_box(self, box: Box, stem: str = "P", *, rounded: bool = False) -> Box:
        if box == self.being_spelled:
            return box
        if box not in self._names:
            variable = box.variable
            name = self._fresh((), stem if variable else "c")
            text, tex = name, name_tex(name)
            if variable:
                text, tex = f"{text}({variable})", f"{tex}({name_tex(variable).strip()})"
            self._names[box] = atom(text, tex, variable)
            self.meanings[text] = box
            self._definitions.append(Definition(self._names[box], box, rounded=rounded))
            self.owed.append(self._definitions[-1])
        return self._names[box]

    def letter_of(self, constant: Constant, style: Style) -> str:
        """Return a letter for the constant's family that nothing else in the document has."""
        if constant.letter_key not in self.letters:
            stem = constant.letter
            spares = (letter.format(stem) for letter in CONVENTIONS[style.time].spare_letters)
            numbered = (f"{stem}^({i})" for i in count(3))
            used = {name.partition("_")[0].partition("(")[0] for name in self._taken}
            self.letters[constant.letter_key] = next(
                c
                for c in chain([style.constant_letters().get(constant.letter_key, stem), stem], spares, numbered)
                if c not in used
            )
            self._taken.add(self.letters[constant.letter_key])
        if constant.letter_key not in self._described:
            self._described.add(constant.letter_key)
            self.owed_families.append(constant)
        return self.letters[constant.letter_key]


@lru_cache(maxsize=4096)
def _uses_for_a_name(value: sp.Basic, time: Time) -> int:
    """Say how often a part must occur to get a name, or 0 if it never does."""
    if not isinstance(value, sp.Expr) or not (value.is_Add or value.is_Pow) or value.is_number or varies(value, time):
        return 0
    if value.is_Pow:
        return 2 if abs(value.exp) == sp.S.Half and size(value.base) > 5 else 0
    if size(value) > 18:
        return 2
    return 4 if size(value) > 8 and any(map(is_root_of_letters, value.atoms(sp.Pow))) else 0


@lru_cache(maxsize=4096)
def _undivided(value: sp.Expr) -> sp.Expr:
    return sp.sqrt(value.base) if value.is_Pow and value.exp == -sp.S.Half else value


def family_label(letter: str) -> Label:
    stem = letter.partition("^")[0].rstrip("′")
    mark = letter[len(stem) :]
    tex = name_tex(stem) + (f"^{{{mark[1:]}}}" if mark.startswith("^") else "'" * len(mark))
    return Label(letter.replace("′", "'"), f"{{{tex}}}")
