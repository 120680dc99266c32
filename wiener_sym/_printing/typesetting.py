"""From SymPy to boxes, as a textbook writes: powers of z^-1, one common denominator, signs pulled out."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from math import lcm

import mpmath
import sympy as sp

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.named.wrappers import Guarded
from wiener_sym._algebra.numeric.balls import T, evaluate
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._printing.assembling import (
    Signed,
    cancelled,
    chained,
    differentiated,
    flattened,
    merged,
    quotient,
    with_sign,
)
from wiener_sym._printing.exact_text import ExactPrinter
from wiener_sym._printing.labels import Annulus, Band, Between, Label, name_tex, subscripted
from wiener_sym._printing.layout import (
    ELLIPSIS,
    BigSum,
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
    grouped,
)
from wiener_sym._printing.long_numbers import digits_of
from wiener_sym._printing.notation import At, Factors, Integrated, Log10, Mirror, Squared, Summed, Terms, Unworked
from wiener_sym._printing.ordering import factor_key, fixed_part, ordered_terms, terms_of, varies
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

ENGINEERS_UNIT = atom("j", r"\mathrm{j}")
_CONSTANTS = {sp.pi: ("pi", r"\pi"), sp.E: ("exp(1)", "e^{1}"), sp.oo: ("oo", r"\infty")}
_FUNCTIONS = {"log": r"\ln", "acos": r"\arccos", "asin": r"\arcsin", "atan": r"\arctan", "Max": r"\max", "Min": r"\min"}
_FUNCTIONS |= {name: f"\\{name}" for name in ("cos", "sin", "tan", "cosh", "sinh", "arg")}
_PER_DECADE = 1 / sp.log(10)


class Typesetter:
    """With ``digits``, every number but an integer is set as a decimal, and ``rounded`` says if any lost digits."""

    most_terms: int | None = None
    most_rows = 6
    imaginary_unit = atom("I", r"\mathrm{i}")

    def __init__(self, digits: int | None = None, time: Time = DISCRETE) -> None:
        self.digits, self.time, self.rounded, self.elided = digits, time, False, False

    def varies(self, value: sp.Basic) -> bool:
        return varies(value, self.time)

    def _is_divisor(self, power: sp.Pow) -> bool:
        is_delay = power.base == self.time.variable and not self.time.is_continuous
        return not is_delay and power.exp.is_Rational and power.exp < 0

    def rounds(self, number: sp.Expr) -> bool:
        return self.digits is not None and not number.is_Integer

    def spelling(self, fraction: sp.Rational) -> str | None:
        """The decimal to write for its modulus, where that is exact and preferred."""
        return None

    @cached_property
    def printer(self) -> ExactPrinter:
        """One for all formulas, so that two constants never share a name."""
        return ExactPrinter()

    def box(self, value: sp.Basic) -> Box:
        return with_sign(self.signed(value))

    def signed(self, value: sp.Basic) -> Signed:
        if isinstance(value, sp.MatrixExpr | sp.MatrixBase) or not isinstance(value, sp.Expr):
            return False, self._structure(value)
        if value in (-sp.oo, sp.oo, sp.zoo, sp.nan):
            return value is -sp.oo, atom(*_CONSTANTS[sp.oo]) if value is not sp.nan else atom("nan")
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

    def coefficient(self, value: sp.Expr) -> Signed:
        """The part of a term that does not vary."""
        return self.signed(value)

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
        if parts and all(map(_is_exact, shown, parts)):
            shown = [re.sub(r"(\.\d*?)0*(e|$)", r"\1\2", text).replace(".e", "e").rstrip(".") for text in shown]
        else:
            self.rounded = True
        boxes = [atom(text, decimal_tex(text)) for text in shown]
        if imaginary == 0:
            return bool(real < 0), boxes[0]
        unit = self.imaginary_unit if shown[1] == "1" else Product((boxes[1], self.imaginary_unit))
        if real == 0:
            return bool(imaginary < 0), unit
        return False, Chain((boxes[0], unit), ("-" * bool(real < 0), "-" if imaginary < 0 else "+"))

    def _sum(self, value: sp.Add) -> Signed:
        terms, negative, denominator = terms_of(value, self.time), False, 1
        numbers, others = sp.sift(terms, lambda term: term.is_number, binary=True)
        if numbers and self.rounds(constant := sp.Add(*numbers, evaluate=False)):
            terms = [*others, constant]
        elif not self.varies(value):
            weights = [term.as_coeff_Mul()[0] for term in terms]
            below = [weight.q for weight in weights]
            in_fractions = min(below) > 1 and not any(self.rounds(w) or self.spelling(w) for w in weights)
            is_whole = value.is_number and not (value.has(sp.I) and all(w.q == 1 or self.spelling(w) for w in weights))
            denominator = lcm(*below) if (is_whole or in_fractions) and not value.has(Constant) else 1
            plain = value.is_number and not value.has(sp.I, Constant)
            negative = bool(evaluate(value, 3) < 0) if plain else all(weight < 0 for weight in weights)
            # Alone, -1 - j is clearer than -(1 + j).
            negative &= not (value.is_number and value.has(sp.I) and denominator == 1)
            if negative or denominator > 1:
                scale = -denominator if negative else denominator
                terms = [sp.Mul(scale, *sp.Mul.make_args(term)) for term in terms]
        ordered = ordered_terms(terms, self.time)
        most = self.most_terms and self.most_terms * (1 if self.varies(value) else 6)
        chain = chained([self._term(term, self.varies(value)) for term in self._elided(ordered, most)])
        return negative, chain if denominator == 1 else Fraction((chain, atom(digits_of(denominator))))

    def _term(self, term: sp.Expr | None, among_varying: bool) -> Signed:
        if term is None:
            return False, ELLIPSIS
        return self.coefficient(term) if among_varying and not self.varies(term) else self.signed(term)

    def _product(self, value: sp.Expr) -> Signed:
        factors = sorted(sp.Mul.make_args(value), key=lambda factor: factor_key(factor, self.time))
        logs = [factor for factor in factors if isinstance(factor, sp.log)]
        if logs and _PER_DECADE in factors:
            factors = [Log10(f.args[0]) if f == logs[0] else f for f in factors if f != _PER_DECADE]
        numbers = [factor for factor in factors if factor.is_number]
        if len(numbers) > 1 and self.rounds(constant := sp.Mul(*numbers, evaluate=False)):
            factors = [constant, *(factor for factor in factors if not factor.is_number)]
        moving = [factor for factor in factors if self.varies(factor)]
        negative, top, bottom = self._stacked(moving or factors)
        if not moving or len(moving) == len(factors):
            return negative, quotient(top, bottom)
        fixed = fixed_part(value, self.time)
        # 1 - (0.5 + 0.2 j)/z shows its root.
        is_turned = fixed.is_number and is_complex_formula(fixed) and _has_two_parts_and_leans_left(fixed)
        minus, weight = self.coefficient(_negated(fixed) if is_turned else fixed)
        minus ^= is_turned
        merges = (bottom and not fixed.is_number) or set(moving) <= self.time.variables - {self.time.variable}
        above, *below = weight.children if merges and isinstance(weight, Fraction) else (weight,)
        return negative != minus, quotient(merged([above]) + top, merged(below) + bottom)

    def _stacked(self, factors: list[sp.Expr]) -> tuple[bool, list[Box], list[Box]]:
        negative = False
        above: list[Box] = []
        below: list[Box] = []
        for factor in factors:
            divides = factor.is_Pow and self._is_divisor(factor) and not (factor.is_number and self.rounds(factor))
            minus, box = self.signed(sp.Pow(factor.base, -factor.exp) if divides else factor)
            top, *bottom = box.children if isinstance(box, Fraction) and not self.varies(factor) else (box,)
            negative ^= minus
            (below if divides else above).append(top)
            (above if divides else below).extend(bottom)
        return negative, *cancelled(merged(above), merged(below))

    def _single(self, value: sp.Expr) -> Box:
        if isinstance(value, Constant):
            return self.constant(value)
        if value in _CONSTANTS or value is sp.I:
            return atom(*_CONSTANTS[value]) if value in _CONSTANTS else self.imaginary_unit
        if isinstance(value, sp.conjugate):
            return Conjugate((self.box(value.args[0]),))
        if isinstance(value, Mirror):
            name, tex = (part.removesuffix("(z)") for part in (value.args[0].name, value.args[0].tex))
            mirrored = rf"{{{tex}}}^{{\ast}}(1/z^{{\ast}})"
            return atom(f"[{name}]*(1/z*)" if "^" in name else f"{name}*(1/z*)", mirrored, "z")
        if isinstance(value, Label):
            return atom(value.name, value.tex, self.time.variable.name if self.varies(value) else "")
        if value.is_Symbol:
            return atom(value.name, name_tex(value.name), value.name if value in self.time.variables else "")
        if value.is_Pow:
            if value.exp == sp.S.Half:
                return Wrapped((self.box(value.base),), ("sqrt(", ")"), (r"\sqrt{", "}"))
            exponent = Typesetter().box(value.exp) if value.exp.is_Rational else self.box(value.exp)
            if not self.varies(value.exp):
                return Power((self.box(value.base), exponent))
            if value.base.is_Integer and value.exp.as_coeff_Add()[1].could_extract_minus_sign():
                return Power((self.box(1 / value.base), self.box(-value.exp)))
            return Power((with_sign(self.coefficient(value.base)), exponent))
        if isinstance(value, sp.Abs):
            (inside,) = value.args
            backward = inside.is_Add and any(
                -variable in inside.args for variable in self.time.variables - {self.time.variable}
            )
            return Wrapped(
                (self.box(-inside if backward else inside),), ("|", "|"), (r"\left\lvert ", r"\right\rvert ")
            )
        if isinstance(value, sp.exp):
            return Wrapped((self.box(value.exp),), ("exp(", ")"), ("e^{", "}"))
        if isinstance(value, sp.Heaviside):
            return bracketed(self.box(value.args[0]), "u", "u")
        if isinstance(value, sp.KroneckerDelta):
            place, time = sorted(value.args, key=lambda argument: len(argument.free_symbols))
            return bracketed(self.box(time - place), "delta", r"\delta")
        if isinstance(value, sp.DiracDelta):
            return bracketed(self.box(value.args[0]), *differentiated("delta", sum(value.args[1:])))
        if isinstance(value, sp.Derivative):
            return bracketed(self.box(value.expr.args[0]), *differentiated(value.expr.name, value.derivative_count))
        if isinstance(value, sp.re | sp.im) and self.time.is_continuous:
            name = type(value).__name__.capitalize()
            return bracketed(self.box(value.args[0]), name, rf"\mathrm{{{name}}}")
        if isinstance(value, GivenLags):
            return bracketed(self.box(value.args[0]), *self._names_of(value))
        name = "log10" if isinstance(value, Log10) else type(value).__name__
        latex = r"\log_{10}" if name == "log10" else _FUNCTIONS.get(name, name_tex(name))
        return bracketed(self._listed(value.args), name.lower() if name in _FUNCTIONS else name, latex)

    def _names_of(self, given: GivenLags) -> tuple[str, str]:
        if given.subscript:
            return (label := subscripted("R", *given.subscript.split(","))).name, label.tex
        text = given.name_by_values(lambda value: self.box(value).text(), "...")
        return text, given.name_by_values(lambda value: self.box(value).tex(whole=True), r"\ldots")

    def _unworked(self, value: Unworked) -> Signed:
        if isinstance(value, At):
            return False, bracketed(self.box(value.args[1]), *value.names)
        if isinstance(value, Squared):
            return False, Power((self.box(sp.Abs(value.args[0], evaluate=False)), atom("2")))
        if isinstance(value, Terms):
            return False, chained([self._term(term, False) for term in self._elided(value.args, self.most_terms)])
        if isinstance(value, Summed):
            term, index, first, last = map(self.box, value.args)
            sign = (f"sum[{index.text()}={first.text()}..{last.text()}] ", "")
            tex = (rf"\sum_{{{index.tex()}={first.tex()}}}^{{{last.tex()}}} ", "")
            if isinstance(value, Integrated):
                sign = (f"integral[{first.text()}..{last.text()}] ", f" d{index.text()}")
                tex = (rf"\int_{{{first.tex()}}}^{{{last.tex()}}} ", rf"\, d{index.tex()}")
            return False, BigSum((grouped(term),), sign, tex)
        assert isinstance(value, Factors)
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
        boxes = [
            ELLIPSIS if item is None else bracketed(self.box(item)) if isinstance(item, sp.Tuple) else self.box(item)
            for item in self._elided(items, self.most_terms)
        ]
        if len(boxes) < 2:
            return boxes[0] if boxes else atom("none", r"\text{none}")
        return Chain(tuple(boxes), ("", *[","] * (len(boxes) - 1)))

    def _structure(self, value: sp.Basic) -> Box:
        if isinstance(value, Annulus):
            inner, outer = value.args
            bars = Typesetter(time=CONTINUOUS if isinstance(value, Band) else DISCRETE).box(value.bounded)
            if outer is sp.oo and inner is not -sp.oo:
                return Chain((bars, self.box(inner)), ("", ">"))
            edges = (
                (bars, self.box(outer))
                if inner == value.least and outer is not sp.oo
                else (self.box(inner), bars, self.box(outer))
            )
            return Chain(edges, ("", *["<"] * (len(edges) - 1)))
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


def rational_parts(number: sp.Expr) -> tuple[sp.Rational, sp.Rational] | None:
    """The real and the imaginary part, if both are rational."""
    real, rest = number.as_coeff_Add()
    imaginary, unit = (rest, sp.I) if rest == 0 else rest.as_coeff_Mul()
    return (real, imaginary) if unit is sp.I and real.is_Rational and imaginary.is_Rational else None


def _has_two_parts_and_leans_left(number: sp.Expr) -> bool:
    real, imaginary = evaluate(number, 3).as_real_imag()
    return bool(real < 0 and imaginary != 0) and not number.has(sp.exp)


def _negated(number: sp.Expr) -> sp.Expr:
    return sp.Add(*(-term for term in sp.Add.make_args(number)))


def decimal_text(number: sp.Expr, digits: int) -> str:
    if number == 0:
        return "0"
    text = mpmath.libmp.to_str(number._mpf_, digits, strip_zeros=False, min_fixed=-5, max_fixed=max(digits, 1))
    return text.replace(".e", "e").rstrip(".")


def decimal_tex(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa


def _is_exact(text: str, value: sp.Rational) -> bool:
    return 10**4000 % value.q == 0 and Decimal(text).as_integer_ratio() == (abs(value.p), value.q)
