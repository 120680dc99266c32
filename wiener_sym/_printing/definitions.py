"""Says in words what each family of named constants is."""

from collections.abc import Callable

import sympy as sp

from wiener_sym._algebra.circle.positivity import CircleMinimum
from wiener_sym._algebra.circle.roots import Angle, Modulus, Root
from wiener_sym._algebra.circle.sorting import CircleCoefficient, FactorCoefficient, FactorGain
from wiener_sym._algebra.circle.two_sided import CausalCoefficient, CausalEnergy, Sample
from wiener_sym._algebra.named.constant import Constant, Row, is_palindrome
from wiener_sym._algebra.named.modes import Amplitude, Phase
from wiener_sym._algebra.named.normal_solution import NormalSolution, Reflection
from wiener_sym._printing.document import Inline
from wiener_sym._printing.labels import Label
from wiener_sym._symbols import z

# Gives a name to a formula that the sentence mentions, and sees to its definition.
Mention = Callable[[sp.Basic], Inline]


def define(constant: Constant, name: Label, mention: Mention) -> list[Inline]:
    """A sentence about the whole family, with ``name`` for its member j."""
    rows, family = constant.rows, type(constant)
    if family is NormalSolution:
        lags, correlations, right = (mention(sp.Tuple(*row)) for row in rows)
        words = " is entry j, from 0, of the solution of R h = r on the lags "
        return [name, words, lags, ", where R takes the values ", correlations, " and r the values ", right, "."]
    if family is Reflection:
        return [name, " is reflection coefficient j of the autocorrelation ", mention(sp.Tuple(*rows[0])), "."]
    if family in (Amplitude, Phase):
        what = "amplitude" if family is Amplitude else "phase"
        return [name, f" is the {what} of its term, from the residue of the transform at that term's pole."]
    if len(rows) == 1:
        centred = len(rows[0]) // 2 if len(rows[0]) % 2 and is_palindrome(rows[0]) else 0
        before, after = _OF_POLYNOMIAL[family]
        return [name, before, mention(_polynomial(rows[0], 1 / z, -centred)), after]
    above = _polynomial(rows[0], 1 / z, int(rows[3][0]))
    causal, anticausal = _polynomial(rows[1], 1 / z), _polynomial(rows[2], z)
    function = mention(above / (causal * anticausal))
    before, after = _OF_FUNCTION[family]
    return [name, before, function, after]


def _polynomial(row: Row, variable: sp.Expr, delay: int = 0) -> sp.Expr:
    return sp.Add(*(c * variable ** (power + delay) for power, c in enumerate(row)))


_COUNTED = ", counting from 1 by modulus and then angle."
_OF_POLYNOMIAL: dict[type, tuple[str, str]] = {
    FactorCoefficient: (
        " is the coefficient of the j-th power of 1/z in the product of 1 - p/z over the roots p of ",
        " that lie inside the unit circle.",
    ),
    CircleCoefficient: (
        " is the coefficient of the j-th power of 1/z in the product of 1 - p/z over the roots p of ",
        " that lie on the unit circle.",
    ),
    FactorGain: (
        " is the gain left when ",
        " is written with a factor 1 - p/z for each root p inside the unit circle and 1 - z/p for each outside.",
    ),
    Root: (" is root j of ", _COUNTED),
    Modulus: (" is the modulus of root j of ", _COUNTED),
    Angle: (" is the angle of root j of ", _COUNTED),
    CircleMinimum: (" is the least value of ", " on the unit circle."),
}
_OF_FUNCTION: dict[type, tuple[str, str]] = {
    Sample: (" is the sample at lag j of the sequence whose transform is ", "."),
    CausalCoefficient: (
        " is the coefficient of the j-th power of 1/z in the numerator of the causal part of ",
        ", over that function's causal denominator.",
    ),
    CausalEnergy: (" is the sum of the squared samples at n >= 0 of the sequence whose transform is ", "."),
}
