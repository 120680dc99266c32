"""A formula in the frequency, or with squared moduli, is rewritten in z = e^(j omega) or in s = j omega."""

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import UnsupportedError
from wiener_sym._reading.meaning.arithmetic import Arithmetic
from wiener_sym._reading.meaning.impulses import linear_parts
from wiener_sym._reading.text.source import USE_CONTINUOUS
from wiener_sym._symbols import Time, omega, s, z

# This stands for |G| until it is squared. SymPy's Abs would rewrite G in real and imaginary parts.
MagnitudeBars = sp.Function("modulus")

# A count of half powers of z, 0 or 1, and the rational function that it multiplies.
_Rewritten = tuple[int, sp.Expr]

_HALF_ANGLE = "half the frequency is left over; only forms such as sin(w/2)^2 are rational"


def in_powers_of_z(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    halves, rewritten = _Rewriter(arithmetic).rewrite(expr)
    if halves:
        raise _not_rational(z, _HALF_ANGLE)
    return rewritten


def _not_rational(variable: sp.Symbol, reason: str, mend: str = "") -> UnsupportedError:
    return UnsupportedError(f"The formula is not a rational function of {variable}: {reason}. {mend}".strip())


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
            raise _not_rational(z, "a modulus must be squared, as in |1 - 0.5/z|^2")
        if expr == omega:
            raise _not_rational(z, "the frequency may stand only in a cosine, a sine or e^(jw)", USE_CONTINUOUS)
        raise _not_rational(z, "the variable stands in an exponent or a function; use whole powers of z, or cos(w)")

    def _sum(self, parts: list[_Rewritten]) -> _Rewritten:
        if len({halves for halves, _ in parts}) > 1:
            raise _not_rational(z, _HALF_ANGLE)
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
            raise _not_rational(z, "a power of an expression in z must be a whole number")
        if base.func == MagnitudeBars and exponent % 2 == 0:
            _, content = self.rewrite(base.args[0])
            self.arithmetic.size_of_power(content, exponent)
            return self._raised(self._product([(0, content), (0, _conjugate(content))]), exponent // 2)
        halves, content = self.rewrite(base)
        return (0, expr) if content is base and not halves else self._raised((halves, content), exponent)

    def _exponential(self, argument: sp.Expr) -> _Rewritten:
        parts = None if argument.has(z) else linear_parts(argument, omega)
        multiple = -sp.I * parts[0] if parts else sp.I
        if parts is None or multiple.has(sp.I) or (multiple.is_number and not (2 * multiple).is_Integer):
            raise _not_rational(z, "an angle must be a whole multiple of the frequency, as in cos(2 w) or cos(2 pi f)")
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


def _conjugates_in(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    roots = {power: sp.conjugate(power) for power in expr.atoms(sp.Pow) if power.is_number and power.base.is_negative}
    return {**roots, sp.I: -sp.I}


def in_s(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    """Return a rational function of s and of delays exp(c s). It holds I only if its coefficients are not real."""
    rewritten = _rewritten(expr, arithmetic)
    return _without_imaginary_unit(rewritten, arithmetic) if rewritten.has(sp.I) else rewritten


def _rewritten(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    if expr == omega:
        return -sp.I * s
    if expr == s or not expr.has(s, omega):
        return expr
    if expr.is_Add or expr.is_Mul:
        parts = [_rewritten(part, arithmetic) for part in expr.args]
        return arithmetic.add(parts) if expr.is_Add else arithmetic.multiply(parts)
    if expr.is_Pow and not expr.exp.has(s, omega):
        return _power(expr.base, expr.exp, arithmetic)
    if isinstance(expr, sp.exp):
        return _delay(_rewritten(expr.args[0], arithmetic), arithmetic)
    if isinstance(expr, sp.cos | sp.sin | sp.cosh | sp.sinh):
        return _rewritten(expr.rewrite(sp.exp, deep=False), arithmetic)
    if expr.func == MagnitudeBars:
        raise _not_rational(s, "a modulus must be squared, as in |1 + j omega|^2")
    if isinstance(expr, sp.DiracDelta):
        raise _not_rational(s, "it has an impulse, which a constant or a sinusoid gives")
    raise _not_rational(s, "the variable stands in an exponent or a function; use whole powers of s or omega")


def _power(base: sp.Expr, exponent: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    if not exponent.is_Integer:
        raise _not_rational(s, "a power of an expression in the variable must be a whole number")
    if base.func != MagnitudeBars or exponent % 2:
        return arithmetic.power(_rewritten(base, arithmetic), exponent)
    content = _rewritten(base.args[0], arithmetic)
    mirrored = content.xreplace(_conjugates_in(content)).xreplace({s: -s})
    return arithmetic.power(arithmetic.multiply([content, mirrored]), exponent // 2)


def _delay(argument: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    parts = linear_parts(argument, s)
    if parts is None or parts[0].has(sp.I):
        raise _not_rational(s, "an exponential must be a delay, as in e^(-s T) or e^(-j omega T)")
    return arithmetic.multiply([arithmetic.exp(parts[1]), arithmetic.exp(parts[0] * s)])


def _without_imaginary_unit(expr: sp.Expr, arithmetic: Arithmetic) -> sp.Expr:
    """Write (a + jb)/(c + jd) as a/c or b/d if it is real, which it is when bc = ad."""
    size = arithmetic.size_of(expr)
    _limits.ORDER.check(max(size.highest - size.lowest, size.poles) // 2)
    delays = {delay: sp.Dummy() for delay in expr.atoms(sp.exp) if delay.has(s)}
    phases = {phase: phase.rewrite(sp.cos) for phase in expr.atoms(sp.exp) - delays.keys() if phase.has(sp.I)}
    sides = expr.xreplace(delays | phases).as_numer_denom()
    (a, b), (c, d) = (_real_and_imaginary(arithmetic.checked(side)) for side in sides)
    if c == d == 0:
        raise ZeroDivisionError
    if sp.expand(arithmetic.multiply([b, c]) - arithmetic.multiply([a, d])) != 0:
        return expr
    return (b / d if c == 0 else a / c).xreplace({stand_in: delay for delay, stand_in in delays.items()})


def _real_and_imaginary(polynomial: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    real, imaginary = sp.expand(polynomial).as_independent(sp.I, as_Add=True)
    return real, sp.expand(-sp.I * imaginary)


def check_coefficients(time: Time, *transforms: sp.Expr) -> None:
    if time.is_continuous and any(transform.has(sp.I) for transform in transforms):
        raise UnsupportedError(
            "The formula has complex coefficients in s, and continuous time takes only real processes and filters. "
            "A real spectrum is even in omega, and a real filter is a function of j omega."
        )
