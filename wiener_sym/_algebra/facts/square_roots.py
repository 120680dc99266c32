"""Square roots of formulas in parameters, each one new to those before it, so that equal values have equal forms.

Before a root joins, squares come out of it as far as the facts give their signs, and it is looked for among the roots
that are there. So sqrt((x + 8)^2 - 64) is never taken for more than sqrt(x (x + 16)).

The solvers take a spectral gain g as a free letter, which keeps their arithmetic quick. Here it gets its value. For
N(z) = g B(1/z) B(z) of order two, let u^2 = N(1), v^2 = N(-1) and w^2 = (u + v)^2 - 16 r2. Then 16 g = (u + v + w)^2.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import prod

import sympy as sp

from wiener_sym._algebra.facts.signs import ANY, NONNEGATIVE, NONPOSITIVE, NONZERO, NULL, POSITIVE, Signs, raised, times
from wiener_sym._algebra.named.constant import Gain
from wiener_sym._algebra.named.forms import Key, algebraic_root, compact, without_rational_square
from wiener_sym._algebra.named.wrappers import Guarded, Held, HeldRoot
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Scalar, in_one_field, plain_expr, reciprocal
from wiener_sym._algebra.scalars.fractions import denominator_of, is_polynomial, numerator_of
from wiener_sym._algebra.scalars.inspection import factors_of, generators_of, is_algebraic, is_complex, sign_of
from wiener_sym._algebra.scalars.low_order_factors import end_product, ends
from wiener_sym._algebra.scalars.polynomial import Poly, polynomial_in
from wiener_sym._algebra.scalars.tower import scalar

_MAX_ROOTS, _MAX_TERMS_OF_A_NORM = 6, 16


@dataclass(eq=False)
class Root:
    """``atom`` is its generator in the field. Its ``signs`` are ANY if it may be imaginary."""

    atom: sp.Expr
    value: Scalar
    square: Scalar
    signs: Signs


def stands_for_roots(generator: sp.Expr) -> bool:
    """Say whether the arithmetic takes a generator as free, although square roots express it."""
    if isinstance(generator, HeldRoot):
        return generator.degree == 2
    return isinstance(generator, Gain) and generator.has_radicals


class SquareRoots:
    """``signs_of_letters`` proves signs, but knows no relation between a root and its square.

    Some values are positive by what they stand for, which no prover need see. Such are the ``sums`` in a gain.
    ``moduli`` are the values of unknown sign whose squares a root holds. A letter ``in_bars`` is read as its modulus.
    """

    def __init__(self, signs_of_letters: Callable[[Scalar], Signs], in_bars: Iterable[sp.Expr] = ()) -> None:
        self._signs_of_letters = signs_of_letters
        self.roots: list[Root] = []
        self.sums: list[Scalar] = []
        self._positive: list[Scalar] = []
        self._is_nonzero: dict[Key, bool] = {}
        self.moduli: set[sp.Expr] = set()
        self._images: dict[sp.Expr, Scalar] = {letter: scalar(sp.Abs(letter)) for letter in in_bars}

    def read(self, formula: sp.Expr) -> Scalar:
        atoms = sorted(_atoms(formula), key=sp.default_sort_key)
        return _evaluated(formula, dict(zip(atoms, in_one_field(map(self.image, atoms)), strict=True)))

    def factors(self, value: Scalar) -> list[tuple[Scalar, int]]:
        """Give each generator of a scalar its value. The factors are kept apart, since dividing makes them long."""
        content, factors = factors_of(value)
        return [(content, 1), *((self.read(factor.expr), power) for factor, power in factors)]

    def image(self, atom: sp.Expr) -> Scalar:
        if atom not in self._images:
            self._images[atom] = self._find_image(atom)
        return self._images[atom]

    def _find_image(self, atom: sp.Expr) -> Scalar:
        if stands_for_roots(atom):
            if isinstance(atom, HeldRoot):
                return self.root(self.read(atom.rows[0][1]), is_positive=True)
            return self._gain(Poly(map(self.read, atom.rows[0])))
        if atom.is_Pow and atom.exp.is_Rational and atom.exp.q in (2, 4) and atom.free_symbols:
            root = self.root(self.read(atom.base))
            return (root if atom.exp.q == 2 else self.root(root)) ** atom.exp.p
        if isinstance(atom, sp.Abs) and self.is_real(inner := self.read(atom.args[0])):
            return self._modulus(inner)
        return scalar(atom)

    def _gain(self, spectrum: Poly) -> Scalar:
        if spectrum.degree == 2:
            total = spectrum[1] + self.root(end_product(spectrum), is_positive=True)
            self.sums.append(total)
            return total / 2
        both = sum(self.root(end, is_positive=True) for end in ends(spectrum))
        total = both + self.root(both * both - 16 * spectrum[0], is_positive=True)
        self.sums += [both, total]
        return total * total / 16

    def roots_in(self, *values: Scalar) -> list[Root]:
        present = generators_of(*values)
        return [root for root in self.roots if root.atom in present]

    def is_real(self, value: Scalar) -> bool:
        """Say whether a value is real. A root that is none of these, or a formula that is held whole, may not be."""
        own = {root.atom for root in self.roots if root.signs != ANY}
        others = (g for g in generators_of(value) - own if g.free_symbols and not isinstance(g, HeldRoot))
        return not is_complex(value) and not any(map(self._may_be_imaginary, others))

    def _may_be_imaginary(self, generator: sp.Expr) -> bool:
        if generator.is_Pow and not generator.exp.is_Symbol:
            return not self._signs_of_letters(scalar(generator.base)) <= NONNEGATIVE
        return isinstance(generator, Held | Guarded | sp.log | sp.acos | sp.asin)

    def split(self, value: Scalar, root: Root) -> tuple[Scalar, Scalar]:
        """Return a and b in value = a + b root."""
        line, below = polynomial_in(numerator_of(value), root.atom), denominator_of(value)
        return line[0] / below, line[1] / below

    def root(self, value: Scalar, *, is_positive: bool = False) -> Scalar:
        """Return the principal root. ``is_positive`` says that the value is known to be."""
        if is_algebraic(value):
            return algebraic_root(value)
        if is_positive:
            self._positive.append(value)
        if not (is_positive or self.is_real(value)):
            return self._adjoined(value, ANY)
        found = self._exact_root(value, self.roots)
        if found is not None and (is_positive or self.is_real(found)):
            root = self._modulus(found)
        else:
            outside = self._to_take_out(value)
            weight, rest = without_rational_square(value / outside**2)
            signs = POSITIVE if is_positive else self.signs(rest)
            root = weight * self._modulus(outside) * self._adjoined(rest, signs if signs <= NONNEGATIVE else ANY)
        if is_positive:
            self._positive.append(root)
        return root

    def _to_take_out(self, value: Scalar) -> Scalar:
        """A square of unknown sign stays under the root, since the field would not know the square of its modulus."""
        halves = [(factor, power // 2) for factor, power in factors_of(value)[1] if power // 2]
        stay = [factor for factor, half in halves if half % 2 and self.signs(factor) >= NONZERO]
        self.moduli.update(map(compact, stay))
        return prod((factor**half for factor, half in halves if factor not in stay), start=ONE)

    def _adjoined(self, square: Scalar, signs: Signs) -> Scalar:
        atom = sp.Pow(plain_expr(square), sp.S.Half, evaluate=False)
        if len(self.roots) >= _MAX_ROOTS:
            return scalar(Held.named(0, [atom]))
        value = scalar(atom)
        # Where the field found no relation for it, the root stays a letter.
        if generators_of(value) == {atom} and value * value == square and not self.roots_in(value):
            self.roots.append(Root(atom, value, square, signs))
            # In one field, no later step need move them.
            for root in self.roots:
                root.value, root.square, _ = in_one_field([root.value, root.square, value])
        return value

    def _exact_root(self, value: Scalar, roots: list[Root]) -> Scalar | None:
        """Return a root of either sign that needs no more than these, but for the root of a rational number.

        If (p + q t)^2 = a + b t, then a^2 - b^2 t^2 is the square of n = p^2 - q^2 t^2, and 2 p^2 = a + n.
        """
        if not roots:
            content, factors = factors_of(value)
            if content < 0 or any(power % 2 for _, power in factors):
                return None
            return prod((factor ** (power // 2) for factor, power in factors), start=algebraic_root(content))
        *inner, last = roots
        a, b = self.split(value, last)
        if b == 0:
            if (plain := self._exact_root(a, inner)) is not None:
                return plain
            multiple = self._exact_root(a / last.square, inner)
            return None if multiple is None else multiple * last.value
        norm = self._exact_root(a * a - b * b * last.square, inner)
        for twice in () if norm is None else (a + norm, a - norm):
            if (p := self._exact_root(twice / 2, inner)) is not None:
                return p + b / (2 * p) * last.value
        return None

    def _modulus(self, value: Scalar) -> Scalar:
        signs = self.signs(value)
        if signs <= NONNEGATIVE or signs <= NONPOSITIVE:
            return value if signs <= NONNEGATIVE else -value
        content, factors = factors_of(value)
        if len(factors) == 1 and factors[0][1] == 1:
            self.moduli.add(inner := compact(factors[0][0]))
            return abs(content) * scalar(sp.Abs(inner, evaluate=False))
        moduli = (self._modulus(factor) ** power if power % 2 else factor**power for factor, power in factors)
        return prod(moduli, start=abs(content))

    def signs(self, value: Scalar) -> Signs:
        if is_algebraic(value) and not is_complex(value):
            return frozenset({sign_of(value)})
        if known := self._stated(value):
            return known
        if not self.is_real(value) or not self.roots_in(value):
            return ANY if self.roots_in(value) else self._signs_of_letters(value)
        content, factors = factors_of(value)
        signs = frozenset({sign_of(content)})
        for factor, power in factors:
            own = self._of_polynomial(factor) if self.roots_in(factor) else self.signs(factor)
            signs = times(signs, raised(own, power))
        return signs

    def _stated(self, value: Element) -> Signs | None:
        """Return the sign of a rational multiple of a value that is known to be positive."""
        for known in (*self._positive, *self.sums):
            if generators_of(known) == generators_of(value):
                own, other = in_one_field([value, known])
                if own == other * (scale := own.top.leading_coefficient() / other.top.leading_coefficient()):
                    return frozenset({sign_of(scale)})
        return None

    def _of_polynomial(self, value: Element) -> Signs:
        """Where a and b t differ in sign, a + b t has that of the larger, which a^2 - b^2 t^2 tells."""
        if known := self._stated(value):
            return known
        last = self.roots_in(value)[-1]
        a, b = self.split(value, last)
        first, second = self.signs(a), times(self.signs(b), last.signs)
        if (signs := _of_sum(first, second)) != ANY:
            return signs
        gap = a * a - b * b * last.square
        is_long = any(len(factor.top) > _MAX_TERMS_OF_A_NORM for factor, _ in factors_of(gap)[1])
        norm = ANY if is_long else self.signs(gap)
        twin = self._stated(a - b * last.value) or _of_sum(first, times(second, frozenset({-1})))
        if 0 not in twin:
            signs &= times(norm, twin)
        if norm <= NONNEGATIVE or norm <= NONPOSITIVE:
            signs &= (first if norm <= NONNEGATIVE else second) - NULL | (norm & NULL)
        return signs & NONZERO if 0 not in norm else signs

    def is_nonzero(self, factor: Element) -> bool:
        """Say whether an irreducible polynomial is proved not to vanish."""
        if (key := Key(factor)) not in self._is_nonzero:
            plain = (known for known in self._positive if not self.roots_in(known))
            divides = not self.roots_in(factor) and any(is_polynomial(numerator_of(own) / factor) for own in plain)
            self._is_nonzero[key] = divides or 0 not in self.signs(factor)
        return self._is_nonzero[key]


def _of_sum(first: Signs, second: Signs) -> Signs:
    both = first | second
    return ANY if both >= NONZERO else both - NULL | (first & second & NULL)


def _is_arithmetic(formula: sp.Expr) -> bool:
    return bool(formula.is_Add or formula.is_Mul or (formula.is_Pow and formula.exp.is_Integer))


def _atoms(formula: sp.Expr) -> set[sp.Expr]:
    return set().union(*map(_atoms, formula.args)) if _is_arithmetic(formula) else {formula}


def _evaluated(formula: sp.Expr, images: dict[sp.Expr, Scalar]) -> Scalar:
    if not _is_arithmetic(formula):
        return images[formula]
    if formula.is_Pow:
        base = _evaluated(formula.base, images)
        return (base if formula.exp > 0 else reciprocal(base)) ** abs(int(formula.exp))
    parts = (_evaluated(part, images) for part in formula.args)
    return sum(parts, ZERO) if formula.is_Add else prod(parts, start=ONE)
