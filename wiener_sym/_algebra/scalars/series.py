"""The sequence of a rational function, by recursions on its coefficients that serve exact scalars and balls alike."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, fmpq

from wiener_sym._algebra.numeric.balls import Ball, solve_balls
from wiener_sym._algebra.scalars.field import ONE, ZERO, Scalar, dot
from wiener_sym._algebra.scalars.inspection import plain_balls, step_cost
from wiener_sym._algebra.scalars.polynomial import UNIT, Poly
from wiener_sym._effort import fraction_cost, spend
from wiener_sym._progress import announce

_FEW = 4


class Series(NamedTuple):
    """z^-delay top(1/z) / (causal(1/z) anticausal(z)), where each denominator starts with 1 and has that side's poles.

    No method divides by a last coefficient, so a formula stays good when a pole moves to 0.
    """

    top: Poly
    causal: Poly
    anticausal: Poly
    delay: int

    def in_balls(self) -> Series:
        """Enclose the coefficients. Equal denominators stay one object, since balls cannot be seen to be equal."""
        top, causal, anticausal = (Poly(plain_balls(part.coefficients)) for part in self[:3])
        return Series(top, causal, causal if self.causal == self.anticausal else anticausal, self.delay)

    def samples(self, lags: range) -> list[Scalar]:
        """Convolve the sequence of 1/(causal anticausal) with the numerator."""
        top, causal, anticausal, delay = self
        if not lags or not top:
            return [ZERO] * len(lags)
        first, last = lags[0] - delay - top.degree, lags[-1] - delay
        if anticausal.degree == 0:
            values = top.series(causal, last + 1)
            return [values[lag - delay] if lag >= delay else ZERO for lag in lags]
        if causal.degree == 0:
            time_reversed = Series(top.reversed(), anticausal, causal, -delay - top.degree)
            return time_reversed.samples(range(-lags[-1], 1 - lags[0]))[::-1]
        cofactor = _causal_cofactor(causal, anticausal)
        right, left = cofactor.series(causal, last + 1), []
        if first < 0:
            if causal is not anticausal and causal != anticausal:
                cofactor = _causal_cofactor(anticausal, causal)
            left = cofactor.series(anticausal, 1 - first)
        window = [right[i] if i >= 0 else left[-i] for i in range(first, last + 1)]
        if top.degree > _FEW and top.flint is not None and all(isinstance(value, fmpq) for value in window):
            output = top * Poly(window)
            spend(len(lags) * fraction_cost(output.height))
            return [output[top.degree + start] for start in range(len(lags))]
        terms = [(i, c) for i, c in enumerate(reversed(top.coefficients)) if not c == 0]  # noqa: SIM201
        spend(len(terms) * len(lags) * max(map(step_cost, (window[0], window[-1]))))
        return [sum((c * window[start + i] for i, c in terms), ZERO) for start in range(len(lags))]

    @property
    def causal_length(self) -> int:
        """How many coefficients the numerator of the causal part has."""
        return max(self.causal.degree, self.delay + self.top.degree + 1)

    def causal_numerator(self) -> Poly:
        """Return C, where C/causal is the causal part. The first samples fix it."""
        if self.anticausal.degree == 0 and self.delay >= 0:
            return self.top.shifted(self.delay)
        return (Poly(self.samples(range(self.causal_length))) * self.causal).truncated(self.causal_length)

    def causal_energy(self) -> Scalar:
        """Sum |h(n)|^2 over n >= 0. By Parseval, that is sample 0 of the causal part times its mirror image."""
        numerator = self.causal_numerator()
        if self.causal.degree == 0:
            return dot(numerator, numerator.conjugated())
        spectrum = Series(numerator * numerator.adjoint(), self.causal, self.causal.conjugated(), -numerator.degree)
        return spectrum.samples(range(1))[0]

    @property
    def poles_at_origin(self) -> int:
        """The number of poles at z = 0, which is negative for zeros there."""
        return self.delay + self.top.degree - self.causal.degree

    def mode_weights(self, pole: Scalar, order: int) -> list[Scalar]:
        """Return the w_j of the terms w_j n^j pole^n, from the residue of z^(n-1) times the function at the pole."""
        numerator = Poly(self.top.reversed().taylor(pole, order))
        denominator = Poly((self.causal.reversed() * self.anticausal).taylor(pole, 2 * order)[order:])
        laurent = numerator.series_over(denominator, order)
        # The power of z is expanded round the pole by the binomial theorem, whose coefficients are polynomials in n.
        weights, binomial, power = Poly(), UNIT, -self.poles_at_origin - 1
        for j in range(order):
            weights += binomial.scaled(laurent[order - 1 - j] * pole ** (power - j))
            binomial = (binomial * Poly([power - j, 1])).scaled(fmpq(1, j + 1))
        return [acb(weights[j]) if isinstance(pole, acb) else weights[j] for j in range(order)]


def _causal_cofactor(causal: Poly, anticausal: Poly) -> Poly:
    """Return X in the partial fractions 1/(causal anticausal) = X(1/z)/causal + z Y(z)/anticausal."""
    n, m = causal.degree, anticausal.degree
    announce(f"Expanding partial fractions of order {n + m}", slow=n + m > 100)
    mirror = anticausal.reversed()
    if not isinstance(causal[0], Ball):
        return mirror.inverse_modulo(causal).shifted(m) % causal
    if causal is anticausal and not causal.is_complex:
        return (Poly(_autocorrelation(causal)) * causal).truncated(n)
    sylvester = [[mirror[i - j] for j in range(n)] + [causal[i - j] for j in range(m)] for i in range(n + m)]
    return Poly(solve_balls(sylvester, [int(i == m) for i in range(n + m)])[:n])


def _autocorrelation(A: Poly) -> list[Scalar]:
    """Return the first samples of 1/(A(1/z) A(z)) for a stable A, by Levinson-Durbin backwards and then forwards."""
    predictors, error = [A], ONE
    for order in range(A.degree, 0, -1):
        spend(6 * order * step_cost(A[0]))
        reflection = predictors[-1][order]
        shrink = 1 - reflection * reflection
        lower = (predictors[-1] - predictors[-1].reversed(order).scaled(reflection)).truncated(order).scaled(1 / shrink)
        predictors.append(lower)
        error /= shrink
    values = [error]
    for order, predictor in enumerate(predictors[-2:0:-1], 1):
        values.append(-sum(predictor[i] * values[order - i] for i in range(1, order + 1)))
    return values
