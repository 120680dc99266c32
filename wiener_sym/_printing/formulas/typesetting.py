"""From SymPy to boxes, as a textbook writes: powers of z^-1, one common denominator, signs pulled out."""

from collections.abc import Sequence
from functools import cached_property
from math import lcm

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.numeric.balls import T, evaluate
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._printing.conventions import CONVENTIONS
from wiener_sym._printing.exact_text import ExactPrinter
from wiener_sym._printing.formulas.assembling import Signed, cancelled, chained, flattened, merged, quotient, with_sign
from wiener_sym._printing.formulas.decimals import (
    decimal_tex,
    decimal_text,
    is_exactly,
    without_idle_zeros,
    without_last_zeros,
)
from wiener_sym._printing.formulas.layout import (
    ELLIPSIS,
    Box,
    Chain,
    Conjugate,
    Fraction,
    Grid,
    Kept,
    Power,
    Product,
    Wrapped,
    atom,
    bracketed,
)
from wiener_sym._printing.formulas.operators import operator_box
from wiener_sym._printing.formulas.ordering import factor_key, fixed_part, ordered_terms, terms_of, varies
from wiener_sym._printing.labels import Annulus, Between, Label, differentiated, name_tex, subscripted
from wiener_sym._printing.long_numbers import digits_of
from wiener_sym._printing.notation import USUAL
from wiener_sym._printing.unworked import At, Factors, Log10, Mirror, Terms, Unworked
from wiener_sym._symbols import Time

ENGINEERS_UNIT = atom("j", r"\mathrm{j}")
_CONSTANTS = {sp.pi: ("pi", r"\pi"), sp.E: ("exp(1)", "e^{1}"), sp.oo: ("oo", r"\infty")}
# The names in text and in LaTeX, by those in SymPy.
_FUNCTIONS = {
    **{name: (name, rf"\{name}") for name in ("cos", "sin", "tan", "cosh", "sinh", "arg")},
    **{f"a{name}": (f"a{name}", rf"\arc{name}") for name in ("cos", "sin", "tan")},
    **{name.title(): (name, rf"\{name}") for name in ("max", "min")},
    "Log10": ("log10", r"\log_{10}"),
    "log": ("log", r"\ln"),
}
_PER_DECADE = 1 / sp.log(10)
# A sum that does not vary may have this many times the terms before some are left out.
_ALLOWANCE_FOR_CONSTANTS = 6
_LARGEST_ROOT_ABOVE = 30


