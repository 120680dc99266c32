"""What is claimed of a split into causal and anticausal parts."""

from collections.abc import Iterator

import sympy as sp

from wiener_sym._records import Roc, SplitRecord
from wiener_sym._verification.claims import is_right_sided, same_function, same_sequence
from wiener_sym._verification.effort import Unresolved, mp
from wiener_sym._verification.ratios import Ratio, ratio_of
from wiener_sym._verification.rows import Check, Finding
from wiener_sym._verification.values import Number, to_mpmath


def split_checks(record: SplitRecord, digits: int) -> Iterator[Check]:
    causal, anticausal, roc = record.causal, record.anticausal, record.roc
    yield Check(
        "the parts add up", lambda: same_function(ratio_of(causal) + ratio_of(anticausal), ratio_of(record.function))
    )
    yield Check("causal part has n >= 0", lambda: _converges_beyond(ratio_of(causal), roc.inner, 0, digits))
    yield Check(
        "anticausal part has n <= -1",
        lambda: _converges_beyond(ratio_of(anticausal).mirrored(), 1 / roc.outer, 1, digits),
    )
    yield Check("sequence", lambda: same_sequence(record.sequence, record.function, _radius_within(roc)))


def _converges_beyond(part: Ratio, edge: sp.Expr, first_lag: int, digits: int) -> Finding:
    """Whether the part is a series in z^-1 from that lag on, on every circle that clears the edge."""
    radius = to_mpmath(edge) * (1 + mp.mpf(10) ** -digits)
    if radius:
        return is_right_sided(part.on_circle(radius), first_lag)
    if part.top and part.order:
        return Finding(False, "it has a pole in the region of convergence")
    return is_right_sided(part, first_lag)


def _radius_within(roc: Roc) -> Number:
    inner, outer = to_mpmath(roc.inner), mp.inf if roc.outer is sp.oo else to_mpmath(roc.outer)
    if not inner < outer:
        raise Unresolved
    if inner and outer < mp.inf:
        return mp.sqrt(inner * outer)
    # Close to the edge, so that the weight radius^-n does not hide the later samples.
    margin = mp.mpf(65) / 64
    return max(inner * margin, mp.one) if outer == mp.inf else min(outer / margin, mp.one)
