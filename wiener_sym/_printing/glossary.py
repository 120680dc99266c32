"""Gives names to what recurs or is too long, and keeps the definitions that a document still owes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, count

import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import size
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._printing.labels import Label, name_tex
from wiener_sym._printing.layout import Atom, Box, atom, bracketed
from wiener_sym._printing.ordering import fixed_part, terms_of, varies
from wiener_sym._printing.typesetting import Signed, Typesetter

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
        # What each printed name stands for: a value, or only a piece of a formula.
        self.meanings: dict[str, sp.Expr | Box] = {}
        self._uses: Counter[sp.Basic] = Counter()
        self._taken = {"z", "n", "k", "u", "H", "R", "S"}
        self._names: dict[object, Atom] = {}
        self._shown: set[str] = set()
        self._letters: dict[tuple[object, ...], str] = {}
        for value in values:
            self._count(value, inside=False)

    def _count(self, value: sp.Basic, *, inside: bool) -> None:
        """``inside`` says that the value is part of a larger formula, where a number is worth a name."""
        if value.is_Symbol or isinstance(value, Constant):
            self._taken.update(symbol.name for symbol in value.free_symbols)
            return
        if isinstance(value, sp.MatrixBase):
            return
        if _is_nameable(value) and (inside or not value.is_number):
            self._uses[_unsigned(value)] += 1
            if self._uses[_unsigned(value)] > 1:
                return
        parts = value.args
        if varies(value) and value.is_Add:
            parts = terms_of(value)
        elif varies(value) and value.is_Mul:
            parts = [fixed_part(value), *filter(varies, parts)]
        for part in parts:
            self._count(part, inside=inside or varies(value) or value.is_Pow or value.is_Function)

    def recurs(self, value: sp.Basic) -> bool:
        return _is_nameable(value) and self._uses[_unsigned(value)] > 1

    def note_shown(self, box: Box) -> Box:
        if isinstance(box, Atom):
            self._shown.add(box.plain)
        for child in box.children:
            self.note_shown(child)
        return box

    def is_due(self, definition: Definition) -> bool:
        """A name can be given in a form of a formula that is then not shown."""
        return definition.name.plain in self._shown

    def fresh(self, preferred: Iterable[str], stem: str) -> str:
        stem = stem if stem not in self._letters.values() else "C"
        candidates = chain(preferred, (f"{stem}_{i}" for i in count(1)))
        name = next(name for name in candidates if name not in self._taken)
        self._taken.add(name)
        return name

    def name_of_value(self, value: sp.Expr) -> Signed:
        key = _unsigned(value)
        if key not in self._names:
            name = self.fresh((_FOR_ROOTS if key.is_Pow else _FOR_SUMS) if self.recurs(key) else (), "c")
            self._names[key] = atom(name, name_tex(name))
            self.meanings[name] = key
            place = len(self.owed)
            box = NamingTypesetter(self, spelled_out=key).box(key)
            self.owed.insert(place, Definition(self._names[key], box, key))
        return key != value, self._names[key]

    def name_of_box(self, box: Box, stem: str = "P", *, rounded: bool = False) -> Atom:
        if box not in self._names:
            name, variable = self.fresh((), stem if box.variable else "c"), box.variable
            argument = f"({variable})" if variable else ""
            self._names[box] = atom(name + argument, name_tex(name) + argument, variable)
            self.meanings[name + argument] = box
            self.owed.append(Definition(self._names[box], box, rounded=rounded))
        return self._names[box]

    def letter_of(self, constant: Constant) -> str:
        """A letter for the constant's family that nothing else in the document has."""
        if constant.letter_key not in self._letters:
            letters = (constant.letter + "′" * primes for primes in range(3))
            numbered = (f"{constant.letter}^({i})" for i in count(3))
            used = {name.partition("_")[0] for name in self._taken}
            self._letters[constant.letter_key] = next(c for c in chain(letters, numbered) if c not in used)
            self._taken.add(self._letters[constant.letter_key])
            self.owed_families.append(constant)
        return self._letters[constant.letter_key]


@lru_cache(maxsize=4096)
def _has_root(value: sp.Basic) -> bool:
    if isinstance(value, Constant):
        return False
    return (value.is_Pow and value.exp.is_Rational and not value.exp.is_Integer) or any(map(_has_root, value.args))


@lru_cache(maxsize=4096)
def _is_nameable(value: sp.Basic) -> bool:
    if not isinstance(value, sp.Expr) or not (value.is_Add or value.is_Mul or value.is_Pow) or varies(value):
        return False
    if not _has_root(value):
        return value.is_Add and not value.is_number and size(value) > 14
    if value.is_Pow:
        return abs(value.exp) == sp.S.Half and size(value.base) > 3
    if value.is_Mul:
        return not value.is_number and sum(not factor.is_Rational for factor in value.args) > 1
    return not value.has(sp.I) and _is_bulky(value)


def _is_bulky(value: sp.Add) -> bool:
    digits = sum(number.p.bit_length() + number.q.bit_length() for number in value.atoms(sp.Rational))
    return size(value) > 9 or digits > 24


@lru_cache(maxsize=4096)
def _unsigned(value: sp.Expr) -> sp.Expr:
    if value.is_Pow and value.exp == -sp.S.Half:
        return sp.sqrt(value.base)
    if value.is_number:
        return -value if Typesetter(3).signed(value)[0] else value
    return -value if value.is_Mul and value.could_extract_minus_sign() else value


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

    def coefficient(self, value: sp.Expr) -> Signed:
        if self.digits is None and value.is_number and not self._glossary.recurs(value):
            plain = Typesetter().signed(value)[1] if size(value) < 40 and not value.has(Constant) else None
            if size(value) >= 40 or (plain and plain.width() > _WIDEST_COEFFICIENT):
                return self._glossary.name_of_value(value)
        return self.signed(value)

    def constant(self, value: Constant) -> Box:
        if isinstance(value, Guarded):
            return super().constant(value)
        label = family_label(self._glossary.letter_of(value))
        index = value.subscript_among(self._glossary.members.setdefault(value.letter_key, []))
        if not index.is_Integer or index < 0:
            name: Box = bracketed(self.box(index), label.name, label.tex)
        elif value.stands_alone:
            name = atom(label.name, label.tex)
        else:
            name = atom(f"{label.name}_{index}", f"{label.tex}_{{{index}}}")
        self._glossary.meanings[name.text()] = value
        return name


def family_label(letter: str) -> Label:
    stem = letter.partition("^")[0].rstrip("′")
    mark = letter[len(stem) :]
    tex = name_tex(stem) + (f"^{{{mark[1:]}}}" if mark.startswith("^") else "'" * len(mark))
    return Label(letter.replace("′", "'"), f"{{{tex}}}")
