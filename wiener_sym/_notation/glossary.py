"""Gives names to what recurs or is too long, and keeps the definitions that a document still owes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count

import sympy as sp

from wiener_sym._algebra.constant import Constant
from wiener_sym._algebra.constants import Guarded
from wiener_sym._algebra.forms import size
from wiener_sym._notation.labels import Label, name_tex
from wiener_sym._notation.layout import Atom, Box, atom, bracketed
from wiener_sym._notation.ordering import varies
from wiener_sym._notation.typesetting import Signed, Typesetter

_FOR_SUMS = ("alpha", "beta", "gamma", "eta", "mu", "nu", "xi", "chi")
_FOR_ROOTS = ("Delta", "Gamma", "Lambda", "Xi")
_WIDEST_COEFFICIENT = 24


@dataclass(frozen=True)
class Definition:
    """``value`` is the formula behind ``box`` where it is known, so that its decimals can be shown."""

    name: Atom
    box: Box
    value: sp.Expr | None = None
    rounded: bool = False


class Glossary:
    def __init__(self, values: Iterable[sp.Basic]) -> None:
        self.owed: list[Definition] = []
        self.owed_families: list[Constant] = []
        self.members: dict[tuple[object, ...], list[Constant]] = {}
        self._uses: Counter[sp.Basic] = Counter()
        self._taken = {"z", "n", "k", "u", "H", "R", "S"}
        self._names: dict[object, Atom] = {}
        self._letters: dict[tuple[object, ...], str] = {}
        for value in values:
            self._count(value, inside=False)

    def _count(self, value: sp.Basic, *, inside: bool) -> None:
        if value.is_Symbol:
            self._taken.add(value.name)
        elif isinstance(value, Constant):
            self._taken.update(symbol.name for symbol in value.free_symbols)
        elif not isinstance(value, sp.MatrixBase) or value.rows <= Typesetter.most_rows:
            if _is_nameable(value) and (inside or not value.is_number):
                key = _unsigned(value)
                self._uses[key] += 1
                if self._uses[key] > 1:
                    return
            for argument in value.args:
                self._count(argument, inside=inside or varies(value) or value.is_Pow or value.is_Function)

    def recurs(self, value: sp.Basic) -> bool:
        return _is_nameable(value) and self._uses[_unsigned(value)] > 1

    def fresh(self, preferred: Iterable[str], stem: str) -> str:
        stem = stem if stem not in self._letters.values() else "C"
        candidates = chain(preferred, (f"{stem}_{i}" for i in count(1)))
        name = next(name for name in candidates if name not in self._taken)
        self._taken.add(name)
        return name

    def name_of_value(self, value: sp.Expr) -> Signed:
        key = _unsigned(value)
        if key not in self._names:
            name = self.fresh(_FOR_ROOTS if value.is_Pow else _FOR_SUMS, "c")
            self._names[key] = atom(name, name_tex(name))
            self.owed.append(Definition(self._names[key], NamingTypesetter(self, spelled_out=key).box(key), key))
        return key != value, self._names[key]

    def name_of_box(self, box: Box, stem: str = "P", *, rounded: bool = False) -> Atom:
        if box not in self._names:
            name, variable = self.fresh((), stem if box.variable else "c"), box.variable
            argument = f"({variable})" if variable else ""
            self._names[box] = atom(name + argument, name_tex(name) + argument, variable)
            self.owed.append(Definition(self._names[box], box, rounded=rounded))
        return self._names[box]

    def letter_of(self, constant: Constant) -> str:
        """A letter for the constant's family that nothing else in the document has."""
        if constant.kin not in self._letters:
            letters = (constant.letter, *(f"{constant.letter}{'′' * i}" for i in (1, 2)))
            numbered = (f"{constant.letter}^({i})" for i in count(3))
            used = {name.partition("_")[0] for name in self._taken}
            letter = next(c for group in (letters, numbered) for c in group if c not in used)
            self._taken.add(letter)
            self._letters[constant.kin] = letter
            self.owed_families.append(constant)
        members = self.members.setdefault(constant.kin, [])
        if constant not in members:
            members.append(constant)
        return self._letters[constant.kin]


@lru_cache(maxsize=4096)
def _has_root(value: sp.Basic) -> bool:
    if isinstance(value, Constant):
        return False
    return (value.is_Pow and value.exp.is_Rational and not value.exp.is_Integer) or any(map(_has_root, value.args))


def _is_nameable(value: sp.Basic) -> bool:
    if not isinstance(value, sp.Expr) or not (value.is_Add or value.is_Pow) or varies(value) or not _has_root(value):
        return False
    if value.is_Add:
        return not value.has(sp.I) and _is_bulky(value)
    return abs(value.exp) == sp.S.Half and size(value.base) > 3


def _is_bulky(value: sp.Add) -> bool:
    digits = sum(number.p.bit_length() + number.q.bit_length() for number in value.atoms(sp.Rational))
    return size(value) > 9 or digits > 24


@lru_cache(maxsize=4096)
def _unsigned(value: sp.Expr) -> sp.Expr:
    if value.is_Pow:
        return sp.sqrt(value.base) if value.exp < 0 else value
    return -value if value.is_number and Typesetter(3).signed(value)[0] else value


class NamingTypesetter(Typesetter):
    """Sets a formula of a document: exact, with names for its recurring and its long parts."""

    most_terms = 12

    def __init__(self, glossary: Glossary, spelled_out: sp.Basic | None = None, digits: int | None = None) -> None:
        super().__init__(digits)
        self._glossary, self._spelled_out = glossary, spelled_out

    def signed(self, value: sp.Basic) -> Signed:
        exact = self.digits is None or not value.is_number
        divides = value.is_Pow and value.exp.is_negative
        if exact and not divides and value != self._spelled_out and self._glossary.recurs(value):
            return self._glossary.name_of_value(value)
        return super().signed(value)

    def coefficient(self, box: Box) -> Box:
        numeric = self.digits is None and box.width() > _WIDEST_COEFFICIENT and not _has_letters(box)
        return self._glossary.name_of_box(box) if numeric else box

    def constant(self, value: Constant) -> Box:
        if isinstance(value, Guarded):
            return super().constant(value)
        letter = self._glossary.letter_of(value)
        label = family_label(letter)
        if not value.index.is_Integer or value.index < 0:
            return bracketed(self.box(value.index), label.name, label.tex)
        if value.stands_alone:
            return atom(label.name, label.tex)
        return atom(f"{label.name}_{value.index}", f"{label.tex}_{{{value.index}}}")


def family_label(letter: str) -> Label:
    stem = letter.partition("^")[0].rstrip("′")
    mark = letter[len(stem) :]
    tex = name_tex(stem) + (f"^{{{mark[1:]}}}" if mark.startswith("^") else "'" * len(mark))
    return Label(letter.replace("′", "'"), f"{{{tex}}}")


def _has_letters(box: Box) -> bool:
    if isinstance(box, Atom):
        return not box.plain.isdigit()
    return any(map(_has_letters, box.children))
