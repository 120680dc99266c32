"""From SymPy to scalars: find the atoms, build the field that holds them, and convert once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache, reduce
from math import prod

import sympy as sp
from flint import acb, fmpq, fmpq_mpoly, fmpz, fmpz_poly

from wiener_sym._algebra.numeric.balls import accurate_ball, as_fmpq, ball, refine
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._algebra.scalars.factoring import irreducible_factors
from wiener_sym._algebra.scalars.field import ONE, ZERO, Element, Field, Scalar, plain_expr, reciprocal
from wiener_sym._algebra.scalars.inspection import scalar_ball
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.radicals import in_independent_roots, is_root_of_whole_number
from wiener_sym._errors import ModelError, UndecidedError, UnsupportedError
from wiener_sym._limits import EXPONENT, FIELD_DEGREE

# cos(r pi) of higher degree is taken as free: that costs some simplification, never correctness.
_MAX_COSINE_DEGREE = 12
# Angles further apart than this get a generator each, or their Chebyshev polynomials would be huge.
_MAX_MULTIPLE = 64


def scalar(expr: sp.Expr) -> Scalar:
    return scalars([expr])[0]


def scalars(exprs: Iterable[sp.Expr]) -> list[Scalar]:
    prepared = [prepare(expr) for expr in exprs]
    field = field_of(frozenset().union(*map(atoms_of, prepared)))
    return [convert(expr, field) for expr in prepared]


def substitute(values: Mapping[sp.Symbol, sp.Expr], targets: Iterable[Scalar]) -> list[Scalar]:
    return scalars(plain_expr(target).xreplace(values) for target in targets)


@lru_cache(maxsize=4096)
def prepare(expr: sp.Expr) -> sp.Expr:
    """Rewrite so that each exponential, sine and cosine has a single real term as its argument."""
    if expr is sp.E:
        return sp.exp(1, evaluate=False)
    if expr.is_Pow and expr.exp.is_Rational and expr.exp.q > 1 and _is_off_the_positive_axis(expr.base):
        return prepare(_in_real_roots(expr))
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Rational):
        arguments = tuple(map(prepare, expr.args))
        return expr if arguments == expr.args else expr.func(*arguments, evaluate=False)
    if isinstance(expr, sp.exp):
        return sp.Mul(*map(_prepared_exponential, sp.Add.make_args(expr.exp.expand())), evaluate=False)
    if isinstance(expr, sp.cos | sp.sin) and (angle := expr.args[0].expand()).is_Add:
        u, v = angle.as_two_terms()
        if isinstance(expr, sp.cos):
            return prepare(sp.cos(u) * sp.cos(v) - sp.sin(u) * sp.sin(v))
        return prepare(sp.sin(u) * sp.cos(v) + sp.cos(u) * sp.sin(v))
    if expr.is_Pow and (whole := expr.exp.as_coeff_Add(rational=True)[0]) != 0:
        return sp.Mul(prepare(expr.base**whole), expr.base ** (expr.exp - whole), evaluate=False)
    if hasattr(expr, "in_real_constants"):
        return expr.in_real_constants()
    if isinstance(expr, sp.tan | sp.cot):
        return prepare(expr.rewrite("sincos"))
    if isinstance(expr, sp.cosh | sp.sinh | sp.tanh):
        return prepare(expr.rewrite(sp.exp))
    return (1 + sp.sqrt(5)) / 2 if expr is sp.GoldenRatio else expr


def _is_off_the_positive_axis(base: sp.Expr) -> bool:
    if base.is_Rational:
        return bool(base.p < 0)
    return is_complex_formula(base) or (base.is_number and accurate_ball(base, 8).real < 0)


def _in_real_roots(root: sp.Pow) -> sp.Expr:
    """Write the principal root with its I in plain sight, where a conjugate will find it."""
    base, exponent = root.args
    if not base.is_number:
        raise UnsupportedError(f"{root} is a root of a complex value with letters. Write it as u + 1j v.")
    twin = conjugated(base)
    real, imaginary = sp.expand((base + twin) / 2), sp.expand((twin - base) * sp.I / 2)
    if imaginary == 0:
        return sp.Abs(real) ** exponent * sp.exp(sp.I * sp.pi * exponent * int(bool(real < 0)))
    modulus = sp.sqrt(sp.expand(real**2 + imaginary**2))
    if exponent.q > 2:
        return modulus**exponent * sp.exp(sp.I * exponent * sp.atan2(imaginary, real))
    first = sp.sqrt((modulus + real) / 2)
    return sp.Pow(first + sp.I * imaginary / (2 * first), exponent.p, evaluate=False)


def _prepared_exponential(term: sp.Expr) -> sp.Expr:
    if (angle := term.as_coefficient(sp.I)) is not None:
        return prepare(sp.cos(angle) + sp.I * sp.sin(angle))
    value = sp.exp(term)
    return value if isinstance(value, sp.exp) else prepare(value)


def atoms_of(expr: sp.Expr) -> frozenset[sp.Expr]:
    if expr.is_Rational:
        return frozenset()
    if expr.is_Add or expr.is_Mul:
        return frozenset().union(*map(atoms_of, expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return atoms_of(expr.base)
    if expr.is_Pow and expr.exp.is_Rational:
        return atoms_of(expr.base) | {_root_atom(expr)}
    if expr in (sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise ModelError("The formula divides by zero, or is not finite.")
    return frozenset([expr])


def _is_high_root(expr: sp.Expr) -> bool:
    return is_root_of_whole_number(expr) and expr.exp.q > 2


def _root_atom(power: sp.Pow) -> sp.Expr:
    if _is_high_root(power):
        return power
    return sp.Pow(power.base, sp.Rational(1, power.exp.q), evaluate=False)


def convert(expr: sp.Expr, field: Field) -> Scalar:
    """Convert a prepared expression whose atoms the field holds."""
    if expr.is_Rational:
        return as_fmpq(expr)
    if expr.is_Add:
        return sum((convert(term, field) for term in expr.args), ZERO)
    if expr.is_Mul:
        return prod((convert(factor, field) for factor in expr.args), start=ONE)
    if _is_high_root(expr):
        return field.images[expr]
    if expr.is_Pow and expr.exp.is_Rational:
        base = convert(expr.base, field) if expr.exp.q == 1 else field.images[_root_atom(expr)]
        return (base if expr.exp.p > 0 else reciprocal(base)) ** abs(expr.exp.p)
    if isinstance(expr, sp.exp):
        for index, generator in enumerate(field.generators):
            if isinstance(generator, sp.exp) and (multiple := expr.exp / generator.exp).is_Integer:
                return field.generator(index) ** int(multiple)
    return field.images[expr]


@lru_cache(maxsize=512)
def field_of(atoms: frozenset[sp.Expr]) -> Field:
    ordered = sorted(atoms, key=_simplest_first)
    exponentials = _families([a for a in ordered if isinstance(a, sp.exp)], most_multiple=EXPONENT.most)
    waves = _families([a for a in ordered if isinstance(a, sp.cos | sp.sin)], most_multiple=_MAX_MULTIPLE)
    roots = [a for a in ordered if a.is_Pow and a.exp.is_Rational]
    others = [a for a in ordered if a not in roots and a is not sp.I and a.func not in (sp.exp, sp.cos, sp.sin)]
    free = [*others, *(sp.exp(base, evaluate=False) for base in exponentials)]
    independent = in_independent_roots(roots)
    finest = {part for _, parts in independent.values() for part in parts}
    spare = len(roots) + len(finest) + 2 * len(waves) + len(atoms & {sp.I})
    field = Field(atoms, [sp.S.Zero] * spare + free, _inverse, _joined, scalars)
    builder = _Builder(field, spare)
    for index, generator in enumerate(free, spare):
        field.images[generator] = field.generator(index)
    for base, members in waves.items():
        builder.add_waves(base, members)
    kept = {part: builder.add_kept_root(part) for part in sorted(finest, key=_simplest_first)}
    for root in roots:
        if root in independent:
            scale, parts = independent[root]
            field.images[root] = prod((kept[part] ** power for part, power in parts.items()), start=as_fmpq(scale))
        else:
            builder.add_root(root)
    if sp.I in atoms:
        field.images[sp.I] = builder.adjoin(sp.I, Poly([1, 0, 1]))
    field.atoms |= finest | {g for g in field.generators if isinstance(g, sp.cos | sp.sin)}
    return field


def _simplest_first(atom: sp.Expr) -> tuple[int, int, object]:
    if atom.is_Pow and atom.base.is_Rational:
        return 0, 0, (abs(atom.base), atom.exp.sort_key())
    return 1, len(atoms_of(atom.base)) if atom.is_Pow else 0, atom.sort_key()


def _families(atoms: list[sp.Expr], most_multiple: int) -> dict[sp.Expr, list[sp.Expr]]:
    """Group functions whose arguments are whole multiples of one base argument."""
    by_direction = defaultdict(list)
    for atom in atoms:
        multiple, direction = atom.args[0].as_coeff_Mul(rational=True)
        by_direction[direction].append((multiple, atom))
    families = defaultdict(list)
    for direction, members in by_direction.items():
        multiples = [multiple for multiple, _ in members]
        step = reduce(sp.gcd, map(abs, multiples))
        together = max(map(abs, multiples)) <= most_multiple * step
        # Decays are written exp(-a), and a generator of that sign keeps formulas free of fractions.
        sign = -1 if min(multiples) < 0 or (direction == 1 and isinstance(atoms[0], sp.exp)) else 1
        for multiple, atom in members:
            families[(sign * step if together else multiple) * direction].append(atom)
    return families


class _Builder:
    """Adjoins the algebraic generators. They fill the places kept for them from the last, as ``Field`` needs."""

    def __init__(self, field: Field, spare: int) -> None:
        self.field, self.spare = field, spare
        self.radicals: list[Scalar] = []
        self.degree = 1

    def add_waves(self, angle: sp.Expr, members: list[sp.Expr]) -> None:
        cosine = self.adjoin(sp.cos(angle, evaluate=False), _cosine_equation(angle))
        sine = ZERO
        if any(isinstance(member, sp.sin) for member in members):
            sine = self.adjoin(sp.sin(angle, evaluate=False), Poly([cosine**2 - 1, 0, 1]))
        for member in members:
            multiple = int(member.args[0] / angle)
            if isinstance(member, sp.cos):
                value = Poly(map(fmpq, fmpz_poly.chebyshev_t(abs(multiple)).coeffs()))(cosine)
            else:
                value = sine * Poly(map(fmpq, fmpz_poly.chebyshev_u(abs(multiple) - 1).coeffs()))(cosine)
            self.field.images[member] = -value if multiple < 0 and isinstance(member, sp.sin) else value

    def add_kept_root(self, root: sp.Pow) -> Element:
        """Add a root of a whole number, which has no relation with the other such roots."""
        self.radicals.append(generator := self._new_generator(root))
        self.field.kept_relations[self.spare] = generator.top**root.exp.q - fmpz(int(root.base)) ** root.exp.p
        return generator

    def add_root(self, root: sp.Pow) -> None:
        FIELD_DEGREE.check(root.exp.q)
        equation = Poly([-convert(root.base, self.field), *[ZERO] * (root.exp.q - 1), ONE])
        self.field.images[root] = self.adjoin(root, equation)

    def adjoin(self, atom: sp.Expr, equation: Poly | None) -> Scalar:
        """Return the atom as a scalar, given a polynomial that it satisfies."""
        factors = [] if equation is None else [f for f, _ in irreducible_factors(equation, self.radicals)]
        # With parameters, which factor the atom satisfies would depend on their values.
        if not factors or (len(factors) > 1 and atom.free_symbols):
            return self._new_generator(atom)
        least = _vanishing_factor(factors, atom)
        least = least.scaled(reciprocal(least.leading))
        if least.degree == 1:
            return -least[0]
        is_kept = least.degree > 2 and not atom.free_symbols
        self.degree *= 1 if is_kept else least.degree
        # The imaginary unit and a pole's own square root come on top of what the limit counts.
        FIELD_DEGREE.check(self.degree // 4)
        scale = prod((self.field.fraction(c.bottom) for c in least if isinstance(c, Element)), start=ONE)
        generator = self._new_generator(atom if scale == 1 else sp.Mul(scale.expr, atom))
        relation = least.stretched(reciprocal(scale)).scaled(scale**least.degree)
        (self.field.kept_relations if is_kept else self.field.relations)[self.spare] = sum(
            (c.top if isinstance(c, Element) else c) * generator.top**power for power, c in enumerate(relation)
        )
        self.radicals.append(generator)
        return generator / scale

    def _new_generator(self, atom: sp.Expr) -> Element:
        self.spare -= 1
        self.field.generators[self.spare] = atom
        self.field.images[atom] = generator = self.field.generator(self.spare)
        return generator


def _cosine_equation(angle: sp.Expr) -> Poly | None:
    turns = angle / (2 * sp.pi)
    if not turns.is_Rational or turns.q > 10 * _MAX_COSINE_DEGREE:
        return None
    equation = Poly(map(fmpq, fmpz_poly.cos_minpoly(turns.q).coeffs())).stretched(fmpq(2))
    return equation if equation.degree <= _MAX_COSINE_DEGREE else None


def _vanishing_factor(factors: list[Poly], atom: sp.Expr) -> Poly:
    def attempt() -> Poly | None:
        left = [f for f in factors if acb(Poly(map(scalar_ball, f))(ball(atom))).contains(0)]
        return left[0] if len(left) == 1 else None

    chosen = factors[0] if len(factors) == 1 else refine(attempt)
    if chosen is None:
        raise UndecidedError(f"{atom} cannot be told from its conjugates. Write it in a simpler form.")
    return chosen


def _inverse(value: Element) -> Scalar:
    """An algebraic generator leaves the denominator by Euclid's algorithm, modulo its defining relation."""
    field = value.field
    index = next((index for index in value.indices if index in field.relations), None)
    if index is None:
        return field.fraction(value.bottom, value.top)
    if field.relations[index] == field.context.gen(index) ** 2 + field.relations[index].subs({index: 0}):
        # For a square root, one product with the conjugate does it.
        twin = field.fraction(2 * value.top.subs({index: 0}) - value.top)
        return twin * field.fraction(value.bottom) / (twin * field.fraction(value.top))
    rows = (field.coefficients(polynomial, index) for polynomial in (value.top, field.relations[index]))
    top, relation = (Poly(map(field.fraction, row)) for row in rows)
    return top.inverse_modulo(relation)(field.generator(index)) * field.fraction(value.bottom)


