"""The closed forms at one count, against the normal equations for that count."""

from wiener_sym._kinds.filter.any_length.givens import AnyLengthGivens
from wiener_sym._symbols import n, z
from wiener_sym._verification.audit import Audit, Checks, one_row
from wiener_sym._verification.correlations import correlations
from wiener_sym._verification.effort import mp, spend
from wiener_sym._verification.rows import Comparison
from wiener_sym._verification.values import Number, largest_size, samples_of

_Audit = Audit[AnyLengthGivens]
_LAGS_BEYOND = 3


def _lags(audit: _Audit, beyond: int = 0) -> range:
    return range(audit.givens.first - beyond, audit.givens.first + int(audit.givens.count) + beyond)


def _system(audit: _Audit) -> tuple[list[Number], list[Number], list[Number]]:
    """Give the taps h, R h and p."""
    h = samples_of(audit["impulse_response"], n, _lags(audit))
    spend(10 * len(h) ** 2)
    R = correlations(audit.givens.observed, range(1 - len(h), len(h)))
    return (
        h,
        [mp.fdot(h[::-1], R[i : i + len(h)]) for i in range(len(h))],
        correlations(audit.givens.cross, range(len(h))),
    )


def _normal_equations(audit: _Audit) -> Comparison:
    (_, left, right), (power,) = _system(audit), correlations(audit.givens.observed, [0])
    outside = samples_of(audit["impulse_response"], n, [i for i in _lags(audit, _LAGS_BEYOND) if i not in _lags(audit)])
    claimed, measured = [*left, *(power * tap for tap in outside)], [*right, *[mp.zero] * len(outside)]
    return Comparison([power, *claimed], [power, *measured], detail="every lag of the filter, and no tap beyond")


def _error(audit: _Audit) -> Comparison:
    assert audit.givens.desired is not None, "An error is claimed only where the desired process is known."
    (h, left, right), (power,) = _system(audit), correlations(audit.givens.desired, [0])
    terms = [power, -2 * mp.re(mp.fdot(right, h, conjugate=True)), mp.fdot(left, h, conjugate=True)]
    return Comparison([power, *samples_of(audit["mse"], n, [0])], [power, mp.fsum(terms)], largest_size(terms))


def _transfer(audit: _Audit) -> Comparison:
    """H has as many unknowns as taps. The places lie near the circle, at no pole that cancels."""
    h, lags = samples_of(audit["impulse_response"], n, _lags(audit)), _lags(audit)
    spend(10 * len(h) ** 2)
    places = [mp.expj(turn + 1) * (1 + 1 / (mp.pi * len(h))) for turn in range(len(h) + 1)]
    sums = [mp.fdot(h, (place**-lag for lag in lags)) for place in places]
    return Comparison([mp.one, *samples_of(audit["transfer"], z, places)], [mp.one, *sums])


CHECKS: Checks[AnyLengthGivens] = {
    "response": one_row("Wiener-Hopf equation", _normal_equations),
    "transfer": one_row("transfer function", _transfer),
    "error": one_row("MSE", _error),
}