class Typesetter:
    """With ``digits``, every number but an integer is set as a decimal, and ``rounded`` says if any lost digits."""

    most_terms: int | None = None
    most_rows = 6
    notation = USUAL
    imaginary_unit = atom("I", r"\mathrm{i}")

    def __init__(self, digits: int | None = None, *, time: Time) -> None:
        self.digits, self.time, self.rounded, self.elided = digits, time, False, False

    def varies(self, value: sp.Basic) -> bool:
        return varies(value, self.time)

    def _is_divisor(self, power: sp.Pow) -> bool:
        return power.base not in CONVENTIONS[self.time].delays and power.exp.is_Rational and power.exp < 0

    def rounds(self, number: sp.Expr) -> bool:
        return self.digits is not None and not number.is_Integer

    def spelling(self, fraction: sp.Rational) -> str | None:
        """Return the decimal to write for a fraction's modulus, where that is exact and preferred."""
        return None

    @cached_property
    def printer(self) -> ExactPrinter:
        """One printer serves all formulas, so that two constants never share a name."""
        return ExactPrinter()

    def box(self, value: sp.Basic) -> Box:
        return with_sign(self.signed(value))

    def signed(self, value: sp.Basic) -> Signed:
        if isinstance(value, sp.MatrixExpr | sp.MatrixBase) or not isinstance(value, sp.Expr):
            return False, self._structure(value)
        if value in (-sp.oo, sp.oo, sp.zoo):
            return value is -sp.oo, atom(*_CONSTANTS[sp.oo])
        if value is sp.nan:
            return False, atom("nan")
        if self.digits is not None and value.is_number and self.rounds(value):
            return self._decimal(value, self.digits)
        if value.is_Integer:
            return value.p < 0, atom(digits_of(abs(value.p)))
        if isinstance(value, Unworked):
            return self._unworked(value)
        if value.is_Rational and (text := self.spelling(value)):
            return value.p < 0, atom(text, decimal_tex(text))
        if value.is_Rational:
            return value.p < 0, Fraction((atom(digits_of(abs(value.p))), atom(digits_of(value.q))))
        if value.is_Add:
            return self._sum(value)
        if value.is_Mul or (value.is_Pow and self._is_divisor(value)):
            return self._product(value)
        return False, self._single(value)

    def constant(self, value: Constant) -> Box:
        if isinstance(value, Guarded):
            return self.box(value.rows[0][0])
        name = self.printer.doprint(value)
        letter, bracket, index = name.partition("(")
        return atom(name, name_tex(letter) + bracket + index)

    def _decimal(self, value: sp.Expr, digits: int) -> Signed:
        real, imaginary = evaluate(value, digits + 3).as_real_imag()
        shown = [decimal_text(abs(part), digits) for part in (real, imaginary)]
        parts = rational_parts(value)
        if parts and all(map(is_exactly, shown, parts)):
            shown = list(map(without_last_zeros, shown))
        else:
            self.rounded = True
            if real != 0 and imaginary != 0:
                shown = list(map(without_idle_zeros, shown, (real, imaginary)))
        boxes = [atom(text, decimal_tex(text)) for text in shown]
        if imaginary == 0:
            return bool(real < 0), boxes[0]
        unit = self.imaginary_unit if shown[1] == "1" else Product((boxes[1], self.imaginary_unit))
        if real == 0:
            return bool(imaginary < 0), unit
        return False, Chain((boxes[0], unit), ("-" if real < 0 else "", "-" if imaginary < 0 else "+"))

    def _sum(self, value: sp.Add) -> Signed:
        terms, scale, most = terms_of(value, self.time), 1, self.most_terms
        numbers, others = sp.sift(terms, lambda term: term.is_number, binary=True)
        if numbers and self.rounds(constant := sp.Add(*numbers, evaluate=False)):
            terms = [*others, constant]
        elif not self.varies(value):
            scale = self._clearing_scale(value)
        if scale != 1:
            terms = [sp.Mul(scale, *sp.Mul.make_args(term)) for term in terms]
        if most is not None and not self.varies(value):
            most *= _ALLOWANCE_FOR_CONSTANTS
        chain = self._chained(ordered_terms(terms, self.time), most)
        return scale < 0, chain if abs(scale) == 1 else Fraction((chain, atom(digits_of(abs(scale)))))

    def _clearing_scale(self, value: sp.Add) -> int:
        """Return the common denominator of a sum that does not vary, negated if a minus sign is pulled out."""
        weights = [term.as_coeff_Mul()[0] for term in value.args]
        is_complex_number, is_named = value.is_number and value.has(sp.I), value.has(Constant)
        in_fractions = all(w.q > 1 and not self.rounds(w) and not self.spelling(w) for w in weights)
        in_decimals = is_complex_number and all(w.q == 1 or self.spelling(w) for w in weights)
        has_one_line = not is_named and (in_fractions or (value.is_number and not in_decimals))
        denominator = lcm(*(weight.q for weight in weights)) if has_one_line else 1
        if is_complex_number and denominator == 1:
            # Alone, -1 - j is clearer than -(1 + j).
            return 1
        if value.is_number and not is_complex_number and not is_named:
            return -denominator if evaluate(value, 3) < 0 else denominator
        return -denominator if all(weight < 0 for weight in weights) else denominator

    def _chained(self, terms: Sequence[sp.Expr], most: int | None) -> Chain:
        parts = [(False, ELLIPSIS) if term is None else self.signed(term) for term in self._elided(terms, most)]
        # A number that is zero in disguise shows as that only in decimals.
        return chained([part for part in parts if not (self.rounded and part[1].text() == "0")] or parts[:1])

    def _product(self, value: sp.Expr) -> Signed:
        factors = sorted(sp.Mul.make_args(value), key=lambda factor: factor_key(factor, self.time))
        logs = [factor for factor in factors if isinstance(factor, sp.log)]
        if logs and _PER_DECADE in factors:
            factors = [Log10(f.args[0]) if f == logs[0] else f for f in factors if f != _PER_DECADE]
        numbers = [factor for factor in factors if factor.is_number]
        if len(numbers) > 1 and self.rounds(constant := sp.Mul(*numbers, evaluate=False)):
            factors = [constant, *(factor for factor in factors if not factor.is_number)]
        elif value.is_number and factors[0].is_Rational and factors[0].q > 1 and factors[1].is_Pow:
            factors[:2] = _beside_root(*factors[:2])
        moving = [factor for factor in factors if self.varies(factor)]
        negative, top, bottom = self._stacked(moving or factors)
        if not moving or len(moving) == len(factors):
            return negative, quotient(top, bottom)
        fixed = fixed_part(value, self.time)
        # 1 - (0.5 + 0.2 j)/z shows its root.
        is_turned = fixed.is_number and is_complex_formula(fixed) and _has_two_parts_and_leans_left(fixed)
        minus, weight = self.signed(_negated(fixed) if is_turned else fixed)
        minus ^= is_turned
        merges = (bottom and not fixed.is_number) or set(moving) <= self.time.variables - {self.time.variable}
        above, *below = weight.children if merges and isinstance(weight, Fraction) else (weight,)
        return negative != minus, quotient(merged([above]) + top, merged(below) + bottom)

    def _stacked(self, factors: list[sp.Expr]) -> tuple[bool, list[Box], list[Box]]:
        """Return whether a product is negative, its boxes above the line, and those below."""
        negative = False
        above: list[Box] = []
        below: list[Box] = []
        for factor in factors:
            divides = factor.is_Pow and self._is_divisor(factor) and not (factor.is_number and self.rounds(factor))
            minus, box = self.signed(sp.Pow(factor.base, -factor.exp) if divides else factor)
            top, *bottom = box.children if isinstance(box, Fraction) and not self.varies(factor) else (box,)
            own_side, other_side = (below, above) if divides else (above, below)
            own_side.append(top)
            other_side.extend(bottom)
            negative ^= minus
        # Working shows 36/8 as it stands.
        is_put_in = len(factors) == 2 and all(factor.has(Factors) for factor in factors)
        return (
            (negative, merged(above), merged(below))
            if is_put_in
            else (negative, *cancelled(merged(above), merged(below)))
        )

    def _single(self, value: sp.Expr) -> Box:
        """Set what is neither a sum nor a product."""
        if isinstance(value, Constant):
            return self.constant(value)
        if value is sp.I:
            return self.imaginary_unit
        if value in _CONSTANTS:
            return atom(*_CONSTANTS[value])
        if isinstance(value, Label):
            return atom(*self.notation.spelt(value), self.time.variable.name if self.varies(value) else "")
        if value.is_Symbol:
            name = self.notation.name(value.name) if value in self.time.variables else value.name
            return atom(name, name_tex(name), name if value in self.time.variables else "")
        if value.is_Pow:
            return self._power(value)
        if isinstance(value, sp.conjugate):
            return Conjugate((self.box(value.args[0]),))
        if isinstance(value, Mirror):
            return _mirror_image(*self.notation.spelt(value.args[0]))
        if isinstance(value, sp.Abs):
            return self._modulus(value.args[0])
        if isinstance(value, sp.exp):
            return Wrapped((self.box(value.exp),), ("exp(", ")"), ("e^{", "}"))
        return self._function(value)

    def _power(self, value: sp.Pow) -> Box:
        base, exponent = value.args
        if exponent == sp.S.Half:
            return Wrapped((self.box(base),), ("sqrt(", ")"), (r"\sqrt{", "}"))
        # A fraction in an exponent is never set as a decimal.
        raised = Typesetter(time=self.time).box(exponent) if exponent.is_Rational else self.box(exponent)
        if self.varies(exponent) and base.is_Integer and exponent.as_coeff_Add()[1].could_extract_minus_sign():
            return Power((self.box(1 / base), self.box(-exponent)))
        return Power((self.box(base), raised))

    def _modulus(self, inside: sp.Expr) -> Box:
        """|1 - k| is written as |k - 1|."""
        indices = self.time.variables - {self.time.variable}
        is_backward = inside.is_Add and any(-index in inside.args for index in indices)
        return Wrapped((self.box(-inside if is_backward else inside),), ("|", "|"), (r"\left\lvert ", r"\right\rvert "))

    def _function(self, value: sp.Expr) -> Box:
        """Set a name, and its arguments in brackets."""
        if isinstance(value, sp.Heaviside):
            step = self.notation.name("u")
            return self._sample(value.args[0], step, name_tex(step))
        if isinstance(value, sp.KroneckerDelta):
            place, time = sorted(value.args, key=lambda argument: len(argument.free_symbols))
            return self._sample(time - place, "delta", r"\delta")
        if isinstance(value, sp.DiracDelta):
            return bracketed(self.box(value.args[0]), *differentiated("delta", sum(value.args[1:])))
        if isinstance(value, sp.Derivative):
            return bracketed(self.box(value.expr.args[0]), *differentiated(value.expr.name, value.derivative_count))
        if isinstance(value, GivenLags):
            return self._sample(value.args[0], *self._names_of(value))
        name = type(value).__name__
        if isinstance(value, AppliedUndef) and len(value.args) == 1:
            return self._sample(value.args[0], name, name_tex(name))
        names = CONVENTIONS[self.time].function_names.get(name) or _FUNCTIONS.get(name) or (name, name_tex(name))
        return bracketed(self._listed(value.args), *names)

    def _sample(self, argument: sp.Basic, name: str, tex: str) -> Box:
        return bracketed(self.box(argument), name, tex, self.notation.brackets)

    def _at(self, value: At) -> Box:
        name, tex = self.notation.spelt(value.args[0])
        brackets = "[]" if name.endswith("]") else "()"
        name, tex = (own.rpartition(brackets[0])[0] for own in (name, tex))
        return bracketed(self.box(value.args[1]), name, tex, brackets)

    def _names_of(self, given: GivenLags) -> tuple[str, str]:
        if given.subscript:
            name, tex = self.notation.spelt(subscripted("R", *given.subscript.split(",")).at(0))
            return name[:-3], tex[:-3]
        text = given.name_by_values(lambda value: self.box(value).text(), "...")
        return text, given.name_by_values(lambda value: self.box(value).tex(whole=True), r"\ldots")

    def _unworked(self, value: Unworked) -> Signed:
        if isinstance(value, At):
            return False, self._at(value)
        if isinstance(value, Terms):
            return False, self._chained(value.args, self.most_terms)
        if not isinstance(value, Factors):
            return False, operator_box(value, self.box)
        (is_negative, front), *rest = map(self.signed, value.args)
        if not rest:
            # In brackets a fraction stays whole, where it would be merged with the product round it.
            return is_negative, Kept((front,)) if isinstance(front, Fraction) else front
        return is_negative, Product(tuple(flattened([front, *map(with_sign, rest)])))

    def _elided(self, items: Sequence[T], most: int | None, ends: tuple[int, int] = (3, 3)) -> list[T | None]:
        """None stands for the items left out."""
        if most is None or len(items) <= most:
            return list(items)
        self.elided = True
        return [*items[: ends[0]], None, *items[-ends[1] :]]

    def _listed(self, items: tuple[sp.Basic, ...]) -> Box:
        boxes = list(map(self._item, self._elided(items, self.most_terms)))
        if len(boxes) < 2:
            return boxes[0] if boxes else atom("none", r"\text{none}")
        return Chain(tuple(boxes), ("", *[","] * (len(boxes) - 1)))

    def _item(self, item: sp.Basic | None) -> Box:
        if item is None:
            return ELLIPSIS
        return bracketed(self.box(item)) if isinstance(item, sp.Tuple) else self.box(item)

    def _region(self, region: Annulus) -> Box:
        """An edge is left out where the region is as wide as it can be on that side alone."""
        inner, outer = region.args
        bounded = Typesetter(time=region.time).box(region.bounded)
        if outer is sp.oo and inner is not -sp.oo:
            return Chain((bounded, self.box(inner)), ("", ">"))
        if inner == region.least and outer is not sp.oo:
            return Chain((bounded, self.box(outer)), ("", "<"))
        return Chain((self.box(inner), bounded, self.box(outer)), ("", "<", "<"))

    def _structure(self, value: sp.Basic) -> Box:
        if isinstance(value, Annulus):
            return self._region(value)
        if isinstance(value, Between):
            low, high = value.args
            return Chain(tuple(map(self.box, (low.rhs, *high.args))), ("", low.reversed.rel_op, high.rel_op))
        if isinstance(value, sp.Rel):
            return Chain((self.box(value.lhs), self.box(value.rhs)), ("", value.rel_op.replace("==", "=")))
        if isinstance(value, sp.MatMul):
            return Product(tuple(map(self._structure, value.args)))
        if isinstance(value, sp.MatrixBase):
            rows, columns = (self._elided(range(size), self.most_rows, (3, 1)) for size in value.shape)
            cells = [self._cell(value, i, j) for i in rows for j in columns]
            return Grid(tuple(cells), len(columns))
        return self._listed(value.args)

    def _cell(self, matrix: sp.MatrixBase, i: int | None, j: int | None) -> Box:
        if i is None:
            return atom(":", r"\ddots" if j is None else r"\vdots")
        return ELLIPSIS if j is None else self.box(matrix[i, j])