def _joined(values: list[Scalar]) -> list[Scalar]:
    """Move the values to one field that holds the atoms of them all."""
    fields = [value.field for value in values if isinstance(value, Element)]
    atoms = frozenset().union(*(field.atoms for field in set(fields)))
    widest = max(fields, key=lambda field: len(field.atoms))
    common = widest if widest.atoms == atoms else field_of(atoms)
    return [_embedded(value, common) for value in values]


def _embedded(value: Scalar, field: Field) -> Scalar:
    """Move a value to a field that holds all the atoms of its own."""
    if not isinstance(value, Element) or value.field is field:
        return value
    images = _generator_images(value.field, field)

    def image(polynomial: fmpq_mpoly) -> Scalar:
        total = ZERO
        for powers, c in polynomial.terms():
            total = prod((images[i] ** int(powers[i]) for i in value.indices if powers[i]), start=c) + total
        return total

    return image(value.top) / image(value.bottom)


@lru_cache(maxsize=1024)
def _generator_images(source: Field, target: Field) -> list[Scalar]:
    def image(generator: sp.Expr) -> Scalar:
        if generator in target.generators:
            return target.generator(target.generators.index(generator))
        return convert(prepare(generator), target)

    return [ZERO if generator == 0 else image(generator) for generator in source.generators]
