"""The base of the named constants: SymPy numbers defined by rows of coefficients, evaluated by FLINT.

One such number is "coefficient j of the inside factor of this polynomial". The arguments are rows of coefficients,
never formulas in z, so ``subs(z, 2)`` leaves them alone and a value for a parameter reaches them. A named constant is
complex where its rows are.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, singledispatch
from itertools import count
from typing import ClassVar

import sympy as sp
from flint import acb, ctx
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.lambdified import call_code
from wiener_sym._algebra.numeric.balls import Ball, accurate_ball, ball, evaluate, refine, spare_bits, to_float
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.series import Series
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._threads import LOCK

Row = tuple[sp.Expr, ...]

# By the length of a spectrum's row.
_MAX_OPERATIONS_UNDER_ROOTS = {3: 40, 5: 20}
# SymPy tries to factor whatever stands under a root.
MAX_BITS_UNDER_ROOTS = 4000
_MAX_BITS_FOR_SYMPY = 512


class Numbers(sp.Basic):
    """A row with no parameter in it. It has no ``args``, so that SymPy does not walk it again and again."""

    __slots__ = ("values",)
    values: Row
    is_number = True

    def __new__(cls, *values: sp.Expr) -> Numbers:
        row = sp.Basic.__new__(cls)
        row.values = values
        return row

    def _hashable_content(self) -> Row:
        return self.values

    @property
    def func(self) -> Callable[[], Numbers]:
        return lambda: self

    def __iter__(self) -> Iterator[sp.Expr]:
        return iter(self.values)

    def _sympystr(self, printer: Printer) -> str:
        return f"({', '.join(map(printer._print, self.values))})"

    def _sympyrepr(self, printer: Printer) -> str:
        return f"Numbers{printer._print(self.values)}"


@lru_cache(maxsize=1024)
def frozen_row(values: Row) -> Numbers | sp.Tuple:
    # Cached so that equal rows are one object, which SymPy compares at once.
    return sp.Tuple(*values) if any(value.free_symbols for value in values) else Numbers(*values)


@lru_cache(maxsize=1024)
def _symbols_in(row: Numbers | sp.Tuple) -> frozenset[sp.Symbol]:
    return frozenset(row.free_symbols)


def has_complex_values(row: Iterable[sp.Expr]) -> bool:
    return any(not value.is_Rational and is_complex_formula(value) for value in row)


_is_complex_row = lru_cache(maxsize=1024)(has_complex_values)


class Constant(sp.Expr):
    """Member ``index`` of a family of numbers that share their rows."""

    is_commutative = True
    is_finite = True
    letter: ClassVar[str]
    # True where the family has one member, whose index is 0.
    stands_alone: ClassVar[bool] = False
    # A constant that is a result's value prints with its definition, which the items of a tuple share.
    explained: Callable[[], str] | None = None
    listed: Callable[[], str] | None = None

    def __new__(cls, index: sp.Expr, *rows: Numbers | sp.Tuple) -> sp.Expr:
        """SymPy calls this after a substitution: with numbers for all parameters, radicals may do."""
        substituted = any(isinstance(row, sp.Tuple) for row in rows)
        if not substituted or any(row.free_symbols for row in rows):
            return sp.Expr.__new__(cls, index, *rows)
        with LOCK:
            return _with_numbers(sp.Expr.__new__(cls, index, *rows))

    @classmethod
    def named(cls, index: sp.Expr | int, *rows: Iterable[sp.Expr]) -> Constant:
        return cls.family([index], *rows)[0]

    @classmethod
    def family(cls, indices: Iterable[sp.Expr | int], *rows: Iterable[sp.Expr]) -> list[Constant]:
        frozen = [frozen_row(tuple(row)) for row in rows]
        return [sp.Expr.__new__(cls, sp.S.Zero + index, *frozen) for index in indices]

    @classmethod
    def from_numbers(cls, index: sp.Integer, *rows: Row) -> sp.Expr:
        """Return the value as solving with these numbers would give it."""
        return cls.named(index, *rows)

    @property
    def index(self) -> sp.Expr:
        return self.args[0]

    @property
    def rows(self) -> tuple[Row, ...]:
        return tuple(tuple(row) for row in self.args[1:])

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.index.free_symbols.union(*map(_symbols_in, self.args[1:]))

    @property
    def is_Function(self) -> bool:
        """SymPy's ``solve`` would otherwise take it for a constant, although it depends on the unknown."""
        return bool(self.free_symbols)

    @property
    def family_key(self) -> tuple[object, ...]:
        """A key that is equal for the members of one family."""
        return type(self), self.args[1:]

    @property
    def letter_key(self) -> tuple[object, ...]:
        """A key that is equal for constants that are printed with one letter."""
        return self.family_key

    @property
    def is_complex_valued(self) -> bool:
        """A family that is not real by its nature is real where its rows are."""
        return type(self).is_real is not True and any(map(_is_complex_row, self.args[1:]))

    def _eval_is_real(self) -> bool | None:
        return None if self.is_complex_valued else True

    def _eval_is_extended_real(self) -> bool | None:
        return self._eval_is_real()

    def enclosure(self) -> acb:
        return acb(_family_balls(self.family_key, ctx.prec)[int(self.index)])

    @classmethod
    def enclose_family(cls, *rows: Row) -> Sequence[Ball]:
        raise NotImplementedError

    def spare_bits(self) -> int:
        return _family_spare_bits(self.args[1:]) + 16 * abs(int(self.index))

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return to_float(accurate_ball(self, prec + 4), prec) if self.is_number else None

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr | None:
        return slope_of(self, symbol) if symbol in self.free_symbols else sp.S.Zero

    def _eval_is_zero(self) -> bool | None:
        """SymPy asks whenever it builds a formula, so a value that may be zero is not pursued."""
        is_nonzero = self.is_number and refine(lambda: not ball(self).contains(0) or None, most=_MAX_BITS_FOR_SYMPY)
        return False if is_nonzero else None

    def _name_for(self, printer: Printer) -> tuple[str, str]:
        """Choose a letter and a subscript that no other constant in the formula has, and no parameter of this one."""
        letters_in_use = printer.__dict__.setdefault("_named_constants", {})
        if self.letter_key not in letters_in_use:
            taken = {letter for letter, _ in letters_in_use.values()}
            taken |= {numbered[1] for s in self.free_symbols if (numbered := re.fullmatch(r"(\D+?)_?\d+", s.name))}
            letters = (self.letter * repeats for repeats in count(1))
            letters_in_use[self.letter_key] = next(letter for letter in letters if letter not in taken), []
        letter, members = letters_in_use[self.letter_key]
        return letter, str(self.subscript_among(members))

    def subscript_among(self, members: list[Constant]) -> sp.Expr:
        """Where several families share its letter, it is numbered after the ``members`` printed so far."""
        if self.letter_key == self.family_key:
            return self.index
        if self not in members:
            members.append(self)
        return sp.Integer(members.index(self) + 1)

    def __str__(self) -> str:
        return self.explained() if self.explained else sp.sstr(self)

    def __repr__(self) -> str:
        return self.listed() if self.listed else str(self)

    def _sympystr(self, printer: Printer) -> str:
        letter, index = self._name_for(printer)
        return letter + (f"_{index}" if index.isdigit() else f"({index})")

    def _latex(self, printer: Printer) -> str:
        letter, index = self._name_for(printer)
        return f"{printer._print(sp.Symbol(letter))}_{{{index}}}"

    def _pretty(self, printer: Printer) -> object:
        return printer._print(sp.Symbol(self._sympystr(printer)))

    def _pythoncode(self, printer: Printer) -> str:
        if self.is_number:
            return f"({(float if self.is_real else complex)(evaluate(self, 20))!r})"
        return call_code(self, printer, in_mpmath=False)

    def _mpmathcode(self, printer: Printer) -> str:
        return call_code(self, printer, in_mpmath=True)

    _numpycode = _cupycode = _jaxcode = _lambdacode = _pythoncode