def _beside_root(fraction: sp.Rational, power: sp.Pow) -> list[sp.Expr]:
    """Return the factors of a number that reads best as a fraction, such as sqrt(10)/10 or 2/sqrt(329)."""
    below, base = fraction.q, power.base
    if power.exp == sp.S.Half and base.is_Integer and base > _LARGEST_ROOT_ABOVE and below % base == 0:
        below, power = below // base, sp.Pow(base, -sp.S.Half, evaluate=False)
    return [sp.Integer(fraction.p), sp.Pow(below, -1, evaluate=False), power]


def _mirror_image(name: str, tex: str) -> Box:
    name, tex = name.removesuffix("(z)"), tex.removesuffix("(z)")
    text = f"[{name}]*(1/z*)" if "^" in name else f"{name}*(1/z*)"
    return atom(text, rf"{{{tex}}}^{{\ast}}(1/z^{{\ast}})", "z")


def rational_parts(number: sp.Expr) -> tuple[sp.Rational, sp.Rational] | None:
    """Return the real and the imaginary part, if both are rational."""
    real, rest = number.as_coeff_Add()
    imaginary, unit = (rest, sp.I) if rest == 0 else rest.as_coeff_Mul()
    return (real, imaginary) if unit is sp.I and real.is_Rational and imaginary.is_Rational else None


def _has_two_parts_and_leans_left(number: sp.Expr) -> bool:
    real, imaginary = evaluate(number, 3).as_real_imag()
    return bool(real < 0 and imaginary != 0) and not number.has(sp.exp)


def _negated(number: sp.Expr) -> sp.Expr:
    return sp.Add(*(-term for term in sp.Add.make_args(number)))
