"""A scalar as one polynomial over another, and the factors that several share."""

from collections.abc import Iterable, Sequence
from math import gcd, lcm

from flint import fmpq

from wiener_sym._algebra.scalars.factoring import cleared
from wiener_sym._algebra.scalars.field import ONE, Element, Scalar, in_one_field
from wiener_sym._algebra.scalars.inspection import is_algebraic, is_complex
from wiener_sym._algebra.scalars.polynomial import Poly


def numerator_of(value: Scalar) -> Scalar:
    return value.field.fraction(value.top) if isinstance(value, Element) else value


def denominator_of(value: Scalar) -> Scalar:
    return value.field.fraction(value.bottom) if isinstance(value, Element) else ONE


def is_polynomial(value: Scalar) -> bool:
    return not isinstance(value, Element) or bool(value.bottom.is_one())


def common_factor(values: Iterable[Scalar]) -> Scalar:
    """Return the factor that leaves coprime polynomials with whole coefficients.

    The first of them then has a positive lowest term.
    """
    values = in_one_field([value for value in values if value != 0])
    if not values:
        return ONE
    whole = cleared(Poly(values))
    return values[0] / whole[0] * content_of(whole.coefficients)


def content_of(polynomials: Sequence[Scalar]) -> fmpq:
    """Return the greatest rational that divides all coefficients, with the sign of the first one's lowest term."""
    terms = [list(p.top.terms()) if isinstance(p, Element) else [((), p)] for p in polynomials]
    numbers = [c for own in terms for _, c in own]
    content = fmpq(gcd(*(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers)))
    return content if min(terms[0], key=lambda term: sum(term[0]))[1] > 0 else -content


def has_fractions(poly: Poly) -> bool:
    return not all(map(is_polynomial, poly))


def front_factor(top: Poly) -> Scalar | None:
    """Return the factor that all coefficients share, if it has letters above the line."""
    values = [c for c in top if c != 0]
    if not all(isinstance(c, Element) for c in values):
        return None
    above, below = (common_factor(map(part, values)) for part in (numerator_of, denominator_of))
    if is_algebraic(above) or is_complex(above):
        return None
    front = above / content_of([above]) / (below / content_of([below]))
    contents = [content_of([numerator_of(c / front)]) for c in values]
    return front * (contents[0] if all(content < 0 for content in contents) else abs(contents[0]))
