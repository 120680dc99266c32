"""The signs that polynomials in one variable take together, on the whole real line."""

from collections.abc import Sequence
from itertools import pairwise

from flint import acb, fmpq_poly

from wiener_sym._effort import spend


def counted_roots(polynomial: fmpq_poly) -> list[acb]:
    """Each distinct one. The work is counted."""
    spend(polynomial.degree() ** 2 * (20 + polynomial.degree() / 20))
    return [root for root, _ in polynomial.complex_roots()]


def sign_patterns(polynomials: Sequence[fmpq_poly]) -> list[tuple[int, ...]] | None:
    """At each root and between the roots of distinct irreducible polynomials. None if two roots are too close."""
    roots = [(r.real, i) for i, p in enumerate(polynomials) for r in counted_roots(p) if r.imag.is_zero()]
    roots.sort(key=lambda root: root[0].mid(), reverse=True)
    if not all(right > left for (right, _), (left, _) in pairwise(roots)):
        return None
    signs = [1 if p.leading_coefficient() > 0 else -1 for p in polynomials]
    patterns = [tuple(signs)]
    for _, owner in roots:
        patterns.append((*signs[:owner], 0, *signs[owner + 1 :]))
        signs[owner] *= -1
        patterns.append(tuple(signs))
    return patterns