@singledispatch
def slope_of(constant: Constant, symbol: sp.Symbol) -> sp.Expr | None:
    """Differentiate a constant. ``calculus/slopes.py`` has the rule for each family."""
    return None


# Constants stand in each other's rows, so one substitution meets the same one many times.
@lru_cache(maxsize=1024)
def _with_numbers(constant: Constant) -> sp.Expr:
    family, index, rows = type(constant), constant.index, constant.rows
    exact = [tuple(v.xreplace({f: sp.Rational(str(f)) for f in v.atoms(sp.Float)}) for v in row) for row in rows]
    return family.from_numbers(index, *exact) if index.is_Integer else family.named(index, *exact)


@lru_cache(maxsize=256)
def _family_balls(key: tuple[type[Constant], tuple[Numbers, ...]], _bits: int) -> Sequence[Ball]:
    family, rows = key
    return family.enclose_family(*map(tuple, rows))


@lru_cache(maxsize=256)
def _family_spare_bits(rows: tuple[Numbers, ...]) -> int:
    return max(map(_row_spare_bits, rows)) + 8 * sum(len(tuple(row)) for row in rows)


@lru_cache(maxsize=256)
def _row_spare_bits(row: Numbers) -> int:
    return max(map(spare_bits, row), default=4096)


def balls_of(row: Row) -> list[Ball]:
    """Enclose a row, in real balls if it is real."""
    balls = list(map(ball, row))
    return balls if has_complex_values(row) else [each.real for each in balls]


def is_hermitian(row: Row) -> bool:
    """Say whether a row reads backwards as its conjugate, as the coefficients of a spectrum do."""
    if not has_complex_values(row):
        return row == row[::-1]
    poly = Poly(scalars(row))
    return poly == poly.adjoint(len(row) - 1)


class Gain(Constant):
    """The gain of the polynomial in its one row. Formulas and proofs need no more of it than this class has."""

    @property
    def is_complex_valued(self) -> bool:
        return _is_complex_row(self.args[1]) and not is_hermitian(self.rows[0])

    @property
    def has_radicals(self) -> bool:
        """Square roots serve for a spectrum of order one, or two if it is real. Such a row is always made positive."""
        return _suits_radicals(self.args[1])


@lru_cache(maxsize=256)
def _suits_radicals(listed: Numbers | sp.Tuple) -> bool:
    """The formula repeats the row several times over, so with long irrational numbers the name is kept."""
    row = tuple(listed)
    if len(row) not in _MAX_OPERATIONS_UNDER_ROOTS or not is_hermitian(row):
        return False
    if len(row) > 3 and has_complex_values(row):
        return False
    if any(max(abs(r.p), r.q).bit_length() > MAX_BITS_UNDER_ROOTS for value in row for r in value.atoms(sp.Rational)):
        return False
    operations = sum(value.count_ops() for value in row[: len(row) // 2 + 1] if not value.is_Rational)
    return bool(listed.free_symbols) or operations <= _MAX_OPERATIONS_UNDER_ROOTS[len(row)]


def series_of(rows: Sequence[Row]) -> Series:
    """Build a series in balls from the rows of its numerator, its two denominators and its delay."""
    top, causal, anticausal = (Poly(balls_of(row)) for row in rows[:3])
    return Series(top, causal, causal if rows[1] == rows[2] else anticausal, int(rows[3][0]))
