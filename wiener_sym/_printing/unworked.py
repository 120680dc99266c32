"""Formulas as working is written: in the author's order, with the numbers put in but not yet multiplied out."""

import sympy as sp
from sympy.printing.printer import Printer

from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.numeric.conjugates import conjugated, is_complex_formula
from wiener_sym._printing.labels import Label


class Unworked(sp.Function):
    """SymPy leaves these as they are, and takes none for a number."""

    is_number = False


class Terms(Unworked):
    """A sum, in this order."""


class Factors(Unworked):
    """A product, in this order. With one factor, it only keeps that apart from its neighbours."""


class Summed(Unworked):
    """The arguments are the term, the index, and the index's first and last values."""


class Integrated(Summed):
    """An integral, with the same arguments."""


class Squared(Unworked):
    """The squared modulus of its argument."""


class Expected(Unworked):
    """The mean of its argument."""


class CausalPartOf(Unworked):
    """The causal part of its argument."""


class TransformOf(Unworked):
    """The arguments are a function of time, and z or s for the kind of transform."""


class Evaluated(Unworked):
    """The arguments are a function, its variable, and the value to put for that."""


class Mirror(sp.Function):
    """The mirror image G*(1/z*) of its argument G(z)."""


class Log10(sp.Function):
    is_number = False


class At(Unworked):
    """A label such as R_x(k) at another argument."""

    @property
    def names(self) -> tuple[str, str]:
        """The label's name in text and in LaTeX, without its argument."""
        label = self.args[0]
        return label.name.rpartition("(")[0], label.tex.rpartition("(")[0]

    def _sympystr(self, printer: Printer) -> str:
        return f"{self.names[0]}({printer._print(self.args[1])})"

    def _latex(self, printer: Printer, exp: str | None = None) -> str:
        return rf"{self.names[1]}\left({printer._print(self.args[1])}\right)" + (f"^{{{exp}}}" if exp else "")


def at(label: Label, argument: sp.Expr | int) -> sp.Expr:
    return label if label.name.endswith(f"({argument})") else At(label, argument)


def terms(*parts: sp.Expr) -> sp.Expr:
    parts = tuple(own for part in parts for own in (part.args if isinstance(part, Terms) else [part]) if own != 0)
    return Terms(*parts) if len(parts) > 1 else sp.Add(*parts)


def factors(*parts: sp.Expr) -> sp.Expr:
    if -1 in parts:
        return -factors(*parts[: parts.index(-1)], *parts[parts.index(-1) + 1 :])
    parts = tuple(sorted((part for part in parts if part != 1), key=lambda part: not _is_plain_number(part)))
    return Factors(*parts) if len(parts) > 1 and 0 not in parts else sp.Mul(*parts)


def _is_plain_number(part: sp.Expr) -> bool:
    return isinstance(part, int) or (not part.has(sp.Symbol) and ordinary(part).is_Rational)


def over_twice(top: sp.Expr, bottom: sp.Expr = sp.S.One) -> sp.Expr:
    """Return top/(2 bottom) with the 2 below the line, where SymPy would make it a factor 1/2."""
    return Factors(top) / (Factors(2) if bottom == 1 else Factors(2, numbers_apart(bottom)))


def numbers_apart(formula: sp.Expr) -> sp.Expr:
    """Keep each number apart, so that 1 - p q is still that when 0.8 and 0.5 are put in."""
    if formula in (0, 1, -1) or isinstance(formula, Unworked):
        return formula
    if formula.is_number:
        has_two_parts = formula.is_Add and is_complex_formula(formula)
        return -Factors(-formula) if formula.could_extract_minus_sign() and not has_two_parts else Factors(formula)
    if formula.is_Pow:
        return numbers_apart(formula.base) ** formula.exp
    if formula.is_Mul and formula.as_coeff_Mul()[0].q > 1 and not formula.has(Label):
        # N_0/2 is one value.
        return -Factors(-formula) if formula.could_extract_minus_sign() else Factors(formula)
    if formula.is_Add or formula.is_Mul:
        numbers, others = sp.sift(formula.args, lambda part: part.is_number, binary=True)
        return formula.func(numbers_apart(formula.func(*numbers)), *map(numbers_apart, others))
    return formula


def conjugate_of(formula: sp.Expr) -> sp.Expr:
    """Parameters are real, and so are the letters that are not marked as complex. A value such as h(0) need not be."""
    if isinstance(formula, At) or (isinstance(formula, Label) and formula.name.endswith((")", "]"))):
        return sp.conjugate(formula, evaluate=False)
    if isinstance(formula, sp.conjugate | Squared):
        return formula.args[0] if isinstance(formula, sp.conjugate) else formula
    if formula.args and formula.has(Label):
        return formula.func(*map(conjugate_of, formula.args))
    return conjugated(formula)


def ordinary(formula: sp.Basic) -> sp.Basic:
    """Turn a formula of the working into ordinary SymPy, in the same labels."""
    if isinstance(formula, Constant | sp.MatrixBase | sp.MatMul) or not formula.args:
        return formula
    parts = tuple(map(ordinary, formula.args))
    if isinstance(formula, Terms | Factors):
        return sp.Add(*parts) if isinstance(formula, Terms) else sp.Mul(*parts)
    if isinstance(formula, Squared):
        return parts[0] * conjugate_of(parts[0])
    if isinstance(formula, Log10):
        return sp.log(parts[0]) / sp.log(10)
    if isinstance(formula, Summed):
        return (sp.Integral if isinstance(formula, Integrated) else sp.Sum)(parts[0], parts[1:])
    return formula if parts == formula.args else formula.func(*parts)
