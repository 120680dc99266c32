"""The roots of a square-free polynomial as disjoint balls, and the signs that polynomials take between their roots."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import gcd, lcm

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from wiener_sym._algebra.numeric.balls import T, as_fmpq, ball, refine
from wiener_sym._algebra.numeric.conjugates import is_complex_formula
from wiener_sym._effort import product_cost, spend
from wiener_sym._errors import UndecidedError
from wiener_sym._progress import announce

# Moduli that agree this far count as equal, for the order in which roots are listed and nothing else.
_ORDERING_BITS = 200
_BITS_IN_ONE_GO = 2048
_LEAST_ORDER_TO_HALVE = 20


@lru_cache(maxsize=256)
def primitive(coefficients: tuple[sp.Expr, ...]) -> tuple[sp.Expr, ...]:
    """Return one row for all rational multiples of a polynomial, so that its roots are isolated once."""
    if not all(c.is_Rational for c in coefficients):
        return coefficients
    scale = sp.Rational(lcm(*(c.q for c in coefficients)), gcd(*(c.p for c in coefficients)))
    return tuple(c * scale * sp.sign(coefficients[0]) for c in coefficients)


def root_balls(coefficients: tuple[sp.Expr, ...]) -> tuple[acb, ...]:
    """Enclose the roots of c[0] z^n + ... + c[n], in order of modulus and then angle.

    A real root of a real polynomial has no imaginary error.
    """
    return _root_balls(primitive(coefficients), ctx.prec)


@lru_cache(maxsize=64)
def _root_balls(coefficients: tuple[sp.Expr, ...], bits: int) -> tuple[acb, ...]:
    roots = listed_balls(coefficients)
    if bits <= _ORDERING_BITS:
        return roots
    if bits > _BITS_IN_ONE_GO:
        # Newton's method doubles the digits at each step, so only its last steps need them all.
        with ctx.workprec(bits // 2):
            roots = _root_balls(coefficients, bits // 2)
    announce(f"Refining {len(roots)} roots to {bits * 3 // 10} digits")
    pairs = zip(roots, _sharpened(coefficients, roots) or roots, strict=True)
    return tuple(acb(sharp.real) if root.imag.is_zero() else sharp for root, sharp in pairs)


@lru_cache(maxsize=256)
def listed_balls(coefficients: tuple[sp.Expr, ...]) -> tuple[acb, ...]:
    """Enclose the roots just sharply enough to fix their order, and which of them are real."""

    def attempt() -> tuple[acb, ...] | None:
        balls = _isolated(coefficients, ctx.prec)
        if balls is None:
            return None
        roots = list(balls)
        if not any(map(is_complex_formula, coefficients)):
            if not all(is_own_image(root, root.conjugate(), balls) for root in balls if root.imag.contains(0)):
                return None
            roots = [acb(root.real) if root.imag.contains(0) else root for root in balls]
        return tuple(roots[i] for i in listing_order(roots))

    return refine_roots(attempt, coefficients, least=_ORDERING_BITS)


def refine_roots(attempt: Callable[[], T | None], coefficients: tuple[sp.Expr, ...], least: int = 0) -> T:
    """Irrational coefficients may hide an exact coincidence that no precision would settle, so they get less."""
    answer = refine(attempt, most=1 << (17 if all(c.is_Rational for c in coefficients) else 13), least=least)
    if answer is None:
        raise UndecidedError(
            f"The roots of a polynomial of degree {len(coefficients) - 1} cannot be told from one another "
            "or placed on their sides. Write its irrational coefficients in a simpler form."
        )
    return answer


def is_own_image(root: acb, image: acb, balls: tuple[acb, ...]) -> bool:
    """Under a map that permutes the roots, a root whose image meets no other ball is its own image."""
    return not any(other is not root and other.overlaps(image) for other in balls)


def listing_order(balls: list[acb]) -> list[int]:
    """Return the positions of the roots, sorted by modulus and then angle."""
    rings: list[list[int]] = []
    slack = arb(1, arb(2) ** -_ORDERING_BITS)
    for i in sorted(range(len(balls)), key=lambda i: abs(balls[i]).mid()):
        last = rings[-1][-1] if rings else i
        if rings and abs(balls[last]).overlaps(abs(balls[i]) * slack):
            rings[-1].append(i)
        else:
            rings.append([i])
    return [i for ring in rings for i in sorted(ring, key=lambda i: _angle(balls[i]))]


def _angle(root: acb) -> arb:
    """A root that may lie on the negative axis counts as lying there, whichever way its centre has strayed."""
    return (acb(root.real) if root.imag.contains(0) else root).mid().arg().mid()


def _isolated(coefficients: tuple[sp.Expr, ...], bits: int) -> tuple[acb, ...] | None:
    degree = len(coefficients) - 1
    announce(f"Isolating the roots of a polynomial of degree {degree}", slow=degree > 100)
    if all(c.is_Rational for c in coefficients):
        # The accuracy asked of FLINT grows with each retry, until Newton's method converges from it.
        with ctx.workprec(bits // 8):
            rough = _rational_roots([as_fmpq(c) for c in reversed(coefficients)])
        return _sharpened(coefficients, tuple(rough))
    with ctx.workprec(bits + 4 * degree):
        spend(degree**2 * 60 * product_cost(ctx.prec))
        try:
            rough = _ball_polynomial(coefficients).roots(arb(2) ** -(bits // 8), maxprec=ctx.prec)
        except ValueError:
            return None
    return _sharpened(coefficients, tuple(rough))


def _rational_roots(coefficients: list[fmpq]) -> list[acb]:
    """A palindrome is a polynomial of half its degree in u = z + 1/z, whose roots take a quarter of the time.

    So is an even polynomial, in u = s^2.
    """
    order = len(coefficients) // 2
    if order >= _LEAST_ORDER_TO_HALVE and not any(coefficients[1::2]):
        return [sign * root.sqrt() for root in counted_roots(fmpq_poly(coefficients[::2])) for sign in (1, -1)]
    if order < _LEAST_ORDER_TO_HALVE or len(coefficients) % 2 == 0 or coefficients != coefficients[::-1]:
        return counted_roots(fmpq_poly(coefficients))
    u = fmpq_poly([0, 1])
    half, before, power = fmpq_poly([coefficients[order]]), fmpq_poly([2]), u
    for c in coefficients[order + 1 :]:
        half, before, power = half + power * c, power, u * power - before
    # This product of roots has its cut on the real axis, where FLINT's roots have no imaginary error.
    larger = [(root + (root - 2).sqrt() * (root + 2).sqrt()) / 2 for root in counted_roots(half)]
    return [*larger, *(1 / root for root in larger)]


def _ball_polynomial(coefficients: tuple[sp.Expr, ...]) -> acb_poly:
    return acb_poly([ball(c) for c in reversed(coefficients)])


def _sharpened(coefficients: tuple[sp.Expr, ...], rough: tuple[acb, ...]) -> tuple[acb, ...] | None:
    """Sharpen the roots by Newton's method. The disc of radius degree * |f/f'| round any point holds a root."""
    wanted, degree = ctx.prec, len(rough)

    def attempt() -> tuple[acb, ...] | None:
        polynomial = _ball_polynomial(coefficients)
        slope = polynomial.derivative()
        sharp = []
        for root in rough:
            centre = root.mid()
            for _ in range(40):
                spend(degree * (0.2 + 1.5 * product_cost(ctx.prec)))
                step = polynomial(centre) / slope(centre)
                radius = (degree * abs(step)).upper()
                if radius < abs(centre) * arb(2) ** -wanted or step.contains(0):
                    break
                centre = (centre - step).mid()
            disc = centre + acb(arb(0, radius), arb(0, radius))
            if not (radius < abs(centre) * arb(2) ** -wanted and is_own_image(root, disc, rough)):
                return None
            sharp.append(disc)
        return tuple(sharp)

    return refine(attempt, most=8 * (wanted + 4 * degree), least=wanted)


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
