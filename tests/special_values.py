"""Compares every attribute of a result in letters with the same problem solved in numbers."""

import cmath

import pytest
import sympy as sp

from wiener_sym import WienerError, k, n, z

ATTRIBUTES = [
    *("transfer", "impulse_response", "difference_equation", "taps", "reflection_coefficients"),
    *("mse", "unfiltered_mse", "reduction_db", "plus", "minus", "monic", "innovation_variance"),
    *("causal", "anticausal", "sequence", "expr"),
]


def holds(conditions, point):
    """In order, because a later condition may have no meaning where an earlier one fails."""
    return all(condition.subs(point) for condition in conditions)


def number(expr):
    value = sp.N(expr, 30)
    assert not value.has(sp.nan), expr
    return complex(value) if value.is_finite else cmath.inf


def numbers(value, point):
    """The parameters go in first, which is the harder order for a power of a pole that is zero."""
    if isinstance(value, tuple):
        return [x for item in value for x in numbers(item, point)]
    if isinstance(value, sp.Eq):
        # As its transfer function, which stays the same when a pole cancels a zero.
        samples = value.rhs.atoms(sp.core.function.AppliedUndef)
        parts = [
            value.rhs.xreplace(
                {f: z ** (f.args[0] - n) * int((f.func == value.lhs.func) == is_output) for f in samples}
            )
            for is_output in (False, True)
        ]
        value = parts[0] / (1 - parts[1])
    value = value.subs(point)
    if value.has(n, k):
        return [number(value.subs({n: lag, k: lag})) for lag in range(-2, 4)]
    return [number(value.subs(z, (3 + 4 * sp.I) / 5))] * 6


def uncancelled(result, point):
    zeros, poles = ([number(root.subs(point)) for root in roots] for roots in (result.zeros, result.poles))
    assert all(map(cmath.isfinite, zeros + poles))
    for zero in list(zeros):
        twin = next((pole for pole in poles if abs(pole - zero) < 1e-9), None)
        if twin is not None:
            zeros.remove(zero)
            poles.remove(twin)
    return [sorted(roots, key=lambda x: (round(x.real, 8), round(x.imag, 8))) for roots in (zeros, poles)]


def available(result, name):
    try:
        return getattr(result, name, None)
    except WienerError:
        return None


def disagreements(general, direct, point):
    for name in ATTRIBUTES:
        if (formula := available(general, name)) is not None:
            try:
                assert numbers(formula, point) == pytest.approx(numbers(getattr(direct, name), {}), abs=1e-12)
            except AssertionError:
                yield name
    if available(general, "zeros") is not None and available(direct, "transfer") != 0:
        try:
            for formula, value in zip(uncancelled(general, point), uncancelled(direct, {}), strict=True):
                assert formula == pytest.approx(value, abs=1e-9)
        except AssertionError:
            yield "zeros and poles"
    if hasattr(general, "roc"):
        # Where a pole cancels, the region is right but may not be the widest.
        (inner, outer), (least, most) = ([number(edge.subs(point)).real for edge in r.roc] for r in (general, direct))
        if not least - 1e-12 <= inner < outer <= most + 1e-12:
            yield "roc"
