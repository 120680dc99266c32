"""A formula in the frequency, or with squared moduli, rewritten in z = e^(j omega)."""

import sympy as sp

from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.meaning.arithmetic import Arithmetic
from wiener_sym._reading.meaning.impulses import linear_parts
from wiener_sym._reading.text.other_time import USE_CONTINUOUS
from wiener_sym._symbols import omega, z

# This stands for |G| until it is squared. SymPy's Abs would rewrite G in real and imaginary parts.
MagnitudeBars = sp.Function("modulus")

# A count of half powers of z, 0 or 1, and the rational function that it multiplies.
_Rewritten = tuple[int, sp.Expr]

_HALF_ANGLE = "half the frequency is left over; only forms such as sin(w/2)^2 are rational"


def in_powers_of_z(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    halves, rewritten = _Rewriter(arithmetic).rewrite(expr)
    if halves:
        raise _not_rational(_HALF_ANGLE)
    return rewritten


def _not_rational(reason: str, mend: str = "") -> UnsupportedError:
    return UnsupportedError(f"The formula is not a rational function of z: {reason}. {mend}".strip())


class _Rewriter:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic

    def rewrite(self, expr: sp.Expr) -> _Rewritten:
        if expr == z or not expr.has(z, omega):
            return 0, expr
        if expr.is_Add or expr.is_Mul:
            parts = [self.rewrite(part) for part in expr.args]
            if all(new is old and not halves for (halves, new), old in zip(parts, expr.args, strict=True)):
                return 0, expr
            return self._sum(parts) if expr.is_Add else self._product(parts)
        if expr.is_Pow and not expr.exp.has(z, omega):
            return self._power(expr)
        if isinstance(expr, sp.exp):
            return self._exponential(expr.args[0])
        if isinstance(expr, sp.cos | sp.sin | sp.tan | sp.cot | sp.cosh | sp.sinh):
            return self._trigonometric(expr)
        if expr.func == MagnitudeBars:
            raise _not_rational("a modulus must be squared, as in |1 - 0.5/z|^2")
        if expr == omega:
            raise _not_rational("the frequency may stand only in a cosine, a sine or e^(jw)", USE_CONTINUOUS)
        raise _not_rational("the variable stands in an exponent or a function; use whole powers of z, or cos(w)")

    def _sum(self, parts: list[_Rewritten]) -> _Rewritten:
        if len({halves for halves, _ in parts}) > 1:
            raise _not_rational(_HALF_ANGLE)
        return parts[0][0], self.arithmetic.add([part for _, part in parts])

    def _product(self, parts: list[_Rewritten]) -> _Rewritten:
        whole, halves = divmod(sum(halves for halves, _ in parts), 2)
        return halves, self.arithmetic.multiply([z**whole, *(part for _, part in parts)])

    def _raised(self, base: _Rewritten, exponent: sp.Expr) -> _Rewritten:
        return self._product([(base[0] * int(exponent), self.arithmetic.power(base[1], exponent))])

    def _power(self, expr: sp.Expr) -> _Rewritten:
        base, exponent = expr.args
        if base == z and (exponent.is_Integer or not exponent.is_number):
            return 0, expr
        if base == 1 / z and not exponent.is_number:
            return 0, z**-exponent
        if not exponent.is_Integer:
            raise _not_rational("a power of an expression in z must be a whole number")
        if base.func == MagnitudeBars and exponent % 2 == 0:
            _, content = self.rewrite(base.args[0])
            self.arithmetic.sizes.of_power(content, exponent)
            return self._raised(self._product([(0, content), (0, _conjugate(content))]), exponent // 2)
        halves, content = self.rewrite(base)
        return (0, expr) if content is base and not halves else self._raised((halves, content), exponent)

    def _exponential(self, argument: sp.Expr) -> _Rewritten:
        parts = None if argument.has(z) else linear_parts(argument, omega)
        multiple = -sp.I * parts[0] if parts else sp.I
        if parts is None or multiple.has(sp.I) or (multiple.is_number and not (2 * multiple).is_Integer):
            raise _not_rational("an angle must be a whole multiple of the frequency, as in cos(2 w) or cos(2 pi f)")
        whole, halves = divmod(2 * multiple, 2) if multiple.is_number else (multiple, 0)
        power = self.arithmetic.power(z, whole)
        return int(halves), self.arithmetic.multiply([self.arithmetic.exp(parts[1]), power])

    def _trigonometric(self, expr: sp.Expr) -> _Rewritten:
        is_hyperbolic = isinstance(expr, sp.cosh | sp.sinh)
        unit = sp.S.One if is_hyperbolic else sp.I
        forward, backward = self._exponential(unit * expr.args[0]), self._exponential(-unit * expr.args[0])
        halves = forward[0]
        cosine = sp.Mul(sp.S.Half, forward[1] + backward[1])
        sine = sp.Mul(1 / (2 * unit), forward[1] - backward[1])
        if isinstance(expr, sp.tan | sp.cot):
            return 0, sine / cosine if isinstance(expr, sp.tan) else cosine / sine
        return halves, cosine if isinstance(expr, sp.cos | sp.cosh) else sine


def _conjugate(expr: sp.Expr) -> sp.Expr:
    """Return the conjugate on the unit circle, for real parameters."""
    powers = {power: z**-power.exp for power in expr.atoms(sp.Pow) if power.base == z}
    return expr.xreplace({**powers, **_conjugates_in(expr), z: 1 / z})


def conjugate_coefficients(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace(_conjugates_in(expr))


def _conjugates_in(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    roots = {power: sp.conjugate(power) for power in expr.atoms(sp.Pow) if power.is_number and power.base.is_negative}
    return {**roots, sp.I: -sp.I}
