"""Recursions on coefficients that serve exact scalars and balls alike.

Throughout, the function is z^-delay top(1/z) / (inner(1/z) outer(z)). Both denominators start with 1,
the poles of ``inner`` are causal and those of ``outer`` anticausal. Nothing divides by a last coefficient,
so that a formula stays good when a pole moves to 0.
"""

from flint import acb, arb, fmpq

from wiener_sym._algebra.numeric.balls import solve_balls
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._progress import announce


def _causal_cofactor(inner: Poly, outer: Poly) -> Poly:
    """X in the partial fractions 1/(inner outer) = X(1/z)/inner + z Y(z)/outer."""
    n, m = inner.degree, outer.degree
    if n == 0 or m == 0:
        return UNIT
    announce(f"Expanding partial fractions of order {n + m}", slow=n + m > 100)
    mirror = outer.reversed()
    if not isinstance(inner[0], arb):
        return mirror.inverse_modulo(inner).shifted(m) % inner
    sylvester = [[mirror[i - j] for j in range(n)] + [inner[i - j] for j in range(m)] for i in range(n + m)]
    return Poly(solve_balls(sylvester, [int(i == m) for i in range(n + m)])[:n])


def samples(top: Poly, inner: Poly, outer: Poly, delay: int, lags: range) -> list[Scalar]:
    if not lags or not top:
        return [ZERO] * len(lags)
    first, last = lags[0] - delay - top.degree, lags[-1] - delay
    if outer.degree == 0:
        values = top.series(inner, last + 1)
        return [values[lag - delay] if lag >= delay else ZERO for lag in lags]
    if inner.degree == 0:
        mirrored = range(-lags[-1], 1 - lags[0])
        return samples(top.reversed(), outer, inner, -delay - top.degree, mirrored)[::-1]
    cofactor = _causal_cofactor(inner, outer)
    right, left = cofactor.series(inner, last + 1), []
    if first < 0:
        left = (cofactor if inner == outer else _causal_cofactor(outer, inner)).series(outer, 1 - first)
    window = [right[i] if i >= 0 else left[-i] for i in range(first, last + 1)]
    terms = list(enumerate(reversed(top.coefficients)))
    return [sum((c * window[start + i] for i, c in terms), ZERO) for start in range(len(lags))]


def causal_length(top: Poly, inner: Poly, delay: int) -> int:
    """How many coefficients the numerator of the causal part has."""
    return max(inner.degree, delay + top.degree + 1)


def causal_numerator(top: Poly, inner: Poly, outer: Poly, delay: int) -> Poly:
    """C, where C/inner is the causal part."""
    if outer.degree == 0 and delay >= 0:
        return top.shifted(delay)
    length = causal_length(top, inner, delay)
    return (Poly(samples(top, inner, outer, delay, range(length))) * inner).truncated(length)


def causal_energy(top: Poly, inner: Poly, outer: Poly, delay: int) -> Scalar:
    """The sum of the squared samples at n >= 0."""
    numerator = causal_numerator(top, inner, outer, delay)
    if inner.degree == 0:
        return sum((c * c for c in numerator), ZERO)
    return samples(numerator * numerator.reversed(), inner, inner, -numerator.degree, range(1))[0]


def mode_weights(top: Poly, inner: Poly, outer: Poly, delay: int, pole: Scalar, order: int) -> list[Scalar]:
    """The w_j of the terms w_j n^j pole^n: the residue of z^(n-1) times the function, at a pole of ``inner``."""
    above = Poly(top.reversed().taylor(pole, order))
    below = Poly((inner.reversed() * outer).taylor(pole, 2 * order)[order:])
    laurent = above.scaled(ONE / below[0]).series(below.scaled(ONE / below[0]), order)
    # The function is z^power times those two polynomials in z; z^(n-1+power) is expanded binomially.
    power = inner.degree - top.degree - delay - 1
    weights, binomial = Poly(), UNIT
    for j in range(order):
        weights += binomial.scaled(laurent[order - 1 - j] * pole ** (power - j))
        binomial = (binomial * Poly([power - j, 1])).scaled(fmpq(1, j + 1))
    return [acb(weights[j]) if isinstance(pole, acb) else weights[j] for j in range(order)]
