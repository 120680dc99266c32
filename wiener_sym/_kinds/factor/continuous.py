"""The public function that factors in continuous time."""

from __future__ import annotations

from wiener_sym._interface.inputs import Assumptions, FormulaLike
from wiener_sym._kinds.factor.result import SpectralFactorization, factorization_of
from wiener_sym._publishing import public_in_continuous
from wiener_sym._symbols import CONTINUOUS


@public_in_continuous
def spectral_factor(S: FormulaLike, *, assume: Assumptions = None) -> SpectralFactorization:
    """Factor a rational spectrum, or that of a ``Process``. Zeros on the imaginary axis are shared equally.

    >>> spectral_factor("(w^2 + 4)/(w^2 + 1)").plus
    (s + 2)/(s + 1)
    """
    return factorization_of(S, assume, CONTINUOUS)
