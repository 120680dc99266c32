"""The signs that polynomials in one variable take together, on the whole real line."""

from collections.abc import Sequence
from itertools import pairwise

from flint import acb, fmpq_poly

from wiener_sym._effort import spend


def counted_roots(polynomial: fmpq_poly) -> list[acb]:
    """Enclose each distinct root, and count the work."""
    spend(polynomial.degree() ** 2 * (20 + polynomial.degree() / 20))
    return [root for root, _ in polynomial.complex_roots()]


def sign_patterns(polynomials: Sequence[fmpq_poly]) -> list[tuple[int, ...]] | None:
    """List the signs of distinct irreducible polynomials at each real root and between the roots.

    None says that two roots are too close to order.
    """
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
