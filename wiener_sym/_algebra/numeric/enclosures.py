"""The roots of a square-free real polynomial as disjoint balls, and the proof of each one's side."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from math import gcd, lcm

import sympy as sp
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from wiener_sym._algebra.numeric.balls import ball, precision, refine
from wiener_sym._errors import UndecidedError
from wiener_sym._progress import announce

# Moduli that agree this far count as equal, for the order in which roots are listed and nothing else.
_ORDERING_BITS = 200


class Side(StrEnum):
    INSIDE = "inside"
    ON = "on"
    OUTSIDE = "outside"


@dataclass(frozen=True)
class Enclosure:
    ball: acb
    side: Side | None
    is_real: bool


def primitive(coefficients: tuple[sp.Expr, ...]) -> tuple[sp.Expr, ...]:
    """One row for all rational multiples of a polynomial, so that its roots are isolated once."""
    if not all(c.is_Rational for c in coefficients):
        return coefficients
    scale = sp.Rational(lcm(*(c.q for c in coefficients)), gcd(*(c.p for c in coefficients)))
    return tuple(c * scale * sp.sign(coefficients[0]) for c in coefficients)


@lru_cache(maxsize=256)
def locate(coefficients: tuple[sp.Expr, ...], self_reciprocal: bool | None) -> tuple[Enclosure, ...]:
    """The roots of c[0] z^n + ... + c[n], by modulus and then angle.

    ``self_reciprocal`` says whether the reciprocal of every root is a root. If not, the polynomial
    must have no root on the unit circle, which holds when it is irreducible. None asks for no sides.
    """

    def attempt() -> tuple[Enclosure, ...] | None:
        balls = _isolated(coefficients, ctx.prec)
        if balls is None:
            return None
        found = []
        for root in balls:
            side = None if self_reciprocal is None else _side(root, balls, self_reciprocal)
            is_real = root.imag.contains(0)
            if (side is None and self_reciprocal is not None) or (
                is_real and not _is_fixed(root, root.conjugate(), balls)
            ):
                return None
            found.append(Enclosure(acb(root.real) if is_real else root, side, is_real))
        return tuple(found[i] for i in listing_order([r.ball for r in found], [r.side for r in found]))

    exact = all(c.is_Rational for c in coefficients)
    roots = refine(attempt, most=1 << (17 if exact else 13), least=_ORDERING_BITS)
    if roots is None:
        raise UndecidedError(
            f"The roots of a polynomial of degree {len(coefficients) - 1} cannot be told from one another "
            "or from the unit circle. Write its irrational coefficients in a simpler form."
        )
    return roots


def _side(root: acb, balls: tuple[acb, ...], self_reciprocal: bool) -> Side | None:
    if abs(root) < 1:
        return Side.INSIDE
    if abs(root) > 1:
        return Side.OUTSIDE
    return Side.ON if self_reciprocal and _is_fixed(root, 1 / root.conjugate(), balls) else None


def _is_fixed(root: acb, image: acb, balls: tuple[acb, ...]) -> bool:
    """Under a map that permutes the roots, a root whose image meets no other ball is its own image."""
    return not any(other is not root and other.overlaps(image) for other in balls)


def listing_order(balls: list[acb], sides: list[Side | None]) -> list[int]:
    """The positions of the roots, sorted by modulus and then angle."""
    rings: list[list[int]] = []
    slack = arb(1, arb(2) ** -_ORDERING_BITS)
    for i in sorted(range(len(balls)), key=lambda i: abs(balls[i]).mid()):
        last = rings[-1][-1] if rings else i
        if rings and sides[last] == sides[i] and abs(balls[last]).overlaps(abs(balls[i]) * slack):
            rings[-1].append(i)
        else:
            rings.append([i])
    return [i for ring in rings for i in sorted(ring, key=lambda i: balls[i].mid().arg().mid())]


@lru_cache(maxsize=64)
def _isolated(coefficients: tuple[sp.Expr, ...], bits: int) -> tuple[acb, ...] | None:
    degree = len(coefficients) - 1
    announce(f"Isolating the roots of a polynomial of degree {degree}", slow=degree > 100)
    if all(c.is_Rational for c in coefficients):
        # The accuracy asked of FLINT grows with each retry, until Newton's method converges from it.
        with precision(bits // 8):
            roots = fmpq_poly([fmpq(c.p, c.q) for c in reversed(coefficients)]).complex_roots()
        return _sharpened(coefficients, tuple(root for root, _ in roots))
    with precision(bits + 4 * degree):
        try:
            rough = _ball_polynomial(coefficients).roots(arb(2) ** -(bits // 8), maxprec=ctx.prec)
        except ValueError:
            return None
    return _sharpened(coefficients, tuple(rough))


def _ball_polynomial(coefficients: tuple[sp.Expr, ...]) -> acb_poly:
    return acb_poly([ball(c) for c in reversed(coefficients)])


def _sharpened(coefficients: tuple[sp.Expr, ...], rough: tuple[acb, ...]) -> tuple[acb, ...] | None:
    """Newton's method. The disc of radius degree * |f/f'| round any point holds a root."""
    wanted, degree = ctx.prec, len(rough)

    def attempt() -> tuple[acb, ...] | None:
        polynomial = _ball_polynomial(coefficients)
        slope = polynomial.derivative()
        sharp = []
        for root in rough:
            centre = root.mid()
            for _ in range(40):
                step = polynomial(centre) / slope(centre)
                radius = (degree * abs(step)).upper()
                if radius < abs(centre) * arb(2) ** -wanted or step.contains(0):
                    break
                centre = (centre - step).mid()
            disc = centre + acb(arb(0, radius), arb(0, radius))
            if not (radius < abs(centre) * arb(2) ** -wanted and _is_fixed(root, disc, rough)):
                return None
            sharp.append(disc)
        return tuple(sharp)

    return refine(attempt, most=8 * (wanted + 4 * degree), least=wanted)


@lru_cache(maxsize=64)
def _root_balls(coefficients: tuple[sp.Expr, ...], self_reciprocal: bool | None, bits: int) -> list[acb]:
    roots = locate(coefficients, self_reciprocal)
    balls = tuple(root.ball for root in roots)
    if bits > _ORDERING_BITS:
        announce(f"Refining {len(roots)} roots to {bits * 3 // 10} digits")
        balls = _sharpened(coefficients, balls) or balls
    return [acb(b.real) if root.is_real else b for root, b in zip(roots, balls, strict=True)]


def root_balls(coefficients: tuple[sp.Expr, ...], self_reciprocal: bool | None) -> list[acb]:
    """The roots in the order of ``locate``, at the working precision."""
    return _root_balls(coefficients, self_reciprocal, ctx.prec)
